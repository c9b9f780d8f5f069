"""Trials of the locked machine, a vector of them at once, with lanes refilled as trials end."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from golden_model import rule
from golden_model.controls import Controls
from golden_model.core import hashing
from golden_model.core.weights import core_controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.kernels import lanes, ledger
from golden_model.kernels.cache import cached_kernel
from golden_model.kernels.lanes import (
    ALL_ONES,
    LANES,
    aligned_rows,
    at_least,
    cast,
    equal,
    load,
    mask_rows,
    store,
)
from golden_model.kernels.ledger import Ledger
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.seeding import KEY_BITS, KEY_MASK, KEY_ROUNDS, seed_key
from golden_model.machines.locked.vector_step import (
    LANE_ROWS,
    LEAKING,
    MOVING,
    SHIL_LEVEL,
    Array,
    Batch,
    Numbers,
    move,
    seed_new_trials,
    sweep,
)
from golden_model.machines.locked.wiring import Wiring, wiring_of
from golden_model.parameters import Parameters
from golden_model.trials import Trials

# A hundredth of a second or two, after which Python can act on Ctrl-C.
_ROWS_PER_CALL = 10_000_000
_LITERALS_PER_VARIABLE = 2
_SUM_TYPES = (np.uint8, np.uint16, np.uint32)

_mix: Any = njit(hashing.mix)


class LaneControls(NamedTuple):
    """The controls as the kernel takes them. For each lane, `age` counts the steps up to a leak."""

    key: int
    first_trial: int
    freeze_step: int
    leak_period: int
    shil: tuple[int, int, int]
    age: Array


def run_locked(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    scheme = LockedScheme.of(parameters)
    clauses, stabilisers = scheme.wired(network), scheme.stabilisers(controls)
    controls = core_controls(network, scheme.weight_bits, controls)
    wiring, largest_sum = wiring_of(scheme, clauses)
    book = Ledger.of(controls, clauses.num_variables)
    batch, numbers = _batch(clauses, largest_sum, book.cost), Numbers.of(scheme, stabilisers)
    run = LaneControls(
        key=seed_key(controls.seed),
        first_trial=controls.first_trial,
        freeze_step=stabilisers.freeze_step,
        leak_period=controls.leak_period,
        shil=(stabilisers.shil_start, stabilisers.shil_period, stabilisers.shil_level),
        age=aligned_rows(1, np.uint8),
    )
    steps_per_call = _ROWS_PER_CALL // (clauses.num_variables + len(clauses.literals) + LANES)
    kernel = partial(_run, wiring, batch, numbers, run)
    return book.run(kernel, steps_per_call, scheme, weighted=clauses.weights is not None)


def _batch(clauses: Formula, largest_sum: int, cost: Array) -> Batch:
    n = clauses.num_variables
    sum_type = next(kind for kind in _SUM_TYPES if largest_sum <= np.iinfo(kind).max)
    narrow, medium, wide = (aligned_rows(2 * n * (kind is sum_type), kind) for kind in _SUM_TYPES)
    return Batch(
        phases=aligned_rows(n, np.uint8),
        velocities=aligned_rows(n, np.int8),
        counts=aligned_rows(clauses.num_clauses, np.uint8),
        falsity=mask_rows(2 * n),
        pushes=(narrow, medium, wide),
        keys=aligned_rows(1, np.uint32),
        stream=aligned_rows(n + KEY_BITS, np.uint8),
        by_lane=aligned_rows(len(LANE_ROWS), np.uint8),
        cost=cost,
    )


@cached_kernel(lanes, ledger, hashing, rule, _nrt=False)
def _run(
    wiring: Wiring, batch: Batch, numbers: Numbers, run: LaneControls, book: Ledger, most_steps: int
) -> bool:
    """Take some steps, and tell whether any trial is unfinished."""
    for _ in range(most_steps):
        _prepare_lanes(batch, numbers, run, book)
        if ledger.is_finished(book):
            return False
        sweep(wiring, batch, numbers)
        ledger.judge(book, batch.falsity, _LITERALS_PER_VARIABLE)
        move(batch, numbers)
    ledger.copy_unfinished(book)
    return True


@njit(forceinline=True)
def _prepare_lanes(batch: Batch, numbers: Numbers, run: LaneControls, book: Ledger) -> None:
    """Give idle lanes new trials, and set each for its step."""
    refilled = False
    while ledger.can_start(book):
        lane = ledger.start_trial(book)
        number = run.first_trial + book.trial[lane]
        batch.keys[0, lane], refilled = _mix(number ^ run.key, KEY_ROUNDS) & KEY_MASK, True
    by_lane, step = batch.by_lane, load(book.step, 0)
    begun = cast(at_least(step, 1), np.uint8)
    age = (load(run.age, 0) & begun) + 1
    leaks = equal(age, run.leak_period)
    store(run.age, 0, age & (leaks ^ ALL_ONES))
    store(by_lane, MOVING, at_least(step, run.freeze_step) ^ ALL_ONES)
    store(by_lane, LEAKING, leaks)
    shil_start, shil_period, shil_level = run.shil
    for lane in range(LANES if shil_level else 0):
        ramped = max(0, book.step[0, lane] - shil_start)
        by_lane[SHIL_LEVEL, lane] = min(shil_level, ramped // shil_period)
    if refilled:
        seed_new_trials(batch, numbers, begun)
