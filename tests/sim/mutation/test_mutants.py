from collections import Counter
from dataclasses import replace

import pytest

from boards.toolchain import find_tool
from golden_model.errors import LagonnError
from rtl_gen.machines.paper import synapse
from sim.mutation.mutants import mutate
from sim.regression import CASES
from sim.scenarios.basic import power_up, solve


def test_weaker_scenarios_let_more_through_and_none_of_those_is_proved_equivalent(monkeypatch):
    monkeypatch.setattr("sim.mutation.equivalence._SECONDS", 1)
    case = CASES["locked-2"]
    strong = mutate(case, find_tool("yosys"), ["test"])
    weak = mutate(replace(case, scenarios=(power_up, solve)), find_tool("yosys"), ["test"])
    fates = Counter((one.fate, other.fate) for one, other in zip(strong, weak, strict=True))
    assert fates["survived", "survived"] <= 3 < fates["caught", "survived"]
    assert fates["caught", "equivalent"] == 0 < fates["equivalent", "equivalent"]
    assert {"controller", "registers", "cost_checker", "core"} <= {each.module for each in strong}


def test_a_second_draw_plants_other_faults_even_from_the_same_seed(monkeypatch):
    monkeypatch.setattr("sim.mutation.mutants.proved_equivalent", lambda *_: set())
    case = replace(CASES["locked-2"], scenarios=(power_up, solve))
    mutants = mutate(case, find_tool("yosys"), ["test", "test"])
    first, second = ([each.fault for each in mutants if each.draw == draw] for draw in (1, 2))
    assert len(first) == 63 and len(second) > 30 and first[: len(second)] != second


def test_a_core_that_fails_unmutated_catches_nothing(monkeypatch):
    monkeypatch.setitem(synapse.TERM_SIGNS, "y", 1)
    with pytest.raises(LagonnError, match="fails with no fault planted"):
        mutate(replace(CASES["folded"], scenarios=(power_up, solve)), find_tool("yosys"), ["test"])
