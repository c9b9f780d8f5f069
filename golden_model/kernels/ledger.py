"""Which trial each lane of a kernel runs, and the best that every trial has found."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numba.cpython.unsafe import numbers
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.core.scheme import Scheme
from golden_model.kernels.checkpoints import checkpoint
from golden_model.kernels.lanes import (
    ALL_ONES,
    LANES,
    aligned_rows,
    as_bits,
    at_least,
    cast,
    either,
    equal,
    load,
    load_mask,
    mask_bit,
    mask_rows,
    minimum,
    store,
    store_mask,
)
from golden_model.trials import Trials

Array = NDArray[Any]

_FEWEST_STEPS_PER_CALL = 8
"""Of a kernel, since `copy_unfinished` at the end of a call costs a good part of a step."""

_NO_COST = np.uint64(np.iinfo(np.uint64).max)
_lowest_bit: Any = numbers.trailing_zeros


class Ledger(NamedTuple):
    """The trial that each lane runs, and the results of all trials.

    The arrays up to `best_falsity` have a column for each lane, and the last three a row for
    each trial, which is written when the trial ends or by `copy_unfinished`.

    A lane that is `busy` is at state number `step` of the trial in row `trial`. A kernel's step
    leaves the `cost` of that state, and `lowest` is the trial's so far.
    """

    busy: Array
    trial: Array
    step: Array
    cost: Array
    lowest: Array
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
            busy=aligned_rows(1, np.uint8),
            trial=np.zeros(LANES, np.int64),
            step=aligned_rows(1, np.uint32),
            cost=aligned_rows(1, np.uint64),
            lowest=aligned_rows(1, np.uint64),
            best_falsity=mask_rows(variables),
            max_steps=controls.max_steps,
            target_cost=np.uint64(controls.target_cost),
            started=np.zeros(1, np.int64),
            steps=np.zeros(controls.trials, np.int64),
            best_cost=np.full(controls.trials, _NO_COST),
            best_assignment=np.zeros((controls.trials, variables), np.bool_),
        )

    def run(
        self, kernel: Callable[..., bool], steps: int, scheme: Scheme, *, weighted: bool = False
    ) -> Trials:
        """Call a kernel with this ledger, for so many steps at a time, until no trial is left."""
        costs, running = self.best_cost, True
        while running:
            running = kernel(self, max(steps, _FEWEST_STEPS_PER_CALL))
            if not weighted:
                costs = np.minimum(self.best_cost, np.iinfo(np.int32).max).astype(np.int32)
            checkpoint(self.steps, costs, self.best_assignment)
        solved = self.best_cost <= self.target_cost
        return Trials(self.steps, solved, costs, self.best_assignment, scheme.cycles(self.steps))


@njit(forceinline=True)
def can_start(ledger: Ledger) -> bool:
    """Is a lane idle, and a trial left?"""
    return _idle_lanes(ledger) != 0 and ledger.started[0] < len(ledger.steps)


@njit(forceinline=True)
def start_trial(ledger: Ledger) -> int:
    """Give the next trial to an idle lane, and return that lane."""
    lane = _lowest_bit(_idle_lanes(ledger))
    ledger.trial[lane], ledger.busy[0, lane] = ledger.started[0], ALL_ONES
    ledger.step[0, lane], ledger.lowest[0, lane] = 0, _NO_COST
    ledger.started[0] += 1
    return lane


@njit(forceinline=True)
def is_finished(ledger: Ledger) -> bool:
    """Are all lanes idle?"""
    return not as_bits(load(ledger.busy, 0))


@njit(forceinline=True)
def judge(ledger: Ledger, falsity: Array, stride: int) -> None:
    """Keep what has improved, and free the lanes whose trials end.

    Mask `stride` × i of `falsity` says where variable i is FALSE.
    """
    busy, step, best = load(ledger.busy, 0), load(ledger.step, 0), ledger.best_falsity
    cost, lowest = load(ledger.cost, 0), load(ledger.lowest, 0)
    is_lower = cast(at_least(cost, lowest), np.uint8) ^ ALL_ONES
    improved = busy & (is_lower | equal(step, 0))
    for i in range(len(best) if as_bits(improved) else 0):
        store_mask(best, i, either(improved, load_mask(falsity, stride * i), load_mask(best, i)))
    store(ledger.lowest, 0, minimum(cost, lowest))
    on_target = at_least(cast(ledger.target_cost, np.uint64), cost)
    ended = (busy & on_target) | (busy & equal(step, ledger.max_steps))
    _copy_out(ledger, ended)
    store(ledger.busy, 0, busy ^ ended)
    store(ledger.step, 0, step + 1)


@njit(forceinline=True)
def copy_unfinished(ledger: Ledger) -> None:
    """Bring the rows of the trials that are still running up to date."""
    _copy_out(ledger, load(ledger.busy, 0))


@njit(forceinline=True)
def _idle_lanes(ledger: Ledger) -> int:
    return as_bits(load(ledger.busy, 0) ^ ALL_ONES)


@njit(forceinline=True)
def _copy_out(ledger: Ledger, mask: Any) -> None:
    lanes = as_bits(mask)
    while lanes:
        lane, lanes = _lowest_bit(lanes), lanes & (lanes - np.uint64(1))
        trial = ledger.trial[lane]
        ledger.steps[trial], ledger.best_cost[trial] = ledger.step[0, lane], ledger.lowest[0, lane]
        row, best = ledger.best_assignment[trial], ledger.best_falsity
        for i in range(len(best)):
            row[i] = not mask_bit(best, i, lane)
