"""Faults planted in the layouts of real builds, packed into bitstreams, and read back."""

import json
import re
import shutil
from functools import cache
from unittest.mock import Mock

import pytest

from boards.catalog.area import Area
from boards.catalog.ice40_database import ice40_database
from boards.flow import bitstream as flow
from boards.flow.repair import ROUTED
from boards.flow.routing import LAYOUT, NETLIST, Placement
from boards.readback.check import differences, read_bitstream, read_netlist
from lagonn_hw.cli import main

on_ecp5, on_ice40 = (pytest.mark.xdist_group(f"{each} build") for each in ("ecp5", "ice40"))


@cache
def placed_cells(scratch):
    return list(json.loads((scratch / ROUTED).read_text())["modules"]["top"]["cells"].values())


def site_of(built, kind, *connected, **parameters):
    """That of the first placed cell of a kind with these pins connected, and these parameters."""
    return next(
        cell["attributes"]["NEXTPNR_BEL"]
        for cell in placed_cells(built.scratch)
        if cell["type"] == kind and parameters.items() <= cell["parameters"].items()
        if all(cell["connections"].get(pin) for pin in connected)
    )


def differences_with(built, layout, folder):
    family = built.board.family
    (folder / LAYOUT).write_text(layout)
    bitstream = flow.pack(folder, family)
    assert bitstream.read_bytes() != built.bitstream.read_bytes()
    netlist = read_netlist(family, built.scratch / NETLIST, built.scratch / ROUTED)
    return differences(netlist, read_bitstream(family, bitstream))


def flipped(bits):
    return bits.translate(str.maketrans("01", "10"))


class Ecp5Layout:
    """Each fault changes `text`, and gives what the difference must say."""

    def __init__(self, built):
        self.built, self.text = built, (built.scratch / LAYOUT).read_text()

    def change(self, title, pattern, replacement):
        start = re.search(title, self.text).end()
        end = self.text.index("\n\n", start)
        changed, count = re.subn(pattern, replacement, self.text[start:end])
        assert count
        self.text = self.text[:start] + changed + self.text[end:]

    def change_slice(self, site, pattern, replacement):
        """In a pattern, {s} is the slice's name, {k} the half of it, and {n} that of the tile."""
        x, y, letter, k = re.fullmatch(r"X(\d+)/Y(\d+)/SLICE(.)\.\D+(.)", site).groups()
        names = {"s": f"SLICE{letter}", "k": k, "n": 2 * "ABCD".index(letter) + int(k)}
        self.change(rf"\.tile R{y}C{x}:PLC2", pattern.format(**names), replacement)

    def swapped_pins_of_a_carry_cell(self):
        site = site_of(self.built, "TRELLIS_COMB", "A", "B", "FCI", "FCO", "F", MODE="CCU2")
        # Each pin has its own choice of wires, so the table is changed as a swap would change it.
        rows = [row & 0b1010 | row >> 2 & 1 | (row & 1) << 2 for row in range(16)]
        self.change_slice(
            site, r"(?<={s}.K{k}.INIT )\d+", lambda t: "".join(t[0][row] for row in rows)
        )
        return f"depends on {site}, which computes something else"

    def a_bit_of_a_lut(self):
        site = site_of(self.built, "TRELLIS_COMB", "A", "B", "C", "D", "F")
        self.change_slice(site, r"(?<={s}.K{k}.INIT \d\d\d)\d", lambda bit: flipped(bit[0]))
        return f"depends on {site}, which computes something else"

    def a_missing_connection(self):
        site = site_of(self.built, "TRELLIS_FF", "M")
        self.change_slice(site, r"\narc: M{n} \S+", "")
        return (
            rf"input DI of {site} .* the wire {site.rpartition('/')[0]}/M\d, which nothing drives"
        )

    def a_missing_branch_of_the_clock(self):
        self.change(r"\.tile TAP_R\d+C\d+:TAP_DRIVE\b", r"\narc: .*", "")
        return r"input CLK of .* the wire X\d+/Y\d+/[LR]_HPBX\d+, which nothing drives"

    def a_flip_flop_that_starts_high(self):
        site = site_of(self.built, "TRELLIS_FF", REGSET="RESET")
        self.change_slice(site, r"(?<={s}.REG{k}.REGSET )RESET", "SET")
        return rf"{site} .* has REGSET SET, not RESET"

    def lut_ram_that_is_written_at_the_wrong_time(self):
        site = site_of(self.built, "TRELLIS_COMB", MODE="DPRAM")
        self.change_slice(site, r"SLICEA.WREMUX WRE", "LSR1.LSRMUX INV")
        return rf"input WRE of {site} "

    def a_mode_of_block_ram(self):
        site = site_of(self.built, "DP16KD")
        x, y, name = re.fullmatch(r"X(\d+)/Y(\d+)/(.*)", site).groups()
        self.change(rf"\.tile_group MIB_R{y}C{x}:", rf"(?<={name}.REGMODE_B )NOREG", "OUTREG")
        return rf"{site} .* has REGMODE_B OUTREG, not NOREG"

    def a_word_of_block_ram(self):
        self.change(r"\.bram_init \d+\n", r"\A000", "010")
        return "has other bits in INITVAL_00"


