"""The figures that Delacour et al. report (arXiv:2505.07179), to set beside our own."""

from lagonn_hw.reproduce.fits import Exponential

DT = 0.15

# TTS99 against N: in cycles for LagONN, and in steps for simulated annealing.
LAGONN_MEDIAN = Exponential(0.056, 2.43)
LAGONN_MEAN = Exponential(0.059, 3.58)
ANNEALING_MEDIAN = Exponential(0.719, 5.49, root=True)
ANNEALING_MEAN = Exponential(0.055, 8.16)

# LagONN at two clauses per variable.
SPARSE_SLOPE = 0.027
SPARSE_MEDIAN_AT_200 = 4400
