"""Set the kernel up for a network, and drive it."""

import math

import numpy as np
from numpy.typing import ArrayLike

from golden_model.continuous.gain import GainRule
from golden_model.continuous.kernel import advance
from golden_model.continuous.phasor import half_angle_series
from golden_model.continuous.state import Batch, Circuit, Outcomes, Plan
from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.network import ABSENT, Network
from golden_model.options import OptionError
from golden_model.parameters import Parameters
from golden_model.trials import Trials

CONTINUOUS_MODELS = ("float", "quantized", "onn")

# The number type, and the terms of the series that exhaust it.
_PRECISIONS: dict[str, tuple[type, int]] = {"single": (np.float32, 6), "double": (np.float64, 11)}
_MIN_SINGLE_TOLERANCE = 1e-4
_ROWS_PER_CALL = 2_000_000  # a tenth of a second, after which Python can act on Ctrl-C


class Simulation:
    """The trials of `controls` on one of CONTINUOUS_MODELS.

    `initial_phases`, in radians, replace the random ones of the first oscillators: the variables,
    then the Lagrange oscillators. Without `stop_at_target`, every trial runs to `max_steps`.
    With `round_down`, "quantized" truncates each step instead of taking the nearest state.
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
        round_down: bool = False,
    ) -> None:
        if model not in CONTINUOUS_MODELS:
            raise OptionError(
                "model", f"must be one of {', '.join(CONTINUOUS_MODELS)}, not {model!r}"
            )
        dtype, terms = _PRECISIONS[parameters.precision]
        tolerance = parameters.tolerance or 0.0
        if dtype is np.float32 and 0 < tolerance < _MIN_SINGLE_TOLERANCE:
            raise OptionError("tolerance", f"below {_MIN_SINGLE_TOLERANCE} needs double precision")

        self.target_cost = controls.target_cost
        self.circuit = Circuit(
            num_variables=network.num_variables,
            literals=_literals(network),
            series=tuple((dtype(cos), dtype(sin)) for cos, sin in half_angle_series(terms)),
            # With its multipliers held at 1, the Lagrange function is the plain energy Re Z.
            lagrange_speed=0.0 if model == "onn" else parameters.lagrange_speed,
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
            n_states=parameters.n_states if model == "quantized" else 0,
            round_down=round_down,
        )
        self.plan = Plan(
            seed=controls.seed,
            first_trial=controls.first_trial,
            max_steps=controls.max_steps,
            target_cost=controls.target_cost if stop_at_target else -1,
            given_phases=_checked_phases(initial_phases, network) / math.tau,
            zero_lagrange_phases=model == "onn",
        )
        self.batch = Batch.allocate(network.num_variables, network.num_clauses, dtype)
        self.outcomes = Outcomes.allocate(controls.trials, network.num_variables)

    def advance(self, attempts: int) -> bool:
        """Attempt up to this many steps, and tell whether any trial is unfinished."""
        attempts = min(attempts, _ROWS_PER_CALL // len(self.batch.phase) + 1)
        return advance(self.circuit, self.plan, self.batch, self.outcomes, attempts)

    def run(self) -> Trials:
        while self.advance(_ROWS_PER_CALL):
            pass
        outcomes = self.outcomes
        return Trials(
            steps=outcomes.steps,
            solved=outcomes.best_cost <= self.target_cost,
            best_cost=outcomes.best_cost,
            best_assignment=outcomes.best_assignment,
            cycles=outcomes.cycles,
        )


def _literals(network: Network) -> np.ndarray:
    variables = np.where(network.variables == ABSENT, network.num_variables, network.variables)
    return np.ascontiguousarray(2 * variables + network.negated, np.int32)


def _checked_phases(radians: ArrayLike, network: Network) -> np.ndarray:
    phases = np.asarray(radians, float)
    oscillators = network.num_variables + network.num_clauses
    if phases.ndim != 1 or len(phases) > oscillators or not np.isfinite(phases).all():
        raise InputError(f"initial_phases must be a list of at most {oscillators} finite numbers")
    return phases
