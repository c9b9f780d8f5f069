"""From all-TRUE, simulated annealing cools into a solution, and LagONN keeps climbing out."""

import numpy as np

from golden_model.baselines.solvers import costs_from_all_true
from golden_model.formulas.network import Network
from lagonn_hw.reproduce.findings import LABELS, Findings, first_solved, panels
from lagonn_hw.reproduce.study import Scale, Study
from lagonn_hw.tracing.plot import CYCLES
from lagonn_hw.tracing.traces import trace

QUICK = FULL = Scale(trials=16)

VARIABLES = 100


def run(study: Study) -> Findings:
    """Trace the cost of each method's first trial that finds a solution."""
    formula, trials = study.formulas(VARIABLES)[0], range(study.scale.trials)
    network, limit = Network.from_formula(formula), study.step_limit("sasat", VARIABLES)
    for trial in trials:
        annealing = list(costs_from_all_true(network, study.controls(limit, first_trial=trial)))
        if annealing[-1][1] == 0:
            break
    limit = study.step_limit("float", VARIABLES)
    lagonn = first_solved(
        trace(
            formula,
            controls=study.controls(limit, first_trial=number),
            samples=10_000,
            initial_phases=[0.0] * formula.num_variables,
        )
        for number in trials
    )
    courses = {
        "sasat": (trial, "tentative flips", *np.transpose(annealing)),
        "float": (lagonn.controls.first_trial, CYCLES, lagonn.cycles, lagonn.cost),
    }

    findings, both_axes = panels(1, 2, sharey=True)
    for (model, (trial, unit, times, costs)), axes in zip(courses.items(), both_axes, strict=True):
        axes.plot(times[1:], costs[1:], linewidth=0.8)
        axes.axhline(costs[0], color="k", linestyle=":", linewidth=1, label="all-TRUE")
        axes.set(title=LABELS[model], xlabel=unit, xscale="log")
        axes.grid(alpha=0.3)
        findings.rows.extend(
            {"model": model, "unit": unit, "time": time, "cost": cost}
            for time, cost in zip(times.round(5).tolist(), costs.tolist(), strict=True)
        )
        findings.figures[model] = {
            "trial": trial,
            "time": float(times[-1]),
            "final_cost": int(costs[-1]),
        }
        findings.summary.append(
            f"{LABELS[model]}, trial {trial}: from cost {costs[0]} to {costs[-1]} "
            f"in {times[-1]:,.0f} {unit}"
        )
    both_axes[0].set(ylabel="false clauses", ylim=(0, None))
    both_axes[1].legend(loc="upper right", frameon=False)
    return findings
