"""Panels that show the course of a trial."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from golden_model.core.trace import Trace

CYCLES = "oscillation cycles"

_MAX_CURVES = 50
_CLAUSES_SHOWN = 4


def trace_figure(trace: Trace, title: str) -> Figure:
    figure = Figure(figsize=(10, 6.5), layout="constrained")
    figure.suptitle(title, parse_math=False)
    (variables, lagrange), (cost, energies) = figure.subplots(2, 2)
    plot_phases(variables, trace.cycles, trace.phases, "Variables")
    title = "First Lagrange oscillators"
    if trace.amplitudes is None:
        plot_phases(lagrange, trace.cycles, trace.lagrange_phases[:, :10], title)
    else:
        lagrange.set(title=title, xlabel=CYCLES, ylabel="amplitude r")
        for amplitude in trace.amplitudes.T[:10]:
            lagrange.plot(trace.cycles, amplitude, linewidth=1.2)
    (plot_cost if trace.network.formula.weights is None else plot_hard_and_soft_cost)(cost, trace)
    plot_energies(energies, trace)
    return figure


def png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100, metadata={"Software": None})
    return image.getvalue()


def plot_phases(axes: Axes, cycles: NDArray, phases: NDArray, title: str) -> None:
    """Plot the phases' cosines, which have no jumps, and read TRUE above 0 and FALSE below."""
    if phases.shape[1] > _MAX_CURVES:
        title += f" (first {_MAX_CURVES})"
    if phases.size:
        width = 0.6 if phases.shape[1] > 10 else 1.2
        axes.plot(cycles, np.cos(phases[:, :_MAX_CURVES]), linewidth=width)
    axes.set(title=title, xlabel=CYCLES, ylabel="cos φ", ylim=(-1.05, 1.05))


def plot_cost(axes: Axes, trace: Trace) -> None:
    axes.plot(trace.cycles, trace.kappa, linewidth=1.2, label="κ")
    axes.step(trace.cycles, trace.cost, "k", where="post", linewidth=0.5, label="false clauses")
    axes.update_datalim([(0, 0), (0, 1.2 * trace.cost.max() + 1)])  # room for the legend
    axes.set(title="Cost", xlabel=CYCLES)
    axes.legend(loc="upper right", ncols=2)


def plot_hard_and_soft_cost(axes: Axes, trace: Trace) -> None:
    """Plot the false hard clauses, and on an axis of its own, the weight of the soft ones."""
    hard, soft = trace.network.formula.hard_and_soft_costs(trace.assignments)
    axes.set(title="Cost", xlabel=CYCLES)
    axes.step(trace.cycles, hard, "k", where="post", linewidth=0.8)
    axes.set(ylabel="false hard clauses", ylim=(0, 1.2 * hard.max() + 1))
    axes.locator_params(axis="y", integer=True)
    weights = axes.twinx()
    weights.step(trace.cycles, soft.astype(float), "C0", where="post", linewidth=1.2)
    weights.set_ylabel("weight of the false soft clauses", color="C0")


def plot_energies(axes: Axes, trace: Trace, title: str = "Z of the first clauses") -> None:
    """Plot the path of each clause's energy, from a cross to a star."""
    for clause, path in enumerate(trace.z.T[:_CLAUSES_SHOWN]):
        colour = f"C{clause}"
        axes.plot(path.real, path.imag, color=colour, linewidth=0.7)
        axes.plot(path.real[0], path.imag[0], "x", color=colour, markersize=9)
        axes.plot(path.real[-1], path.imag[-1], "*", color=colour, mec="k", ms=12, zorder=3)
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.axvline(0, color="grey", linewidth=0.5)
    axes.set(title=f"{title}, from × to ★", xlabel="Re Z", ylabel="Im Z")
