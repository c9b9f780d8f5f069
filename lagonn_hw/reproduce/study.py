"""What an experiment is given: its formulas, its scale, and the means to run trials."""

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from golden_model.controls import WORD_MAX, Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.machines.paper.floating.phase_copying import CopyGraph
from golden_model.options import check_options, option, options_of
from golden_model.parameters import Parameters
from lagonn_hw.reproduce import fits
from lagonn_hw.reproduce.instances import CLAUSES, Instances
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.threads import job_count
from lagonn_hw.sweeps.plan import Point, file_identity
from lagonn_hw.sweeps.resuming import run_missing, stored_series
from lagonn_hw.sweeps.revisions import revision
from lagonn_hw.sweeps.series import Series
from lagonn_hw.sweeps.store import Store, digest
from lagonn_hw.tracing.traces import trace

Key = TypeVar("Key")
Row = dict[str, Any]

BASELINES = ("sasat", "walksat", "gnsat", "probsat")

SETTLING_DT = 0.05
"""For experiments on where trials come to rest. The error of the paper's dt keeps many astir."""
settling = partial(trace, parameters=Parameters(dt=SETTLING_DT), stop_at_target=False)
"""Traces a trial at that dt, on to its step limit."""


@dataclass(frozen=True, kw_only=True)
class Scale:
    """How much an experiment measures."""

    instances: int = option(1, "instances per size", low=1, high=1000)
    annealing_instances: int | None = option(
        None, "instances per size for simulated annealing, if more", low=1, high=1000
    )
    trials: int = option(100, "trials per instance", low=1, high=100_000)
    max_variables: int = option(50, "largest size", low=min(CLAUSES), high=max(CLAUSES))
    max_steps: int | None = option(
        None, "cap on the step limit of the oscillator models", low=1, high=WORD_MAX
    )

    def __post_init__(self) -> None:
        check_options(self)

    def overridden(self, **counts: int | None) -> "Scale":
        given: dict[str, Any] = {key: count for key, count in counts.items() if count is not None}
        if "instances" in given:
            given["annealing_instances"] = None
        return replace(self, **given)


@dataclass(frozen=True)
class Measurement:
    """The trials of one model on some formulas of one size, which are yet to be measured."""

    formulas: Sequence[Formula]
    model: str
    max_steps: int
    parameters: dict[str, Any]


@dataclass(frozen=True)
class Study:
    """One run of the experiment `name`. `folder` keeps its trials, unless it is None."""

    name: str
    instances: Instances
    scale: Scale
    seed: int
    graph: CopyGraph | None
    jobs: int | None
    progress: bool | None
    folder: Path | None

    def __post_init__(self) -> None:
        options_of(Controls)["seed"].checked("seed", self.seed)

    @property
    def sizes(self) -> list[int]:
        """Numbers of variables."""
        return [variables for variables in CLAUSES if variables <= self.scale.max_variables]

    def formulas(self, variables: int, model: str = "float") -> list[Formula]:
        more = self.scale.annealing_instances if model == "sasat" else None
        return self.instances.first(more or self.scale.instances, variables)

    def controls(self, max_steps: int, **others: Any) -> Controls:
        return Controls(seed=self.seed, trials=self.scale.trials, max_steps=max_steps, **others)

    def step_limit(self, model: str, variables: int, patience: int = 1) -> int:
        """A step limit of `patience` times the paper's median TTS99, well past the best cut-off."""
        if model in BASELINES:
            return patience * round(2 * fits.ANNEALING_MEDIAN(variables))
        limit = patience * max(1000, round(fits.LAGONN_MEDIAN(variables) / fits.DT))
        return min(limit, self.scale.max_steps or limit)

    def run(
        self, formulas: Sequence[Formula], model: str, *, patience: int = 1, **parameters: Any
    ) -> Measurement:
        """A measurement with the usual step limit for the model and the size."""
        limit = self.step_limit(model, formulas[0].num_variables, patience)
        return Measurement(formulas, model, limit, parameters)

    def at_every_size(
        self, curves: Mapping[Key, tuple[str, Row]], patience: int = 1
    ) -> dict[tuple[int, Key], Series]:
        """Measure each curve, which is a model and its parameters, on the formulas of each size."""
        formulas = cache(self.formulas)
        return self.measure(
            {
                (size, key): self.run(formulas(size, model), model, patience=patience, **parameters)
                for size in self.sizes
                for key, (model, parameters) in curves.items()
            }
        )

    def measure(self, runs: Mapping[Key, Measurement]) -> dict[Key, Series]:
        """Make all the runs of an experiment at once, so that one bar can tell the time left.

        Their trials are stored as a sweep's are, in a folder that is named after all that they
        depend on. So the same runs resume, and others begin anew beside them.
        """
        numbers, network_of = count(), cache(Network.from_formula)
        points = {
            key: [
                Point(next(numbers), run.model, Chunk(network_of(formula), *self._settings(run)))
                for formula in run.formulas
            ]
            for key, run in runs.items()
        }
        described = [self._identity(runs[key], each) for key, each in points.items()]
        identity = {"experiment": self.name, "runs": described}
        with ExitStack() as stack:
            folder = self.folder or Path(stack.enter_context(tempfile.TemporaryDirectory()))
            place = folder / "trials" / f"{self.name}-{digest(identity)}"
            store = stack.enter_context(Store(place, identity))
            every = [point for each in points.values() for point in each]
            run_missing(every, store, job_count(self.jobs), self.progress)
            return {key: stored_series(each, store) for key, each in points.items()}

    def _settings(self, run: Measurement) -> tuple[Parameters, Controls]:
        return Parameters(**run.parameters), self.controls(run.max_steps)

    def _identity(self, run: Measurement, points: Sequence[Point]) -> dict[str, Any]:
        """All that a run's trials depend on. It has no defaults, so a new setting changes none."""
        return {
            "model": run.model,
            "revision": max(revision(run.model, point.whole.network) for point in points),
            "parameters": run.parameters,
            "controls": {
                "seed": self.seed,
                "trials": self.scale.trials,
                "max_steps": run.max_steps,
            },
            "files": [
                file_identity(each) | {"file": Path(each.name).name} for each in run.formulas
            ],
        }
