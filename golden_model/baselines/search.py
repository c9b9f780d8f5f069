"""An assignment and its bookkeeping, which a flip updates in the clauses that it touches."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.network import ABSENT, Network
from golden_model.splitmix import trial_stream, uniform
from golden_model.trials import Trials

Indices = NDArray[np.int32]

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
    """Literal 2i is variable i, and 2i + 1 its negation."""

    # The formula. Literal k is in the clauses `occurrences[starts[k]:starts[k + 1]]`.
    variables: Indices
    starts: NDArray[np.int64]
    occurrences: Indices
    # Per variable: its value, and how many clauses a flip would make false and true.
    value: NDArray[np.bool_]
    breaks: Indices
    makes: Indices
    # Per clause. With one true literal, the XOR of their variables is that variable.
    true_literals: Indices
    true_xor: Indices
    # The first `tally.cost` entries are the false clauses, and `place` finds a clause among them.
    false_clauses: Indices
    place: Indices
    tally: NDArray[np.void]


class Run(NamedTuple):
    """The trials to run, and one row of results for each."""

    seed: int
    first_trial: int
    max_steps: int
    target_cost: int
    steps: NDArray[np.int64]
    best_cost: Indices
    best_assignment: NDArray[np.bool_]


Kernel = Callable[[Search, Run, float, int], None]
"""Takes a solver's one setting, and makes at most the given number of steps."""


def run_search(kernel: Kernel, network: Network, controls: Controls, setting: float) -> Trials:
    search, run = prepare(network, controls)
    while search.tally["trial"][0] < controls.trials:
        kernel(search, run, setting, _STEPS_PER_CALL)
    return Trials(run.steps, run.best_cost <= run.target_cost, run.best_cost, run.best_assignment)


def prepare(network: Network, controls: Controls) -> tuple[Search, Run]:
    clauses, ports = np.nonzero(network.variables != ABSENT)
    literals = (2 * network.variables + network.negated)[clauses, ports]
    counts = np.bincount(literals, minlength=2 * network.num_variables)
    tally = np.zeros(1, _TALLY)
    tally["step"] = -1
    search = Search(
        variables=np.ascontiguousarray(network.variables, np.int32),
        starts=np.concatenate(([0], np.cumsum(counts)), dtype=np.int64),
        occurrences=clauses[np.argsort(literals, kind="stable")].astype(np.int32),
        value=np.zeros(network.num_variables, bool),
        breaks=np.zeros(network.num_variables, np.int32),
        makes=np.zeros(network.num_variables, np.int32),
        true_literals=np.zeros(network.num_clauses, np.int32),
        true_xor=np.zeros(network.num_clauses, np.int32),
        false_clauses=np.zeros(network.num_clauses, np.int32),
        place=np.zeros(network.num_clauses, np.int32),
        tally=tally,
    )
    run = Run(
        seed=controls.seed,
        first_trial=controls.first_trial,
        max_steps=controls.max_steps,
        target_cost=controls.target_cost,
        steps=np.zeros(controls.trials, np.int64),
        best_cost=np.full(controls.trials, np.iinfo(np.int32).max, np.int32),
        best_assignment=np.zeros((controls.trials, network.num_variables), bool),
    )
    return search, run


@inlined
def next_step(search: Search, run: Run) -> bool:
    """Record the present state and count one more step, in a new trial if this one has ended.

    Returns False once all trials have. Otherwise `tally.step` is that of the state to be made.
    """
    tally = search.tally[0]
    while tally.trial < len(run.steps):
        if tally.step < 0:
            tally.stream = trial_stream(run.seed, run.first_trial + tally.trial)
            tally.step = tally.draws = 0
            randomize(search)
        if tally.cost < run.best_cost[tally.trial]:
            run.best_cost[tally.trial] = tally.cost
            for variable in range(len(search.value)):
                run.best_assignment[tally.trial, variable] = search.value[variable]
        if tally.cost > run.target_cost and tally.step < run.max_steps:
            tally.step += 1
            return True
        run.steps[tally.trial] = tally.step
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
def randomize(search: Search) -> None:
    """Start from no true literal at all, and give each variable a random value."""
    search.tally[0].cost = 0
    for variable in range(len(search.value)):
        search.breaks[variable] = search.makes[variable] = 0
    for clause in range(len(search.variables)):
        search.true_literals[clause] = search.true_xor[clause] = 0
        _list_as_false(search, clause)
    for variable in range(len(search.value)):
        search.value[variable] = draw(search) < 0.5
        _add_true_literal(search, variable)


@inlined
def flip(search: Search, variable: int) -> None:
    literal = _true_literal(search, variable)
    for occurrence in range(search.starts[literal], search.starts[literal + 1]):
        clause = search.occurrences[occurrence]
        search.true_literals[clause] -= 1
        search.true_xor[clause] ^= variable
        if search.true_literals[clause] == 1:
            search.breaks[search.true_xor[clause]] += 1
        elif search.true_literals[clause] == 0:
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
        if search.true_literals[clause] == 1:
            search.breaks[search.true_xor[clause]] -= 1
        elif search.true_literals[clause] == 0:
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
    for port in range(3):
        if search.variables[clause, port] != ABSENT:
            search.makes[search.variables[clause, port]] += change
