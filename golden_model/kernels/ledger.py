"""Which trial each lane of a kernel runs, and the best that every trial has found."""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.formulas.formula import Costs
from golden_model.kernels.lanes import (
    ALL_ONES,
    LANES,
    aligned_rows,
    either,
    load,
    load_mask,
    store,
)

Array = NDArray[Any]

IDLE = -1


class Ledger(NamedTuple):
    """The first four arrays have a column for each lane, and the last three a row for each trial.

    `trial` is such a row, or IDLE. A kernel's step leaves the `cost` of the state before it.
    """

    trial: Array
    cost: Array
    improved: Array
    best_falsity: Array
    max_steps: int
    target_cost: np.uint64
    started: Array
    steps: Array
    best_cost: Array
    best_assignment: Array

    @classmethod
    def of(cls, controls: Controls, variables: int) -> "Ledger":
        return cls(
            trial=np.full(LANES, IDLE),
            cost=aligned_rows(1, np.uint64),
            improved=aligned_rows(1, np.uint8),
            best_falsity=aligned_rows(variables, np.uint8),
            max_steps=controls.max_steps,
            target_cost=np.uint64(controls.target_cost),
            started=np.zeros(1, np.int64),
            steps=np.zeros(controls.trials, np.int64),
            best_cost=np.full(controls.trials, np.iinfo(np.uint64).max, np.uint64),
            best_assignment=np.zeros((controls.trials, variables), np.bool_),
        )

    def costs(self, *, weighted: bool = False) -> Costs:
        if weighted:
            return self.best_cost
        return np.minimum(self.best_cost, np.iinfo(np.int32).max).astype(np.int32)

    def solved(self) -> NDArray[np.bool_]:
        return self.best_cost <= self.target_cost


@njit(inline="always")
def takes_trial(ledger: Ledger, lane: int) -> bool:
    """Give the lane the next trial, if it is idle and any is left."""
    if ledger.trial[lane] != IDLE or ledger.started[0] == len(ledger.steps):
        return False
    ledger.trial[lane] = ledger.started[0]
    ledger.started[0] += 1
    return True


@njit
def judge(ledger: Ledger, falsity: Array, stride: int) -> None:
    """Keep what has improved, and free the lanes whose trials end.

    Mask `stride` × i of `falsity` says where variable i was FALSE.
    """
    trials, steps, best_cost = ledger.trial, ledger.steps, ledger.best_cost
    any_improved, ended = False, 0
    for lane in range(LANES):
        if trials[lane] != IDLE:
            trial, cost = np.uint64(trials[lane]), ledger.cost[0, lane]
            improves = (cost < best_cost[trial]) | (steps[trial] == 0)
            ledger.improved[0, lane] = ALL_ONES * improves
            best_cost[trial] = min(cost, best_cost[trial])
            any_improved |= improves
            ends = (cost <= ledger.target_cost) | (steps[trial] == ledger.max_steps)
            ended |= ends << lane
            steps[trial] += not ends
    improved, best = load(ledger.improved, 0), ledger.best_falsity
    for i in range(len(best) if any_improved else 0):
        store(best, i, either(improved, load_mask(falsity, stride * i), load(best, i)))
    for lane in range(LANES if ended else 0):
        if ended >> lane & 1:
            _copy_best(ledger, lane)
            trials[lane] = IDLE


@njit
def copy_unfinished(ledger: Ledger) -> None:
    """Bring `best_assignment` up to date for the trials that are still running."""
    for lane in range(LANES):
        if ledger.trial[lane] != IDLE:
            _copy_best(ledger, lane)


@njit
def _copy_best(ledger: Ledger, lane: int) -> None:
    row, best = ledger.best_assignment[ledger.trial[lane]], ledger.best_falsity
    for i in range(len(best)):
        row[i] = best[i, lane] == 0
