import pytest

from boards.catalog import BOARDS, find_board
from boards.top import BoardTop, choose_pll
from golden_model.errors import InputError


@pytest.mark.parametrize(
    ("board", "asked", "made", "dividers"),
    [
        ("ulx3s-85f", 80, 80, (5, 16, 8)),
        ("ecpix-5", 50, 50, (2, 1, 12)),
        ("icebreaker", 96, 96, (0, 63, 3)),
        ("icebreaker", 25, 25.125, (0, 66, 5)),
        ("arty-a7", 125, 125, (1, 10, 8)),
    ],
)
def test_the_pll_makes_the_clock_asked_for_or_the_next_above(board, asked, made, dividers):
    pll = choose_pll(find_board(board), asked)
    assert (pll.mhz, (pll.reference, pll.feedback, pll.output)) == (made, dividers)


def test_a_boards_own_clock_needs_no_pll():
    assert choose_pll(find_board("ULX3S"), 25) is None


def test_a_clock_out_of_reach_is_refused():
    with pytest.raises(InputError, match=r"its own 12 MHz, or from 16\.1.* through the PLL, not 5"):
        choose_pll(find_board("iCEBreaker"), 5)


@pytest.mark.parametrize("name", ["de10", "ice", ""])
def test_an_unknown_or_ambiguous_board_is_refused(name):
    with pytest.raises(InputError, match="the board must be one of ulx3s-85f, "):
        find_board(name)


@pytest.mark.parametrize("board", BOARDS.values(), ids=BOARDS)
def test_every_board_constrains_its_clock_and_serial_pins(board):
    platform = board.new_platform()
    plan = platform.prepare(BoardTop(board, "bridge", choose_pll(board, 48)), "top")
    (pins,) = (text for name, text in plan.files.items() if name.endswith(("lpf", "pcf", "xdc")))
    assert all(port in pins for port in (platform.default_clk, "uart_0__rx", "uart_0__tx"))
    assert "PLL" in plan.files.get("top.il", plan.files.get("top.v"))
