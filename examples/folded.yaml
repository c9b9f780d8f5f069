# Large formulas on a small board:
#     lagonn build --config examples/folded.yaml --board icebreaker -o build/folded
version: 1
arch: folded
variables: 250
clauses: 1065
clause_modules: 1  # more sweep the clauses faster, and take more block RAM
gain: adaptive
