"""Time-to-solution figures per file and per size, from the trials of one model."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields, is_dataclass, replace
from itertools import zip_longest
from typing import Any

from golden_model.core.timing import Timing
from golden_model.formulas.formula import Formula
from golden_model.machines import timing_of
from golden_model.statistics import tts
from golden_model.statistics.estimates import Estimate, median
from golden_model.statistics.tts_clocks import clocks_to_solution
from golden_model.trials import Trials
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.models import NamedModel


@dataclass(frozen=True)
class Times:
    """One time in each unit. A unit that the model does not have is None."""

    steps: Estimate
    cycles: Estimate | None
    clocks: Estimate | None
    microseconds: Estimate | None


@dataclass(frozen=True, kw_only=True)
class FileResult:
    """One model on one formula.

    `success_probability` and `tts99` are at `cutoff_steps`, the best cut-off for this formula
    alone. The other figures count every trial to its end; the means are per solution found.
    `stalled` trials failed at a fixed point. Clocks count only the `flagged` solutions, which the
    model noticed itself, and their TTS99 is that of a core which restarts at `core_max_steps`.
    `best_cost` is None if the formula has weights, and every trial broke a hard clause.
    With `guessing`, most successes within the cut-off took one step or none, so TTS99 measures
    random starts more than the model.
    """

    file: str
    model: str
    variables: int
    clauses: int
    trials: int
    solved: int
    total_steps: int
    best_cost: int | None
    mean_steps: float
    mean_clocks: float | None
    mean_microseconds: float | None
    cutoff_steps: int
    success_probability: Estimate
    tts99: Times
    stalled: int
    flagged: int
    core_max_steps: int | None
    guessing: bool
    outcomes: Trials = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class SizeResult:
    """One model on all formulas of one size. The times are medians over the formulas.

    As in the paper, TTS99 is at one cut-off for them all. `file_probabilities` and `file_times`
    are each formula's at that cut-off.
    """

    variables: int
    clauses: int
    model: str
    files: int
    files_solved: int
    mean_steps: float
    mean_clocks: float | None
    mean_microseconds: float | None
    cutoff_steps: int
    tts99: Times
    stalled: int
    core_max_steps: int | None
    guessing: bool
    file_probabilities: tuple[Estimate, ...] = field(repr=False, compare=False)
    file_times: tuple[Times, ...] = field(repr=False, compare=False)


def as_record(result: FileResult | SizeResult) -> dict[str, Any]:
    """The fields of a result as plain data, without the single trials."""
    values = {item.name: getattr(result, item.name) for item in fields(result) if item.compare}
    return {
        name: asdict(value) if is_dataclass(value) and not isinstance(value, type) else value
        for name, value in values.items()
    }


def summarise(
    model: NamedModel,
    runs: Sequence[tuple[Chunk, Trials]],
    clock_mhz: float | None = None,
    originals: Sequence[Formula] = (),
) -> tuple[list[FileResult], list[SizeResult]]:
    """Results per file, in the order of `runs`, and per size, from the smallest up.

    `originals` are the user's formulas, if the runs were of simplified ones.
    """
    measured = [
        _FileTrials(original or chunk.network.formula, chunk, trials, _timing(model, chunk))
        for (chunk, trials), original in zip_longest(runs, originals)
    ]
    files = [_file_result(model.name, run, clock_mhz) for run in measured]
    by_size: dict[tuple[int, int], list[tuple[_FileTrials, FileResult]]] = defaultdict(list)
    for run, file in zip(measured, files, strict=True):
        by_size[run.size].append((run, file))
    return files, [_size_result(by_size[size], clock_mhz) for size in sorted(by_size)]


@dataclass(frozen=True)
class _FileTrials:
    formula: Formula
    chunk: Chunk
    trials: Trials
    timing: Timing | None

    @property
    def size(self) -> tuple[int, int]:
        return self.formula.num_variables, self.formula.num_clauses

    @property
    def as_flagged(self) -> Trials:
        """The trials with only the successes that were flagged, as a core stops at no other."""
        return replace(self.trials, solved=self.trials.flagged)

    @property
    def cycles_per_step(self) -> float | None:
        """The mean length of a step, as an adaptive solver's steps differ."""
        steps = int(self.trials.steps.sum())
        if self.trials.cycles is None or steps == 0:
            return None
        return float(self.trials.cycles.sum()) / steps


