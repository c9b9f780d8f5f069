"""Time to solution against the number of variables, at 4.3 clauses per variable."""

from dataclasses import asdict

from lagonn_hw.reproduce import paper
from lagonn_hw.reproduce.fits import Exponential
from lagonn_hw.reproduce.reproduction import Findings
from lagonn_hw.reproduce.study import Scale, Study
from lagonn_hw.reproduce.tables import (
    LABELS,
    column,
    log_time_axis,
    panels,
    plot_fit,
    plot_quartiles,
)

QUICK = Scale(instances=10, trials=24, max_variables=125)
FULL = Scale(instances=30, annealing_instances=100, trials=100, max_variables=200)

PAPER_FITS = {
    "sasat": {"median": paper.ANNEALING_MEDIAN, "mean": paper.ANNEALING_MEAN},
    "float": {"median": paper.LAGONN_MEDIAN, "mean": paper.LAGONN_MEAN},
}


def run(study: Study) -> Findings:
    plot, both_axes = panels(1, 2)
    findings = Findings(plot, [], [])
    for (model, published), axes in zip(PAPER_FITS.items(), both_axes, strict=True):
        rows = [
            study.time_to_solution(study.formulas(size, model), model, in_cycles=model == "float")
            for size in study.sizes
        ]
        findings.rows.extend(rows)
        sizes, means = column(rows, "variables"), column(rows, "tts99_mean_of_solved")
        plot_quartiles(axes, rows, "variables", "tts99", color="C0", linestyle="none")
        axes.plot(sizes, means, "o", color="C3", mfc="none")

        for statistic, times, colour in (
            ("median", column(rows, "tts99"), "C0"),
            ("mean", means, "C3"),
        ):
            theirs = published[statistic]
            ours = Exponential.fit(sizes, times, theirs.root)
            plot_fit(axes, ours, sizes, statistic, color=colour)
            plot_fit(axes, theirs, sizes, "paper", color=colour, linestyle="--")
            findings.figures[f"{model}_{statistic}"] = asdict(ours) if ours else None
            findings.summary.append(
                f"{LABELS[model]}, {statistic} TTS99 in {rows[0]['unit']}: "
                f"{ours.formula() if ours else 'too few sizes to fit'}; paper: {theirs.formula()}"
            )
        axes.set(title=LABELS[model], xlabel="variables N")
        axes.legend(fontsize="small", loc="lower right")
        log_time_axis(axes, f"TTS99 in {rows[0]['unit']}")
    return findings
