"""The step of `step.py` for a vector of trials, a byte to each. Conditions are masks of all ones.

The rule is data here, so one compiled kernel serves every rule.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.core.scheme import Stabilisers
from golden_model.kernels.lanes import (
    ALL_ONES,
    CACHED_VARIABLES,
    QUICK_SHUFFLE,
    ROWS_AHEAD,
    TABLE_ENTRIES,
    at_least,
    cast,
    either,
    equal,
    load,
    load_mask,
    maximum,
    minimum,
    prefetch,
    saturating_add,
    saturating_subtract,
    shuffle,
    shuffle_table,
    store,
    store_mask,
)
from golden_model.machines.locked import seeding
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.seeding import (
    DRAW_TAPS,
    FEEDBACK_TAP,
    KEY_BITS,
    SIGN_TAP,
    START_SPREAD,
)
from golden_model.machines.locked.wiring import BYTE_MAX, Wiring
from golden_model.parameters import Parameters
from golden_model.rule import CHANCES, MOMENTUM_PARTS

Array = NDArray[Any]
Ratio = tuple[int, int, int]
"""A multiplier, an offset and a shift to the right, applied in that order."""

# Rows of `Batch.by_lane`. The first two are masks: the counts move in this step, and they leak.
MOVING, LEAKING, SHIL_LEVEL = LANE_ROWS = range(3)

_AT_REST = 128  # a velocity is raised by this while it is summed
_MOMENTUM_SHIFT = MOMENTUM_PARTS.bit_length() - 1
_DISTANCE_BITS, _BYTE_BITS = 7, 8
_TABULATED_COUNTS = TABLE_ENTRIES // 2
_TABLE_INDICES = shuffle_table(range(TABLE_ENTRIES)).view(np.uint8)

_next_key: Any = njit(seeding.next_key)


class Numbers(NamedTuple):
    """The rule and the controls, as the step uses them."""

    threshold: int
    velocity_limit: int
    kept_at_ends: int
    momentum: Ratio
    pull: Ratio
    pull_limit: int
    count_cap: int
    most_leaked: int
    amplitude_shift: int
    pause: int
    jitter: int

    @classmethod
    def of(cls, scheme: LockedScheme, stabilisers: Stabilisers) -> "Numbers":
        rule = scheme.rule
        # With this many bits, a product and a shift divide every distance exactly.
        shift = _DISTANCE_BITS + (rule.pull_divisor - 1).bit_length()
        multiplier = -(-(2**shift) // rule.pull_divisor)
        return cls(
            threshold=scheme.threshold,
            velocity_limit=rule.velocity_limit,
            kept_at_ends=ALL_ONES * (rule.end_velocity == "kept"),
            momentum=(round(rule.momentum * MOMENTUM_PARTS), 0, _MOMENTUM_SHIFT),
            pull=(multiplier, 2**shift - multiplier, shift),
            pull_limit=rule.pull_limit,
            count_cap=rule.count_cap,
            most_leaked=BYTE_MAX if rule.leak == "halve" else 1,
            amplitude_shift=rule.amplitude_scale.bit_length() - 1,
            pause=stabilisers.pause,
            jitter=stabilisers.jitter,
        )


_DEFAULT_SCHEME = LockedScheme.of(Parameters(lagrange="locked"))
_DEFAULT = Numbers.of(_DEFAULT_SCHEME, _DEFAULT_SCHEME.stabilisers(Controls()))


class Batch(NamedTuple):
    """The state of all lanes. Of the three `pushes`, only the narrowest that will do has rows.

    `falsity` has a mask for each literal, which is small enough to stay in the nearest cache.
    """

    phases: Array
    velocities: Array
    counts: Array
    falsity: Array
    pushes: tuple[Array, Array, Array]
    keys: Array
    stream: Array
    by_lane: Array
    cost: Array


@njit(forceinline=True)
def seed_new_trials(batch: Batch, numbers: Numbers, begun: Any) -> None:
    """Give the lanes that have not `begun` their first state."""
    _fill_stream(batch)
    for i in range(len(batch.phases)):
        start = _draw(batch.stream, i) + (numbers.threshold - START_SPREAD)
        _set_phase(batch, i, either(begun, load(batch.phases, i), start), numbers)
        store(batch.velocities, i, load(batch.velocities, i) & begun)
    for clause in range(len(batch.counts)):
        store(batch.counts, clause, load(batch.counts, clause) & begun)


@njit(forceinline=True)
def sweep(wiring: Wiring, batch: Batch, numbers: Numbers) -> None:
    """The first half of a step: move the counts on, add up the pushes, and find the cost."""
    narrow, medium, wide = batch.pushes
    if len(narrow):
        _sweep_with(narrow, wiring, batch, numbers)
    elif len(medium):
        _sweep_with(medium, wiring, batch, numbers)
    else:
        _sweep_with(wide, wiring, batch, numbers)


@njit(forceinline=True)
def move(batch: Batch, numbers: Numbers) -> None:
    """The second half: move the variables by the pushes, and clear those."""
    if numbers.pause or numbers.jitter:
        store(batch.keys, 0, _next_key(load(batch.keys, 0)))
        _fill_stream(batch)
    narrow, medium, wide = batch.pushes
    if len(narrow) and numbers == _DEFAULT:
        _move_variables(narrow, batch, _DEFAULT)  # as constants, most of its work compiles away
    elif len(narrow):
        _move_variables(narrow, batch, numbers)
    elif len(medium):
        _move_variables(medium, batch, numbers)
    else:
        _move_variables(wide, batch, numbers)


@njit(forceinline=True)
def _fill_stream(batch: Batch) -> None:
    stream, keys = batch.stream, load(batch.keys, 0)
    for first in range(0, KEY_BITS, _BYTE_BITS):
        byte = cast(keys >> first, np.uint8)
        for bit in range(first, min(first + _BYTE_BITS, KEY_BITS)):
            store(stream, bit, byte & 1)
            byte = byte >> 1
    for i in range(len(batch.phases)):
        store(stream, i + KEY_BITS, load(stream, i) ^ load(stream, i + FEEDBACK_TAP))


@njit
def _draw(stream: Array, variable: int) -> Any:
    number = cast(0, np.uint8)
    for tap in DRAW_TAPS[::-1]:
        number = number + number + load(stream, variable + tap)
    return number


@njit(forceinline=True)
def _set_phase(batch: Batch, variable: int, phase: Any, numbers: Numbers) -> None:
    is_false = at_least(phase, numbers.threshold)
    store(batch.phases, variable, phase)
    store_mask(batch.falsity, 2 * variable, is_false)
    store_mask(batch.falsity, 2 * variable + 1, is_false ^ ALL_ONES)


@njit
def _counted(count: Any, false: Any, group: Any, most_leaked: Any) -> tuple[Any, Any]:
    """A clause's next count, and its amplitude."""
    _, cap, harder_from, most = group
    risen = minimum(count - false, cap)
    leaked = minimum(count - (count >> 1), saturating_subtract(most_leaked, false))
    return risen - leaked, minimum(maximum(risen, 1) - (false & at_least(risen, harder_from)), most)


