"""The four local searches, each as a model and the kernel that makes its steps."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from golden_model.baselines.search import (
    Search,
    TrialTable,
    draw,
    draw_false_clause,
    flip,
    inlined,
    next_step,
    prepare,
    randomize,
    run_search,
)
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.kernels import splitmix
from golden_model.kernels.cache import cached_kernel
from golden_model.parameters import Parameters
from golden_model.trials import Trials

MAX_TEMPERATURE = 1.0
MIN_TEMPERATURE = 0.01
DECAY_PER_SWEEP = 0.2
"""Divided by N, the rate at which SASAT's temperature falls."""

OFFSET, POWER = 0.9, 2.06
"""Up to three literals, probSAT weighs a flip that breaks b clauses (OFFSET + b)^-POWER."""

BASES = {4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}
"""With longer clauses it weighs base^-b, by the length of the longest."""


def run_sasat(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    """Run SASAT, simulated annealing for SAT, with the schedule in the paper's appendix.

    A step is one tentative flip, and a trial that outlasts the schedule reheats.
    """
    network.refuse_soft_clauses("SASAT")
    formula = network.unsplit
    return run_search(_anneal, formula, controls, DECAY_PER_SWEEP / formula.num_variables)


def costs_from_all_true(network: Network, controls: Controls) -> Iterator[tuple[int, int]]:
    """The step and the cost of the first trial from all-TRUE, less often as the steps go on."""
    formula = network.unsplit
    search, run = prepare(formula, replace(controls, trials=1))
    run, tally = run._replace(true_share=1.0), search.tally[0]
    yield 0, formula.cost([True] * formula.num_variables)
    while tally["trial"] == 0:
        stride = max(1, int(tally["step"]) // 500)
        _anneal(search, run, DECAY_PER_SWEEP / formula.num_variables, stride)
        yield int(run.steps[0] if tally["trial"] else tally["step"]), int(tally["cost"])


@cached_kernel(splitmix, _nrt=False)
def _anneal(search: Search, run: TrialTable, decay_rate: float, steps: int) -> None:
    # The loop tests the temperature of the sweep before, so the last sweep is below the minimum.
    sweeps = int(math.log(MAX_TEMPERATURE / MIN_TEMPERATURE) / decay_rate) + 2
    tally = search.tally[0]
    temperature = 0.0
    for taken in range(steps):
        if not next_step(search, run):
            return
        sweep, variable = divmod(tally.step - 1, len(search.value))
        if variable == 0 or taken == 0:
            temperature = MAX_TEMPERATURE * math.exp(-(sweep % sweeps) * decay_rate)
        if variable == 0 and sweep > 0 and sweep % sweeps == 0:
            randomize(search, 0.5)
        change = search.breaks[variable] - search.makes[variable]
        if draw(search) * (1 + math.exp(change / temperature)) < 1:
            flip(search, variable)


def run_walksat(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    """Run WalkSAT (Selman, Kautz and Cohen), whose flips repair a clause and break few others."""
    network.refuse_soft_clauses("WalkSAT")
    return run_search(_walk, network.unsplit, controls, parameters.walk_probability)


@cached_kernel(splitmix, _nrt=False)
def _walk(search: Search, run: TrialTable, walk_probability: float, steps: int) -> None:
    for _ in range(steps):
        if not next_step(search, run):
            return
        start, end = draw_false_clause(search)
        if start == end:
            continue
        variable = _pick(search, start, end, 1.0)
        if search.breaks[variable] > 0 and draw(search) < walk_probability:
            variable = _pick(search, start, end, 0.0)
        flip(search, variable)


@inlined
def _pick(search: Search, start: int, end: int, greed: float) -> int:
    """Pick a clause's variable: at a greed of 1 one that breaks the fewest clauses, at 0 any."""
    choice, lowest = 0, math.inf
    for index in range(start, end):
        variable = search.variables[index]
        score = greed * search.breaks[variable] + draw(search)  # the draw settles ties
        if score < lowest:
            choice, lowest = variable, score
    return choice


def run_gnsat(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    """Run GNSAT-N as the paper describes it: GSAT with Gaussian noise on each variable's gain.

    A step flips the variable of a false clause whose noisy gain is the highest.
    """
    network.refuse_soft_clauses("GNSAT")
    # Even without noise, GSAT settles ties at random.
    return run_search(_climb, network.unsplit, controls, max(parameters.noise, 1e-6))


@cached_kernel(splitmix, _nrt=False)
def _climb(search: Search, run: TrialTable, noise: float, steps: int) -> None:
    for _ in range(steps):
        if not next_step(search, run):
            return
        choice, highest = 0, -math.inf
        for variable in range(len(search.value)):
            if search.makes[variable] == 0:
                continue
            # Box and Muller's transform.
            radius = math.sqrt(-2 * math.log(1 - draw(search)))
            gaussian = radius * math.cos(math.tau * draw(search))
            gain = search.makes[variable] - search.breaks[variable] + noise * gaussian
            if gain > highest:
                choice, highest = variable, gain
        flip(search, choice)


def run_probsat(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    """Run probSAT (Balint and Schöning), where the less a flip breaks, the likelier it is."""
    network.refuse_soft_clauses("probSAT")
    return run_search(_draw_flips, network.unsplit, controls, break_weights(network.unsplit))


def break_weights(formula: Formula) -> NDArray[np.float64]:
    """The weight of a flip, by the number of clauses that it breaks."""
    breaks = np.arange(np.bincount(np.abs(formula.literals), minlength=1).max() + 1.0)
    longest = int(np.diff(formula.offsets).max(initial=0))
    if longest < min(BASES):
        return (OFFSET + breaks) ** -POWER
    # A clause whose weights all underflowed to 0 would always flip the same variable.
    return np.maximum(BASES[min(longest, max(BASES))] ** -breaks, 1e-300)


@cached_kernel(splitmix, _nrt=False)
def _draw_flips(search: Search, run: TrialTable, weights: NDArray[np.float64], steps: int) -> None:
    for _ in range(steps):
        if not next_step(search, run):
            return
        start, end = draw_false_clause(search)
        if start == end:
            continue
        total = 0.0
        for index in range(start, end):
            total += weights[search.breaks[search.variables[index]]]
        left, choice = draw(search) * total, start
        for index in range(start, end - 1):
            left -= weights[search.breaks[search.variables[index]]]
            choice += left >= 0
        flip(search, search.variables[choice])
