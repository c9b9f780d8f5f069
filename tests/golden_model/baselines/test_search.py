from itertools import product

import numpy as np
import pytest

from golden_model.baselines import search
from golden_model.baselines.solvers import _walk
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.models import load_model
from golden_model.parameters import Parameters

PARAMETERS = Parameters(noise=2)
NETWORK = Network.from_formula(random_formula(20, 91, seed=1, satisfiable=True))


@pytest.fixture(params=["sasat", "walksat", "gnsat", "probsat"])
def run(request):
    return lambda network, **controls: load_model(request.param)(
        network, PARAMETERS, Controls(**controls)
    )


def test_the_bookkeeping_equals_a_recount_after_every_flip():
    clauses = [*random_formula(8, 50, seed=3).clauses(), [1], [-1, 2], [-2], [], [3, -4, 5, 6, -7]]
    formula = Formula.from_clauses(clauses)
    state, run = search.prepare(formula, Controls(trials=5, max_steps=20))
    for _ in range(100):
        _walk(state, run, 0.5, 1)
        false = false_clauses(clauses, state.value)
        assert sorted(state.false_clauses[: state.tally["cost"][0]]) == sorted(false)
        for variable, flipped in enumerate(state.value ^ np.eye(8, dtype=bool)):
            then = false_clauses(clauses, flipped)
            assert state.breaks[variable] == len(then - false)
            assert state.makes[variable] == len(false - then)


def false_clauses(clauses, values):
    return {
        index
        for index, clause in enumerate(clauses)
        if not any(values[abs(literal) - 1] == (literal > 0) for literal in clause)
    }


def test_solutions_satisfy_the_formula(run):
    trials = run(NETWORK, trials=20, max_steps=100_000)
    assert trials.solved.all()
    assert not any(map(NETWORK.formula.cost, trials.best_assignment))
    assert trials.cycles is None


def test_long_clauses_are_searched_whole(run):
    # Each clause forbids one assignment of six variables, and only all-FALSE is left.
    clauses = [signs * np.arange(1, 7) for signs in np.array(list(product([1, -1], repeat=6)))]
    network = Network.from_formula(Formula.from_clauses(clauses[1:]))
    trials = run(network, trials=20, max_steps=5000)
    assert trials.solved.all()
    assert trials.best_assignment.tolist() == [[False] * 6] * 20


def test_a_failed_trial_keeps_its_best_assignment(run):
    trials = run(NETWORK, trials=50, max_steps=10)
    assert trials.best_cost.tolist() == list(map(NETWORK.formula.cost, trials.best_assignment))
    assert set(trials.steps[~trials.solved]) == {10}


def test_a_trial_depends_neither_on_earlier_ones_nor_on_pauses(run, monkeypatch):
    whole = run(NETWORK, seed=7, trials=12, max_steps=300)
    monkeypatch.setattr(search, "_STEPS_PER_CALL", 7)
    part = run(NETWORK, seed=7, first_trial=5, trials=7, max_steps=300)
    assert (part.steps == whole.steps[5:]).all()
    assert (part.best_assignment == whole.best_assignment[5:]).all()


def test_no_clauses_an_empty_clause_and_a_target_cost(run):
    def outcome(clauses, target_cost=0):
        network = Network.from_formula(Formula.from_clauses(clauses))
        trials = run(network, trials=9, max_steps=5, target_cost=target_cost)
        return set(zip(trials.steps, trials.best_cost, trials.solved, strict=True))

    assert outcome([]) == {(0, 0, True)}
    assert outcome([[]]) == {(5, 1, False)}
    assert outcome([[1], [-1]], target_cost=1) == {(0, 1, True)}
