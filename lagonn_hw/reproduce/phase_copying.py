"""A weak penalty lets copied nodes drift apart, and Lagrange oscillators hold them together."""

import math
from dataclasses import asdict, replace

import numpy as np

from golden_model.machines.paper.floating.phase_copying import CopyGraph, copy_phases
from lagonn_hw.reproduce.findings import Findings, panels
from lagonn_hw.reproduce.study import Scale, Study
from lagonn_hw.tracing.plot import CYCLES

QUICK = FULL = Scale()

DURATION = 100
SAMPLES = 501
EQUAL = 0.05
"""Copies count as equal when their phasors are this close."""

_PAIRS_SHOWN = 4


def run(study: Study) -> Findings:
    graph = study.graph or CopyGraph()
    methods = {"penalty": replace(graph, lagrange_coupling=0), "lagrange": graph}
    shape = study.scale.trials, graph.num_nodes + len(graph.copies)
    initial = np.random.default_rng(study.seed).uniform(0, math.tau, shape)
    cycles = np.linspace(0, DURATION, SAMPLES)

    findings, both_axes = panels(1, 2, sharey=True)
    findings.figures.update({"graph": asdict(graph)})
    if study.graph:
        pairs = ", ".join(f"{copy} of {node}" for node, copy in graph.copies)
        findings.summary.append(
            f"{graph.num_nodes} nodes, {len(graph.edges)} edges; copies: {pairs}"
        )
    for (method, variant), axes in zip(methods.items(), both_axes, strict=True):
        shown = copy_phases(variant, initial[0], DURATION, SAMPLES)[:, : graph.num_nodes]
        for index, pair in enumerate(graph.copies[:_PAIRS_SHOWN]):
            for node, line in zip(pair, ("-", "--"), strict=True):
                cosine = np.cos(shown[:, node - 1])
                axes.plot(cycles, cosine, line, color=f"C{index}", label=f"node {node}")
        title = f"$J_c$ = {graph.copy_coupling:g}, $J_{{λφ}}$ = {variant.lagrange_coupling:g}"
        axes.set(title=f"{method.title()}: {title}", xlabel=CYCLES, ylim=(-1.05, 1.05))
        findings.rows.extend(
            {"method": method, "cycles": time}
            | {f"phi_{node}": phase for node, phase in enumerate(phases, start=1)}
            for time, phases in zip(cycles.round(5).tolist(), shown.round(5).tolist(), strict=True)
        )

        errors = graph.copy_error(copy_phases(variant, initial, DURATION, 2)[-1])
        equal, median = int((errors < EQUAL).sum()), float(np.median(errors))
        findings.figures[method] = {"trials": len(errors), "equal": equal, "copy_error": median}
        findings.summary.append(
            f"{method}: the copies end equal in {equal} of {len(errors)} trials; "
            f"median of the largest |Z|: {median:.3f}"
        )
    both_axes[0].set(ylabel="cos φ")
    both_axes[1].legend(loc="upper left", bbox_to_anchor=(1, 1))
    return findings