@njit
def _computed(counts: Array, clause: int, false: Any, group: Any, lanes: Any) -> Any:
    """The amplitude. Also moves the clause's count on."""
    (counted, _, _, most), (moving, most_leaked) = group, lanes
    if not counted:
        return cast(most, np.uint8)
    count = load(counts, clause)
    moved, amplitude = _counted(count, false, group, most_leaked)
    store(counts, clause, either(moving, moved, count))
    return amplitude


@njit
def _tabulated(group: Any, most_leaked: int) -> tuple[Any, Any]:
    """The change to a count in a step that leaks, and the amplitude.

    The index is twice the count, which is how such clauses keep it, and 1 more if they are false.
    """
    index = load(_TABLE_INDICES, 0)
    count, false = index >> 1, equal(index & 1, 1)
    moved, amplitudes = _counted(count, false, group, cast(most_leaked, np.uint8))
    return (moved - count) << 1, amplitudes


@njit
def _looked_up(counts: Array, clause: int, false: Any, tables: Any, gate: Any) -> Any:
    """Do as `_computed` does, from tables, in half the instructions.

    The count changes where `false` is below `gate`.
    """
    (changes, amplitudes), doubled = tables, load(counts, clause)
    index, stays = doubled - false, at_least(cast(false, np.int8), gate)
    store(counts, clause, doubled + (shuffle(changes, index) & (stays ^ ALL_ONES)))
    return shuffle(amplitudes, index)


