"""An assignment and its bookkeeping, which a flip updates in the clauses that it touches."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.kernels.checkpoints import checkpoint
from golden_model.kernels.splitmix import trial_stream, uniform
from golden_model.trials import Trials

Counts = NDArray[np.int32]
Indices = NDArray[np.uint32]
"""Numba tests every signed index for being negative."""

inlined = register_jitable(forceinline=True, _nrt=False)
"""A call that copies a Search and counts references to its arrays costs more than a flip."""

_STEPS_PER_CALL = 200_000  # then Python can act on Ctrl-C

_TALLY = np.dtype(
    [
        ("trial", np.int64),  # the row in the results
        ("step", np.int64),  # -1 until the trial has an assignment
        ("cost", np.int64),
        ("stream", np.uint64),
        ("draws", np.int64),
    ]
)


class Search(NamedTuple):
    """A formula, and a search's state in it. Literal 2i is variable i, and 2i + 1 its negation."""

    # The formula. Clause m has the variables `variables[offsets[m]:offsets[m + 1]]`, and
    # literal k is in the clauses `occurrences[starts[k]:starts[k + 1]]`.
    offsets: Indices
    variables: Indices
    starts: Indices
    occurrences: Indices
    # Per variable: its value, and how many clauses a flip would make false and true.
    # `breaks` has room for any XOR of variables, so that adding 0 can take the place of a branch.
    value: NDArray[np.bool_]
    breaks: Counts
    makes: Counts
    # Per clause. With one true literal, the XOR of their variables is that variable.
    true_literals: Counts
    true_xor: Indices
    # The first `tally.cost` entries are the false clauses, and `place` finds a clause among them.
    false_clauses: Indices
    place: Indices
    tally: NDArray[np.void]


class TrialTable(NamedTuple):
    """The trials to run, and one row of results for each."""

    seed: int
    first_trial: int
    max_steps: int
    target_cost: int
    true_share: float  # the chance that a variable starts TRUE
    steps: NDArray[np.int64]
    best_cost: Counts
    best_assignment: NDArray[np.bool_]


Kernel = Callable[[Search, TrialTable, Any, int], None]
"""Takes a solver's one setting, and makes at most the given number of steps."""


