# Every key that the locked machine reads.
version: 1
formula: formula.cnf
lagrange: locked
arch: folded
variables: 16
clauses: 64
interleave: 3
clause_modules: 4
seed: 11
trials: 6
first_trial: 3
max_steps: 300
target_cost: 0
freeze_step: 250
leak_period: 9
