"""Each corner catches a plausible fault that an ordinary run would never show."""

import re
from dataclasses import replace

import pytest

from rtl_gen.control.register_file import RegisterFile
from rtl_gen.control.registers import FORMULA_BASE
from rtl_gen.machines.paper import folded, section, summer
from sim.regression import CASES
from sim.scenarios import corners
from sim.scenarios.basic import power_up, solve
from sim.verification import verify_verilog

FAULTS = [
    (corners.register_map, r"(settings_seed <= .*)write_data", r"\1write_data[30:0]"),
    (corners.stray_addresses, r"in_map = address\[19:6\]", "in_map = (address[19:6] & ~2048)"),
    (corners.writes_while_busy, r"storing( && .*ADDRESS_MAX_STEPS)", r"write\1"),
    (corners.writes_at_each_stage, r"(starting = start && )!progress_busy", r"\1!running"),
    (corners.reads_after_a_start, r"(stale_in_group2 =\s+)progress_stale", r"\g<1>1'b0"),
    (corners.extreme_settings, r"level_age >= ", "level_age == "),
    (corners.interruptions, r"summed_d3 <= 1'b0;(?=\n {6}\w)", "summed_d3 <= summed_d2;"),
    (corners.single_bits, r"settings_trials == 32'd0", "settings_trials[30:0] == 0"),
    (corners.long_runs, r"progress_clocks \+ ", "progress_clocks[46:0] + "),
    (
        corners.long_runs,
        r"request_step == settings_max_steps",
        "request_step[30:0] == settings_max_steps[30:0]",
    ),
]


@pytest.mark.parametrize(("scenario", "pattern", "replacement"), FAULTS)
def test_a_planted_fault_is_caught(scenario, pattern, replacement):
    case = CASES["folded"]
    verilog, count = re.subn(pattern, replacement, case.verilog())
    assert count == 1
    scenarios = power_up, scenario
    verification = verify_verilog(verilog, case.design, case.plan(), "icarus", scenarios=scenarios)
    assert verification.mismatch.startswith(scenario.__name__)


def test_sums_that_are_a_bit_too_narrow_overflow(monkeypatch):
    bound = section.accumulator_bound
    for module in (section, folded):
        monkeypatch.setattr(module, "accumulator_bound", lambda design: bound(design) // 2)
    case = replace(CASES["folded-adaptive-4"], scenarios=(power_up, corners.extreme_formulas))
    assert "variable phase" in case.verify("icarus").mismatch


@pytest.mark.parametrize("name", ["hardwired-crowded", "crossbar-crowded"])
def test_a_summer_that_loses_its_top_bit_overflows(monkeypatch, name):
    sound = summer.limited
    monkeypatch.setattr(
        summer, "limited", lambda m, total, *scale: sound(m, total[:-1].as_signed(), *scale)
    )
    case = replace(CASES[name], scenarios=(power_up, solve))
    assert "variable phase" in case.verify("icarus").mismatch


@pytest.mark.parametrize("name", ["crossbar-256-states", "folded", "locked-folded-3"])
def test_a_formula_window_that_is_too_long_is_caught(monkeypatch, name):
    sound = RegisterFile._in_window
    monkeypatch.setattr(
        RegisterFile,
        "_in_window",
        lambda self, base, words: sound(self, base, words + 2 * (base == FORMULA_BASE)),
    )
    case = replace(CASES[name], scenarios=(power_up, corners.stray_addresses))
    assert case.verify("icarus").mismatch.startswith("stray_addresses")
