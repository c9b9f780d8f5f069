import pkgutil
import sys
from dataclasses import replace
from importlib import import_module

import amaranth_boards
import pytest

from boards.catalog.boards import BOARDS
from boards.gateware.top import BoardTop, choose_pll
from golden_model.errors import InputError
from lagonn_hw.cli import main
from lagonn_hw.files.board_file import load_board, load_device

PINS = "clock_pin: p3\nclock_mhz: 25\nrx_pin: H18\ntx_pin: J17\n"
ECP5 = f"device: lfe5u-25f\npackage: caBGA381\n{PINS}"


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "mine.yaml").write_text(text)
        return load_board(str(tmp_path / "mine.yaml"))

    return load


def project(board):
    top = BoardTop(board, "bridge", choose_pll(board, board.default_mhz))
    return top.project("top", {}).files


@pytest.mark.parametrize("board", BOARDS.values(), ids=BOARDS)
def test_the_platform_of_a_built_in_board_gives_that_board(load, board):
    mine = load(f"platform: {board.platform}")
    assert mine.default_mhz <= board.default_mhz
    same = {key: getattr(board, key) for key in ("name", "platform", "default_mhz")}
    assert replace(mine, **same) == board


def every_platform():
    for listed in pkgutil.iter_modules(amaranth_boards.__path__):
        module = import_module(f"amaranth_boards.{listed.name}")
        for name, kind in vars(module).items():
            is_own = getattr(kind, "__module__", None) == module.__name__
            if is_own and name.endswith("Platform") and not name.startswith("_"):
                yield f"{listed.name}.{name}"


def test_every_platform_of_amaranth_boards_gives_a_project_or_advice(load):
    outcomes = {}
    for platform in every_platform():
        name = platform.partition(".")[2]
        try:
            files = project(load(f"platform: {platform}"))
            assert not any(__file__.partition("tests")[0] in str(text) for text in files.values())
            outcomes[name] = " ".join(files)
        except InputError as error:
            outcomes[name] = str(error)
            assert "line 1: platform " in str(error) and "`lagonn generate" in str(error)
    assert "top.lpf" in outcomes["ULX3S_45F_Platform"]
    assert "top.lpf" in outcomes["Supercon19BadgePlatform"]
    assert "top.xdc" in outcomes["CmodA7_35Platform"]
    assert "top.xdc" in outcomes["CmodS7_Platform"]
    assert "top.pcf" in outcomes["BlackIceIIPlatform"]
    assert "--bus axi4lite" in outcomes["ArtyZ720Platform"]
    assert "any FPGA's own tools" in outcomes["DE10NanoPlatform"]


@pytest.mark.parametrize(("platform", "mhz"), [("nandland_go", 25), ("icesugar_nano", 12)])
def test_a_package_with_no_pll_keeps_to_its_oscillator(load, platform, mhz):
    board = load(f"platform: {platform}")
    assert (board.default_mhz, choose_pll(board, mhz)) == (mhz, None)
    with pytest.raises(InputError, match=f"its own {mhz} MHz, as its package has no PLL"):
        choose_pll(board, 48)
    assert choose_pll(load("platform: icestick"), 48).mhz == 48  # the same die


@pytest.mark.parametrize(
    ("device", "package", "pin", "is_taken"),
    [
        ("UP5K", "uwg30", "B3", True),
        ("UP5K", "uwg30", "F4", False),
        ("LP8K", "cm81", "G4", True),
        ("LP4K", "cm81", "G4", True),
        ("LP8K", "cm81", "C4", False),  # its PLL has no supply in this package
        ("LP8K", "cm121", "L5", False),  # the other PLL can serve
    ],
)
def test_the_pin_under_the_only_pll_comes_from_the_database(load, device, package, pin, is_taken):
    pins = f"clock_pin: {pin}\nclock_mhz: 48\nrx_pin: A1\ntx_pin: A2"
    assert load(f"device: iCE40{device}\npackage: {package}\n{pins}").pll_on_clock_pad == is_taken


@pytest.mark.parametrize(
    ("board", "name", "luts"),
    [
        ("pynq-z2", "pynq-z2 (xc7z020)", 53_200),
        ("Basys 3", "basys3 (xc7a35t)", 20_800),
        ("XC7Z020CLG400-1", "xc7z020", 53_200),
        ("lfe5u-45f", "LFE5U-45F", 43_848),
        ("iCE40HX1K", "iCE40HX1K", 1280),
        ("ice40", "ice40-hx8k-evn", 7680),
    ],
)
def test_an_estimate_needs_only_the_device(board, name, luts):
    device = load_device(board)
    assert (device.name, device.capacity.luts) == (name, luts)


@pytest.mark.parametrize("text", ["device: xc7z020", "platform: arty_z7"])
def test_a_file_with_no_pins_serves_an_estimate_and_no_build(load, tmp_path, text):
    with pytest.raises(InputError, match=r"needs package|has no serial port"):
        load(text)
    assert load_device(tmp_path / "mine.yaml").capacity.luts == 53_200


def test_a_name_with_no_pins_is_refused_for_a_build_with_the_way_on():
    with pytest.raises(InputError, match=r"pins of pynq-z2 .* `lagonn generate --bus axi4lite`"):
        load_board("pynq-z2")
    with pytest.raises(InputError, match=r"pynq-z2, basys3, an FPGA such as .* not 'zedboard'"):
        load_device("zedboard")


