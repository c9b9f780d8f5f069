"""The continuous models. Trial k of a seed starts from the same variable phases in each.

`float` is the paper's LagONN. `quantized` rounds every phase to N_states, at the start and after
each step. `truncated` rounds down, which makes every phase drift by half a state per step. `onn` is
the plain oscillator network, which has no Lagrange oscillators and descends Σ Re Z.
"""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from golden_model.controls import Controls
from golden_model.core.trace import checked_phases
from golden_model.formulas.network import ABSENT, Network
from golden_model.kernels.checkpoints import checkpoint
from golden_model.machines.paper import seeding
from golden_model.machines.paper.floating.gain import GainRule
from golden_model.machines.paper.floating.kernel import advance
from golden_model.machines.paper.floating.phasor import half_angle_series
from golden_model.machines.paper.floating.state import Batch, Circuit, Outcomes, TrialSetup
from golden_model.options import OptionError
from golden_model.parameters import Parameters
from golden_model.trials import Trials

REST_SLOPE = 1e-3
"""In radians per cycle. A network in which no phase moves faster is at a fixed point."""

# The number type, and the terms of the series that exhaust it.
_PRECISIONS: dict[str, tuple[type, int]] = {"single": (np.float32, 6), "double": (np.float64, 11)}
_MIN_SINGLE_TOLERANCE = 1e-4
_ROWS_PER_CALL = 2_000_000  # a tenth of a second, after which Python can act on Ctrl-C


class Simulation:
    """The trials of `controls` on one of the continuous models.

    `initial_phases`, in radians, replace the random ones of the first oscillators: the variables,
    then the Lagrange oscillators. A trial ends at the target cost or at a fixed point, but without
    `stop_at_target` every one runs to `max_steps`.
    """

    def __init__(
        self,
        network: Network,
        parameters: Parameters,
        controls: Controls,
        model: str,
        *,
        initial_phases: ArrayLike = (),
        stop_at_target: bool = True,
    ) -> None:
        network.refuse_soft_clauses("the paper's machine")
        dtype, terms = _PRECISIONS[parameters.precision]
        tolerance = parameters.tolerance or 0.0
        if dtype is np.float32 and 0 < tolerance < _MIN_SINGLE_TOLERANCE:
            raise OptionError("tolerance", f"below {_MIN_SINGLE_TOLERANCE} needs double precision")

        # With its multipliers held at 1, the Lagrange function is the plain energy Re Z.
        lagrange_speed = 0.0 if model == "onn" else parameters.lagrange_speed
        given = (
            checked_phases(initial_phases, network.num_variables + network.num_clauses) / math.tau
        )
        if parameters.start_phases == "digital":
            starts = _digital_phases(network, parameters, controls, model)
            starts[:, : len(given)] = given[: starts.shape[1]]
        else:
            starts = given[np.newaxis]

        self.circuit = Circuit(
            num_variables=network.num_variables,
            literals=_literals(network),
            series=tuple((dtype(cos), dtype(sin)) for cos, sin in half_angle_series(terms)),
            lagrange_speed=lagrange_speed,
            freeze_step=controls.max_steps
            if controls.freeze_step is None
            else controls.freeze_step,
            shil_max=controls.shil_max,
            shil_start=controls.shil_start,
            shil_ramp=controls.shil_ramp,
            adaptive_gain=parameters.gain == "adaptive",
            gain_rule=GainRule(),
            dt=parameters.dt,
            tolerance=tolerance,
            n_states=parameters.n_states if model in ("quantized", "truncated") else 0,
            round_down=model == "truncated",
            # Slow Lagrange oscillators are not resting ones.
            rest_slope=REST_SLOPE * min(lagrange_speed or 1.0, 1.0),
        )
        self.plan = TrialSetup(
            seed=controls.seed,
            first_trial=controls.first_trial,
            max_steps=controls.max_steps,
            target_cost=controls.target_cost if stop_at_target else -1,
            rest_from=_last_shil_change(controls) if stop_at_target else controls.max_steps,
            given_phases=starts,
            zero_lagrange_phases=model == "onn",
        )
        self.batch = Batch.allocate(network.num_variables, network.num_clauses, dtype)
        self.outcomes = Outcomes.allocate(controls.trials, network.num_variables)

    def advance(self, attempts: int) -> bool:
        """Attempt up to this many steps, and tell whether any trial is unfinished."""
        attempts = min(attempts, _ROWS_PER_CALL // len(self.batch.phase) + 1)
        return advance(self.circuit, self.plan, self.batch, self.outcomes, attempts)


def run_float(
    network: Network, parameters: Parameters, controls: Controls, model: str = "float"
) -> Trials:
    """Run the trials of one of the continuous models."""
    simulation = Simulation(network, parameters, controls, model)
    _, steps, cycles, best_cost, best_assignment = simulation.outcomes
    while simulation.advance(_ROWS_PER_CALL):
        checkpoint(steps, best_cost, best_assignment)
    return Trials(steps, best_cost <= controls.target_cost, best_cost, best_assignment, cycles)


run_quantized = partial(run_float, model="quantized")
run_truncated = partial(run_float, model="truncated")
run_onn = partial(run_float, model="onn")


def _literals(network: Network) -> np.ndarray:
    variables = np.where(network.variables == ABSENT, network.num_variables, network.variables)
    return np.ascontiguousarray(2 * variables + network.negated, np.int32)


def _last_shil_change(controls: Controls) -> int:
    """The step at which SHIL stops rising. Until then it may move a network that is at rest."""
    return controls.shil_start + controls.shil_ramp if controls.shil_max else 0


def _digital_phases(
    network: Network, parameters: Parameters, controls: Controls, model: str
) -> np.ndarray:
    """Where the digital model starts each trial, in turns."""
    bits = parameters.n_states.bit_length() - 1
    counts = {
        seeding.VARIABLE_STREAM: network.num_variables,
        seeding.LAGRANGE_STREAM: 0 if model == "onn" else network.num_clauses,
    }
    states = np.empty((controls.trials, sum(counts.values())))
    for trial, row in enumerate(states, controls.first_trial):
        row[:] = np.concatenate(
            [seeding.initial_phases(controls.seed, trial, *each, bits) for each in counts.items()]
        )
    states /= parameters.n_states
    return states
