from itertools import pairwise

import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.core.tracing import TraceRequest
from golden_model.errors import InputError
from golden_model.machines.paper.floating.gain import GainRule
from golden_model.machines.paper.floating.simulation import Simulation
from golden_model.machines.paper.trace import trace_trial
from golden_model.parameters import Parameters

DOUBLE = Parameters(precision="double")


def course(network, parameters, model="float", initial_phases=(), **controls):
    """The phases of all oscillators in every state, and the trace that they are from."""
    trace = trace_trial(
        TraceRequest(
            network,
            parameters,
            Controls(**controls),
            model,
            initial_phases=initial_phases,
            stop_at_target=False,
        )
    )
    return np.hstack([trace.phases, trace.lagrange_phases]), trace


def test_steps_match_the_authors_code(reference, gap):
    network, cases = reference
    for case in cases:
        states, _ = course(
            network, DOUBLE, initial_phases=case["phi_x"] + case["phi_lambda"], max_steps=10
        )
        for step in 1, 10:
            expected = case[f"phi_x_step{step}"] + case[f"phi_lambda_step{step}"]
            assert gap(states[step], expected) < 1e-9


def test_slopes_match_the_authors_code(reference):
    network, cases = reference
    for case in cases:
        phases = case["phi_x"] + case["phi_lambda"]
        simulation = Simulation(network, DOUBLE, Controls(trials=1), "float", initial_phases=phases)
        simulation.advance(1)
        expected = case["dphi_x"] + case["dphi_lambda"]
        assert simulation.batch.f1[:, 0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("gain", ["fixed", "adaptive"])
def test_single_precision_follows_double(network, gap, gain):
    single, double = (
        course(network, Parameters(precision=precision, gain=gain), max_steps=5)[0]
        for precision in ("single", "double")
    )
    assert gap(single[0], double[0]) == 0
    assert 0 < gap(single, double) < 1e-3


def test_lagrange_speed_freeze_and_shil_ramp(unsatisfiable, paper_step, gap):
    parameters = Parameters(precision="double", lagrange_speed=0.5, dt=0.1)
    states, _ = course(
        unsatisfiable, parameters, max_steps=8, freeze_step=3, shil_max=2, shil_start=2, shil_ramp=4
    )
    for step, shil in enumerate([0, 0, 0, 0.5, 1, 1.5, 2, 2]):
        expected, _ = paper_step(
            unsatisfiable, states[step], 0.1, speed=0.5 * (step < 3), shil=shil
        )
        assert gap(states[step + 1], expected) < 1e-8


def test_shil_without_a_ramp_is_switched_on(unsatisfiable, paper_step, gap):
    states, _ = course(unsatisfiable, DOUBLE, max_steps=2, shil_max=1, shil_start=1, shil_ramp=0)
    for step, shil in enumerate([0, 1]):
        expected, _ = paper_step(unsatisfiable, states[step], 0.15, shil=shil)
        assert gap(states[step + 1], expected) < 1e-8


def test_the_onn_descends_the_real_part_of_z_from_the_same_phases(network):
    _, onn = course(network, Parameters(precision="double", dt=0.02), "onn", max_steps=200)
    _, lagonn = course(network, DOUBLE, max_steps=1)
    energy = onn.z.real.sum(axis=1)
    assert (onn.phases[0] == lagonn.phases[0]).all()
    assert not onn.lagrange_phases.any()
    assert (np.diff(energy) < 0).all()


def test_quantized_rounds_the_initial_phases_and_each_step(unsatisfiable, paper_step, gap):
    def rounded(phases):
        return np.round(phases / (np.pi / 16)) * (np.pi / 16)

    parameters = Parameters(precision="double", n_states=32)
    states, _ = course(unsatisfiable, parameters, "quantized", max_steps=10)
    assert gap(states[0], rounded(course(unsatisfiable, DOUBLE, max_steps=1)[0][0])) < 1e-12
    for before, after in pairwise(states):
        assert gap(after, rounded(paper_step(unsatisfiable, before, 0.15)[0])) < 1e-12


def test_truncation_takes_the_state_below(network, paper_step, gap):
    state, parameters = np.pi / 16, Parameters(precision="double", n_states=32)
    phases = state * np.random.default_rng(0).integers(32, size=111)
    simulation = Simulation(
        network, parameters, Controls(trials=1), "truncated", initial_phases=phases
    )
    simulation.advance(1)
    moved = paper_step(network, phases, 0.15)[0] / state
    clear = np.abs(moved - moved.round()) > 1e-6
    assert gap(2 * np.pi * simulation.batch.phase[clear, 0], state * np.floor(moved[clear])) < 1e-12


def test_half_of_the_discrete_phases_read_true(network):
    phases = np.arange(16) * np.pi / 8
    _, trace = course(network, Parameters(n_states=16), "quantized", phases, max_steps=1)
    assert np.flatnonzero(trace.assignments[0, :16]).tolist() == [0, 1, 2, 3, 12, 13, 14, 15]


def test_adaptive_gain_scales_the_forces_of_false_clauses(unsatisfiable, paper_step, gap):
    parameters = Parameters(precision="double", gain="adaptive")
    states, trace = course(unsatisfiable, parameters, max_steps=300)
    rule, seen = GainRule(), set()
    counters = np.full(unsatisfiable.num_clauses, rule.start)
    for step, values in enumerate(trace.assignments[:-1]):
        gains = 2 ** np.floor(np.log2(0.75 + counters))
        expected, _ = paper_step(unsatisfiable, states[step], 0.15, gains=rule.scale * gains)
        assert gap(states[step + 1], expected) < 1e-7
        false = clause_is_false(unsatisfiable, values)
        counters = np.minimum(counters * (1 - rule.leak) + rule.rise * false, rule.cap)
        seen.update(gains)
    assert seen == {0.5, 1, 2, 4}


def clause_is_false(network, values):
    return np.array(
        [
            not any(values[abs(literal) - 1] == (literal > 0) for literal in clause)
            for clause in network.formula.clauses()
        ]
    )


def test_the_adaptive_solver_follows_the_papers_rule(unsatisfiable, paper_step, gap):
    tolerance, dt, rejected = 0.02, 0.6, 0
    parameters = Parameters(precision="double", tolerance=tolerance, dt=dt)
    states, trace = course(unsatisfiable, parameters, max_steps=15)
    for step in range(15):
        while True:
            expected, error = paper_step(unsatisfiable, states[step], dt)
            gamma = np.sqrt(dt * tolerance / error)
            taken, dt = dt, 0.9 * dt * gamma
            if gamma >= 1:
                break
            rejected += 1
        assert trace.cycles[step + 1] - trace.cycles[step] == pytest.approx(taken, rel=1e-5)
        assert gap(states[step + 1], expected) < 1e-5
    assert rejected > 0


def test_the_adaptive_solver_stays_finite_at_a_fixed_point(network):
    at_rest = np.zeros(network.num_variables + network.num_clauses)
    states, trace = course(network, Parameters(tolerance=0.1), "float", at_rest, max_steps=100)
    assert not states.any()
    assert np.isfinite(trace.cycles).all()


@pytest.mark.parametrize(
    ("parameters", "model", "phases", "message"),
    [
        (Parameters(tolerance=1e-6), "float", (), "tolerance below 0.0001 needs double precision"),
        (Parameters(), "float", [0] * 112, "at most 111 finite numbers"),
        (Parameters(), "float", [np.nan], "at most 111 finite numbers"),
    ],
)
def test_impossible_requests_are_refused(network, parameters, model, phases, message):
    with pytest.raises(InputError, match=message):
        Simulation(network, parameters, Controls(), model, initial_phases=phases)