def _timing(model: NamedModel, chunk: Chunk) -> Timing | None:
    if not model.hardware:
        return None
    timing = timing_of(chunk.parameters, chunk.network)
    return replace(timing, interleave=1) if model.whole_batches else timing


def _file_result(model: str, run: _FileTrials, clock_mhz: float | None) -> FileResult:
    trials, best_cost = run.trials, int(run.trials.best_cost.min())
    figures, fit, (times,) = _at_one_cutoff([run], clock_mhz)
    return FileResult(
        file=run.formula.name,
        model=model,
        trials=len(trials.steps),
        solved=int(trials.solved.sum()),
        total_steps=int(trials.steps.sum()),
        best_cost=best_cost if best_cost < run.formula.top else None,
        success_probability=fit.probabilities[0],
        tts99=times,
        flagged=int(trials.flagged.sum()),
        outcomes=trials,
        **figures,
    )


def _size_result(
    group: list[tuple[_FileTrials, FileResult]], clock_mhz: float | None
) -> SizeResult:
    runs, files = [run for run, _ in group], [file for _, file in group]
    figures, fit, times = _at_one_cutoff(runs, clock_mhz)
    return SizeResult(
        model=files[0].model,
        files=len(runs),
        files_solved=sum(file.solved > 0 for file in files),
        tts99=_median_times(times, [file.tts99 for file in files]),
        file_probabilities=tuple(fit.probabilities),
        file_times=tuple(times),
        **figures,
    )


def _at_one_cutoff(
    runs: list[_FileTrials], clock_mhz: float | None
) -> tuple[dict[str, Any], tts.Fit, list[Times]]:
    """The figures that files and sizes share, these runs' best cut-off, and each one's TTS99."""
    trials, max_steps = [run.trials for run in runs], runs[0].chunk.controls.max_steps
    fit = tts.cross_fit(trials, max_steps)
    cores = [(run.as_flagged, run.timing) for run in runs if run.timing]
    limit, clocks = clocks_to_solution(cores, max_steps) if cores else (None, [])
    per_clock = _microseconds(1, clock_mhz)
    times = [
        Times(steps, _scaled(steps, run.cycles_per_step), count, _scaled(count, per_clock))
        for run, steps, count in zip_longest(runs, fit.times, clocks)
    ]
    means = [timing.mean_clocks_to_solution(flagged, max_steps) for flagged, timing in cores]
    mean_clocks = statistics.median(means) if means else None
    figures = {
        "variables": runs[0].size[0],
        "clauses": runs[0].size[1],
        "mean_steps": statistics.median(map(tts.mean_steps_to_solution, trials)),
        "mean_clocks": mean_clocks,
        "mean_microseconds": _microseconds(mean_clocks, clock_mhz),
        "cutoff_steps": fit.cutoff,
        "stalled": sum(tts.stalled(each, max_steps) for each in trials),
        "core_max_steps": limit,
        "guessing": tts.is_guessing(trials, fit.cutoff),
    }
    return figures, fit, times


def _scaled(time: Estimate | None, factor: float | None) -> Estimate | None:
    return time.scaled(factor) if time and factor else None


def _median_times(shared: list[Times], own: list[Times]) -> Times:
    """The median at the `shared` cut-off, which no file's TTS99 can be below.

    An easier draw of files would have had a shorter one, so their `own` set the lower bound too.
    """
    medians: dict[str, Any] = dict.fromkeys(vars(shared[0]))
    for unit in medians:
        at_shared, at_own = (
            [time for times in each if (time := getattr(times, unit))] for each in (shared, own)
        )
        if at_shared:
            middle = median(at_shared)
            medians[unit] = replace(middle, low=min(middle.low, median(at_own).low))
    return Times(**medians)


def _microseconds(clocks: float | None, clock_mhz: float | None) -> float | None:
    return None if clocks is None or clock_mhz is None else clocks / clock_mhz
