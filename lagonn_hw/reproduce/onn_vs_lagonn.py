"""From the same phases, the ONN is trapped and LagONN goes on to a solution."""

import numpy as np

from lagonn_hw.reproduce.findings import LABELS, Findings, panels, trace_rows
from lagonn_hw.reproduce.study import SETTLING_DT, Measurement, Scale, Study, settling
from lagonn_hw.tracing.plot import CYCLES, plot_energies, plot_phases

QUICK = FULL = Scale()

STEPS = round(300 / SETTLING_DT)


def run(study: Study) -> Findings:
    formulas = study.formulas(20)
    findings, (phase_row, (cost_axes, z_axes)) = panels(2, 2)
    measured = study.measure(
        {
            model: Measurement(formulas, model, STEPS, {"dt": SETTLING_DT})
            for model in ("onn", "float")
        }
    )
    for model, phase_axes in zip(measured, phase_row, strict=True):
        shown = settling(formulas[0], model, controls=study.controls(STEPS), samples=STEPS + 1)
        plot_phases(phase_axes, shown.cycles, shown.phases, LABELS[model])
        cost_axes.plot(shown.cycles, shown.kappa, label=LABELS[model], linewidth=1)
        findings.rows.extend(trace_rows(shown, clauses=4, model=model))

        costs = np.concatenate([result.outcomes.best_cost for result in measured[model].results])
        solved, median = int((costs == 0).sum()), float(np.median(costs))
        findings.figures[model] = {"trials": len(costs), "solved": solved, "best_cost": median}
        findings.summary.append(
            f"{LABELS[model]}: {solved} of {len(costs)} trials solved, median best cost {median:g}"
        )

    for axes in (*phase_row, cost_axes):
        axes.set(xscale="log", xlim=(SETTLING_DT, STEPS * SETTLING_DT))
    cost_axes.set(title="Cost", xlabel=CYCLES, ylabel="κ")
    cost_axes.legend()
    plot_energies(z_axes, shown, "LagONN: Z of four clauses")
    return findings
