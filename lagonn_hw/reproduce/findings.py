"""What an experiment finds: rows of data, and the panels that plot them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from golden_model.core.trace import Trace
from lagonn_hw.comparing.plot import label_plainly, legend_marks
from lagonn_hw.reproduce.fits import Exponential
from lagonn_hw.reproduce.study import Row

LABELS = {
    "onn": "ONN",
    "float": "LagONN",
    "sasat": "SASAT",
    "walksat": "WalkSAT",
    "gnsat": "GNSAT",
    "probsat": "probSAT",
}

NO_MEDIAN = "too few successes for a median"
NO_QUARTILE = "too few for the upper quartile"
AT_LEAST = "lower bound: some instances unsolved"
GUESSING = "mostly guessing"
_MARKERS = {NO_MEDIAN: "^", NO_QUARTILE: "^", AT_LEAST: "^", GUESSING: "x"}


@dataclass(frozen=True)
class Findings:
    """A plot, the rows of data behind it, and what they come to in `figures` and in `summary`."""

    plot: Figure
    rows: list[Row] = field(default_factory=list)
    summary: list[str] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)


def column(rows: Sequence[Row], key: str) -> NDArray[np.float64]:
    return np.array([row[key] for row in rows], float)


def first_solved(traces: Iterable[Trace]) -> Trace:
    """The first that ends at a solution, or else the last."""
    for course in traces:
        if course.cost[-1] == 0:
            break
    return course


def trace_rows(trace: Trace, clauses: int = 0, **labels: Any) -> list[Row]:
    """A row per state: `labels`, the costs, the variable phases and Z of the first `clauses`."""
    columns: dict[str, NDArray] = {"cycles": trace.cycles, "cost": trace.cost, "kappa": trace.kappa}
    columns |= {f"phi_{i}": phases for i, phases in enumerate(trace.phases.T, start=1)}
    for m, z in enumerate(trace.z.T[:clauses], start=1):
        columns |= {f"re_z_{m}": z.real, f"im_z_{m}": z.imag}
    states = zip(*(values.round(5).tolist() for values in columns.values()), strict=True)
    return [labels | dict(zip(columns, state, strict=True)) for state in states]


def panels(rows: int, columns: int, **sharing: Any) -> tuple[Findings, Any]:
    """Empty findings, and the axes of their plot."""
    figure = Figure(figsize=(8.6, 3.9 if rows == 1 else 1.6 + 2.1 * rows), layout="constrained")
    return Findings(figure), figure.subplots(rows, columns, **sharing)


def plot_quartiles(
    axes: Axes, rows: Sequence[Row], x: str, y: str, dodge: float = 1, **style: Any
) -> None:
    """Medians with bars between the quartiles. What is infinite lies at the top edge, as ▲.

    `dodge` multiplies x, which keeps the bars of several curves apart on a logarithmic axis.
    """
    sizes, median, low, high = (column(rows, key) for key in (x, y, f"{y}_q1", f"{y}_q3"))
    sizes, known = sizes * dodge, np.isfinite(median)
    bounded = np.where(np.isfinite(high), high, median)
    bars = np.abs([low[known], bounded[known]] - median[known])
    style = {"marker": "o", "markersize": 4, "capsize": 3, "linewidth": 1.2, **style}
    colour = axes.errorbar(sizes[known], median[known], bars, **style).lines[0].get_color()
    top = {"color": colour, "transform": axes.get_xaxis_transform()}
    plot_marks(axes, NO_MEDIAN, sizes[~known], 0.97, **top)
    plot_marks(axes, NO_QUARTILE, sizes[known & np.isinf(high)], 0.97, mfc="none", **top)
    guessed = known & np.array([row.get("guessing", False) for row in rows], bool)
    plot_marks(axes, GUESSING, sizes[guessed], median[guessed], color=colour, markersize=10)
    axes.grid(alpha=0.3)


def plot_marks(axes: Axes, meaning: str, x: NDArray, y: NDArray | float, **style: Any) -> None:
    """Draw one of the marks that `explain_marks` knows."""
    if len(x):
        axes.plot(x, np.broadcast_to(y, len(x)), _MARKERS[meaning], gid=meaning, **style)


def explain_marks(figure: Figure) -> None:
    """Add a legend above the panels for each kind of mark that they have."""
    drawn = {line.get_gid() for axes in figure.axes for line in axes.lines}
    entries = legend_marks(
        {meaning: mark for meaning, mark in _MARKERS.items() if meaning in drawn}
    )
    for entry in entries:
        if entry.get_label() == NO_QUARTILE:
            entry.set_markerfacecolor("none")
    if entries:
        figure.legend(handles=entries, loc="outside upper center", ncols=3, frameon=False)


def plot_fit(
    axes: Axes, fit: Exponential | None, sizes: NDArray, label: str, symbol: str = "N", **style: Any
) -> None:
    if fit is not None:
        x = np.linspace(sizes.min(), sizes.max())
        axes.plot(x, fit(x), label=f"{label}: {fit.formula(symbol)}", linewidth=1, **style)


def log_time_axis(axes: Axes, label: str) -> None:
    """Make the y axis logarithmic, after plotting. If nothing solved, give it some limits."""
    if not axes.dataLim.y1 > 0:
        axes.set_ylim(1, 10)
    axes.set(yscale="log", ylabel=label)
    label_plainly(axes.yaxis)