@pytest.mark.parametrize(
    ("text", "options", "file", "lines"),
    [
        (
            ECP5 + "io_standard: lvcmos25",
            "--25k --package CABGA381 --speed 6",
            "top.lpf",
            ['"uart_0__rx__io" SITE "H18"', 'SITE "P3"', "IO_TYPE=LVCMOS25", "25000000.0 HZ"],
        ),
        (
            "device: ice40hx4k\npackage: tq144\nclock_pin: 21\nclock_mhz: 12\nrx_pin: 9\ntx_pin: 8",
            "--hx4k --package tq144",
            "top.pcf",
            ["uart_0__rx__io 9", "uart_0__tx__io 8"],
        ),
        (
            f"device: XC7A50T\npackage: CSG324\nspeed: -2\n{PINS}",
            "",
            "top.tcl",
            ["xc7a50tcsg324-2"],
        ),
        (
            "device: LFE5U-45F\npackage: TG144\nclock_pin: 128\nclock_mhz: 9\nrx_pin: 1\ntx_pin: 2",
            "--45k --package TQFP144 --speed 6",
            "top.lpf",
            ['"uart_0__tx__io" SITE "2"'],
        ),
        ("platform: arty_z7\nrx_pin: Y18\ntx_pin: Y19", "", "top.xdc", ["LOC Y18", "clk125"]),
    ],
)
def test_the_device_and_the_pins_reach_the_tools(load, text, options, file, lines):
    board = load(text)
    assert (board.name, board.nextpnr_options) == ("mine", options)
    written = project(board)[file]
    assert [line for line in lines if line not in written] == []


def test_the_example_names_its_loader(examples):
    assert load_board(examples / "board.yaml").loader == {"board": "colorlight-i5"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "mine.yaml: platform or device must be given"),
        ("version: 2", "line 1: version 2 needs a newer lagonn"),
        ("platform: ulx3", "line 1: platform must start with a module .* nearest are ulx3s"),
        ("platform: ulx3s", "must be one of ulx3s.ULX3S_12F_Platform, "),
        ("platform: ulx3s.subprocess", "must be one of ulx3s.ULX3S_12F_Platform, "),
        ("platform: icebreaker\nspeed: 6", "line 2: speed comes from the platform"),
        ("platform: icebreaker\nrx_pin: 4", "line 2: rx_pin needs tx_pin"),
        ("platform: upduino_v1\nrx_pin: 4\ntx_pin: 3", "give clock_pin and clock_mhz"),
        (ECP5.replace("J17", "h18"), "line 6: tx_pin is the same pin as rx_pin"),
        (ECP5.replace(": 25", ": 25e6"), "line 4: clock_mhz must be a number from 1 to 800"),
        (ECP5.replace("381", "999"), "line 2: package must be one of"),
        (
            ECP5.replace("25f", "85f").replace("caBGA381", "BG256"),
            "line 2: package must be one of BG381, BG554, BG756, MG285 for an LFE5U-85F, not BG256",
        ),
        (f"device: iCE40HX8K\npackage: tq144\n{PINS}", "line 2: package must be one of BG121, "),
        (ECP5.replace("H18", "A1"), "line 5: rx_pin A1 is no input or output of an LFE5U-25F"),
        (ECP5.replace("lfe5u-25f", "GW1NR-9"), "line 1: device names 'GW1NR-9', which is none"),
        (ECP5 + "speed: 2", "line 7: speed of LFE5U-25F must be one of 6, 7, 8"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    "key", ["device", "package", "speed", "clock_pin", "rx_pin", "io_standard", "loader_cable"]
)
@pytest.mark.parametrize("ending", [" --more", "\\n[exit]", "{{1}}"])
def test_no_value_can_carry_more_than_its_word(load, key, ending):
    values = dict(line.split(": ") for line in ECP5.splitlines())
    values |= {"speed": "6", "io_standard": "LVCMOS33", "loader_cable": "ft232"}
    values[key] = f'"{values[key]}{ending}"'
    with pytest.raises(InputError, match=rf"line \d: {key} "):
        load("".join(f"{name}: {value}\n" for name, value in values.items()))


@pytest.mark.parametrize("name", ["planted.Platform", "..planted", "amaranth_boards..planted"])
def test_a_file_cannot_import_a_module(load, tmp_path, monkeypatch, name):
    (tmp_path / "planted.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match="must start with a module of amaranth-boards"):
        load(f"platform: {name}")
    assert "planted" not in sys.modules


@pytest.mark.parametrize(
    ("text", "flag", "message"),
    [
        (ECP5, "--program", "give loader_board or loader_cable"),
        (ECP5 + "adapter_baud: 115200", "--json", "its nearest rate is 115200"),
        ("platform: cmod_s7", "--clock-mhz=50", "its own 12 MHz, which the PLL cannot take in"),
    ],
)
def test_build_refuses_what_the_board_cannot_do(examples, tmp_path, capsys, text, flag, message):
    (board := tmp_path / "mine.yml").write_text(text)
    command = ["build", str(examples / "random-20-91.cnf"), "-o", str(tmp_path / "out"), flag]
    assert main([*command, "--board", str(board)]) == 2
    assert message in capsys.readouterr().err
