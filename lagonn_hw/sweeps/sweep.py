"""Run or resume a sweep, and gather its results."""

import os
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from itertools import groupby, product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from golden_model.formulas.simplify import Simplified
from lagonn_hw.comparing.comparison import compare
from lagonn_hw.comparing.results import FileResult, as_record
from lagonn_hw.files.config import Settings
from lagonn_hw.files.output import document_header, format_csv, format_json
from lagonn_hw.running.as_run import run_key, settings_record
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.threads import job_count
from lagonn_hw.sweeps.plan import Point, SweepPlan, read_plan
from lagonn_hw.sweeps.resuming import outdated_models, run_missing, stored_series
from lagonn_hw.sweeps.series import Series
from lagonn_hw.sweeps.store import Part, Store
from lagonn_hw.sweeps.summary import Summary, summary_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RESULTS_FORMAT = "lagonn-sweep-results"
RESULTS_VERSION = 1


@dataclass(frozen=True)
class Sweep:
    """A sweep's results. `resumed_trials` of its `trials` were in the folder already.

    `series` has every model with every combination. Those that differ only in settings that their
    model does not read share their trials, which count once. `missing_trials` were not run, because
    their model has changed since the sweep began.
    """

    series: tuple[Series, ...]
    trials: int
    resumed_trials: int
    missing_trials: int

    def summary(self, unit: str | None = None) -> Summary:
        """The medians for each size and setting, as rows and as a table.

        `unit` is "steps", "cycles", "clocks" or "microseconds". The default is the last of these
        that every model has. Raises InputError for a unit that no model has.
        """
        return summary_of(self.series, unit)

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        against: str | None = None,
        unit: str | None = None,
    ) -> "Figure":
        """Plot the summary's TTS99, and with `path` also write it, as PNG, SVG or PDF.

        `against` is "size" or a setting that was swept, by default the one with the most values.
        Raises InputError for any other, and as `summary` does.
        """
        from lagonn_hw.sweeps.plot import plot_summary

        return plot_summary(self.summary(unit), path, against)

    def as_record(self) -> dict[str, Any]:
        """The document in results.json."""
        return {
            **document_header(RESULTS_FORMAT, RESULTS_VERSION),
            "missing_trials": self.missing_trials,
            "series": [
                {
                    "model": series.model,
                    **settings_record(series.parameters, series.controls),
                    "results": [as_record(result) for result in series.results],
                    "sizes": [as_record(size) for size in series.sizes],
                    "trials_by_version": series.trials_by_version,
                }
                for series in self.series
            ],
        }

    def as_csv(self) -> str:
        """One row per file, model and combination of settings."""
        package_version = version("lagonn-hw")
        rows = [
            _csv_row(series, result, package_version)
            for series in self.series
            for result in series.results
        ]
        return format_csv(list(rows[0]), [list(row.values()) for row in rows])

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        return self.summary()._repr_html_()


def run_sweep(
    path: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    scheduler: str | None = None,
    jobs: int | None = None,
    progress: bool | None = False,
) -> Sweep:
    r"""Measure the time to solution for every combination of settings in a sweep file.

    The results are the same wherever the trials run, and however often the sweep was interrupted.

    Args:
        path: The sweep's YAML file.
        folder: Where the trials and results.json are stored. Only those that it lacks are run.
        scheduler: The address of a Dask cluster to run on, in place of threads.
        jobs: The number of threads, by default one for each processor core. It changes no result.
        progress: Whether to show a progress bar. None shows one on a terminal only.

    Returns:
        The results, with their `summary` and their `plot`.

    Raises:
        InputError: The file is wrong, or the folder is in use or holds another sweep.
        OSError: The folder cannot take the trials.

    Example:
        >>> _ = Path("a.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
        >>> _ = Path("sweep.yaml").write_text("files: a.cnf\nmodels: digital\nseed: [1, 2]\n")
        >>> len(lagonn.run_sweep("sweep.yaml", "sweep").series)
        2
    """
    return run_plan(read_plan(path), Path(folder), scheduler, job_count(jobs), progress)


