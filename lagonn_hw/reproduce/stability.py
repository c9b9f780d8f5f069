"""LagONN roams on an unsatisfiable formula, until SHIL or a freeze brings it to rest."""

from itertools import product

import numpy as np

from golden_model.formulas.formula import Formula
from lagonn_hw.reproduce.findings import Findings, panels, trace_rows
from lagonn_hw.reproduce.study import SETTLING_DT, Row, Scale, Study, settling
from lagonn_hw.running.progress import trial_bar
from lagonn_hw.tracing.plot import CYCLES, plot_phases
from lagonn_hw.tracing.traces import Trace

QUICK = Scale(trials=32)
FULL = Scale(trials=100)

STEPS = round(300 / SETTLING_DT)
SHIL: Row = {"shil_max": 3.0, "shil_ramp": round(240 / SETTLING_DT)}
FREEZE: Row = {"freeze_step": round(150 / SETTLING_DT)}
STABILISERS = {"none": {}, "shil": SHIL, "freeze": FREEZE, "shil_and_freeze": SHIL | FREEZE}
TITLES = {
    "none": "No stabiliser",
    "shil": "SHIL up to K = 3 at cycle 240",
    "freeze": "Lagrange phases frozen at cycle 150",
    "shil_and_freeze": "Both: frozen during the SHIL ramp",
}
AT_REST = 0.01
"""The most that any phasor of a variable may move in the last tenth of a trial."""


def run(study: Study) -> Findings:
    formulas = study.instances.first(study.scale.instances, 50, satisfiable=False)
    findings, grid = panels(len(STABILISERS), 2, sharex=True, sharey="col")
    ends = _ends(study, formulas)
    for stabiliser, (phase_axes, cost_axes) in zip(STABILISERS, grid, strict=True):
        shown = _trace(study, formulas[0], stabiliser, 0, samples=1000)
        plot_phases(phase_axes, shown.cycles, shown.phases, TITLES[stabiliser])
        cost_axes.step(shown.cycles, shown.cost, where="post", linewidth=0.8)
        cost_axes.set(title=f"Last cost: {shown.cost[-1]}", ylabel="false clauses")
        cost_axes.grid(alpha=0.3)
        phase_axes.set(xlabel=None)
        findings.rows.extend(trace_rows(shown, stabiliser=stabiliser))

        costs, resting = np.array(ends[stabiliser]).T
        at_rest, median = int(resting.sum()), float(np.median(costs))
        findings.figures[stabiliser] = {
            "trials": len(costs),
            "at_rest": at_rest,
            "final_cost": median,
        }
        findings.summary.append(
            f"{TITLES[stabiliser]}: {at_rest} of {len(costs)} trials come to rest, "
            f"median final cost {median:g}"
        )
    for axes in grid[-1]:
        axes.set(xlabel=CYCLES)
    return findings


def _ends(study: Study, formulas: list[Formula]) -> dict[str, list[tuple[int, bool]]]:
    """The last cost of every trial and whether it is at rest, by stabiliser."""
    ends: dict[str, list[tuple[int, bool]]] = {stabiliser: [] for stabiliser in STABILISERS}
    trials = list(product(formulas, range(study.scale.trials), STABILISERS))
    with trial_bar(len(trials), study.progress, steady=True) as bar:
        for formula, trial, stabiliser in trials:
            course = _trace(study, formula, stabiliser, trial, samples=200)
            ends[stabiliser].append((course.cost[-1], _is_at_rest(course)))
            bar.update()
    return ends


def _trace(study: Study, formula: Formula, stabiliser: str, trial: int, samples: int) -> Trace:
    controls = study.controls(STEPS, first_trial=trial, **STABILISERS[stabiliser])
    return settling(formula, controls=controls, samples=samples)


def _is_at_rest(course: Trace) -> bool:
    phasors = np.exp(1j * course.phases[course.steps >= 0.9 * STEPS])
    return bool(np.abs(phasors - phasors[-1]).max() < AT_REST)
