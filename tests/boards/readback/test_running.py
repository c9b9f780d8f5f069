"""Bitstreams, read back from their own bytes and simulated, under the real host driver."""

import re
import runpy
import shutil
import time
from pathlib import Path

import pytest

from boards.catalog import ecp5_database
from boards.catalog.ice40_database import ice40_database
from boards.host.driver import CoreDriver
from boards.host.link import open_bus
from boards.host.virtual import VirtualBoard
from boards.readback.check import read_bitstream
from golden_model.controls import Controls
from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.network import Network
from golden_model.machines import run_digital
from golden_model.parameters import Parameters
from lagonn_hw.files.build_report import read_build_report

HERE = Path(__file__).parent
chip_verilog = runpy.run_path(str(HERE / "chip_verilog.py"))["chip_verilog"]
cell_models = runpy.run_path(str(HERE.with_name("cell_models.py")))["cell_models"]

RESET_SECONDS = 0.0005


def pad_site(board, signal):
    """By the pin that the board's description gives, and not by where nextpnr says it put it."""
    platform, package = (
        board.new_platform(),
        re.search(r"--package (\S+)", board.nextpnr_options)[1],
    )
    (pin,) = next(each for each in platform.lookup("uart").ios if each.name == signal).ios[0].names
    if board.family.name == "ice40":
        return ice40_database(platform.device[-2:].lower()).packages()[package][pin]
    return "X{col}/Y{row}/PIO{pio}".format(**ecp5_database.packages(platform.device)[package][pin])


def assert_solves_as_the_model(built, formula, folder, ram):
    chip = read_bitstream(built.board.family, Path(shutil.copy(built.bitstream, folder)))
    verilog = chip_verilog(chip, *(pad_site(built.board, signal) for signal in ("rx", "tx")))
    assert ram is None or f" {ram} #(" in verilog
    core = read_build_report(built.output / "report.json")
    board = VirtualBoard(verilog + cell_models(built.board.family), "chip", core.clock_mhz * 1e6)
    network, parameters = Network.from_formula(formula), Parameters(**core.parameters)
    controls = Controls(trials=6, max_steps=150)
    with board.port() as port:
        while board.seconds < RESET_SECONDS:
            time.sleep(0.01)
        with open_bus(port, baud=core.baud, timeout=60) as bus:
            trials = CoreDriver(bus, port).run_trials(network, parameters, controls)
    expected = run_digital(network, parameters, controls)
    assert trials.steps.tolist() == expected.steps.tolist()
    assert trials.best_assignment.tolist() == expected.best_assignment.tolist()
    assert 0 in [formula.cost(each) for each in trials.best_assignment]


@pytest.fixture
def formula(examples):
    """SATLIB's, where it is at hand."""
    satlib = examples.parents[1] / "shared/satlib/uf20/uf20-01.cnf"
    return satlib if satlib.exists() else examples / "random-20-91.cnf"


@pytest.mark.xdist_group("ecp5 build")
def test_an_ecp5_bitstream_solves_a_formula(ecp5_build, formula, tmp_path):
    assert_solves_as_the_model(ecp5_build, read_cnf(formula), tmp_path, "DP16KD")


@pytest.mark.xdist_group("ice40 build")
def test_an_ice40_bitstream_solves_a_formula(ice40_build, formula, tmp_path):
    assert_solves_as_the_model(ice40_build, read_cnf(formula), tmp_path, "SB_RAM40_4K")


@pytest.mark.long
def test_a_repaired_bitstream_solves_a_formula(build, formula, tmp_path):
    flags = "--lagrange locked --interleave 5 --baud 12000000 --clock-mhz 175 --placer-tries 4"
    built = build("ecpix-5", formula, *flags.split())
    assert "ripped up" in (built.output / "nextpnr.log").read_text(), "raise the clock"
    assert_solves_as_the_model(built, read_cnf(formula), tmp_path, None)


@pytest.mark.long
def test_five_locked_trials_fit_the_icebreaker_and_solve_a_formula(build, formula, tmp_path):
    size = "--variables 250 --clauses 1065 --interleave 5 --clause-modules 2"
    built = build("icebreaker", "--lagrange", "locked", "--arch", "folded", *size.split())
    assert_solves_as_the_model(built, read_cnf(formula), tmp_path, "SB_SPRAM256KA")
