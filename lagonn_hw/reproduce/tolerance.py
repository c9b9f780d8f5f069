"""How much integration error LagONN bears."""

from math import radians

import numpy as np

from lagonn_hw.reproduce.findings import Findings, log_time_axis, panels, plot_quartiles
from lagonn_hw.reproduce.study import Row, Scale, Study
from lagonn_hw.reproduce.times import quartiles
from lagonn_hw.sweeps.series import Series

QUICK = Scale(instances=10, trials=24)
FULL = Scale(instances=10, trials=100)

DEGREES = (2, 5, 10, 20, 40, 60, 80, 100, 120, 140)
PATIENCE = 8  # small tolerances take short steps


def run(study: Study) -> Findings:
    findings, ((dt_axes, cost_axes), (cycle_axes, step_axes)) = panels(2, 2, sharex=True)
    quantities = {"dt": dt_axes, "best_cost": cost_axes, "cycles": cycle_axes, "steps": step_axes}
    curves = {degrees: ("float", {"tolerance": radians(degrees)}) for degrees in DEGREES}
    measured = study.at_every_size(curves, PATIENCE)
    for size in study.sizes:
        rows = [_row(measured[size, degrees], degrees) for degrees in DEGREES]
        for quantity, axes in quantities.items():
            plot_quartiles(axes, rows, "tolerance_degrees", quantity, label=f"N = {size}")
        findings.rows.extend(rows)
        best = min(rows, key=lambda row: row["cycles"])
        findings.summary.extend(
            f"N = {size}, ε = {row['tolerance_degrees']}°: dt {row['dt']:.3f}, "
            f"TTS99 {row['cycles']:,.1f} cycles or {row['steps']:,.0f} steps"
            for row in rows
            if row in (rows[0], best, rows[-1])
        )
    dt_axes.set(ylabel="mean dt in cycles")
    dt_axes.legend()
    cost_axes.set(ylabel="mean best cost")
    for axes, unit in (cycle_axes, "cycles"), (step_axes, "steps"):
        axes.set(xlabel="tolerance ε in degrees per cycle")
        log_time_axis(axes, f"median TTS99 in {unit}")
    return findings


def _row(series: Series, degrees: int) -> Row:
    (size,), runs = series.sizes, [result.outcomes for result in series.results]
    # The error keeps a trapped trial astir until the limit, on which a mean time would depend.
    steps = np.array([each.steps.value for each in size.file_times])
    dt = np.array([run.cycles.sum() / run.steps.sum() for run in runs if run.cycles is not None])
    return {
        "variables": size.variables,
        "tolerance_degrees": degrees,
        **quartiles("dt", dt),
        **quartiles("best_cost", [run.best_cost.mean() for run in runs]),
        **quartiles("cycles", steps * dt),
        **quartiles("steps", steps),
        "guessing": size.guessing,
    }
