"""Run the trials that a store still lacks, and read them back, for a sweep or an experiment."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

from golden_model.trials import Trials
from lagonn_hw.comparing.results import summarise
from lagonn_hw.running.chunks import joined
from lagonn_hw.running.models import resolve_model
from lagonn_hw.running.progress import trial_bar
from lagonn_hw.sweeps.plan import Point
from lagonn_hw.sweeps.revisions import is_current, revision
from lagonn_hw.sweeps.series import Series
from lagonn_hw.sweeps.store import Part, Store
from lagonn_hw.sweeps.workers import Task, on_cluster, on_this_machine

CHUNK_TRIALS = 128
"""Part of the stored format: a log can only be resumed with the cuts that it was made with."""


def run_missing(
    points: Sequence[Point],
    store: Store,
    jobs: int,
    progress: bool | None,
    scheduler: str | None = None,
) -> None:
    """Store each chunk as it ends, but run none that would mix two revisions of a model."""
    points, outdated = _mixed(points), outdated_models(points, store)
    if next(_tasks(points, store, outdated), None) is None:
        return
    store.check_writable()
    tasks = _tasks(points, store, outdated)
    ended = on_this_machine(tasks, jobs) if scheduler is None else on_cluster(tasks, scheduler)
    total = sum(point.whole.controls.trials for point in points)
    with trial_bar(total, progress, store.trial_count, steady=True) as bar:
        for task, trials in ended:
            store.add(task.point, task.chunk.controls.first_trial, trials, _revision(task))
            bar.update(task.chunk.controls.trials)


def outdated_models(points: Sequence[Point], store: Store) -> dict[str, Part]:
    """The models with stored trials that this version would not repeat, and a chunk of each."""
    return {
        point.model: part
        for point in points
        for part in store.parts[point.number].values()
        if not is_current(point.model, point.whole.network, part.revision, part.trials)
    }


def stored_series(points: Sequence[Point], store: Store) -> Series:
    """The results of points that differ only in their formula, and each have some trials."""
    versions = Counter[str]()
    for point in points:
        for part in store.parts[point.number].values():
            versions[part.package_version] += len(part.trials.steps)
    model, run = points[0].model, points[0].whole
    runs = [(point.whole, _trials(point, store)) for point in points]
    results, sizes = summarise(resolve_model(model), runs)
    by_version = dict(sorted(versions.items()))
    return Series(model, run.parameters, run.controls, tuple(results), tuple(sizes), by_version)


def _mixed(points: Sequence[Point]) -> list[Point]:
    """The points with slow and quick ones mixed, so that the pace so far tells the time left.

    Those of `rtl` keep their order, as it compiles a core whenever the settings change.
    """
    mixed = [point for point in points if point.model != "rtl"]
    Random(0).shuffle(mixed)
    return mixed + [point for point in points if point.model == "rtl"]


def _tasks(points: Sequence[Point], store: Store, outdated: dict[str, Part]) -> Iterator[Task]:
    for point in points:
        for chunk in point.whole.split(CHUNK_TRIALS):
            if chunk.controls.first_trial not in store.parts[point.number]:
                task = Task(point.number, point.model, chunk)
                if task.model not in outdated or outdated[task.model].revision == _revision(task):
                    yield task


def _revision(task: Task) -> int:
    return revision(task.model, task.chunk.network)


def _trials(point: Point, store: Store) -> Trials:
    """A point's stored trials, judged by their costs, which every version stored alike."""
    trials = joined({first: part.trials for first, part in store.parts[point.number].items()})
    return replace(trials, solved=trials.best_cost <= point.whole.goal)
