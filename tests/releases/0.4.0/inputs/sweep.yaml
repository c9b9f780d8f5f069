version: 1
files: [formula.cnf, long-clause.cnf]
models: [digital, float]
lagrange: [free, locked]
trials: 40
max_steps: 99
