from dataclasses import replace

from boards.catalog.area import Area
from boards.catalog.boards import ECP5, ICE40, ICE40_ULTRAPLUS, find_board
from boards.flow.estimate import AreaModel
from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.parameters import Parameters
from lagonn_hw import load_settings
from lagonn_hw.cli import main
from rtl_gen.area_samples import SAMPLE_INPUTS, AreaSamples
from rtl_gen.design import Design


def test_ram_takes_the_best_shape_of_block():
    assert ICE40.ram_blocks(27, 1065) == 10
    assert ECP5.ram_blocks(3, 2001) == 1


def test_a_ram_written_by_words_leaves_the_ninth_bits_of_its_bytes_empty():
    assert ECP5.ram_blocks(448, 3612) == 100
    assert ECP5.ram_blocks(448, 3612, single_port=True) == 112


def test_the_scarcest_resource_decides():
    assert Area(10, 10, 3).share_of(Area(100, 100, 4)) == 0.75


def test_adaptive_gain_adds_at_most_two_fifths_to_a_pipelined_clause_module(examples):
    network = Network.from_formula(read_cnf(examples / "random-50-218.cnf"))
    fixed, adaptive = (
        AreaModel.measure(
            Design.of(Parameters(gain=gain, interleave=8), network), find_board("ulx3s")
        )
        for gain in ("fixed", "adaptive")
    )
    assert 1 < adaptive.blocks["clause"].luts / fixed.blocks["clause"].luts <= 1.4

    variables, clauses = fixed.largest_fit()
    assert fixed.fits(variables, clauses)
    assert not fixed.fits(variables + 2, clauses + 9)
    assert 50 < variables < 90


def test_a_locked_core_takes_a_fifth_of_the_room_of_the_papers(examples):
    network = Network.from_formula(read_cnf(examples / "random-50-218.cnf"))
    design = Design.of(Parameters(lagrange="locked", interleave=5), network)
    model = AreaModel.measure(design, find_board("ecpix-5"))
    assert 45 < model.at(100, 436).luts / 436 <= 65
    assert model.largest_fit()[0] > 250


def test_a_wave_crossbar_takes_two_luts_for_each_choice_among_four(examples):
    design = Design.of(load_settings(examples / "waves.yaml").parameters)
    model = AreaModel.measure(design, find_board("ecpix-5"))
    assert model.blocks["clause"].luts <= 40
    assert model.blocks["multiplexers"].luts / SAMPLE_INPUTS < 4.5  # two out, and two in
    assert model.fits(40, 172)


def test_a_dense_formula_is_estimated_from_a_thin_sample():
    network = Network.from_formula(random_formula(10, 400, seed=0, literals=6))
    sample = AreaSamples(Design.of(Parameters(lagrange="locked"), network)).thinned
    assert (sample.variables, sample.clauses) == (10, 40)


def test_only_an_ultraplus_keeps_the_rows_in_its_single_port_ram():
    assert ICE40_ULTRAPLUS.ram_blocks(64, 1847, single_port=True) == 0
    assert ICE40_ULTRAPLUS.ram_blocks(96, 1024, single_port=True) == 24
    assert ICE40.ram_blocks(64, 1847, single_port=True) == 32


def test_an_ice40s_flip_flops_count_where_they_take_a_cell_of_their_own():
    """nextpnr packs this core into 5,000 cells or so, of which under 3,500 have a LUT."""
    size = {"variables": 250, "clauses": 1065, "interleave": 5, "clause_modules": 2}
    design = Design.of(Parameters(lagrange="locked", arch="folded", **size))
    model = AreaModel.measure(design, find_board("icebreaker"))
    assert model.area.luts > 4700
    assert model.fits(250, 1065)

    # Had it packed into more than the chip, no size that is as large may be advised.
    corrected = model.corrected(replace(model.area, luts=5600))
    assert corrected.area.luts == 5600
    assert corrected.advice().startswith("No folded core with these parameters fits")
    corrected = model.corrected(replace(model.area, ram_blocks=31))
    assert corrected.largest_fit() < (250, 1065)


def test_a_hardwired_core_is_estimated_from_its_size_for_a_board_with_no_pins(capsys):
    size = ["--arch", "hardwired", "--variables", "50", "--clauses", "218"]
    assert main(["estimate", "--board", "pynq-z2", "--lagrange", "locked", *size]) == 0
    title, luts, *_, verdict = capsys.readouterr().out.splitlines()
    assert title.startswith("hardwired 50/218")
    assert title.endswith("on pynq-z2 (xc7z020), estimated for a random 3-SAT formula")
    assert "of  53,200" in luts and verdict.startswith("It should fit.")
