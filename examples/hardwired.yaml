# One formula compiled in, tuned for speed:
#     lagonn generate --config examples/hardwired.yaml -o build/hardwired
version: 1
formula: random-20-91.cnf  # relative to this file
arch: hardwired
gain: adaptive  # far fewer steps than the paper's fixed gain
interleave: 8   # eight trials share an eight-stage pipeline
