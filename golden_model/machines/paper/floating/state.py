"""What the kernel reads and writes. Phases are in turns, and slopes in radians per cycle."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from golden_model.kernels.lanes import FLOAT_LANES, aligned_rows
from golden_model.machines.paper.floating.gain import GainRule
from golden_model.machines.paper.floating.phasor import Series

Rows = NDArray[np.floating]
"""One column per lane."""

IDLE = -1


class Circuit(NamedTuple):
    """The equations. Literal 2i is variable i, 2i + 1 its negation, and 2N the constant FALSE."""

    num_variables: int
    literals: NDArray[np.int32]
    series: Series
    lagrange_speed: float
    freeze_step: int
    shil_max: float
    shil_start: int
    shil_ramp: int
    adaptive_gain: bool
    gain_rule: GainRule
    dt: float
    tolerance: float  # 0 for a fixed dt
    n_states: int  # 0 for continuous phases
    round_down: bool
    rest_slope: float


class TrialSetup(NamedTuple):
    """The trials to run.

    `given_phases` replace the random ones of the first oscillators, with one row for all trials or
    one for each. A trial that is at rest after step `rest_from` ends there.
    """

    seed: int
    first_trial: int
    max_steps: int
    target_cost: int
    rest_from: int
    given_phases: NDArray[np.float64]
    zero_lagrange_phases: bool


class Outcomes(NamedTuple):
    """One row per trial, and the count of those that have been given a lane."""

    started: NDArray[np.int64]
    steps: NDArray[np.int64]
    cycles: NDArray[np.float64]
    best_cost: NDArray[np.int32]
    best_assignment: NDArray[np.bool_]

    @classmethod
    def allocate(cls, trials: int, num_variables: int) -> "Outcomes":
        return cls(
            started=np.zeros(1, np.int64),
            steps=np.zeros(trials, np.int64),
            cycles=np.zeros(trials),
            best_cost=np.full(trials, np.iinfo(np.int32).max, np.int32),
            best_assignment=np.zeros((trials, num_variables), bool),
        )


class Batch(NamedTuple):
    """FLOAT_LANES trials in flight."""

    # Per oscillator: the N variables, then the M Lagrange oscillators.
    phase: Rows
    probe: Rows
    f1: Rows
    f2: Rows
    f3: Rows
    # Per literal.
    cos: Rows
    sin: Rows
    force: Rows
    literal_is_false: Rows
    # Per clause.
    lagrange_cos: Rows
    lagrange_sin: Rows
    clause_is_false: Rows
    gain_counter: Rows
    # Per lane.
    outcome: NDArray[np.int64]  # the trial's row in Outcomes, or IDLE
    cost: Rows
    dt: Rows
    lagrange_speed: Rows
    shil: Rows
    error: Rows
    stepped: Rows
    astir: Rows

    @classmethod
    def allocate(cls, num_variables: int, num_clauses: int, dtype: DTypeLike) -> "Batch":
        def rows(count: int, *names: str) -> dict[str, Rows]:
            return {name: aligned_rows(count, dtype) for name in names}

        per_lane = rows(1, "cost", "dt", "lagrange_speed", "shil", "error", "stepped", "astir")
        batch = cls(
            **rows(num_variables + num_clauses, "phase", "probe", "f1", "f2", "f3"),
            **rows(2 * num_variables + 1, "cos", "sin", "force", "literal_is_false"),
            **rows(num_clauses, "lagrange_cos", "lagrange_sin", "clause_is_false", "gain_counter"),
            **{name: row[0] for name, row in per_lane.items()},
            outcome=np.full(FLOAT_LANES, IDLE, np.int64),
        )
        batch.cos[-1], batch.literal_is_false[-1] = -1, 1
        return batch
