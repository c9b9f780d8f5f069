"""Time to solution against N_states, for the paper's rounded step and for the digital model.

The digital model has a second resolution, the top bits of a phase that its synapses see. Each of
its curves holds that fixed, with the coupling table, and the step and the slew limit in turns.
"""

from itertools import product

from matplotlib.axes import Axes

from golden_model.parameters import N_STATES
from lagonn_hw.reproduce.findings import Findings, log_time_axis, panels, plot_quartiles
from lagonn_hw.reproduce.study import Row, Scale, Study
from lagonn_hw.reproduce.times import time_row

QUICK = Scale(instances=20, trials=32)
FULL = Scale(instances=20, trials=100)

PATIENCE = 4
# By label: the row of the plot, the model and its settings.
CURVES: dict[str, tuple[int, str, Row]] = {
    "quantized": (0, "quantized", {}),
    "truncated": (0, "truncated", {}),
    "digital, 2-bit taps": (1, "digital", {"tap_bits": 2}),
    "digital, 3-bit taps": (1, "digital", {"tap_bits": 3}),
    "digital, 4-bit taps": (1, "digital", {"tap_bits": 4, "amplitude": 7}),
    "digital, 5-bit taps": (1, "digital", {"tap_bits": 5, "amplitude": 15}),
}


def run(study: Study) -> Findings:
    findings, grid = panels(2, len(study.sizes), squeeze=False, sharex=True)
    curves: dict[object, tuple[str, Row]] = {"float": ("float", {})}
    for (label, (_, model, settings)), n_states in product(CURVES.items(), N_STATES):
        if n_states >= 2 ** settings.get("tap_bits", 0):
            curves[label, n_states] = model, {"n_states": n_states, **settings}
    measured = study.at_every_size(curves, PATIENCE)
    for size, both_axes in zip(study.sizes, grid.T, strict=True):
        for index, (label, (panel, _, settings)) in enumerate(CURVES.items()):
            rows = [
                {"n_states": n_states, "tap_bits": settings.get("tap_bits")}
                | time_row(measured[size, (label, n_states)], in_steps=True)
                for n_states in N_STATES
                if (label, n_states) in curves
            ]
            style = {
                "label": label,
                "color": f"C{index}",
                "dodge": 1.06 ** (index - 0.5 - 3 * panel),
            }
            plot_quartiles(both_axes[panel], rows, "n_states", "tts99", **style)
            findings.rows.extend(rows)
            medians = ", ".join(f"{row['tts99']:.0f} ({row['n_states']})" for row in rows)
            findings.summary.append(f"N = {size}, {label}, in steps: {medians}")

        unrounded = time_row(measured[size, "float"], in_steps=True)
        findings.rows.append(unrounded)
        findings.summary.append(f"N = {size}, float, in steps: {unrounded['tts99']:.0f}")
        for axes in both_axes:
            _finish(axes, unrounded)
        both_axes[0].set(title=f"{size} variables")
        both_axes[1].set(xlabel=r"$N_\mathrm{states}$")
    handles = {
        label: handle
        for axes in grid[:, 0]
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    findings.plot.legend(
        handles.values(), handles, loc="outside lower center", ncols=4, frameon=False
    )
    return findings


def _finish(axes: Axes, unrounded: Row) -> None:
    if unrounded["instances_solved"] * 2 > unrounded["instances"]:
        axes.axhline(unrounded["tts99"], color="k", linestyle="--", linewidth=1, label="float")
    axes.set(xscale="log")
    axes.set_xticks(N_STATES[::2], list(map(str, N_STATES[::2])))
    axes.set_xticks(N_STATES[1::2], [""] * len(N_STATES[1::2]), minor=True)
    log_time_axis(axes, "median TTS99 in steps")
