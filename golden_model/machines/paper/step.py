"""One step of one trial in plain NumPy: the definition that the kernel and the RTL must meet."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from golden_model.core.scheme import Stabilisers
from golden_model.formulas.network import ABSENT, Network
from golden_model.machines.paper.scheme import PaperScheme, Ratio
from golden_model.machines.paper.seeding import LAGRANGE_STREAM, VARIABLE_STREAM, initial_phases

Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class State:
    """All that a trial remembers. With fixed gain the counters stay zero."""

    variables: Integers
    lagrange: Integers
    gains: Integers


def initial_state(scheme: PaperScheme, network: Network, seed: int, trial: int) -> State:
    bits = scheme.phase_bits
    return State(
        initial_phases(seed, trial, VARIABLE_STREAM, network.num_variables, bits),
        initial_phases(seed, trial, LAGRANGE_STREAM, network.num_clauses, bits),
        np.full(network.num_clauses, scheme.gain.start if scheme.gain else 0),
    )


def tap(scheme: PaperScheme, phases: Integers) -> Integers:
    return phases >> (scheme.phase_bits - scheme.tap_bits)


def reads_true(scheme: PaperScheme, taps: Integers) -> NDArray[np.bool_]:
    """TRUE is the half turn from -π/2 up to π/2."""
    return (taps + scheme.half_turn // 2) & scheme.half_turn == 0


def assignment(scheme: PaperScheme, state: State) -> NDArray[np.bool_]:
    return reads_true(scheme, tap(scheme, state.variables))


def literal_taps(scheme: PaperScheme, network: Network, state: State) -> Integers:
    """The taps at ports X, Y and Z of every clause, shape (3, M)."""
    taps = tap(scheme, state.variables)[network.variables] ^ (network.negated * scheme.half_turn)
    return np.where(network.variables == ABSENT, scheme.half_turn, taps).T


def false_clauses(scheme: PaperScheme, literals: Integers) -> NDArray[np.bool_]:
    return np.asarray(~reads_true(scheme, literals).any(axis=0))


def synapses(scheme: PaperScheme, literals: Integers, lagrange_tap: Integers) -> Integers:
    """The eight terms of Z, each delayed by the Lagrange phase, shape (8, M)."""
    x, y, z = literals
    angles = np.array([0 * x, x - y, x - z, z - y, x, y, z, x - y + z]) - lagrange_tap
    terms = np.array(scheme.table)[angles % len(scheme.table)]
    return np.concatenate([terms[:4], -terms[4:]])


def clause_forces(terms: Integers) -> Integers:
    """The forces on X, Y and Z, shape (3, M)."""
    _, xy, xz, zy, x, y, z, xyz = terms
    return np.array([xy + xz + x + xyz, y - xy - zy - xyz, zy - xz + z + xyz])


def scaled(values: Integers, ratio: Ratio) -> Integers:
    return np.sign(values) * ((np.abs(values) * ratio.multiplier + ratio.half) >> ratio.shift)


def climbed(scheme: PaperScheme, lagrange: Integers, ascent: Integers) -> Integers:
    """Lagrange phases, moved by the sum of their eight terms."""
    move = scaled(ascent, scheme.lagrange_step)
    if limit := scheme.lagrange_slew_limit:
        move = np.clip(move, -limit, limit)
    return np.asarray((lagrange + move) % 2**scheme.phase_bits)


def move_lagrange(scheme: PaperScheme, literals: Integers, state: State, leak: bool) -> State:
    """The first half of a step: gradient ascent, and the gain counters."""
    ascent = synapses(scheme, literals, tap(scheme, state.lagrange)).sum(axis=0)
    lagrange = climbed(scheme, state.lagrange, ascent)
    gains = state.gains
    if scheme.gain:
        gains = np.clip(gains + false_clauses(scheme, literals) - leak, 0, scheme.gain.cap)
    return State(state.variables, lagrange, gains)


def weighted_forces(scheme: PaperScheme, literals: Integers, state: State) -> Integers:
    forces = clause_forces(synapses(scheme, literals, tap(scheme, state.lagrange)))
    if scheme.gain:
        forces <<= np.searchsorted(scheme.gain.thresholds, state.gains, side="right")
        forces *= np.minimum(3 - reads_true(scheme, literals).sum(axis=0), 2)
    return forces


def advance(
    scheme: PaperScheme, network: Network, state: State, step: int, stabilisers: Stabilisers
) -> State:
    """State `step` + 1 from state `step`. The variables feel the new Lagrange phases and gains."""
    literals = literal_taps(scheme, network, state)
    if step < stabilisers.freeze_step:
        leak = scheme.gain is not None and (step + 1) % scheme.gain.leak_steps == 0
        state = move_lagrange(scheme, literals, state, leak)

    shil = (scheme.shil_floor + stabilisers.level_at(step)) * scheme.force_quantum
    total = shil * np.array(scheme.shil_table)[tap(scheme, state.variables)]
    wired = network.variables != ABSENT
    np.add.at(total, network.variables[wired], weighted_forces(scheme, literals, state).T[wired])
    descent = np.clip(scaled(total, scheme.variable_step), -scheme.slew_limit, scheme.slew_limit)
    return replace(state, variables=(state.variables + descent) % 2**scheme.phase_bits)
