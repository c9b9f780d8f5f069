import math

import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.core.tracing import TraceRequest
from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.machines.paper.floating.simulation import (
    Simulation,
    run_float,
    run_onn,
    run_quantized,
)
from golden_model.machines.paper.kernel import run_paper
from golden_model.machines.paper.seeding import LAGRANGE_STREAM, initial_phases
from golden_model.machines.paper.trace import trace_trial
from golden_model.parameters import Parameters
from golden_model.statistics import tts

MODELS = [run_float, run_quantized, run_onn]


@pytest.mark.parametrize("run", MODELS)
def test_costs_are_those_of_the_assignments(network, run):
    trials = run(network, Parameters(), Controls(trials=40, max_steps=60))
    assert trials.best_cost.tolist() == list(map(network.formula.cost, trials.best_assignment))
    assert (trials.solved == (trials.best_cost == 0)).all()
    assert 0 < trials.solved.sum() < 40
    assert trials.steps[~trials.solved].max() == 60
    assert (trials.cycles == 0.15 * trials.steps).all()


@pytest.mark.parametrize(
    "parameters",
    [Parameters(), Parameters(gain="adaptive", tolerance=0.5)],
    ids=["fixed", "adaptive"],
)
def test_a_trial_does_not_depend_on_its_neighbours(network, parameters):
    controls = {"seed": 5, "max_steps": 120, "freeze_step": 90, "shil_max": 1, "shil_ramp": 100}
    together = run_float(network, parameters, Controls(trials=30, **controls))
    assert len(set(together.steps)) > 10
    for trial in range(30):
        alone = run_float(network, parameters, Controls(first_trial=trial, trials=1, **controls))
        assert (alone.steps[0], alone.cycles[0]) == (together.steps[trial], together.cycles[trial])
        assert (alone.best_assignment[0] == together.best_assignment[trial]).all()


def test_a_trial_stops_at_the_target_cost(unsatisfiable):
    reachable, unreachable = (
        run_float(unsatisfiable, Parameters(), Controls(max_steps=300, target_cost=target))
        for target in (1, 0)
    )
    assert reachable.solved.all()
    assert reachable.steps.max() < 300
    assert not unreachable.solved.any()
    assert (unreachable.best_assignment == reachable.best_assignment).all()


@pytest.mark.parametrize("run", MODELS)
def test_no_clauses_and_an_empty_clause(run):
    def outcome(clauses):
        network = Network.from_formula(Formula.from_clauses(clauses))
        trials = run(network, Parameters(tolerance=1), Controls(trials=20, max_steps=5))
        return set(zip(trials.steps, trials.best_cost, strict=True))

    assert outcome([]) == {(0, 0)}
    assert {cost for _, cost in outcome([[]])} == {1}


@pytest.mark.parametrize(("model", "dt"), [("float", 0.15), ("onn", 0.05)])
def test_a_trial_ends_at_a_fixed_point_that_it_would_never_leave(model, dt):
    network = Network.from_formula(random_formula(20, 91, seed=0, satisfiable=True))
    controls = Controls(max_steps=4000)
    ended = run_float(network, Parameters(dt=dt), controls, model)
    endless = Simulation(network, Parameters(dt=dt), controls, model, stop_at_target=False)
    while endless.advance(controls.max_steps):
        pass
    assert np.sum(~ended.solved & (ended.steps < 2000)) >= 3
    assert (ended.best_cost == endless.outcomes.best_cost).all()


@pytest.mark.parametrize(
    ("parameters", "controls", "steps"),
    [
        ({}, {}, 1),
        ({}, {"shil_max": 1, "shil_start": 20, "shil_ramp": 30}, 51),
        # The counter of the false clause takes 51 steps to its last threshold.
        ({"gain": "adaptive"}, {}, 52),
    ],
)
def test_rest_does_not_count_while_the_equations_still_change(parameters, controls, steps):
    network = Network.from_formula(Formula.from_clauses([[1, 2, 3], [-1, -2, -3]]))
    simulation = Simulation(
        network,
        Parameters(**parameters),
        Controls(trials=1, **controls),
        "float",
        initial_phases=[0] * 5,
    )
    assert not simulation.advance(100)
    assert simulation.outcomes.steps.tolist() == [steps]


def test_the_mean_does_not_depend_on_the_step_limit(shared):
    files = [shared / f"satlib/uf20/uf20-0{number}.cnf" for number in range(1, 21)]
    networks = [Network.from_formula(read_cnf(file)) for file in files]

    def mean_steps(limit):
        runs = (run_float(each, Parameters(), Controls(max_steps=limit)) for each in networks)
        return np.median(list(map(tts.mean_steps_to_solution, runs)))

    assert 1 / 1.3 < mean_steps(50_000) / mean_steps(1000) < 1.3


@pytest.mark.parametrize("run", MODELS)
@pytest.mark.parametrize("n_states", [16, 1024])
def test_trials_can_start_where_the_digital_ones_do(network, run, n_states):
    # Every state meets this target, so the assignments are the initial ones.
    controls = Controls(seed=9, first_trial=4, trials=20, target_cost=network.num_clauses)
    parameters = Parameters(n_states=n_states, start_phases="digital")
    digital = run_paper(network, Parameters(n_states=n_states), controls).best_assignment
    assert (run(network, parameters, controls).best_assignment == digital).all()
    assert (run_paper(network, parameters, controls).best_assignment == digital).all()
    assert (run(network, Parameters(), controls).best_assignment != digital).any()


def test_the_lagrange_phases_start_where_the_digital_ones_do(network):
    controls = Controls(seed=9, first_trial=4)
    course = trace_trial(TraceRequest(network, Parameters(start_phases="digital"), controls))
    states = initial_phases(9, 4, LAGRANGE_STREAM, network.num_clauses, 6)
    assert (np.round(course.lagrange_phases[0] / math.tau * 64) % 64 == states).all()


def test_adaptive_gain_is_quicker_at_100_variables():
    def mean_steps(gain, seed):
        network = Network.from_formula(random_formula(100, 430, seed, satisfiable=True))
        trials = run_float(network, Parameters(gain=gain), Controls(trials=8, max_steps=3000))
        return tts.mean_steps_to_solution(trials)

    fixed, adaptive = (
        np.median([mean_steps(gain, seed) for seed in range(7)]) for gain in ("fixed", "adaptive")
    )
    assert adaptive < fixed / 2


@pytest.mark.parametrize(("size", "max_steps"), [(20, 300), (50, 1000)])
def test_time_to_solution_is_within_a_factor_of_two_of_the_papers_fit(shared, size, max_steps):
    files = (shared / f"satlib/uf{size}/uf{size}-0{number}.cnf" for number in range(1, 21))
    controls = Controls(trials=100, max_steps=max_steps)
    runs = [run_float(Network.from_formula(read_cnf(f)), Parameters(), controls) for f in files]
    cycles = 0.15 * np.median([time.value for time in tts.cross_fit(runs, max_steps).times])
    assert 0.5 < cycles / math.exp(0.056 * size + 2.43) < 2