def run_plan(
    plan: SweepPlan, folder: Path, scheduler: str | None, jobs: int, progress: bool | None
) -> Sweep:
    """Run a sweep whose file has been read, as `run_sweep` describes."""
    with Store(folder, plan.identity()) as store:
        runs, combinations = _distinct_runs(plan, store)
        points = [point for run in runs.values() for point in run]
        total = sum(point.whole.controls.trials for point in points)
        resumed, outdated = store.trial_count, outdated_models(points, store)
        run_missing(points, store, jobs, progress, scheduler)
        measured = {
            key: stored_series(begun, store)
            for key, run in runs.items()
            if (begun := [point for point in run if store.parts[point.number]])
        }
        series = tuple(
            replace(measured[key], parameters=run.parameters, controls=run.controls)
            for key, run in combinations
            if key in measured
        )
        sweep = Sweep(series, total, resumed, total - store.trial_count)
        if outdated:
            warnings.warn(f"{folder}: {_changes(outdated, sweep.missing_trials)}", stacklevel=3)
        try:
            store.write_results(format_json(sweep.as_record()))
        except OSError as error:
            if store.trial_count > resumed:
                raise
            warnings.warn(f"{error.filename} is left as it was: {error.strerror}", stacklevel=3)
    return sweep


def compare_variants(
    formulas: Sequence[Simplified], models: Sequence[str], variants: Sequence[Settings], **how: Any
) -> Sweep:
    """Run a sweep that keeps no folder, by `compare`, which is given `how`."""
    measured: dict[Hashable, Series] = {}
    series, total = [], 0
    for variant, model in product(variants, dict.fromkeys(models)):
        parameters, controls = variant.parameters, variant.controls
        key = run_key(model, parameters, controls)
        if key not in measured:
            found = compare(formulas, model, parameters=parameters, controls=controls, **how)
            trials = sum(result.trials for result in found.results)
            versions = {version("lagonn-hw"): trials}
            measured[key] = Series(
                model, parameters, controls, found.results, found.sizes, versions
            )
            total += trials
        series.append(replace(measured[key], parameters=parameters, controls=controls))
    return Sweep(tuple(series), total, resumed_trials=0, missing_trials=0)


def _distinct_runs(
    plan: SweepPlan, store: Store
) -> tuple[dict[Hashable, list[Point]], list[tuple[Hashable, Chunk]]]:
    """The points of each run that must be made, and the run of each model and combination.

    Older releases made every run. What they stored for a repeat is moved to the first of its kind.
    """
    runs: dict[Hashable, list[Point]] = {}
    combinations = []
    for _, group in groupby(plan.points(), lambda point: point.number // len(plan.networks)):
        points = list(group)
        model, run = points[0].model, points[0].whole
        key = run_key(model, run.parameters, run.controls)
        for point, first in zip(points, runs.setdefault(key, points), strict=True):
            moved = store.parts.pop(point.number, {})
            store.parts[first.number] = moved | store.parts[first.number]
        combinations.append((key, run))
    return runs, combinations


def _changes(outdated: dict[str, Part], missing_trials: int) -> str:
    versions = " and ".join(sorted({part.package_version for part in outdated.values()}))
    text = f"these models have changed since lagonn-hw {versions}: {', '.join(outdated)}. "
    text += "The results are from their stored trials"
    if missing_trials:
        text += (
            f", and lack {missing_trials}; finish with {versions}, or sweep them in a new folder"
        )
    return text


def _csv_row(series: Series, result: FileResult, package_version: str) -> dict[str, Any]:
    row = as_record(result)
    del row["mean_microseconds"]
    estimates = {"success_probability": row.pop("success_probability")}
    times = row.pop("tts99")
    estimates |= {f"tts99_{unit}": times[unit] for unit in ("steps", "cycles", "clocks")}
    for name, estimate in estimates.items():
        for suffix, part in (("", "value"), ("_low", "low"), ("_high", "high")):
            row[name + suffix] = estimate and estimate[part]
    # A core's size is a parameter under the same names as the formula's.
    for name in vars(series.parameters):
        row[f"core_{name}" if name in row else name] = series.settings[name]
    rule = series.parameters.rule
    row |= {"rule": str(rule)} | {f"rule_{name}": value for name, value in vars(rule).items()}
    row |= {name: series.settings[name] for name in vars(series.controls)}
    row |= {"package_version": package_version, "format_version": RESULTS_VERSION}
    return row | {"trials_run_by": " ".join(series.trials_by_version)}