@njit(forceinline=True)
def _fetch_ahead(
    pushes: Array, literals: Array, batch: Batch, clause: int, at: Any, length: Any
) -> None:
    """Fetch the rows of a later clause, and of as many later literals as this one has."""
    first = at + np.uint64(3 * ROWS_AHEAD)
    prefetch(batch.counts, clause + ROWS_AHEAD)
    if first + length <= np.uint64(len(literals)):
        for place in range(first, first + length):
            prefetch(pushes, literals[place])
            prefetch(batch.falsity, literals[place])


@njit
def _push_triple(pushes: Array, triple: Any, falsities: Any, amplitude: Any) -> None:
    (i, j, k), (x, y, z) = triple, falsities
    _push(pushes, i, amplitude & y & z)
    _push(pushes, j, amplitude & x & z)
    _push(pushes, k, amplitude & x & y)


@njit
def _push(pushes: Array, literal: int, amplitude: Any) -> None:
    store(pushes, literal, load(pushes, literal) + amplitude)


@njit
def _sweep_with(pushes: Array, wiring: Wiring, batch: Batch, numbers: Numbers) -> None:
    """Sweep the clauses, in one of two compiled copies: only a large formula's fetches ahead."""
    if len(batch.phases) > CACHED_VARIABLES:
        _sweep_clauses(pushes, wiring, batch, numbers, np.bool_(True))
    else:
        _sweep_clauses(pushes, wiring, batch, numbers, np.bool_(False))


@njit(forceinline=True)
def _sweep_clauses(
    pushes: Array, wiring: Wiring, batch: Batch, numbers: Numbers, is_large: Any
) -> None:
    literals, falsity, counts, by_lane = wiring.literals, batch.falsity, batch.counts, batch.by_lane
    moving, leaking = load(by_lane, MOVING), load(by_lane, LEAKING)
    lanes = moving, leaking & numbers.most_leaked
    gate = either(moving, leaking & 1, cast(ALL_ONES, np.uint8))  # 1, 0 or -1: all, false or none
    store(batch.cost, 0, 0)
    broken = cast(0, np.uint8)
    has_tables = QUICK_SHUFFLE and numbers.count_cap < _TABULATED_COUNTS
    first, at, one, two = 0, np.uint64(0), np.uint64(1), np.uint64(2)  # unsigned, so never wrapped
    for g, end in enumerate(wiring.ends):
        group = (
            wiring.counted[g],
            numbers.count_cap,
            wiring.harder_from[g],
            wiring.most_amplitude[g],
        )
        length, found = np.uint64(wiring.lengths[g]), cast(0, np.uint8)
        if length == 3 and wiring.counted[g] and has_tables:
            tables = _tabulated(group, numbers.most_leaked)
            for clause in range(first, end):
                if is_large:
                    _fetch_ahead(pushes, literals, batch, clause, at, length)
                i, j, k = literals[at], literals[at + one], literals[at + two]
                x, y, z = load_mask(falsity, i), load_mask(falsity, j), load_mask(falsity, k)
                amplitude = _looked_up(counts, clause, x & y & z, tables, gate)
                _push_triple(pushes, (i, j, k), (x, y, z), amplitude)
                found, at = found - (x & y & z), at + length
        elif length == 3:
            for clause in range(first, end):
                if is_large:
                    _fetch_ahead(pushes, literals, batch, clause, at, length)
                i, j, k = literals[at], literals[at + one], literals[at + two]
                x, y, z = load_mask(falsity, i), load_mask(falsity, j), load_mask(falsity, k)
                amplitude = _computed(counts, clause, x & y & z, group, lanes)
                _push_triple(pushes, (i, j, k), (x, y, z), amplitude)
                found, at = found - (x & y & z), at + length
        elif length == 2:
            for clause in range(first, end):
                if is_large:
                    _fetch_ahead(pushes, literals, batch, clause, at, length)
                i, j = literals[at], literals[at + one]
                x, y = load_mask(falsity, i), load_mask(falsity, j)
                amplitude = _computed(counts, clause, x & y, group, lanes)
                _push(pushes, i, amplitude & y)
                _push(pushes, j, amplitude & x)
                found, at = found - (x & y), at + length
        else:
            for clause in range(first, end):
                if is_large:
                    _fetch_ahead(pushes, literals, batch, clause, at, length)
                false = one_true_at_most = cast(ALL_ONES, np.uint8)
                for place in range(at, at + length):
                    x = load_mask(falsity, literals[place])
                    false, one_true_at_most = false & x, one_true_at_most & (false | x)
                amplitude = _computed(counts, clause, false, group, lanes) & one_true_at_most
                for place in range(at, at + length):
                    is_true = load_mask(falsity, literals[place]) ^ ALL_ONES
                    _push(pushes, literals[place], amplitude & (false | is_true))
                found, at = found - false, at + length
        first = end
        if wiring.costs[g]:
            store(batch.cost, 0, load(batch.cost, 0) + cast(found, np.uint64) * wiring.costs[g])
        else:
            broken = broken | found
    is_broken = at_least(cast(broken, np.uint64), 1)
    store(batch.cost, 0, either(is_broken, cast(wiring.top, np.uint64), load(batch.cost, 0)))


