"""Each corner of the locked machine catches a fault that an ordinary run would never show."""

from dataclasses import replace

import pytest

from golden_model.errors import LagonnError
from rtl_gen.machines.locked.column import TrialColumn
from rtl_gen.machines.locked.datapath import Datapath
from rtl_gen.parts.arithmetic import symmetric
from sim.regression import CASES
from sim.scenarios import locked
from sim.scenarios.basic import power_up


def mismatch(name, scenario):
    return replace(CASES[name], scenarios=(power_up, scenario)).verify("icarus").mismatch


def test_a_force_accumulator_for_eight_clauses_overflows(monkeypatch):
    sound = TrialColumn.__init__
    monkeypatch.setattr(TrialColumn, "__init__", lambda *given: sound(*given[:-1], 8))
    assert "velocity of variable 1" in mismatch("locked-folded-long", locked.forces_at_their_bounds)


def test_a_hardwired_sum_that_is_a_bit_too_narrow_overflows(monkeypatch):
    monkeypatch.setattr(Datapath, "force_shape", lambda _, pushes: symmetric(63))
    assert "velocity" in mismatch("locked-one-sided", locked.forces_at_their_bounds)


def test_a_write_past_the_last_row_is_caught(plant):
    plant(r"(in_ram = formula_write) && .*;", r"\1;")
    with pytest.raises(LagonnError, match=r"rows\d* is written past its last word"):
        mismatch("locked-folded-3", locked.rows_past_the_last)


def test_a_count_of_groups_that_runs_past_the_capacity_is_caught(plant):
    plant(r"index3\w* != \d+'[db]\d+", "1'h1")
    with pytest.raises(LagonnError, match="column3_states is written past its last word"):
        mismatch("locked-folded-4-columns", locked.rows_of_no_formula)


# What a folded core does about words that are no formula, and the same without that.
GUARDS = {
    "0 rows are taken as 1": (locked.rows_with_flaws, r"formula_rows != \d+'d0", "1'b1"),
    "the final row ends its group": (locked.rows_with_flaws, r"is_final_at\d+ \? ~", "1'b0 ? ~"),
    "kind 3 is not empty": (locked.rows_with_flaws, r"(kind_at\d+) == 3'd2", r"\1 >> 1 == 1"),
    "nor does it go on": (locked.rows_with_flaws, r"entry\[2:0\] == 3'd1", "entry[0] && !entry[2]"),
    "groups stop at the last": (locked.rows_of_no_formula, r"group_at\d+ != \d+'d\d+", "1'b1"),
}


@pytest.mark.parametrize("guard", GUARDS)
def test_a_core_without_a_guard_is_caught(plant, guard):
    scenario, pattern, replacement = GUARDS[guard]
    plant(pattern, replacement)
    assert mismatch("locked-folded-4-columns", scenario).startswith(scenario.__name__)


@pytest.mark.parametrize("setting", ["pause", "jitter"])
def test_a_setting_that_loses_its_top_bit_is_caught(plant, setting):
    plant(rf"(assign request_{setting} = )(settings_{setting});", r"\1\2 << 1 >> 1;")
    assert "velocity" in mismatch("fine-weighted-4", locked.pauses_and_kicks)
