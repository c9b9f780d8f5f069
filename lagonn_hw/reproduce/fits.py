"""Straight lines through the logarithm of a time: our own, and the paper's."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Exponential:
    """exp(slope x + intercept), or with `root` exp(slope √x + intercept)."""

    slope: float
    intercept: float
    root: bool = False

    @classmethod
    def fit(cls, sizes: ArrayLike, times: ArrayLike, root: bool = False) -> "Exponential | None":
        """Fit an exponential to the finite times by least squares, if there are two or more."""
        known = np.isfinite(times)
        if known.sum() < 2:
            return None
        x = np.asarray(sizes, float)[known]
        slope, intercept = np.polyfit(np.sqrt(x) if root else x, np.log(times)[known], 1)
        return cls(float(slope), float(intercept), root)

    def __call__(self, size: Any) -> Any:
        return np.exp(self.slope * (np.sqrt(size) if self.root else size) + self.intercept)

    def formula(self, symbol: str = "N") -> str:
        term = f"√{symbol}" if self.root else symbol
        sign = "-" if self.intercept < 0 else "+"
        return f"exp({self.slope:.3f} {term} {sign} {abs(self.intercept):.2f})"


# The figures that Delacour et al. report (arXiv:2505.07179).
DT = 0.15

# TTS99 against N: in cycles for LagONN, and in steps for simulated annealing.
LAGONN_MEDIAN = Exponential(0.056, 2.43)
LAGONN_MEAN = Exponential(0.059, 3.58)
ANNEALING_MEDIAN = Exponential(0.719, 5.49, root=True)
ANNEALING_MEAN = Exponential(0.055, 8.16)

# LagONN at two clauses per variable.
SPARSE_SLOPE = 0.027
SPARSE_MEDIAN_AT_200 = 4400
