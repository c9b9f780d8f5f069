"""The step of `step.py` for a vector of trials at once, with lanes refilled as trials end.

Phases are kept in the top bits of a byte or a 16-bit word, so that they wrap by themselves.
"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.core import hashing
from golden_model.formulas.network import ABSENT, Network
from golden_model.kernels import lanes, ledger
from golden_model.kernels.cache import cached_kernel
from golden_model.kernels.lanes import (
    CACHED_VARIABLES,
    LANES,
    ROWS_AHEAD,
    aligned_rows,
    at_least,
    cast,
    load,
    mask_rows,
    maximum,
    minimum,
    prefetch,
    shuffle,
    shuffle_table,
    store,
    store_mask,
)
from golden_model.kernels.ledger import Ledger
from golden_model.machines.paper import seeding
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.parameters import Parameters
from golden_model.trials import Trials

Array = NDArray[Any]

# Rows of the array that holds what depends on a lane's own step count.
MOVING, LEAK = 0, 1
# A multiple of every table's length that keeps the index of any synapse within 0 to 127.
INDEX_BIAS = 64
# Some hundredths of a second, after which Python can act on Ctrl-C.
_ROWS_PER_CALL = 2_000_000
_COUNTED_AT_ONCE = 2**14  # false clauses, in 16 bits

_mix: Any = njit(hashing.mix)


class Constants(NamedTuple):
    phase_bits: int
    phases_per_word: int
    alignment: int
    tap_shift: int
    half_turn: int
    variable_step: tuple[int, int, int]
    lagrange_step: tuple[int, int, int]
    slew_limit: int
    lagrange_slew_limit: int
    lagrange_is_plain: bool
    ascent_limit: int
    shil_floor: int
    adaptive: bool
    gain_start: int
    gain_cap: int
    gain_leak: int
    gain_thresholds: tuple[int, int, int]
    seed: int
    first_trial: int
    freeze_step: int
    shil_start: int
    shil_period: int
    shil_level: int
    force_quantum: int


def run_paper(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    scheme = PaperScheme.of(parameters)
    phase_type = np.dtype(np.uint8 if scheme.phase_bits <= 8 else np.uint16)
    sum_type = _sum_type(scheme, network)
    n, m = scheme.wired(network).num_variables, network.num_clauses
    # ABSENT ports read, and push on, a spare row that holds the FALSE phase.
    ports = np.where(network.variables == ABSENT, n, network.variables).astype(np.int32)
    flips = (network.negated * scheme.half_turn).astype(np.int8)

    arguments = (
        _constants(scheme, controls, phase_type.itemsize * 8),
        (ports, flips, shuffle_table(scheme.table), shuffle_table(scheme.shil_table)),
        (aligned_rows(n, phase_type), aligned_rows(m, phase_type), aligned_rows(m, np.uint8)),
        (
            aligned_rows(n + 1, np.int8),
            aligned_rows(n + 1, sum_type),
            aligned_rows(2, np.int8),
            aligned_rows(1, sum_type),
        ),
        mask_rows(n),
    )
    steps_per_call = _ROWS_PER_CALL // (n + m + LANES)
    return Ledger.of(controls, n).run(partial(_run, *arguments), steps_per_call, scheme)


def _sum_type(scheme: PaperScheme, network: Network) -> Any:
    """The narrowest type in which no sum or product can overflow."""
    force = int(network.degrees.max()) * scheme.max_force
    force += (scheme.shil_floor + scheme.max_shil_level) * scheme.force_quantum
    largest = max(
        force * scheme.variable_step.multiplier + scheme.variable_step.half,
        8 * max(scheme.table) * scheme.lagrange_step.multiplier + scheme.lagrange_step.half,
    )
    return next(kind for kind in (np.int16, np.int32, np.int64) if largest <= np.iinfo(kind).max)


def _constants(scheme: PaperScheme, controls: Controls, word_bits: int) -> Constants:
    gain, stabilisers = scheme.gain, scheme.stabilisers(controls)
    # A counter never reaches 255, so that stands for a threshold above the cap.
    low, middle, high, *_ = (*(gain.thresholds if gain else ()), 255, 255, 255)
    variable, lagrange = scheme.variable_step, scheme.lagrange_step
    # Mostly a whole multiplier divides the limit, and the ascent can be limited while it is a byte.
    unlimited = 8 * max(scheme.table) * math.ceil(float(lagrange))
    limit = min(scheme.lagrange_slew_limit or unlimited, unlimited)
    return Constants(
        phase_bits=scheme.phase_bits,
        phases_per_word=seeding.phases_per_word(scheme.phase_bits),
        alignment=word_bits - scheme.phase_bits,
        tap_shift=word_bits - scheme.tap_bits,
        half_turn=scheme.half_turn,
        variable_step=(variable.multiplier, variable.half, variable.shift),
        lagrange_step=(lagrange.multiplier, lagrange.half, lagrange.shift),
        slew_limit=scheme.slew_limit,
        lagrange_slew_limit=limit,
        lagrange_is_plain=lagrange.shift == 0 and limit % max(1, lagrange.multiplier) == 0,
        ascent_limit=min(limit // max(1, lagrange.multiplier), 127),
        shil_floor=scheme.shil_floor,
        adaptive=gain is not None,
        gain_start=gain.start if gain else 0,
        gain_cap=gain.cap if gain else 0,
        gain_leak=gain.leak_steps if gain else 1,
        gain_thresholds=(low, middle, high),
        seed=controls.seed,
        first_trial=controls.first_trial,
        force_quantum=scheme.force_quantum,
        **{name: value for name, value in vars(stabilisers).items() if name in Constants._fields},
    )


@njit
def _wave(table: Any, index: Any, k: Constants) -> Any:
    """Look an angle up. A table of 32 entries is its first half, negated in the second."""
    entry = shuffle(table, index)
    if k.half_turn < 16:
        return entry
    negate = at_least(index & 16, 16)
    return (entry ^ negate) - negate


@njit
def _limited(values: Any, ratio: tuple[int, int, int], limit: int) -> Any:
    multiplier, half, shift = ratio
    # One less for negative values turns the shift's rounding up into rounding away from zero.
    bias = (minimum(maximum(values, -1), 0) & -min(half, 1)) + half
    return maximum(minimum((values * multiplier + bias) >> shift, limit), -limit)


@njit
def _sweep_clauses(k: Constants, wiring: Any, state: Any, scratch: Any, cost: Array) -> None:
    ports, flips, coupling, _ = wiring
    _, lagrange, gains = state
    taps, sums, masks, _ = scratch
    table, moving, leak = load(coupling, 0), load(masks, MOVING), load(masks, LEAK)
    quarter_turn = k.half_turn // 2
    store(cost, 0, 0)
    found = cast(0, np.int16)
    for m in range(len(ports)):
        if len(taps) > CACHED_VARIABLES and m + ROWS_AHEAD < len(ports):
            prefetch(lagrange, m + ROWS_AHEAD)
            for port in range(3):
                prefetch(taps, ports[m + ROWS_AHEAD, port])
                prefetch(sums, ports[m + ROWS_AHEAD, port])
        if m % _COUNTED_AT_ONCE == _COUNTED_AT_ONCE - 1:
            store(cost, 0, load(cost, 0) + found)
            found = cast(0, np.int16)
        i, j, n = ports[m, 0], ports[m, 1], ports[m, 2]
        x, y, z = (
            load(taps, i) ^ flips[m, 0],
            load(taps, j) ^ flips[m, 1],
            load(taps, n) ^ flips[m, 2],
        )
        x_false, y_false, z_false = x + quarter_turn, y + quarter_turn, z + quarter_turn
        false = minimum(x_false & y_false & z_false & k.half_turn, 1)
        found = found + false

        phase = load(lagrange, m)
        delay = cast(INDEX_BIAS, np.int8) - (phase >> k.tap_shift)
        ascent = _wave(table, delay, k) - _wave(table, delay + (x - y + z), k)
        ascent = ascent + _wave(table, delay + (x - y), k) - _wave(table, delay + x, k)
        ascent = ascent + _wave(table, delay + (x - z), k) - _wave(table, delay + y, k)
        ascent = ascent + _wave(table, delay + (z - y), k) - _wave(table, delay + z, k)
        ascent = ascent & moving
        if k.lagrange_is_plain:
            ascent = maximum(minimum(ascent, k.ascent_limit), -k.ascent_limit)
            phase = phase + cast(ascent, lagrange.dtype) * (k.lagrange_step[0] << k.alignment)
        else:
            moved = _limited(cast(ascent, sums.dtype), k.lagrange_step, k.lagrange_slew_limit)
            phase = phase + (moved << k.alignment)
        store(lagrange, m, phase)

        delay = cast(INDEX_BIAS, np.int8) - (phase >> k.tap_shift)
        xy, xz = _wave(table, delay + (x - y), k), _wave(table, delay + (x - z), k)
        zy, xyz = _wave(table, delay + (z - y), k), _wave(table, delay + (x - y + z), k)
        on_x = cast(xy + xz - xyz - _wave(table, delay + x, k), sums.dtype)
        on_y = cast(xyz - xy - zy - _wave(table, delay + y, k), sums.dtype)
        on_z = cast(zy - xz - xyz - _wave(table, delay + z, k), sums.dtype)
        if k.adaptive:
            count = minimum(maximum(load(gains, m) + (false & moving), leak) - leak, k.gain_cap)
            store(gains, m, count)
            low, middle, high = k.gain_thresholds
            gain = (at_least(count, low) & 1) + (at_least(count, middle) & 2)
            gain = gain + (at_least(count, high) & 4) + 1
            one_false = at_least((x_false | y_false | z_false) & k.half_turn, 1)
            two_false = at_least(
                (x_false & y_false | z_false & (x_false | y_false)) & k.half_turn, 1
            )
            gain_wide = cast((gain & one_false) + (gain & two_false), sums.dtype)
            on_x, on_y, on_z = on_x * gain_wide, on_y * gain_wide, on_z * gain_wide
        store(sums, i, load(sums, i) + on_x)
        store(sums, j, load(sums, j) + on_y)
        store(sums, n, load(sums, n) + on_z)
    store(cost, 0, load(cost, 0) + found)


@njit
def _step(k: Constants, wiring: Any, state: Any, scratch: Any, falsity: Array, cost: Array) -> None:
    """Advance every lane, leaving the variables' `falsity` and the cost of the state before."""
    variables = state[0]
    taps, sums, _, shil_forces = scratch
    shil_table, shil = load(wiring[3], 0), load(shil_forces, 0)
    for i in range(len(variables)):
        tap = cast(load(variables, i) >> k.tap_shift, np.int8)
        store(taps, i, tap)
        store_mask(falsity, i, at_least(tap + k.half_turn // 2 & k.half_turn, 1))
        store(sums, i, shil * shuffle(shil_table, tap))
    _sweep_clauses(k, wiring, state, scratch, cost)
    for i in range(len(variables)):
        descent = _limited(load(sums, i), k.variable_step, k.slew_limit)
        store(variables, i, load(variables, i) + (descent << k.alignment))


@njit
def _draw_phases(k: Constants, key: int, phases: Array, lane: int) -> None:
    field_bits = 32 // k.phases_per_word
    for index, first in enumerate(range(0, len(phases), k.phases_per_word)):
        word = _mix(key ^ index)
        for i in range(first, min(first + k.phases_per_word, len(phases))):
            phases[i, lane] = word >> (field_bits - k.phase_bits) << k.alignment
            word >>= field_bits


@njit
def _seed_trial(k: Constants, state: Any, lane: int, trial: int) -> None:
    variables, lagrange, gains = state
    key = _mix(_mix((k.first_trial + trial) ^ hashing.TRIAL_SALT) ^ k.seed)
    _draw_phases(k, key ^ seeding.VARIABLE_STREAM, variables, lane)
    _draw_phases(k, key ^ seeding.LAGRANGE_STREAM, lagrange, lane)
    for m in range(len(gains)):
        gains[m, lane] = k.gain_start


@cached_kernel(lanes, ledger, hashing, _nrt=False)
def _run(
    k: Constants,
    wiring: Any,
    state: Any,
    scratch: Any,
    falsity: Array,
    book: Ledger,
    most_steps: int,
) -> bool:
    """Take some steps, and tell whether any trial is unfinished."""
    taps, _, masks, shil_forces = scratch
    store(taps, len(taps) - 1, k.half_turn)
    for _ in range(most_steps):
        while ledger.can_start(book):
            lane = ledger.start_trial(book)
            _seed_trial(k, state, lane, book.trial[lane])
        if ledger.is_finished(book):
            return False
        for lane in range(LANES):
            step = book.step[0, lane]
            moving = step < k.freeze_step
            masks[MOVING, lane] = -1 if moving else 0
            masks[LEAK, lane] = k.adaptive and moving and (step + 1) % k.gain_leak == 0
            level = k.shil_floor
            if k.shil_level:
                level += min(k.shil_level, max(0, step - k.shil_start) // k.shil_period)
            shil_forces[0, lane] = level * k.force_quantum
        _step(k, wiring, state, scratch, falsity, book.cost)
        ledger.judge(book, falsity, 1)
    ledger.copy_unfinished(book)
    return True
