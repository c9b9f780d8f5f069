"""Time to solution with fewer clauses. Each formula is the start of one at 4.3 per variable."""

from dataclasses import asdict

from matplotlib.axes import Axes

from lagonn_hw.reproduce import fits
from lagonn_hw.reproduce.findings import (
    LABELS,
    Findings,
    column,
    log_time_axis,
    panels,
    plot_fit,
    plot_quartiles,
)
from lagonn_hw.reproduce.instances import truncated
from lagonn_hw.reproduce.study import Measurement, Row, Scale, Study
from lagonn_hw.reproduce.times import time_row

QUICK = Scale(instances=12, trials=32, max_variables=200)
FULL = Scale(instances=100, trials=100, max_variables=200)

VARIABLES = 50
CLAUSES = (100, 120, 140, 160, 180, 200, 218)
SPARSE_RATIO = 2
COLOURS = {"sasat": "C1", "float": "C0"}


def run(study: Study) -> Findings:
    findings, (clause_axes, sparse_axes) = panels(1, 2)
    measured = study.measure(_runs(study))
    for model, colour in COLOURS.items():
        rows = [time_row(measured[model, VARIABLES, clauses]) for clauses in CLAUSES]
        _add_series(findings, clause_axes, rows, "clauses", "M", colour)
    clause_axes.set(title=f"{VARIABLES} variables", xlabel="clauses M")

    rows = [time_row(measured["float", size, SPARSE_RATIO * size]) for size in study.sizes]
    _add_series(findings, sparse_axes, rows, "variables", "N", "C0")
    if study.sizes[-1] == 200:
        sparse_axes.plot(200, fits.SPARSE_MEDIAN_AT_200, "k*", markersize=9, label="paper")
    sparse_axes.set(title=f"{SPARSE_RATIO} clauses per variable", xlabel="variables N")
    findings.summary.append(
        f"paper, against N: slope {fits.SPARSE_SLOPE}, "
        f"and {fits.SPARSE_MEDIAN_AT_200} cycles at N = 200"
    )

    for axes in clause_axes, sparse_axes:
        if axes.get_legend_handles_labels()[1]:
            axes.legend(fontsize="small", loc="upper left")
        log_time_axis(axes, "median TTS99")
    return findings


def _runs(study: Study) -> dict[tuple[str, int, int], Measurement]:
    """The measurements to make, by model, variables and clauses."""
    keys = [(model, VARIABLES, clauses) for model in COLOURS for clauses in CLAUSES]
    keys += [("float", size, SPARSE_RATIO * size) for size in study.sizes]
    return {
        (model, size, clauses): study.run(
            [truncated(formula, clauses) for formula in study.formulas(size, model)], model
        )
        for model, size, clauses in keys
    }


def _add_series(
    findings: Findings, axes: Axes, rows: list[Row], size: str, symbol: str, colour: str
) -> None:
    model = rows[0]["model"]
    label = f"{LABELS[model]} in {rows[0]['unit']}"
    fit = fits.Exponential.fit(column(rows, size), column(rows, "tts99"))
    plot_quartiles(axes, rows, size, "tts99", color=colour, linestyle="none")
    plot_fit(axes, fit, column(rows, size), label, symbol, color=colour)
    findings.rows.extend({"varied": size} | row for row in rows)
    findings.figures[f"{model}_against_{size}"] = asdict(fit) if fit else None
    findings.summary.append(
        f"{label}, against {symbol}: {fit.formula(symbol) if fit else 'too few sizes to fit'}, "
        f"from {rows[0]['tts99']:,.1f} to {rows[-1]['tts99']:,.1f}"
    )
