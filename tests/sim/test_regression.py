from collections import deque
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from boards.regression.cases import CASES
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.options import options_of
from golden_model.parameters import N_STATES, Parameters
from golden_model.rule import Rule
from rtl_gen.design import Design
from rtl_gen.emit.verilog import core_verilog
from sim.bench.script import Script
from sim.scenarios.basic import (
    SCENARIOS,
    ScenarioPlan,
    power_up,
    reprogram,
    reset_in_mid_run,
    stabilisers,
)
from sim.scenarios.corners import solutions_shown
from sim.scenarios.random_runs import random_runs
from sim.verification import verify_verilog

# `make regression` runs every scenario of every case in both simulators. Here are a few, each with
# the scenarios that do not apply to it.
NEED_ROWS = {"rows_past_the_last", "rows_with_flaws", "rows_of_no_formula"}
NEED_LOCKED = {"pause_and_jitter", "pauses_and_kicks", "forces_at_their_bounds", "long_memories"}
NEED_LOCKED |= NEED_ROWS
IN_VERILATOR = {
    "crossbar-adaptive-6": {"extreme_weights", *NEED_LOCKED},
    "locked-7": {"reprogram", "extreme_formulas", "every_place", "extreme_weights", *NEED_ROWS},
    "locked-folded-3": {"extreme_weights", "solutions_shown"},
    "coarse-weighted-folded": {"solutions_shown"},
    "axi4lite": set(),
    "serial": set(),
}

# A sweep of every value takes many steps, and a wave core many clocks for each.
ORDINARY = {name: case for name, case in CASES.items() if not name.endswith("every-value")}
QUICK = {name: case for name, case in ORDINARY.items() if case.machine != "waves"}
GROUPS = [
    pytest.param(group, marks=pytest.mark.long if group.startswith("waves") else ())
    for group in sorted({case.group for case in CASES.values()})
]


@pytest.mark.parametrize("name", IN_VERILATOR)
def test_the_rtl_agrees_with_the_model_in_every_corner(name):
    verification = CASES[name].verify("verilator")
    assert verification.mismatch is None
    ran = {outcome.name for outcome in verification.outcomes}
    skipped = {scenario.__name__ for scenario in CASES[name].scenarios} - ran
    assert skipped == IN_VERILATOR[name]


@pytest.mark.parametrize("simulator", ["verilator", "icarus"])
@pytest.mark.parametrize("name", ["waves-long-clause", "waves-crossbar-2-bit-taps"])
def test_a_wave_core_agrees_with_the_model(name, simulator):
    scenarios = (power_up, stabilisers, reset_in_mid_run, reprogram, solutions_shown)
    verification = replace(CASES[name], scenarios=scenarios).verify(simulator)
    assert verification.mismatch is None
    assert verification.bins["a frozen step"] and verification.bins["an absent literal"]


@pytest.mark.parametrize("name", [name for name, case in QUICK.items() if case.script is Script])
def test_the_rtl_agrees_with_the_model_and_is_never_undefined(name):
    case = replace(CASES[name], scenarios=(*SCENARIOS, random_runs))
    assert case.verify("icarus", runs=2).mismatch is None


@pytest.mark.parametrize("group", GROUPS)
def test_every_functional_bin_is_reached(group):
    left = [(case, case.script(case.design)) for case in ORDINARY.values() if case.group == group]
    missed = {name for _, script in left for name in script.bins}
    while missed and left:
        case, script = max(left, key=lambda each: len(missed & each[1].bins.keys()))
        left.remove((case, script))
        for scenario in case.scenarios:
            deque(scenario(script, case.plan()), maxlen=0)
        missed -= {name for name, hits in script.bins.items() if hits}
    assert missed == set()


def test_the_seed_alone_decides_the_random_runs():
    def traffic(seed):
        case = CASES["crossbar-256-states"]
        script, plan = Script(case.design), case.plan(seed, runs=2)
        return [vector.inputs for vector in random_runs(script, plan)]

    assert traffic(5) == traffic(5) != traffic(6)


@st.composite
def papers_parameters(draw):
    arch = draw(st.sampled_from(["folded", "hardwired", "crossbar"]))
    n_states = draw(st.sampled_from(N_STATES))
    return Parameters(
        arch=arch,
        n_states=n_states,
        interleave=1 if arch == "folded" else draw(st.integers(1, 8)),
        clause_modules=draw(st.sampled_from([1, 2, 16])),
        gain=draw(st.sampled_from(["adaptive", "fixed"])),
        gain_cap=draw(st.integers(1, 40)),
        gain_leak=draw(st.integers(1, 5)),
        tap_bits=draw(st.integers(2, 4)),
        table=draw(st.sampled_from(["triangle", "sine"])),
        amplitude=draw(st.none() | st.integers(1, 15)),
        step_size=draw(st.none() | st.floats(0.01, 30)),
        slew_limit=draw(st.none() | st.integers(1, n_states // 2 - 1)),
        lagrange_speed=draw(st.sampled_from([1, 0, 0.3, 2])),
    )


@st.composite
def locked_parameters(draw):
    numbers = {
        name: st.sampled_from(option.choices or range(option.low, option.high + 1))
        for name, option in options_of(Rule).items()
    }
    machine = {"lagrange": "locked", "rule": draw(st.fixed_dictionaries({}, optional=numbers))}
    if draw(st.booleans()):
        return Parameters(**machine, interleave=draw(st.integers(1, 8)))
    trials, slots = draw(st.integers(1, 12)), draw(st.integers(1, 5))
    columns = draw(st.sampled_from([each for each in (1, 2, 4) if each < max(2, slots)]))
    shape = {"interleave": trials, "clause_modules": slots, "row_variables": columns}
    return Parameters(**machine, arch="folded", **shape)


@pytest.mark.parametrize(("machine", "variables"), [(papers_parameters, 5), (locked_parameters, 9)])
@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(st.data())
def test_random_formulas_and_parameters(machine, variables, data):
    literals = st.integers(-variables, variables).filter(bool)
    clauses = data.draw(st.lists(st.lists(literals, max_size=variables), max_size=6))
    network = Network.from_formula(Formula.from_clauses(clauses))
    design = Design.of(data.draw(machine()), network)
    seed = data.draw(st.integers(0, 2**32 - 1))
    plan = ScenarioPlan(network, Controls(seed=seed, trials=2, max_steps=10), 500)
    assert verify_verilog(core_verilog(design), design, plan, "icarus").mismatch is None
