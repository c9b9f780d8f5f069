"""The plot of time against size. The file's description holds the points that it shows."""

import json

from matplotlib.figure import Figure

from docs.scripts.markdown_text import ROOT
from docs.scripts.performance import FOLDED, HARDWIRED, curves

PATH = ROOT / "docs/figures/times.png"
STYLES = {
    HARDWIRED: ("Locked, hardwired (simulated)", "o-", "C0"),
    FOLDED: ("Locked, folded (simulated)", "s-", "C2"),
    "locked": ("Locked, one processor core", "+-", "C9"),
    "probsat": ("probSAT, one processor core", "x-", "0.35"),
    "AmoebaSAT": ("AmoebaSAT (synthesised)", "v", "C1"),
    "MEDUSA": ("MEDUSA (28 nm chip, measured)", "*", "C3"),
    "KLIMA": ("KLIMA (modelled)", "D--", "C4"),
    "NeuroSA-HO": ("NeuroSA-HO (FPGA, recorded)", "^--", "C5"),
}
TITLES = {"mean": "Mean time to solution", "tts99": "TTS99"}


def description() -> str:
    return json.dumps(curves())


def write() -> None:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    panels = dict(zip(TITLES, figure.subplots(1, 2, sharey=True), strict=True))
    lines = {}
    for solver, by_statistic in curves().items():
        label, style, colour = STYLES[solver]
        for statistic, points in by_statistic.items():
            if points:
                sizes, times = zip(*points, strict=True)
                (lines[label],) = panels[statistic].plot(sizes, times, style, color=colour)
    for statistic, axes in panels.items():
        axes.set(title=TITLES[statistic], xlabel="variables", yscale="log")
        axes.grid(alpha=0.3)
    panels["mean"].set_ylabel("microseconds")
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(PATH, dpi=100, metadata={"Software": None, "Description": description()})
