# The paper's programmable design, as a peripheral of an SoC:
#     lagonn generate --config examples/crossbar.yaml -o build/crossbar
version: 1
name: sat_solver  # the top module; the wrapper is sat_solver__axi4lite
bus: axi4lite
arch: crossbar
variables: 12  # any formula up to this size loads at run time
clauses: 52
n_states: 256  # finer phases bring 4-bit taps and a sine table
