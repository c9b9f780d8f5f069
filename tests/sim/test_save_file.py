import re

import pytest

from lagonn_hw.cli import main

FORMULA = "p cnf 3 2\n1 -2 3 0\n-1 2 0\n"
WAVE_CLAUSE = ["X", "Y", "Z", "Lagrange phase", "Lagrange oscillator", "Lagrange delay"]
WAVE_CLAUSE += ["X, delayed by Lagrange", "Z, delayed by Lagrange", "delay by Z", "Y, delayed by Z"]
WAVE_CLAUSE += [f"force on {port}" for port in "XYZ"]
OSCILLATORS, COST = ["reference", "x1", "x2", "x3"], ["cost", "busy", "solved", "clk"]


def saved(tmp_path, name, *flags):
    (tmp_path / "f.cnf").write_text(FORMULA)
    assert main(["verify", str(tmp_path / "f.cnf"), "--waves", str(tmp_path / name), *flags]) == 0
    return (tmp_path / f"{name.removesuffix('.vcd')}.gtkw").read_text()


@pytest.mark.parametrize("simulator", ["icarus", "verilator"])
def test_the_wires_of_a_wave_core_are_named_and_in_order(tmp_path, simulator):
    text = saved(tmp_path, "w.vcd", "--signals", "waves", "--name", "mine", "--sim", simulator)
    traces = dict(re.findall(r"(?m)^\+\{(.*)\} (.*)", text))
    assert list(traces) == [*OSCILLATORS, *WAVE_CLAUSE, *COST]
    assert traces["x1"] == "(2)mine.waves[2:0]"
    assert traces["Y, delayed by Z"] == "mine.engine.c1.delayed_y"
    assert f'[dumpfile] "{tmp_path / "w.vcd"}"' in text


def test_a_folded_core_has_only_its_cost_and_a_line_break_stays_out_of_the_file(tmp_path):
    text = saved(tmp_path, "a\n[size] 1 1", "--arch", "folded", "--sim", "icarus")
    assert re.findall(r"(?m)^\+\{(.*)\}", text) == COST
    assert "[size] 1 1" not in text
