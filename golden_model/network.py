"""A formula wired as oscillators and three-port clause modules."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from golden_model.formula import Formula

ABSENT = -1
"""In `Network.variables`: a port wired to the constant FALSE phase, π."""


@dataclass(frozen=True, eq=False)
class Network:
    """Port j of clause m reads oscillator `variables[m, j]`, shifted by π if `negated[m, j]`.

    No oscillator appears twice in a clause, and an ABSENT port is never negated. The user's
    variables are the first oscillators; auxiliary ones follow. There is at least one oscillator.
    """

    formula: Formula
    num_variables: int
    variables: NDArray[np.int32]
    negated: NDArray[np.bool_]

    @classmethod
    def from_formula(cls, formula: Formula) -> "Network":
        """Wire a 3-CNF formula, negated literals first as in the paper's four clause types."""
        literals = formula.literals.reshape(-1, 3)
        order = np.argsort(literals > 0, axis=1, kind="stable")
        literals = np.take_along_axis(literals, order, axis=1)
        return cls(formula, formula.num_variables, np.abs(literals) - 1, literals < 0)

    @property
    def num_clauses(self) -> int:
        return len(self.variables)

    @property
    def degrees(self) -> NDArray[np.intp]:
        """How many clause ports each oscillator drives."""
        wired = self.variables[self.variables != ABSENT]
        return np.bincount(wired, minlength=self.num_variables)
