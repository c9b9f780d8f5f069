"""A sweep's summary as a figure."""

import math
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from golden_model.errors import InputError
from golden_model.statistics.estimates import Estimate
from lagonn_hw.comparing.cells import size_label, value_label
from lagonn_hw.comparing.plot import NotebookFigure, label_plainly, legend_marks, write_plot
from lagonn_hw.comparing.ratios import REFERENCE
from lagonn_hw.sweeps.summary import SCHEDULE, UNITS, Summary, SummaryRow

SIZE = "size"

_PANELS_ACROSS = 3
_MOST_PANELS = 18
_MOST_LEVEL_TICKS = 7
_COLOURS = 10
_LINES = ("-", "--", ":", "-.")
_MARKERS = "osDPh"
_DODGE = 0.012  # between the points of neighbouring curves, as a share of the axis
_LONGEST_BAR = 20  # times the value
_LEGEND_CHARACTERS = 110
_MARKS = {
    "|": "median over files, 95% interval",
    "^": "too few successes: at least this",
    "v": f"too few of {REFERENCE}: at most this",
    "x": "mostly guessing",
}


@dataclass(frozen=True)
class _Dot:
    """One figure. `place` runs from 0 to 1, and is None if the model does not read the setting."""

    place: float | None
    estimate: Estimate
    guessing: bool


def plot_summary(
    summary: Summary, path: str | os.PathLike[str] | None = None, against: str | None = None
) -> Figure:
    """Plot a sweep's summary, as `Sweep.plot` describes.

    Against a setting, each size has a panel. Against the size, a second panel has the ratios.
    """
    rows = [row for row in summary.rows if row.tts99]
    plot = _Plot(rows, _chosen_axis(summary, rows, against))
    unit = "oscillation cycles" if summary.unit == "cycles" else UNITS[summary.unit]
    panels: dict[str, list[SummaryRow]] = defaultdict(list)
    for row in rows:
        panels["" if plot.against == SIZE else _panel_title(row)].append(row)
    if len(panels) > _MOST_PANELS:
        raise InputError(f"{len(panels)} sizes are too many for a panel each; plot against size")
    with_ratios = plot.against == SIZE and any(row.ratio for row in rows)

    count = len(panels) + with_ratios
    across = 2 if count == 4 else min(count, _PANELS_ACROSS)
    down = math.ceil(count / across)
    figure = NotebookFigure(figsize=(8.4 if across > 1 else 6, 3.4 * down), layout="constrained")
    grid = [figure.add_subplot(down, across, index + 1) for index in range(count)]
    for axes, (title, shown) in zip(grid, panels.items(), strict=False):
        plot.draw_times(axes, shown)
        axes.set_title(title, fontsize="medium")
    for axes in grid[: len(panels) : across]:
        axes.set_ylabel(f"TTS99 in {unit} (simulated)")
    if with_ratios:
        plot.draw_ratios(grid[-1], rows)
        grid[-1].set_ylabel(f"TTS99 over {REFERENCE}'s, in {unit}")
    plot.add_legend(figure)
    if path is not None:
        write_plot(figure, path)
    return figure


def check_axis(against: str, swept: Sequence[str]) -> None:
    """Raise InputError unless a sweep of these settings can be plotted against this."""
    if against not in (known := (*swept, SIZE)):
        raise InputError(f"the plot can be against {' or '.join(known)}, and not {against!r}")


def _chosen_axis(summary: Summary, rows: Sequence[SummaryRow], against: str | None) -> str:
    counts = {key: len(_values(rows, key)) for key in (*summary.swept, SIZE)}
    if against is not None:
        check_axis(against, [key for key in summary.swept if counts[key]])
    return against or max(counts, key=lambda key: (counts[key], key not in SCHEDULE))


def _values(rows: Sequence[SummaryRow], key: str) -> list[Any]:
    if key == SIZE:
        return list(dict.fromkeys(size_label(row.size) for row in rows))
    return list(dict.fromkeys(row.settings[key] for row in rows if key in row.settings))


