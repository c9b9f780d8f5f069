"""The course of one trial of the locked machine, digital or float."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.controls import Controls
from golden_model.core.stepping import sampled_steps
from golden_model.core.trace import Trace, checked_phases, falseness, sampled
from golden_model.core.weights import core_controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.machines.locked import floating
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.step import State, advance, amplitudes, assignment, initial_state
from golden_model.parameters import Parameters


@dataclass(frozen=True, eq=False)
class LockedTrace(Trace):
    """Phases run from 0 to π. Z is a product over a clause's literals, and φ_λ is its angle."""

    @cached_property
    def kappa(self) -> NDArray[np.float64]:
        clauses = self.network.unsplit
        return _products(clauses, falseness(_literal_phases(clauses, self.phases))).sum(axis=1)

    @cached_property
    def z(self) -> NDArray[np.complex128]:
        return _energies(self.network.unsplit, self.phases)


def trace_locked(
    network: Network,
    parameters: Parameters,
    controls: Controls,
    model: str = "float",
    *,
    samples: int | None = None,
    initial_phases: ArrayLike = (),
    stop_at_target: bool = True,
) -> Trace:
    """Run trial `controls.first_trial` exactly as the model does, and keep its states."""
    clauses, controls = network.unsplit, replace(controls, trials=1)
    scheme, radians_per_state = LockedScheme.of(parameters), math.pi / parameters.rule.phase_states
    given = np.arccos(np.cos(checked_phases(initial_phases, clauses.num_variables)))
    follow = _digital if model == "digital" else _continuous
    steps, states, clause_amplitudes = follow(
        network, scheme, controls, samples, given / radians_per_state, stop_at_target
    )
    phases = states * radians_per_state
    return LockedTrace(
        network,
        model,
        parameters,
        controls,
        steps=steps,
        cycles=scheme.cycles(steps),
        phases=phases,
        lagrange_phases=np.angle(_energies(clauses, phases)),
        assignments=states[:, : network.formula.num_variables] < scheme.threshold,
        amplitudes=clause_amplitudes.astype(float),
    )


def _continuous(
    network: Network,
    scheme: LockedScheme,
    controls: Controls,
    samples: int | None,
    given: NDArray[np.float64],
    stop_at_target: bool,
) -> list[np.ndarray]:
    """The steps, the phases in states and the amplitudes of a float trial from `given` phases."""
    dynamics = floating.dynamics_of(network, scheme, controls)
    dynamics = dynamics._replace(stops_at_target=stop_at_target)
    trial = floating.start_trial(network, scheme, controls.seed, controls.first_trial)
    trial.phases[: len(given)] = given
    return sampled(
        lambda most_steps: floating.advance(dynamics, trial, most_steps),
        trial.progress,
        lambda: (trial.progress[0], trial.phases.copy(), trial.amplitudes.copy()),
        samples,
        len(trial.phases) + len(network.unsplit.literals),
    )


def _digital(
    network: Network,
    scheme: LockedScheme,
    controls: Controls,
    samples: int | None,
    given: NDArray[np.float64],
    stop_at_target: bool,
) -> list[np.ndarray]:
    """The same of a digital trial. A phase lies in the middle of its state, as at a float start."""
    clauses, stabilisers = scheme.wired(network), scheme.stabilisers(controls)
    target = core_controls(network, scheme.weight_bits, controls).target_cost
    first = initial_state(scheme, clauses, controls.seed, controls.first_trial)
    first.variables[: len(given)] = np.minimum(given, scheme.rule.phase_states - 1)

    def ends(state: State, step: int) -> bool:
        succeeded = stop_at_target and clauses.cost(assignment(scheme, state)) <= target
        return succeeded or step == controls.max_steps

    def parts(state: State) -> tuple[ArrayLike, ...]:
        is_false = clauses.false_clauses(assignment(scheme, state)[np.newaxis])[:, 0]
        return state.variables + 0.5, amplitudes(scheme, clauses, state.counts, is_false)

    return sampled_steps(
        first,
        lambda state, step: advance(
            scheme, clauses, state, step, controls.leak_period, stabilisers
        ),
        ends,
        parts,
        samples,
        clauses.num_variables + len(clauses.literals),
    )


def _energies(clauses: Formula, phases: NDArray[np.float64]) -> NDArray[np.complex128]:
    return _products(clauses, 1 - np.exp(1j * _literal_phases(clauses, phases)))


def _literal_phases(clauses: Formula, phases: NDArray[np.float64]) -> NDArray[np.float64]:
    return phases[:, np.abs(clauses.literals) - 1] + math.pi * (clauses.literals < 0)


def _products(clauses: Formula, factors: np.ndarray) -> np.ndarray:
    """Over the literals of each clause, for each row. That of an empty clause is 1."""
    padded = np.insert(factors, clauses.offsets[:-1], 1, axis=1)
    starts = clauses.offsets[:-1] + np.arange(clauses.num_clauses)
    return np.multiply.reduceat(padded, starts, axis=1) if len(starts) else padded
