"""Runs cut into chunks of trials, each checked against the user's formula.

A trial depends only on the seed and its number, so no result depends on where the cuts fall.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from golden_model.controls import Controls
from golden_model.core.weights import core_controls
from golden_model.errors import LagonnError
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from lagonn_hw.running.models import LANES, NamedModel

_MAX_CHUNK_BYTES = 2**26


@dataclass(frozen=True, eq=False)
class Chunk:
    """Consecutive trials of one network."""

    network: Network
    parameters: Parameters
    controls: Controls

    @property
    def goal(self) -> int:
        """The highest cost that is a success: the target, but below that of a false hard clause."""
        return min(self.controls.target_cost, self.network.formula.top - 1)

    def split(self, size: int) -> Iterator["Chunk"]:
        """Chunks of `size` trials, or of fewer if their assignments would not fit in memory."""
        formula = self.network.formula
        bytes_per_trial = self.network.num_variables + formula.num_clauses
        size = min(size, max(LANES, _MAX_CHUNK_BYTES // bytes_per_trial))
        end = self.controls.first_trial + self.controls.trials
        for first in range(self.controls.first_trial, end, size):
            controls = replace(self.controls, first_trial=first, trials=min(size, end - first))
            yield replace(self, controls=controls)

    def run(self, model: NamedModel) -> Trials:
        """The trials, in the user's own clauses and variables.

        This is the one definition of success: a trial's best assignment costs no more than the
        target in the user's clauses, and keeps the hard ones if some are soft.
        """
        formula = self.network.formula
        controls = core_controls(self.network, None, self.controls)
        trials = model.run(self.network, self.parameters, controls)
        assignments = trials.best_assignment[:, : formula.num_variables]
        costs = formula.costs(assignments)
        solved = costs <= self.goal
        for row in np.flatnonzero(trials.solved & ~solved):
            raise LagonnError(
                f"{formula.name}: {model.name} reported a solution in trial "
                f"{self.controls.first_trial + row}, but it leaves {costs[row]} clauses false"
            )
        return replace(
            trials,
            solved=solved,
            flagged=trials.solved,
            best_cost=costs,
            best_assignment=assignments,
        )


def without_assignments(trials: Trials) -> Trials:
    """The trials without their assignments, which are large and of no use to statistics."""
    return replace(trials, best_assignment=np.empty((len(trials.steps), 0), bool))


def joined(by_first_trial: Mapping[int, Trials]) -> Trials:
    """The trials of all chunks of a run, in order."""
    parts = [by_first_trial[first] for first in sorted(by_first_trial)]
    names = [name for name, column in vars(parts[0]).items() if column is not None]
    return Trials(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in names})
