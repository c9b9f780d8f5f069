"""Time to solution against the time constant τ_λ of the Lagrange oscillators, at τ = 1."""

from fractions import Fraction

from lagonn_hw.reproduce.findings import Findings, column, log_time_axis, panels, plot_quartiles
from lagonn_hw.reproduce.study import Scale, Study
from lagonn_hw.reproduce.times import time_row

QUICK = Scale(instances=20, trials=32)
FULL = Scale(instances=20, trials=100)

TIME_CONSTANTS = (0.125, 0.25, 0.5, 1, 2, 4, 8)
PATIENCE = 4


def run(study: Study) -> Findings:
    findings, (cutoff_axes, success_axes, time_axes) = panels(1, 3)
    curves = {tau: ("float", {"lagrange_speed": 1 / tau}) for tau in TIME_CONSTANTS}
    measured = study.at_every_size(curves, PATIENCE)
    for size in study.sizes:
        rows = [{"tau_lambda": tau} | time_row(measured[size, tau]) for tau in TIME_CONSTANTS]
        cutoff_axes.plot(TIME_CONSTANTS, column(rows, "cutoff"), "o-", label=f"N = {size}")
        success_axes.plot(TIME_CONSTANTS, column(rows, "success_probability"), "o-")
        plot_quartiles(time_axes, rows, "tau_lambda", "tts99", color=cutoff_axes.lines[-1].get_c())
        findings.rows.extend(rows)
        best = min(rows, key=lambda row: row["tts99"])
        findings.summary.append(
            f"N = {size}: the lowest median TTS99, {best['tts99']:,.0f} cycles, "
            f"is at τ_λ = {best['tau_lambda']}"
        )
    for axes in cutoff_axes, success_axes, time_axes:
        axes.set(xscale="log", xlabel=r"$\tau_\lambda$")
        axes.set_xticks(TIME_CONSTANTS, [str(Fraction(tau)) for tau in TIME_CONSTANTS])
        axes.set_xticks([], minor=True)
        axes.grid(alpha=0.3)
    cutoff_axes.legend()
    success_axes.set(ylabel="median success probability", ylim=(-0.02, 1.02))
    log_time_axis(cutoff_axes, "best cut-off in cycles")
    log_time_axis(time_axes, "median TTS99 in cycles")
    return findings