@njit
def _excess(push: Any, opposite: Any, shift: int) -> Any:
    """By how much a push beats its opposite, up to a byte, which is past any velocity's limit."""
    return cast(minimum(saturating_subtract(push, opposite), BYTE_MAX >> shift), np.uint8) << shift


@njit
def _scaled(size: Any, ratio: Ratio) -> Any:
    multiplier, offset, shift = ratio
    return cast(cast(size, np.uint16) * multiplier + offset >> shift, np.uint8)


@njit
def _negated(value: Any, where: Any) -> Any:
    return (value ^ where) - where


@njit(forceinline=True)
def _move_variables(pushes: Array, batch: Batch, k: Numbers) -> None:
    phases, velocities, stream = batch.phases, batch.velocities, batch.stream
    level = load(batch.by_lane, SHIL_LEVEL)
    at_rest, lowest_paused = cast(_AT_REST, np.uint8), CHANCES - k.pause
    # Products of bytes are slow, so they are looked up where a table can hold them.
    pulls = _scaled(load(_TABLE_INDICES, 0), k.pull)
    momenta = _scaled(load(_TABLE_INDICES, 0), k.momentum)
    has_pulls = QUICK_SHUFFLE and k.threshold <= TABLE_ENTRIES
    has_momenta = QUICK_SHUFFLE and k.velocity_limit < TABLE_ENTRIES
    for i in range(len(phases)):
        if len(phases) > CACHED_VARIABLES:
            later = i + ROWS_AHEAD
            prefetch(phases, later)
            prefetch(velocities, later)
            prefetch(pushes, 2 * later)
            prefetch(pushes, 2 * later + 1)
        phase, mirror = load(phases, i), load_mask(batch.falsity, 2 * i)
        distance = saturating_subtract((phase ^ mirror ^ ALL_ONES) & (k.threshold - 1), level)
        pull = shuffle(pulls, distance) if has_pulls else _scaled(distance, k.pull)
        before = cast(load(velocities, i), np.uint8)
        falling = at_least(before, _AT_REST)
        speed = _negated(before, falling)
        kept = shuffle(momenta, speed) if has_momenta else _scaled(speed, k.momentum)
        own = _negated(minimum(pull, k.pull_limit), mirror) + _negated(kept, falling) + at_rest

        paused = cast(0, np.uint8)
        if k.pause or k.jitter:
            draw, backwards = _draw(stream, i), at_least(load(stream, i + SIGN_TAP), 1)
            kick = at_least(draw, k.jitter % CHANCES) + (k.jitter // CHANCES + 1)
            own, paused = own + _negated(kick, backwards), at_least(draw, lowest_paused)

        down, up = load(pushes, 2 * i), load(pushes, 2 * i + 1)
        store(pushes, 2 * i, 0)
        store(pushes, 2 * i + 1, 0)
        raised = saturating_add(own, _excess(up, down, k.amplitude_shift))
        raised = saturating_subtract(raised, _excess(down, up, k.amplitude_shift))
        raised = maximum(minimum(raised, _AT_REST + k.velocity_limit), _AT_REST - k.velocity_limit)
        raised = either(paused, at_rest, raised)

        moved = saturating_add(phase, saturating_subtract(raised, at_rest))
        moved = saturating_subtract(moved, saturating_subtract(at_rest, raised))
        moved, velocity = minimum(moved, 2 * k.threshold - 1), raised - at_rest
        store(velocities, i, velocity & (equal(moved, phase + velocity) | k.kept_at_ends))
        _set_phase(batch, i, moved, k)
