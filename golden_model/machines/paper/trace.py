"""The course of one trial, digital or float, and the paper's measures of its states."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.core.trace import Trace, checked_phases, falseness, sampled
from golden_model.core.tracing import TraceRequest
from golden_model.formulas.network import ABSENT, Network
from golden_model.machines.paper.floating.simulation import Simulation
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.step import State, advance, assignment, initial_state


@dataclass(frozen=True, eq=False)
class PaperTrace(Trace):
    @cached_property
    def kappa(self) -> NDArray[np.float64]:
        return kappa(self.network, self.phases)

    @cached_property
    def z(self) -> NDArray[np.complex128]:
        return clause_energies(self.network, self.phases)


def trace_trial(request: TraceRequest) -> Trace:
    """Follow a trial of the paper's machine, or of one of its variants."""
    network = request.network
    follow = _digital if request.model == "digital" else _continuous
    steps, cycles, turns, assignments = follow(request)
    phases, lagrange_phases = np.hsplit(math.tau * turns, [network.num_variables])
    course = steps, cycles, phases, lagrange_phases, assignments[:, : network.formula.num_variables]
    return PaperTrace(network, request.model, request.parameters, request.controls, *course)


def _continuous(request: TraceRequest) -> list[np.ndarray]:
    """The steps, the cycles, the phases in turns and the assignments of a float model's trial."""
    simulation = Simulation(
        request.network,
        request.parameters,
        request.controls,
        request.model,
        initial_phases=request.initial_phases,
        stop_at_target=request.stop_at_target,
    )
    batch, outcomes = simulation.batch, simulation.outcomes

    def state() -> tuple[ArrayLike, ...]:
        is_true = batch.literal_is_false[::2, 0] == 0
        return outcomes.steps[0], outcomes.cycles[0], batch.phase[:, 0].astype(float), is_true

    return sampled(simulation.advance, outcomes.steps, state, request.samples, len(batch.phase))


def _digital(request: TraceRequest) -> list[np.ndarray]:
    """The same of the digital model's trial. A phase that is given goes to the nearest state."""
    controls, n_states = request.controls, request.parameters.n_states
    scheme = PaperScheme.of(request.parameters)
    network, stabilisers = scheme.wired(request.network), scheme.stabilisers(controls)
    first = initial_state(scheme, network, controls.seed, controls.first_trial)
    phases = np.append(first.variables, first.lagrange)
    given = checked_phases(request.initial_phases, len(phases))
    phases[: len(given)] = np.rint(given / math.tau * n_states) % n_states
    variables, lagrange = np.split(phases, [network.num_variables])
    steps, states, assignments = request.stepped(
        State(variables, lagrange, first.gains),
        lambda state, step: advance(scheme, network, state, step, stabilisers),
        lambda state: network.cost(assignment(scheme, state)) <= controls.target_cost,
        lambda state: (np.append(state.variables, state.lagrange), assignment(scheme, state)),
        len(phases),
    )
    return [steps, scheme.cycles(steps), (states / n_states + 0.5) % 1 - 0.5, assignments]


def kappa(network: Network, phases: ArrayLike) -> NDArray[np.float64]:
    """The cost κ, a smooth count of the false clauses, from variable phases in radians."""
    return falseness(_literal_phases(network, phases)).prod(axis=-1).sum(axis=-1)


def clause_energies(network: Network, phases: ArrayLike) -> NDArray[np.complex128]:
    """Z_m of each clause. At binary phases it is 0 if the clause is true, and 8 if not."""
    x, y, z = np.moveaxis(np.exp(1j * _literal_phases(network, phases)), -1, 0)
    return 1 + x / y + x / z + z / y - (x + y + z) - x / y * z


def _literal_phases(network: Network, phases: ArrayLike) -> NDArray[np.float64]:
    wired = np.asarray(phases, float)[..., network.variables] + np.pi * network.negated
    return np.where(network.variables == ABSENT, np.pi, wired)
