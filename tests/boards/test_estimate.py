from boards.area import Area
from boards.catalog import ECP5, ICE40, find_board
from boards.estimate import AreaModel
from golden_model.dimacs import read_cnf
from golden_model.network import Network
from golden_model.parameters import Parameters
from rtl_gen.design import Design


def test_ram_takes_the_best_shape_of_block():
    assert ICE40.ram_blocks(27, 1065) == 10
    assert ECP5.ram_blocks(3, 2001) == 1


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
