"""The clause X ∨ Y ∨ Z: the ONN settles at Z = -2, and LagONN at Z = 0."""

import numpy as np

from golden_model.formulas.formula import Formula
from lagonn_hw.reproduce.findings import LABELS, Findings, panels, trace_rows
from lagonn_hw.reproduce.study import SETTLING_DT, Scale, Study, settling
from lagonn_hw.tracing.plot import plot_energies, plot_phases
from lagonn_hw.tracing.traces import Trace

QUICK = FULL = Scale()

CLAUSE = Formula.from_clauses([[1, 2, 3]])
CYCLES = 30
SHOWN_PHASES = (2.2, 3.6, 2.7)  # the clause reads FALSE


def run(study: Study) -> Findings:
    findings, grid = panels(2, 2, sharex="row", sharey="row")
    for model, (phase_axes, z_axes) in zip(("onn", "float"), grid.T, strict=True):
        shown = _trace(study, model, 0, SHOWN_PHASES)
        plot_phases(phase_axes, shown.cycles, shown.phases, LABELS[model])
        phase_axes.legend(["X", "Y", "Z"], loc="lower right", ncols=3)
        plot_energies(z_axes, shown, "Z")
        findings.rows.extend(trace_rows(shown, clauses=1, model=model))

        ends = np.array([_trace(study, model, k).z[-1, 0] for k in range(study.scale.trials)])
        real, size = float(np.median(ends.real)), float(np.median(np.abs(ends)))
        findings.figures[model] = {"final_re_z": real, "final_abs_z": size}
        findings.summary.append(
            f"{LABELS[model]}: after {CYCLES} cycles the median Re Z is {real:z.3f}, "
            f"and the median |Z| {size:.3f}"
        )
    return findings


def _trace(study: Study, model: str, trial: int, phases: tuple[float, ...] = ()) -> Trace:
    controls = study.controls(round(CYCLES / SETTLING_DT), first_trial=trial)
    return settling(
        CLAUSE, model, controls=controls, samples=None if phases else 2, initial_phases=phases
    )
