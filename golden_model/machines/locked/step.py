"""One step of one trial in plain NumPy: the definition that the kernel and the RTL must meet."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from golden_model.core.scheme import Stabilisers
from golden_model.formulas.formula import Formula
from golden_model.machines.locked.scheme import LockedScheme, length_class
from golden_model.machines.locked.seeding import draws, first_key, initial_phases, next_key
from golden_model.rule import CHANCES

Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class State:
    """All that a trial remembers: a phase and a velocity per variable, a count per clause, and the
    key of its last random draws.
    """

    variables: Integers
    velocities: Integers
    counts: Integers
    key: int = 0


def assignment(scheme: LockedScheme, state: State) -> NDArray[np.bool_]:
    return state.variables < scheme.threshold


def initial_state(scheme: LockedScheme, clauses: Formula, seed: int, trial: int) -> State:
    key = first_key(seed, trial)
    phases = initial_phases(key, clauses.num_variables, scheme.threshold)
    return State(phases, np.zeros_like(phases), np.zeros(clauses.num_clauses, np.int64), key)


def amplitudes(
    scheme: LockedScheme, clauses: Formula, counts: Integers, is_false: NDArray[np.bool_]
) -> Integers:
    """How hard each clause pushes, from its count of the steps in which it was false."""
    risen = np.minimum(counts + 1, scheme.count_cap)
    harder = risen >= np.array(scheme.harder_from)[length_class(np.diff(clauses.offsets))]
    counted = np.where(is_false, risen + harder, np.maximum(counts, 1))

    # That of a soft clause follows from its weight.
    soft = scheme.soft_amplitudes(clauses)
    counts_up = scheme.rule.soft_clauses == "counted"
    return np.where(soft, np.minimum(counted, soft) if counts_up else soft, counted)


def advance(
    scheme: LockedScheme,
    clauses: Formula,
    state: State,
    step: int,
    leak_period: int,
    stabilisers: Stabilisers,
) -> State:
    """State `step` + 1 from state `step`. No clause may name a variable twice."""
    rule, clause = scheme.rule, np.repeat(np.arange(clauses.num_clauses), np.diff(clauses.offsets))
    variable, negated = np.abs(clauses.literals) - 1, clauses.literals < 0
    is_true = assignment(scheme, state)[variable] != negated
    true_literals = np.bincount(clause[is_true], minlength=clauses.num_clauses)
    is_false = true_literals == 0

    # A clause's count rises while it is false, and else leaks now and then.
    risen = np.minimum(state.counts + 1, rule.count_cap)
    leaked = state.counts // 2 if rule.leak == "halve" else np.maximum(state.counts - 1, 0)
    counts = np.where(is_false, risen, state.counts if (step + 1) % leak_period else leaked)
    counts = counts if step < stabilisers.freeze_step else state.counts
    if rule.soft_clauses == "fixed":
        counts = counts * clauses.is_hard

    # It pushes a literal towards TRUE if all its other literals read FALSE.
    amplitude = amplitudes(scheme, clauses, state.counts, is_false)[clause]
    pushes = rule.amplitude_scale * amplitude * (true_literals[clause] == is_true)
    forces = np.zeros_like(state.variables)
    np.add.at(forces, variable, np.where(negated, pushes, -pushes))

    # The pull is towards the threshold. Each level of the SHIL ramp counts a phase a state nearer.
    level, below = stabilisers.level_at(step), state.variables < scheme.threshold
    nearer = np.where(
        below,
        np.minimum(state.variables + level, scheme.threshold - 1),
        np.maximum(state.variables - level, scheme.threshold),
    )
    forces += np.array(scheme.pull)[nearer]

    # A low draw rounds the jitter up, and a high one makes the variable sit out the step.
    key = next_key(state.key)
    chances, signs = draws(key, len(forces))
    whole, part = divmod(stabilisers.jitter, CHANCES)
    forces += signs * (whole + (chances < part))

    momentum = np.trunc(rule.momentum * state.velocities).astype(np.int64)
    velocities = np.clip(forces + momentum, -rule.velocity_limit, rule.velocity_limit)
    velocities[chances + stabilisers.pause >= CHANCES] = 0
    phases = np.clip(state.variables + velocities, 0, rule.phase_states - 1)
    if rule.end_velocity == "lost":
        velocities[phases != state.variables + velocities] = 0
    return State(phases, velocities, counts, key)
