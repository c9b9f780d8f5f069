"""A comparison as a figure."""

import io
import math
import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from golden_model.errors import InputError
from golden_model.statistics.estimates import Estimate
from lagonn_hw.comparing.comparison import Comparison
from lagonn_hw.comparing.results import FileResult, SizeResult
from lagonn_hw.files.output import write_file

PLOT_FORMATS = ("png", "svg", "pdf")


def plot_format(path: str | os.PathLike[str]) -> str:
    """The image format that a file name asks for."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in PLOT_FORMATS:
        raise InputError(f"{path}: the name of a plot must end in .png, .svg or .pdf")
    return suffix


class NotebookFigure(Figure):
    """A Figure that a notebook shows even if pyplot has not been used."""

    def _repr_png_(self) -> bytes:
        return image_of(self, "png")


def image_of(figure: Figure, image_format: str) -> bytes:
    image = io.BytesIO()
    with rc_context({"pdf.fonttype": "truetype"}):  # journals refuse the default, Type 3
        figure.savefig(image, format=image_format, dpi=150)
    return image.getvalue()


def write_plot(figure: Figure, path: str | os.PathLike[str]) -> None:
    write_file(path, image_of(figure, plot_format(path)))


def plot_comparison(comparison: Comparison, path: str | os.PathLike[str] | None = None) -> Figure:
    """Plot how soon trials succeed at the largest size, and TTS99 at every size.

    Times are in oscillation cycles if every model has them, and otherwise in steps.

    Args:
        comparison: What `compare` returned.
        path: A PNG, SVG or PDF file to write the figure to.

    Returns:
        The Matplotlib figure.

    Raises:
        InputError: The path has another ending.

    Example:
        >>> figure = lagonn.plot_comparison(lagonn.compare([[1, 2], [-1]], "digital"))
        >>> figure.axes[1].get_title()
        'Time to solution'
    """
    figure = NotebookFigure(figsize=(8.4, 3.9), layout="constrained")
    success_axes, tts_axes = figure.subplots(1, 2)
    models = list(dict.fromkeys(result.model for result in comparison.results))
    sizes = sorted({(size.variables, size.clauses) for size in comparison.sizes})
    in_cycles = all(result.tts99.cycles for result in comparison.results)
    unit = "oscillation cycles" if in_cycles else "steps"

    largest = [each for each in comparison.results if (each.variables, each.clauses) == sizes[-1]]
    _plot_success(success_axes, largest, models, in_cycles)
    success_axes.set(title="All trials at {}/{}".format(*sizes[-1]), xlabel=unit)
    marks = _plot_tts(tts_axes, comparison, models, sizes, in_cycles)
    tts_axes.set(title="Time to solution", ylabel=f"TTS99 in {unit}")
    label_plainly(success_axes.xaxis)
    label_plainly(tts_axes.yaxis)
    entries = [*success_axes.lines, *marks]
    figure.legend(handles=entries, loc="outside lower center", ncols=5, frameon=False)
    if path is not None:
        write_plot(figure, path)
    return figure


def legend_marks(markers: Mapping[str, str]) -> list[Line2D]:
    """A grey entry of a legend for each meaning and its marker."""
    return [
        Line2D([], [], color="grey", ls="none", marker=markers[each], label=each)
        for each in markers
    ]


def label_plainly(axis: XAxis | YAxis) -> None:
    """Label a logarithmic axis 10, 20, 50, where Matplotlib has too few labels or too many."""
    low, high = axis.get_view_interval()
    if high < 4 * low:
        low, high = low / 2, high * 2
        axis.axes.set(**{f"{axis.axis_name}lim": (low, high)})
    if high < 300 * low:
        marks = (1, 2, 3, 5) if high < 10 * low else (1, 2, 5) if high < 30 * low else (1, 3)
        axis.set_major_locator(LogLocator(subs=marks))
    if high < 1e6:
        axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_formatter(NullFormatter())


def _plot_success(
    axes: Axes, results: list[FileResult], models: list[str], in_cycles: bool
) -> None:
    successes, totals = [], []
    for model in models:
        runs = [result.outcomes for result in results if result.model == model]
        times = (
            (run.cycles if in_cycles and run.cycles is not None else run.steps)[run.solved]
            for run in runs
        )
        successes.append(np.sort(np.concatenate(list(times))))
        totals.append(sum(len(run.steps) for run in runs))
    # A few lucky trials must not stretch the axis over decades in which nothing shows.
    spans = [np.quantile(each[each > 0], [0.01, 1]) for each in successes if each.any()]
    first, last = (np.min(spans) / 1.3, np.max(spans) * 1.3) if spans else (1, 10)
    grid = np.geomspace(first / 2, last * 2, 600)  # a short axis is widened later
    for model, each, total in zip(models, successes, totals, strict=True):
        axes.plot(grid, np.searchsorted(each, grid, side="right") / total, label=model)
    axes.set(ylabel="share of trials solved", xscale="log", xlim=(first, last), ylim=(-0.02, 1.02))
    axes.grid(alpha=0.3)


def _plot_tts(
    axes: Axes,
    comparison: Comparison,
    models: list[str],
    sizes: list[tuple[int, int]],
    in_cycles: bool,
) -> list[Line2D]:
    """Plot TTS99 at every size, and return a legend's entry for each kind of mark drawn."""
    axes.set(yscale="log", xlim=(-0.5, len(sizes) - 0.5))
    several = any(size.files > 1 for size in comparison.sizes)
    files = comparison.results if several else ()
    results: list[FileResult | SizeResult] = [*files, *comparison.sizes]
    marks = {}
    for result in results:
        index = models.index(result.model)
        colour = f"C{index}"
        x = sizes.index((result.variables, result.clauses))
        x_model = x + 0.7 * ((index + 0.5) / len(models) - 0.5)
        time = (in_cycles and result.tts99.cycles) or result.tts99.steps
        if math.isinf(time.value):
            axes.plot(x_model, 0.97, "^", color=colour, transform=axes.get_xaxis_transform())
            marks["no success"] = "^"
        elif isinstance(result, SizeResult):
            _plot_interval(axes, x_model, time, colour)
            marks[f"{'median' if several else 'TTS99'}, 95% interval"] = "D"
        else:
            axes.plot(x_model - 0.12 / len(models), time.value, ".", color=colour, alpha=0.4)
            marks["one file"] = "."
    labels = [f"{variables}/{clauses}" for variables, clauses in sizes]
    axes.margins(y=0.1)  # room for the ▲ above the highest interval
    axes.set_xticks(range(len(sizes)), labels, rotation=45 if len(sizes) > 5 else 0)
    axes.set(xlabel="variables/clauses")
    axes.grid(axis="y", alpha=0.3)
    return legend_marks(marks)


def _plot_interval(axes: Axes, x: float, time: Estimate, colour: str) -> None:
    """Draw a time with its interval, which is an arrow if it has no upper end."""
    endless = math.isinf(time.high)
    bars = [[time.value - time.low], [0 if endless else time.high - time.value]]
    axes.errorbar(x, time.value, bars, fmt="D", color=colour, mec="k", capsize=4)
    if endless:
        axes.errorbar(x, time.value, 2 * time.value, fmt="none", color=colour, lolims=True)
