"""The course of one trial, digital or float, and the paper's measures of its states."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.controls import Controls
from golden_model.core.stepping import sampled_steps
from golden_model.core.trace import Trace, checked_phases, falseness, sampled
from golden_model.formulas.network import ABSENT, Network
from golden_model.machines.paper.floating.simulation import Simulation
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.step import State, advance, assignment, initial_state
from golden_model.parameters import Parameters


@dataclass(frozen=True, eq=False)
class PaperTrace(Trace):
    @cached_property
    def kappa(self) -> NDArray[np.float64]:
        return kappa(self.network, self.phases)

    @cached_property
    def z(self) -> NDArray[np.complex128]:
        return clause_energies(self.network, self.phases)


def trace_trial(
    network: Network,
    parameters: Parameters,
    controls: Controls,
    model: str = "float",
    *,
    samples: int | None = None,
    initial_phases: ArrayLike = (),
    stop_at_target: bool = True,
) -> Trace:
    """Run trial `controls.first_trial` exactly as the model does, and keep its states.

    The first and the last are always kept. Of a trial with more than `samples` states, every
    second, fourth, eighth... is.
    """
    controls = replace(controls, trials=1)
    if model == "digital":
        course = _digital(network, parameters, controls, samples, initial_phases, stop_at_target)
    else:
        simulation = Simulation(
            network,
            parameters,
            controls,
            model,
            initial_phases=initial_phases,
            stop_at_target=stop_at_target,
        )
        course = _continuous(network, simulation, samples)
    steps, cycles, turns, assignments = course
    phases, lagrange_phases = np.hsplit(math.tau * turns, [network.num_variables])
    own = assignments[:, : network.formula.num_variables]
    return PaperTrace(
        network, model, parameters, controls, steps, cycles, phases, lagrange_phases, own
    )


def _continuous(network: Network, simulation: Simulation, samples: int | None) -> list[np.ndarray]:
    """The steps, the cycles, the phases in turns and the assignments of a float model's trial."""
    batch, outcomes = simulation.batch, simulation.outcomes

    def state() -> tuple[ArrayLike, ...]:
        is_true = batch.literal_is_false[::2, 0] == 0
        return outcomes.steps[0], outcomes.cycles[0], batch.phase[:, 0].astype(float), is_true

    oscillators = network.num_variables + network.num_clauses
    return sampled(simulation.advance, outcomes.steps, state, samples, oscillators)


def _digital(
    network: Network,
    parameters: Parameters,
    controls: Controls,
    samples: int | None,
    initial_phases: ArrayLike,
    stop_at_target: bool,
) -> list[np.ndarray]:
    """The same of the digital model's trial. A phase that is given goes to the nearest state."""
    scheme, n_states = PaperScheme.of(parameters), parameters.n_states
    wired, stabilisers = scheme.wired(network), scheme.stabilisers(controls)
    first = initial_state(scheme, wired, controls.seed, controls.first_trial)
    phases = np.append(first.variables, first.lagrange)
    given = checked_phases(initial_phases, len(phases))
    phases[: len(given)] = np.rint(given / math.tau * n_states) % n_states
    variables, lagrange = np.split(phases, [wired.num_variables])
    target = controls.target_cost if stop_at_target else -1
    steps, states, assignments = sampled_steps(
        State(variables, lagrange, first.gains),
        lambda state, step: advance(scheme, wired, state, step, stabilisers),
        lambda state, step: (
            step == controls.max_steps or wired.cost(assignment(scheme, state)) <= target
        ),
        lambda state: (np.append(state.variables, state.lagrange), assignment(scheme, state)),
        samples,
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