class Ice40Layout:
    def __init__(self, built):
        self.built, self.text = built, (built.scratch / LAYOUT).read_text()
        self.database = ice40_database("8k")

    def flip(self, x, y, bits):
        start = re.search(rf"_tile {x} {y}\n", self.text).end()
        width = self.text.index("\n", start) + 1 - start
        for at in (start + row * width + column for row, column in bits):
            self.text = self.text[:at] + flipped(self.text[at]) + self.text[at + 1 :]

    def flip_setting(self, site, name, bit=0, above=0):
        place = self.database.sites[site]
        x, y = place.x, place.y + above
        self.flip(x, y, [self.database.setting_bits(x, y, name.format(site[-1]))[bit]])

    def cut(self, site, pin):
        """Open the switch that feeds one of the real inputs of a LUT."""
        wire = self.database.lut_inputs(self.database.sites[site].pins["I0"])[pin]
        links = self.database.links
        for number in {*links["switch"][(links["sink"] == wire) & (links["value"] != 0)]}:
            count, _, x, y, bits = self.database.switches[number].tolist()
            start = re.search(rf"_tile {x} {y}\n", self.text).end()
            rows = self.text[start:].split(maxsplit=16)
            self.flip(x, y, [bit for bit in bits[:count].tolist() if rows[bit[0]][bit[1]] == "1"])

    def a_pin_missing_from_a_carry_cell(self):
        self.cut(site_of(self.built, "ICESTORM_LC", "I1", "I2", "CIN", "COUT", "O"), pin=1)
        return "which computes something else"

    def a_carry_that_is_switched_off(self):
        site = site_of(self.built, "ICESTORM_LC", "CIN", "COUT")
        self.flip_setting(site, "LC_{}", bit=8)
        return rf"the wire {site.replace('lc', 'lutff_')}:cout, which nothing drives"

    def a_bit_of_a_lut(self):
        site = site_of(self.built, "ICESTORM_LC", "I0", "I1", "I2", "I3", "O")
        self.flip_setting(site, "LC_{}", bit=5)
        return f"depends on {site}, which computes something else"

    def a_missing_connection(self):
        site = site_of(self.built, "ICESTORM_LC", "I0", "I1", "I2", "I3", DFF_ENABLE="1")
        self.cut(site, pin=3)
        return f"input D of {site} "

    def a_clock_on_the_wrong_edge(self):
        site = site_of(self.built, "ICESTORM_LC", DFF_ENABLE="1")
        self.flip_setting(site, "NegClk")
        return f"{site} .* has NEG_CLK 1, not 0"

    def a_mode_of_block_ram(self):
        site = site_of(self.built, "ICESTORM_RAM")
        self.flip_setting(site, "RamConfig.CBIT_2", above=1)
        return f"{site} .* has READ_MODE"

    def block_ram_with_no_power(self):
        site = site_of(self.built, "ICESTORM_RAM")
        self.flip_setting(site, "RamConfig.PowerUp")
        return f"{site} .* is not set up as a SB_RAM40_4K"


def assert_is_caught(layout, fault, folder):
    expected = getattr(layout, fault)()
    found = differences_with(layout.built, layout.text, folder)
    assert any(re.search(expected, each) for each in found), (expected, found[:5])


@on_ecp5
@pytest.mark.parametrize(
    "fault",
    [
        "swapped_pins_of_a_carry_cell",
        "a_bit_of_a_lut",
        "a_missing_connection",
        "a_missing_branch_of_the_clock",
        "a_flip_flop_that_starts_high",
        "lut_ram_that_is_written_at_the_wrong_time",
        "a_mode_of_block_ram",
        "a_word_of_block_ram",
    ],
)
def test_a_fault_in_an_ecp5_is_caught_and_placed(ecp5_build, tmp_path, fault):
    assert_is_caught(Ecp5Layout(ecp5_build), fault, tmp_path)


@on_ice40
@pytest.mark.parametrize(
    "fault",
    [
        "a_pin_missing_from_a_carry_cell",
        "a_carry_that_is_switched_off",
        "a_bit_of_a_lut",
        "a_missing_connection",
        "a_clock_on_the_wrong_edge",
        "a_mode_of_block_ram",
        "block_ram_with_no_power",
    ],
)
def test_a_fault_in_an_ice40_is_caught_and_placed(ice40_build, tmp_path, fault):
    assert_is_caught(Ice40Layout(ice40_build), fault, tmp_path)


@on_ice40
def test_a_mismatch_fails_the_build_and_leaves_nothing_to_program(
    ice40_build, tmp_path, monkeypatch, capsys
):
    """The tools' results are those of the real build, with a fault in the layout."""
    layout = Ice40Layout(ice40_build)
    expected = layout.a_bit_of_a_lut()

    def route(folder, *_):
        for name in (NETLIST, ROUTED):
            shutil.copy(ice40_build.scratch / name, folder)
        (folder / LAYOUT).write_text(layout.text)
        return Placement(99, True, "routed")

    monkeypatch.setattr(flow, "route", route)
    monkeypatch.setattr(flow, "synthesise", lambda *_, **__: Area())
    monkeypatch.setattr(
        flow.AreaModel, "measure", lambda *_: Mock(area=Area(), board=ice40_build.board)
    )
    loader = Mock()
    monkeypatch.setattr("lagonn_hw.hardware.building.Loader", lambda *_: loader)
    (tmp_path / "lagonn_core.bin").write_text("of an earlier build")

    assert main([*ice40_build.command, "-o", str(tmp_path)]) == 1
    assert expected in capsys.readouterr().err
    assert expected in (tmp_path / "failed.log").read_text()
    assert {each.name for each in tmp_path.iterdir()} == {"failed.log", "lagonn_core.bin.earlier"}
    loader.program.assert_not_called()
