"""What every model returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Trials:
    """The outcome of consecutive trials, one row each, in the network's variables and clauses.

    A trial's states are numbered from 0, the initial one, to `max_steps`. `steps` is the first
    state that met the target cost, or the last state of a trial that failed. `best_assignment`
    is read from the first state that had `best_cost`. `cycles` is the time that each trial
    took in oscillation cycles, or None for a model that has no such time.
    """

    steps: NDArray[np.int64]
    solved: NDArray[np.bool_]
    best_cost: NDArray[np.int32]
    best_assignment: NDArray[np.bool_]
    cycles: NDArray[np.float64] | None = None
