"""Plot a wave core as it finds a solution: python plot_waves.py VCD IMAGE

The waveform is one that `lagonn verify --signals waves --waves VCD` wrote.
"""

import sys
from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

OSCILLATORS, CLOCKS_BEFORE, CLOCKS_AFTER = 4, 76, 20
CLAUSE = {
    "X": "engine.c1.x",
    "Lagrange oscillator": "engine.c1.lagrange_wave",
    "its delay, in clocks": "engine.c1.lagrange_tap",
    "X, delayed": "engine.c1.delayed_x",
    "force on X": "engine.c1.force_x",
}
NUMBERS = ("its delay, in clocks", "false clauses")


def clocks(lines):
    """Yield the value of each wire, by its path in the core, before each rising clock edge."""
    scopes, codes, values = [], {}, {}
    for keyword, *words in filter(None, map(str.split, lines)):
        if keyword == "$scope":
            scopes.append(words[1])
        elif keyword == "$upscope":
            scopes.pop()
        elif keyword == "$var":
            codes[".".join([*scopes[1:], words[3]])] = words[2]
        elif keyword[0] == "b":
            values[words[0]] = keyword[1:]
        elif keyword[0] in "01":
            values[keyword[1:]] = keyword[0]
        elif keyword[0] == "#" and values.get(codes["clk"]) == "0":
            yield {path: values.get(code) for path, code in codes.items()}


vcd, image = sys.argv[1:]
shown, solved_for = [], 0
with Path(vcd).open() as lines:
    for clock in clocks(lines):
        shown = [*shown, clock][-CLOCKS_BEFORE - CLOCKS_AFTER :]
        solved_for += clock["solved"] == "1"
        if solved_for == CLOCKS_AFTER:
            break


def wire(path):
    return [int(clock[path], 2) for clock in shown]


oscillators = {f"x{i + 1}": [each >> i & 1 for each in wire("waves")] for i in range(OSCILLATORS)}
groups = {
    "oscillators": {"reference": wire("reference_wave")} | oscillators,
    "clause 1": {label: wire(path) for label, path in CLAUSE.items()},
    "checker": {"false clauses": wire("cost"), "solved": wire("solved")},
}
figure = Figure(figsize=(9, 4.2), layout="constrained")
panels = figure.subplots(3, sharex=True, height_ratios=list(map(len, groups.values())))
for axes, (title, rows), color in zip(panels, groups.items(), ("C0", "C1", "0.3"), strict=True):
    for row, (label, values) in enumerate(rows.items()):
        if label not in NUMBERS:
            axes.stairs([0.6 * each - 0.3 - row for each in values], baseline=None, color=color)
            continue
        start = 0
        for value, run in groupby(values):
            length = len(list(run))
            axes.barh(-row, length, 0.7, start, fill=False, edgecolor=color)
            axes.text(start + length / 2, -row, value, ha="center", va="center_baseline")
            start += length
    axes.set_yticks(range(0, -len(rows), -1), rows)
    axes.set(ylabel=title, ylim=(0.4 - len(rows), 0.6), xlim=(0, len(shown)))
    axes.yaxis.set_label_position("right")
    axes.axvline(len(shown) - solved_for, color="k", linestyle=":")
panels[-1].set_xlabel("clocks")
figure.savefig(image, dpi=110)
