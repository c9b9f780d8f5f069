"""The course of one trial of the locked machine, digital or float."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.core.trace import Trace, checked_phases, falseness, sampled
from golden_model.core.tracing import TraceRequest
from golden_model.core.weights import core_controls
from golden_model.formulas.formula import Formula
from golden_model.machines.locked import floating
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.step import State, advance, amplitudes, assignment, initial_state


@dataclass(frozen=True, eq=False)
class LockedTrace(Trace):
    """A trace with phases from 0 to π. Z is a product over a clause, and φ_λ is its angle."""

    @cached_property
    def kappa(self) -> NDArray[np.float64]:
        clauses = self.network.unsplit
        return _products(clauses, falseness(_literal_phases(clauses, self.phases))).sum(axis=1)

    @cached_property
    def z(self) -> NDArray[np.complex128]:
        return _energies(self.network.unsplit, self.phases)


def trace_locked(request: TraceRequest) -> Trace:
    """Follow a trial of the locked machine."""
    network, scheme = request.network, LockedScheme.of(request.parameters)
    radians_per_state = math.pi / scheme.rule.phase_states
    given = checked_phases(request.initial_phases, network.unsplit.num_variables)
    follow = _digital if request.model == "digital" else _continuous
    steps, states, pushes = follow(request, scheme, np.arccos(np.cos(given)) / radians_per_state)
    phases = states * radians_per_state
    return LockedTrace(
        network,
        request.model,
        request.parameters,
        request.controls,
        steps=steps,
        cycles=scheme.cycles(steps),
        phases=phases,
        lagrange_phases=np.angle(_energies(network.unsplit, phases)),
        assignments=states[:, : network.formula.num_variables] < scheme.threshold,
        amplitudes=pushes.astype(float),
    )


def _continuous(request: TraceRequest, scheme: LockedScheme, given: NDArray) -> list[np.ndarray]:
    """The steps, the phases in states and the amplitudes of a float trial from `given` phases."""
    network, controls = request.network, request.controls
    dynamics = floating.dynamics_of(network, scheme, controls)
    dynamics = dynamics._replace(stops_at_target=request.stop_at_target)
    trial = floating.start_trial(network, scheme, controls.seed, controls.first_trial)
    trial.phases[: len(given)] = given
    return sampled(
        lambda most_steps: floating.advance(dynamics, trial, most_steps),
        trial.progress,
        lambda: (trial.progress[0], trial.phases.copy(), trial.amplitudes.copy()),
        request.samples,
        len(trial.phases) + len(network.unsplit.literals),
    )


def _digital(request: TraceRequest, scheme: LockedScheme, given: NDArray) -> list[np.ndarray]:
    """The same of a digital trial. A phase lies in the middle of its state, as at a float start."""
    controls = core_controls(request.network, scheme.weight_bits, request.controls)
    clauses, stabilisers = scheme.wired(request.network), scheme.stabilisers(controls)
    first = initial_state(scheme, clauses, controls.seed, controls.first_trial)
    first.variables[: len(given)] = np.minimum(given, scheme.rule.phase_states - 1)

    def parts(state: State) -> tuple[ArrayLike, ...]:
        is_false = clauses.false_clauses(assignment(scheme, state)[np.newaxis])[:, 0]
        return state.variables + 0.5, amplitudes(scheme, clauses, state.counts, is_false)

    return request.stepped(
        first,
        lambda state, k: advance(scheme, clauses, state, k, controls.leak_period, stabilisers),
        lambda state: clauses.cost(assignment(scheme, state)) <= controls.target_cost,
        parts,
        clauses.num_variables + len(clauses.literals),
    )


def _energies(clauses: Formula, phases: NDArray[np.float64]) -> NDArray[np.complex128]:
    return _products(clauses, 1 - np.exp(1j * _literal_phases(clauses, phases)))


def _literal_phases(clauses: Formula, phases: NDArray[np.float64]) -> NDArray[np.float64]:
    return phases[:, np.abs(clauses.literals) - 1] + math.pi * (clauses.literals < 0)


def _products(clauses: Formula, factors: np.ndarray) -> np.ndarray:
    """The product of each clause's factors, in each row. That of an empty clause is 1."""
    padded = np.insert(factors, clauses.offsets[:-1], 1, axis=1)
    starts = clauses.offsets[:-1] + np.arange(clauses.num_clauses)
    return np.multiply.reduceat(padded, starts, axis=1) if len(starts) else padded