def run_search(kernel: Kernel, formula: Formula, controls: Controls, setting: Any) -> Trials:
    """Run a local search's trials. No clause may name a variable twice, as in `Network.unsplit`."""
    search, run = prepare(formula, controls)
    effort = 1 + formula.num_variables // 500  # a step may scan or copy every variable
    while search.tally["trial"][0] < controls.trials:
        kernel(search, run, setting, max(1, _STEPS_PER_CALL // effort))
        checkpoint(run.steps, run.best_cost, run.best_assignment)
    return Trials(run.steps, run.best_cost <= run.target_cost, run.best_cost, run.best_assignment)


def prepare(formula: Formula, controls: Controls) -> tuple[Search, TrialTable]:
    clauses = np.repeat(np.arange(formula.num_clauses), np.diff(formula.offsets))
    # Negated literals first, as in the network. WalkSAT's trials of a seed depend on the order.
    signed = formula.literals[np.lexsort((formula.literals > 0, clauses))]
    literals = 2 * (np.abs(signed) - 1) + (signed < 0)
    counts = np.bincount(literals, minlength=2 * formula.num_variables)
    tally = np.zeros(1, _TALLY)
    tally["step"] = -1
    search = Search(
        offsets=formula.offsets.astype(np.uint32),
        variables=(literals // 2).astype(np.uint32),
        starts=np.concatenate(([0], np.cumsum(counts))).astype(np.uint32),
        occurrences=clauses[np.argsort(literals, kind="stable")].astype(np.uint32),
        value=np.zeros(formula.num_variables, bool),
        breaks=np.zeros(1 << formula.num_variables.bit_length(), np.int32),
        makes=np.zeros(formula.num_variables, np.int32),
        true_literals=np.zeros(formula.num_clauses, np.int32),
        true_xor=np.zeros(formula.num_clauses, np.uint32),
        false_clauses=np.zeros(formula.num_clauses, np.uint32),
        place=np.zeros(formula.num_clauses, np.uint32),
        tally=tally,
    )
    run = TrialTable(
        seed=controls.seed,
        first_trial=controls.first_trial,
        max_steps=controls.max_steps,
        target_cost=controls.target_cost,
        true_share=0.5,
        steps=np.zeros(controls.trials, np.int64),
        best_cost=np.full(controls.trials, np.iinfo(np.int32).max, np.int32),
        best_assignment=np.zeros((controls.trials, formula.num_variables), bool),
    )
    return search, run


@inlined
def next_step(search: Search, run: TrialTable) -> bool:
    """Record the present state and count one more step, in a new trial if this one has ended.

    Returns False once all trials have. Otherwise `tally.step` is that of the state to be made.
    """
    tally = search.tally[0]
    while tally.trial < len(run.steps):
        if tally.step < 0:
            tally.stream = trial_stream(run.seed, run.first_trial + tally.trial)
            tally.step = tally.draws = 0
            randomize(search, run.true_share)
        if tally.cost < run.best_cost[tally.trial]:
            run.best_cost[tally.trial] = tally.cost
            for variable in range(len(search.value)):
                run.best_assignment[tally.trial, variable] = search.value[variable]
        run.steps[tally.trial] = tally.step
        if tally.cost > run.target_cost and tally.step < run.max_steps:
            tally.step += 1
            return True
        tally.trial += 1
        tally.step = -1
    return False


@inlined
def draw(search: Search) -> float:
    """The trial's next random number in [0, 1)."""
    tally = search.tally[0]
    tally.draws += 1
    return uniform(tally.stream, tally.draws)


@inlined
def draw_false_clause(search: Search) -> tuple[int, int]:
    """Where the variables of a random false clause start and end."""
    clause = search.false_clauses[int(draw(search) * search.tally[0].cost)]
    return search.offsets[clause], search.offsets[clause + 1]


@inlined
def randomize(search: Search, true_share: float) -> None:
    """Start from no true literal at all, and give each variable a random value."""
    search.tally[0].cost = 0
    for variable in range(len(search.value)):
        search.breaks[variable] = search.makes[variable] = 0
    for clause in range(len(search.place)):
        search.true_literals[clause] = search.true_xor[clause] = 0
        _list_as_false(search, clause)
    for variable in range(len(search.value)):
        search.value[variable] = draw(search) < true_share
        _add_true_literal(search, variable)


@inlined
def flip(search: Search, variable: int) -> None:
    literal = _true_literal(search, variable)
    for occurrence in range(search.starts[literal], search.starts[literal + 1]):
        clause = search.occurrences[occurrence]
        search.true_literals[clause] -= 1
        search.true_xor[clause] ^= variable
        search.breaks[search.true_xor[clause]] += search.true_literals[clause] == 1
        if search.true_literals[clause] == 0:
            search.breaks[variable] -= 1
            _list_as_false(search, clause)
    search.value[variable] = not search.value[variable]
    _add_true_literal(search, variable)


@inlined
def _true_literal(search: Search, variable: int) -> int:
    return 2 * variable + (not search.value[variable])


@inlined
def _add_true_literal(search: Search, variable: int) -> None:
    literal = _true_literal(search, variable)
    for occurrence in range(search.starts[literal], search.starts[literal + 1]):
        clause = search.occurrences[occurrence]
        search.breaks[search.true_xor[clause]] -= search.true_literals[clause] == 1
        if search.true_literals[clause] == 0:
            search.breaks[variable] += 1
            _list_as_true(search, clause)
        search.true_literals[clause] += 1
        search.true_xor[clause] ^= variable


@inlined
def _list_as_false(search: Search, clause: int) -> None:
    tally = search.tally[0]
    search.false_clauses[tally.cost] = clause
    search.place[clause] = tally.cost
    tally.cost += 1
    _count_makes(search, clause, 1)


@inlined
def _list_as_true(search: Search, clause: int) -> None:
    tally = search.tally[0]
    tally.cost -= 1
    last = search.false_clauses[tally.cost]
    search.false_clauses[search.place[clause]] = last
    search.place[last] = search.place[clause]
    _count_makes(search, clause, -1)


@inlined
def _count_makes(search: Search, clause: int, change: int) -> None:
    for index in range(search.offsets[clause], search.offsets[clause + 1]):
        search.makes[search.variables[index]] += change
