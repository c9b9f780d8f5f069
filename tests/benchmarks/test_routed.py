import json
import shutil

import pytest

from benchmarks import routed
from boards.gateware.bridge import bridged_verilog
from boards.gateware.uart import bit_rate
from lagonn_hw import Network, Parameters, read_cnf
from rtl_gen.design import Design


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A build's folder with today's Verilog and a released report, and an empty routed.json."""
    monkeypatch.setattr(routed, "DATA", tmp_path / "routed.json")
    routed.DATA.write_text("{}")
    formula, folder = tmp_path / "tiny.cnf", tmp_path / "mine"
    formula.write_text("p cnf 2 1\n1 -2 0\n")
    folder.mkdir()
    report = json.loads((routed.ROOT / "tests/releases/0.3.0/report.json").read_text())
    (folder / "report.json").write_text(json.dumps(report | {"read_back": {"checked": ["LUTs"]}}))
    design = Design.of(Parameters(n_states=16), Network.from_formula(read_cnf(formula)), "solver")
    (folder / "solver.v").write_text(bridged_verilog(design, bit_rate(12e6, 1_000_000))[0])
    (tmp_path / "mine.cmd").write_text(f"{formula} --board icebreaker --n-states 16 --name solver")
    (tmp_path / "mine.time").write_text("80.5 9.5\n")
    monkeypatch.setattr(routed, "tool_versions", lambda _: {})
    return folder


def test_a_recorded_design_is_current_until_its_verilog_changes(folder, tmp_path):
    routed.record([folder])
    design = routed.designs()["mine"]
    assert (design["formula"], design["routed"]["processor_minutes"]) == ("tiny.cnf", 1.5)
    assert str(tmp_path) not in routed.DATA.read_text()
    assert routed.state_of(design, tmp_path) == "current"
    changed = design | {"flags": design["flags"] + " --slew-limit 1"}
    assert routed.state_of(changed, tmp_path) == "outdated"


def test_a_bitstream_that_was_not_read_back_is_not_recorded(folder):
    shutil.copy(routed.ROOT / "tests/releases/0.3.0/report.json", folder)
    routed.record([folder])
    assert routed.designs() == {}


def test_two_formulas_of_one_name_are_refused(folder, tmp_path):
    (folder / "tiny.cnf").write_text("p cnf 2 1\n1 2 0\n")
    with pytest.raises(SystemExit, match=r"2 different formulas named tiny\.cnf"):
        routed.formula_path({"formula": "tiny.cnf"}, tmp_path)
