"""The local-search solvers that the paper measures LagONN against."""
