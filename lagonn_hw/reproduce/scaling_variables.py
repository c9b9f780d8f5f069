"""Time to solution against the number of variables, at 4.3 clauses per variable."""

from dataclasses import asdict

import numpy as np
from matplotlib.axes import Axes

from lagonn_hw.reproduce import fits
from lagonn_hw.reproduce.findings import (
    AT_LEAST,
    LABELS,
    Findings,
    column,
    log_time_axis,
    panels,
    plot_fit,
    plot_marks,
    plot_quartiles,
)
from lagonn_hw.reproduce.study import Row, Scale, Study
from lagonn_hw.reproduce.times import time_row

QUICK = Scale(instances=10, trials=24, max_variables=125)
FULL = Scale(instances=30, annealing_instances=100, trials=100, max_variables=200)

ARROW = 2.5
"""From a lower bound to the head of its arrow."""

PAPER_FITS = {
    "sasat": {"median": fits.ANNEALING_MEDIAN, "mean": fits.ANNEALING_MEAN},
    "float": {"median": fits.LAGONN_MEDIAN, "mean": fits.LAGONN_MEAN},
}


def run(study: Study) -> Findings:
    findings, both_axes = panels(1, 2)
    findings.plot.set_figheight(5)
    measured = study.at_every_size({model: (model, {}) for model in PAPER_FITS})
    for model, axes in zip(PAPER_FITS, both_axes, strict=True):
        rows = [time_row(measured[size, model]) for size in study.sizes]
        # The mean is that of the hard formulas, which may have no success within a shared cut-off.
        own = [time_row(measured[size, model], own_cutoffs=True) for size in study.sizes]
        findings.rows.extend([*rows, *own])
        known = [row for row in rows if np.isfinite(row["tts99"])]
        plot_quartiles(axes, known, "variables", "tts99", color="C0", linestyle="none")
        censored = column(rows, "instances_solved") < column(rows, "instances")
        _add_fit(findings, axes, rows, "median", "tts99_at_least", np.isinf(column(rows, "tts99")))
        _add_fit(findings, axes, own, "mean", "tts99_mean", censored)
        axes.set(title=LABELS[model], xlabel="variables N")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), frameon=False)
        log_time_axis(axes, f"TTS99 in {rows[0]['unit']}")
    return findings


def _add_fit(
    findings: Findings, axes: Axes, rows: list[Row], statistic: str, key: str, bounds: np.ndarray
) -> None:
    """Plot a statistic with our fit and the paper's. A time among the `bounds` has an arrow."""
    model, sizes, times = rows[0]["model"], column(rows, "variables"), column(rows, key)
    colour, fill = ("C0", "C0") if statistic == "median" else ("C3", "none")
    axes.plot(sizes, times, "o", color=colour, mfc=fill, markersize=5)
    axes.vlines(sizes[bounds], times[bounds], ARROW * times[bounds], color=colour)
    plot_marks(axes, AT_LEAST, sizes[bounds], ARROW * times[bounds], color=colour)
    theirs = PAPER_FITS[model][statistic]
    ours = fits.Exponential.fit(sizes, times, theirs.root)
    plot_fit(axes, ours, sizes, statistic, color=colour)
    plot_fit(axes, theirs, sizes, f"paper's {statistic}", color=colour, linestyle="--")

    findings.figures[f"{model}_{statistic}"] = asdict(ours) if ours else None
    at = ", ".join(f"{size:.0f}" for size in sizes[bounds])
    findings.summary.append(
        f"{LABELS[model]}, {statistic} TTS99 in {rows[0]['unit']}: "
        f"{ours.formula() if ours else 'too few sizes to fit'}"
        f"{f', through lower bounds at N = {at}' if at else ''}; paper: {theirs.formula()}"
    )
