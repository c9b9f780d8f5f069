"""Synthesised netlists, on models of their cells, against the golden model at every port."""

import os
import re
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from boards.catalog.boards import ECP5, ICE40, ICE40_ULTRAPLUS
from boards.flow.synthesis import synthesise
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters
from rtl_gen.design import Design
from rtl_gen.emit.verilog import core_verilog
from rtl_gen.machines import ENGINES
from sim.scenarios.basic import ScenarioPlan, power_up, reprogram, reset_in_mid_run, solve
from sim.verification import verify_verilog

cell_models = runpy.run_path(str(Path(__file__).parent.with_name("cell_models.py")))["cell_models"]

FAMILIES = {"ecp5": ECP5, "ice40": ICE40, "ultraplus": ICE40_ULTRAPLUS}
CLAUSES = [[1, 2, 3], [-1, 2], [-2, 4, 3], [-3, -4], [1, -2, -3], [-1, -4, 3], [4, 2], [1, -4]]

# A folded core has room for far more than the formula, so that Yosys picks block RAM.
SIZES = {
    "hardwired": {},
    "crossbar": {"interleave": 5},
    "folded": {"variables": 300, "clauses": 600},
}
RAM_CELLS = {"ecp5": {"DP16KD", "TRELLIS_DPR16X4"}, "ice40": {"SB_RAM40_4K"}}
RAM_CELLS["ultraplus"] = {"SB_RAM40_4K", "SB_SPRAM256KA"}

NETLISTS = [(*engine, family) for engine in ENGINES for family in ("ecp5", "ice40")]
NETLISTS += [("locked", "folded", "ultraplus")]
QUICK = [("free", "hardwired", "ecp5"), ("locked", "hardwired", "ice40")]
QUICK += [("locked", "folded", "ecp5"), ("free", "folded", "ice40")]


@pytest.mark.parametrize(
    ("lagrange", "arch", "name"), NETLISTS if os.environ.get("LAGONN_LONG_TESTS") else QUICK
)
def test_a_netlist_agrees_with_the_model(lagrange, arch, name, tmp_path):
    parameters = Parameters(lagrange=lagrange, arch=arch, gain="adaptive", **SIZES[arch])
    if lagrange == "locked":
        parameters = replace(parameters, interleave=3)
    check_netlist(parameters, name, tmp_path)


@pytest.mark.long
@pytest.mark.parametrize("arch", ["hardwired", "crossbar"])
def test_so_does_that_of_a_wave_core(arch, tmp_path):
    check_netlist(Parameters(arch=arch, signals="waves"), "ecp5", tmp_path)


def check_netlist(parameters, name, tmp_path):
    network, family = Network.from_formula(Formula.from_clauses(CLAUSES)), FAMILIES[name]
    design = Design.of(parameters, network)
    (tmp_path / "core.v").write_text(core_verilog(design))
    # A bitstream has 0 in the parts of a RAM that nothing uses.
    outputs = [
        "setundef -zero -params t:SB_RAM40_4K",
        "splitnets",
        "write_verilog -noattr netlist.v",
    ]
    synthesise(tmp_path, family, design.name, ["core.v"], design, outputs)

    netlist = (tmp_path / "netlist.v").read_text()
    cells = set(re.findall(r"(?m)^  ([A-Z]\w+) ", netlist))
    assert "always" not in netlist
    assert parameters.arch != "folded" or cells >= RAM_CELLS[name]
    verification = verify_verilog(
        netlist + cell_models(family),
        design,
        ScenarioPlan(network, Controls(trials=2, max_steps=12), 600),
        "icarus",
        scenarios=(power_up, solve, reset_in_mid_run, reprogram),
        probes=False,
    )
    assert verification.agrees, verification.mismatch
    assert verification.outcomes[1].assignment is not None
