"""Every clause's Z at the start, and at the moment when LagONN reads out a solution."""

import numpy as np

from lagonn_hw.reproduce.findings import LABELS, Findings, first_solved, panels
from lagonn_hw.reproduce.study import Scale, Study, settling
from lagonn_hw.tracing.plot import CYCLES

QUICK = FULL = Scale(trials=16)

VARIABLES = 100
PATIENCE = 3  # for the shorter step


def run(study: Study) -> Findings:
    """LagONN's first trial that finds a solution, and the ONN from the same phases."""
    formula = study.formulas(VARIABLES)[0]
    limit = study.step_limit("float", VARIABLES, PATIENCE)
    lagonn = first_solved(
        settling(formula, controls=study.controls(limit, first_trial=trial), stop_at_target=True)
        for trial in range(study.scale.trials)
    )
    trial = lagonn.controls.first_trial
    as_long = study.controls(max(1, int(lagonn.steps[-1])), first_trial=trial)
    onn = settling(formula, "onn", controls=as_long)

    findings, grid = panels(2, 2, sharex="row", sharey="row", height_ratios=(2, 3))
    findings.figures.update({"trial": trial, "cycles": float(lagonn.cycles[-1])})
    for course, (cost_axes, z_axes) in zip((onn, lagonn), grid.T, strict=True):
        model, (start, end) = course.model, course.z[[0, -1]]
        cost_axes.plot(course.cycles[1:], course.kappa[1:], linewidth=0.8)
        cost_axes.set(title=LABELS[model], xlabel=CYCLES, xscale="log")
        cost_axes.grid(alpha=0.3)
        z_axes.plot(start.real, start.imag, "x", color="C4", ms=4, alpha=0.6, label="at the start")
        moment = f"at cycle {course.cycles[-1]:,.0f}"
        z_axes.plot(end.real, end.imag, "k*", ms=4, label=moment)
        z_axes.set(xlabel="Re Z")
        z_axes.grid(alpha=0.3)

        findings.rows.extend(
            {"model": model, "clause": clause}
            | {"re_z_start": first.real, "im_z_start": first.imag}
            | {"re_z": last.real, "im_z": last.imag}
            for clause, (first, last) in enumerate(course.z[[0, -1]].T.round(5).tolist(), start=1)
        )
        cost, size = int(course.cost[-1]), float(np.abs(end).mean())
        findings.figures[model] = {"final_cost": cost, "mean_abs_z": size}
        findings.summary.append(
            f"{LABELS[model]}, trial {trial}, {moment}: cost {cost}, "
            f"and the mean |Z| has gone from {np.abs(start).mean():.2f} to {size:.2f}"
        )
    grid[0, 0].set(ylabel="cost κ", ylim=(0, None))
    grid[1, 0].set(ylabel="Im Z")
    findings.plot.legend(handles=z_axes.lines, loc="outside lower center", ncols=2, frameon=False)
    return findings
