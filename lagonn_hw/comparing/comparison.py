"""Compare the time to solution of models over a set of formulas."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from tqdm import tqdm

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.network import Network
from golden_model.formulas.simplify import Simplified
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from lagonn_hw.comparing.ratios import Ratio, file_ratios, size_ratios
from lagonn_hw.comparing.results import FileResult, SizeResult, as_record, summarise
from lagonn_hw.comparing.table import footnotes, tables
from lagonn_hw.files.build_report import CLOCK_MHZ
from lagonn_hw.files.output import document_header
from lagonn_hw.files.sources import Source, load_simplified, single_sources
from lagonn_hw.files.tables import html_page, text_page
from lagonn_hw.running.as_run import settings_record
from lagonn_hw.running.chunks import Chunk, joined, without_assignments
from lagonn_hw.running.models import COMPARED_MODELS, NamedModel, resolve_model
from lagonn_hw.running.progress import trial_bar
from lagonn_hw.running.threads import in_threads, job_count

TTS_FORMAT = "lagonn-tts"
TTS_VERSION = 1

_MAX_CHUNK_ROUNDS = 32
_RESTORED_AT_ONCE = 256


@dataclass(frozen=True)
class Comparison:
    """The times to solution of some models on some formulas, as `compare` returns them.

    Attributes:
        parameters: The machine that ran.
        controls: The trials that it ran.
        clock_mhz: The clock rate in MHz from which microseconds are projected, if any.
        results: A result for each file and model.
        sizes: Their medians for each size and model.
        simplified: The formulas that the models ran on in a smaller form.
    """

    parameters: Parameters
    controls: Controls
    clock_mhz: float | None
    results: tuple[FileResult, ...]
    sizes: tuple[SizeResult, ...]
    simplified: tuple[Simplified, ...] = ()

    @cached_property
    def ratios(self) -> tuple[Ratio, ...]:
        """For each file, each model's TTS99 in cycles over the float model's, if that ran."""
        return file_ratios(self.results)

    @cached_property
    def size_ratios(self) -> tuple[Ratio, ...]:
        """For each size, each model's median TTS99 in cycles over the float model's."""
        return size_ratios(self.sizes)

    def as_record(self) -> dict[str, Any]:
        """The document that `lagonn tts --json` prints."""
        return {
            **document_header(TTS_FORMAT, TTS_VERSION),
            **settings_record(self.parameters, self.controls),
            "clock_mhz": self.clock_mhz,
            "results": [as_record(result) for result in self.results],
            "sizes": [as_record(size) for size in self.sizes],
            "ratios": [asdict(ratio) for ratio in self.ratios],
            "size_ratios": [asdict(ratio) for ratio in self.size_ratios],
            "simplified": [{"file": each.original.name, **each.sizes} for each in self.simplified],
        }

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        return html_page(tables(self.results, self.sizes), self._footnotes())

    def _footnotes(self) -> list[str]:
        return footnotes(self.results, self.sizes, self.simplified, self.clock_mhz)


def format_comparison(comparison: Comparison) -> str:
    """Lay a comparison out as the tables that `lagonn tts` prints.

    Args:
        comparison: What `compare` returned.

    Returns:
        Text with a row for each file and model, the medians if any size has several files, and the
        ratios to the float model.

    Example:
        >>> text = lagonn.format_comparison(lagonn.compare([[1, 2], [-1]], "digital"))
        >>> text.split()[:3]
        ['file', 'model', 'solved']
    """
    return text_page(tables(comparison.results, comparison.sizes), comparison._footnotes())


def compare(
    sources: Source | Iterable[Source],
    models: str | NamedModel | Sequence[str | NamedModel] = COMPARED_MODELS,
    *,
    parameters: Parameters | None = None,
    controls: Controls | None = None,
    clock_mhz: float | None = None,
    jobs: int | None = None,
    progress: bool | None = False,
    simplify: bool = False,
) -> Comparison:
    """Measure the time to solution of models: run every trial, and check each solution.

    Args:
        sources: A formula, a file or a folder, or a list of them.
        models: A model, by its name or as a `NamedModel`, or a list of them.
        parameters: The machine, by default the paper's.
        controls: The seed, the number of trials and their step limit.
        clock_mhz: A clock rate in MHz, at which to project a core's clocks to microseconds.
        jobs: The number of threads, by default one for each processor core. It changes no result.
        progress: Whether to show a progress bar. None shows one on a terminal only.
        simplify: Whether the models run on smaller formulas. Sizes and costs are still those of the
            user's own.

    Returns:
        The results for each file and model, and their medians for each size.

    Raises:
        InputError: A formula, a model or a setting is wrong.

    Example:
        >>> formula = lagonn.random_formula(20, 91, seed=1, satisfiable=True)
        >>> comparison = lagonn.compare(formula, controls=lagonn.Controls(trials=8))
        >>> [(result.model, result.solved) for result in comparison.results]
        [('float', 8), ('digital', 8)]
    """
    parameters, controls = parameters or Parameters(), controls or Controls()
    if clock_mhz is not None:
        clock_mhz = CLOCK_MHZ.checked("clock_mhz", clock_mhz)
    names = [models] if isinstance(models, str | NamedModel) else list(dict.fromkeys(models))
    if not names:
        raise InputError("no model was given")
    loaded = [load_simplified(source, simplify) for source in single_sources(sources)]
    smaller = tuple(each for each in loaded if each.is_smaller)
    for each in smaller:
        if controls.target_cost and each.original.weights is None:
            raise InputError(
                f"{each.original.name}: simplifying does not keep the count of false clauses, so "
                "it takes no target cost unless the formula has weights"
            )
    forms = {Network.from_formula(each.formula): each for each in loaded}
    runs = [Chunk(network, parameters, controls) for network in forms]
    originals = [each.original for each in loaded]
    resolved, jobs = [resolve_model(name) for name in names], job_count(jobs)

    with trial_bar(len(resolved) * len(runs) * controls.trials, progress) as bar:
        # A real core runs first, since only it can refuse a formula that is too large.
        cores_first = sorted(enumerate(resolved), key=lambda each: each[1].thread_safe)
        ran = {place: _run(model, runs, forms, jobs, bar) for place, model in cores_first}
    summaries = (summarise(each, ran[k], clock_mhz, originals) for k, each in enumerate(resolved))
    files, sizes = zip(*summaries, strict=True)
    return Comparison(
        parameters, controls, clock_mhz, _side_by_side(files), _side_by_side(sizes), smaller
    )


def _run(
    model: NamedModel, runs: list[Chunk], forms: dict[Network, Simplified], jobs: int, bar: tqdm
) -> list[tuple[Chunk, Trials]]:
    # Lanes idle while the last trials of a chunk end, so cut no finer than the threads need.
    trials_per_job = len(runs) * runs[0].controls.trials / jobs
    size = model.lanes * min(math.ceil(trials_per_job / model.lanes), _MAX_CHUNK_ROUNDS)
    chunks = chain.from_iterable(run.split(size) for run in runs)
    parts: dict[Network, dict[int, Trials]] = defaultdict(dict)
    bar.set_description(model.name)
    for chunk, trials in in_threads(lambda each: each.run(model), chunks, jobs * model.thread_safe):
        trials = _with_own_costs(trials, forms[chunk.network])
        parts[chunk.network][chunk.controls.first_trial] = without_assignments(trials)
        bar.update(chunk.controls.trials)
    return [(run, joined(parts[run.network])) for run in runs]


def _with_own_costs(trials: Trials, simplified: Simplified) -> Trials:
    if not simplified.is_smaller:
        return trials
    rows = trials.best_assignment
    batches = np.split(rows, range(_RESTORED_AT_ONCE, len(rows), _RESTORED_AT_ONCE))
    costs = [simplified.restore_checked(batch)[1] for batch in batches]
    return replace(trials, best_cost=np.concatenate(costs))


def _side_by_side(rows_by_model: Sequence[Sequence[Any]]) -> tuple[Any, ...]:
    return tuple(chain.from_iterable(zip(*rows_by_model, strict=True)))
