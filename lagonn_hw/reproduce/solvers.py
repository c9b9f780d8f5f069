"""LagONN, in oscillation cycles, beside local search, in steps."""

from typing import Any

from lagonn_hw.reproduce import fits
from lagonn_hw.reproduce.findings import (
    LABELS,
    Findings,
    column,
    log_time_axis,
    panels,
    plot_quartiles,
)
from lagonn_hw.reproduce.study import Scale, Study
from lagonn_hw.reproduce.times import time_row

QUICK = Scale(instances=10, trials=24, max_variables=125)
FULL = Scale(instances=30, annealing_instances=100, trials=100, max_variables=200)

# The paper quotes WalkSAT and GNSAT without their settings. These suit generated formulas.
SOLVERS: dict[str, dict[str, Any]] = {
    "float": {},
    "sasat": {},
    "walksat": {"walk_probability": 0.5},
    "gnsat": {"noise": 2.0},
    "probsat": {},
}


def run(study: Study) -> Findings:
    findings, axes = panels(1, 1)
    measured = study.at_every_size({model: (model, SOLVERS[model]) for model in SOLVERS})
    for model in SOLVERS:
        rows = [time_row(measured[size, model]) for size in study.sizes]
        label = f"{LABELS[model]} in {rows[0]['unit']}"
        plot_quartiles(axes, rows, "variables", "tts99", label=label)
        findings.rows.extend(rows)
        medians = ", ".join(f"{row['tts99']:,.0f} (N = {row['variables']})" for row in rows)
        findings.summary.append(f"{label}: {medians}")
    sizes = column(rows, "variables")
    for model, fit, colour in (
        ("float", fits.LAGONN_MEDIAN, "C0"),
        ("sasat", fits.ANNEALING_MEDIAN, "C1"),
    ):
        axes.plot(sizes, fit(sizes), "--", color=colour, label=f"{LABELS[model]}, the paper's fit")
    axes.set(xlabel="variables N")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    log_time_axis(axes, "median TTS99")
    return findings