def _panel_title(row: SummaryRow) -> str:
    return f"{row.size.variables} variables, {row.size.clauses} clauses"


class _Plot:
    """The axis that the panels share, and a style for each curve."""

    def __init__(self, rows: Sequence[SummaryRow], against: str) -> None:
        self.against = self._title = against
        values = numbers = _values(rows, against)
        if against == SIZE:
            self._title, numbers = _size_axis(rows)
        self._ticks = list(map(value_label, numbers))
        self._places = dict(zip(values, _places(numbers, against != SIZE), strict=True))

        labels = {self._label(row.model, row.settings): row.model for row in rows}
        floats = [label for label, model in labels.items() if model == REFERENCE]
        others = [label for label in labels if label not in floats]
        self._styles: dict[str, dict[str, Any]] = {}
        for index, label in enumerate(floats):
            line = _LINES[index % len(_LINES)]
            self._styles[label] = {"color": "k", "linestyle": line, "marker": "."}
        for index, label in enumerate(others):
            marker = _MARKERS[(index + index // _COLOURS) % len(_MARKERS)]
            self._styles[label] = {"color": f"C{index % _COLOURS}", "marker": marker}
        self._marks = {"|"}

    def draw_times(self, axes: Axes, rows: Sequence[SummaryRow]) -> None:
        curves: dict[str, dict[float | None, _Dot]] = defaultdict(dict)
        for row in rows:
            assert row.tts99
            dot = self._dot(row, row.tts99)
            curves[self._label(row.model, row.settings)][dot.place] = dot
        self._draw(axes, [(self._styles[key], list(dots.values())) for key, dots in curves.items()])

    def draw_ratios(self, axes: Axes, rows: Sequence[SummaryRow]) -> None:
        """Draw each ratio in its model's colour, with the line of the float that it is over."""
        curves = defaultdict(list)
        for row in rows:
            if row.ratio and _says_something(row.ratio):
                pair = (row.model, row.settings), (REFERENCE, row.float_settings)
                curves[tuple(self._label(*each) for each in pair)].append(self._dot(row, row.ratio))
        styled = [
            (self._styles[ours] | {"linestyle": self._styles[theirs]["linestyle"]}, dots)
            for (ours, theirs), dots in curves.items()
        ]
        self._draw(axes, styled, including=[1])
        axes.axhline(1, color="k", linewidth=0.8, zorder=1)

    def add_legend(self, figure: Figure) -> None:
        """Add the legend below the panels, and make room for it."""
        entries = [Line2D([], [], label=label, **style) for label, style in self._styles.items()]
        entries += legend_marks({_MARKS[mark]: mark for mark in _MARKS if mark in self._marks})
        widest = max(len(str(entry.get_label())) for entry in entries) + len("--o--   ")
        across = max(1, int(_LEGEND_CHARACTERS * figure.get_figwidth() / 8.4) // widest)
        figure.set_figheight(figure.get_figheight() + 0.2 * math.ceil(len(entries) / across) + 0.2)
        figure.legend(
            handles=entries, loc="outside lower center", ncols=across, frameon=False, fontsize=9
        )

    def _label(self, model: str, settings: dict[str, Any]) -> str:
        named = (f"{key} {value_label(v)}" for key, v in settings.items() if key != self.against)
        return ", ".join([model, *named])

    def _dot(self, row: SummaryRow, estimate: Estimate) -> _Dot:
        values = row.settings | {SIZE: size_label(row.size)}
        place = self._places[values[self.against]] if self.against in values else None
        return _Dot(place, estimate, row.size.guessing)

    def _draw(
        self,
        axes: Axes,
        curves: Sequence[tuple[dict[str, Any], list[_Dot]]],
        including: Sequence[float] = (),
    ) -> None:
        """Draw curves on a log axis. An interval that is endless, or very long, runs off it."""
        limits = _limits([dot.estimate for _, dots in curves for dot in dots], including)
        axes.set(yscale="log", ylim=limits, xlim=(-0.1, 1.1))
        label_plainly(axes.yaxis)
        angle = 45 if len(self._ticks) > _MOST_LEVEL_TICKS or self._title == SIZE else 0
        axes.set_xticks(list(self._places.values()), self._ticks, rotation=angle)
        axes.set_xlabel(self._title)
        axes.grid(alpha=0.3)
        is_level = [dots[0].place is None for _, dots in curves]
        step = min(_DODGE, 0.1 / max(1, len(curves)))
        for index, (style, dots) in enumerate(curves):
            kin = is_level.count(is_level[index])
            shift = step * (is_level[:index].count(is_level[index]) - (kin - 1) / 2)
            line = []
            for dot in dots:
                height = self._draw_dot(axes, dot, shift, style)
                if dot.place is not None:
                    line.append((dot.place + shift, height))
            if line:
                axes.plot(*zip(*sorted(line), strict=True), **style, markersize=5, linewidth=1.2)

    def _draw_dot(self, axes: Axes, dot: _Dot, shift: float, style: dict[str, Any]) -> float:
        """Draw a dot's interval and marks. Return its height, or NaN if only a bound is known."""
        value, colour = dot.estimate.value, style["color"]
        low, high = np.clip([dot.estimate.low, dot.estimate.high], *axes.get_ylim())
        x = shift + (-0.05 if dot.place is None else dot.place)
        if dot.place is None:
            axes.axhspan(low, high, color=colour, alpha=0.1, linewidth=0)
        else:
            axes.vlines(x, low, high, color=colour, linewidth=1, alpha=0.6)
        if not 0 < value < math.inf:
            self._mark(axes, x, _middle(dot.estimate), "^" if value else "v", colour)
            return math.nan
        if dot.place is None:
            axes.axhline(value, color=colour, linestyle=style.get("linestyle", "-"), linewidth=1.2)
        if dot.guessing:
            self._mark(axes, x, value, "x", colour)
        return value

    def _mark(self, axes: Axes, x: float, y: float, marker: str, colour: str) -> None:
        axes.plot(x, y, marker, color=colour, markersize=11 if marker == "x" else 7)
        self._marks.add(marker)


def _says_something(ratio: Estimate) -> bool:
    """Whether it has a value, or a bound on the side of its missing one."""
    return 0 < _middle(ratio) < math.inf


def _middle(estimate: Estimate) -> float:
    """An estimate's value, or in place of 0 or infinity the nearer end of its interval."""
    return estimate.low if math.isinf(estimate.value) else estimate.value or estimate.high


def _limits(estimates: Sequence[Estimate], including: Sequence[float]) -> tuple[float, float]:
    """The ends of a log axis that shows each value, or its bound, and most of each interval."""
    ends = list(including)
    for each in estimates:
        middle = _middle(each)
        bounds = [end for end in (each.low, each.high) if 0 < end < math.inf]
        ends += np.clip([middle, *bounds], middle / _LONGEST_BAR, middle * _LONGEST_BAR).tolist()
    margin = max(1.3, (max(ends) / min(ends)) ** 0.04)
    return min(ends) / margin, max(ends) * margin


def _size_axis(rows: Sequence[SummaryRow]) -> tuple[str, list[Any]]:
    """The title and the values of the axis of size: variables or clauses, whichever differ."""
    sizes = {size_label(row.size): row.size for row in rows}
    for name in ("variables", "clauses"):
        counts = [getattr(size, name) for size in sizes.values()]
        if len(set(counts)) == len(counts):
            return name, counts
    return SIZE, list(sizes)


def _places(values: Sequence[Any], may_be_logarithmic: bool) -> list[float]:
    """Place values from 0 to 1. Numbers are to scale, and anything else is evenly spaced."""
    if len(values) == 1:
        return [0.5]
    if not all(isinstance(value, int | float) for value in values):
        values = range(len(values))
    places = np.array(values, float)
    if may_be_logarithmic and 0 < 4 * places.min() <= places.max():
        places = np.log(places)
    return ((places - places.min()) / np.ptp(places)).tolist()
