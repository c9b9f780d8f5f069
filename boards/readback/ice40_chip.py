"""An iCE40 as a bitstream configures it, from the text that iceunpack makes of the bitstream.

The meanings of the bits are those of Project IceStorm's documentation.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from boards.catalog.ice40_database import LUT_INPUTS, Site, ice40_database
from boards.readback.circuit import HIGH, LOW, UNUSED, Cell, Fault, Gate, Source, Wire
from boards.readback.ice40_netlist import MAJORITY, RAM_ROW_BITS, RAM_ROWS

_TILE_ROWS, _MOST_TILE_COLUMNS = 16, 54

# Which of a logic cell's twenty bits holds each row of its LUT, and each of its flags.
_LUT_BITS = (4, 14, 15, 5, 6, 16, 17, 7, 3, 13, 12, 2, 1, 11, 10, 0)
_HAS_CARRY, _HAS_FLIP_FLOP, _SETS, _IS_ASYNCHRONOUS = 8, 9, 18, 19

_OUTPUTS = ("RDATA", "DATAOUT")
# Every other input is low while nothing is switched onto it.
_HIGH_WHEN_OPEN = ("E", "WCLKE", "RCLKE")


class Ice40Chip:
    """An iCE40, read from iceunpack's text. A wire is a number, as in nextpnr's database."""

    def __init__(self, layout: str) -> None:
        self.faults: list[str] = []
        self._contents: dict[tuple[int, ...], list[str]] = {}
        extra_bits = self._read(layout)
        self._sites = self._database.sites
        self._drivers = self._switched_wires()
        self._switched = set(self._drivers)
        self._inputs = {name: self._inputs_of(site) for name, site in self._sites.items()}
        # The PLL comes after the pads, as it takes over the input wire of one of them.
        for name, site in sorted(self._sites.items(), key=lambda each: each[1].kind == "pll"):
            self._drivers.update(self._outputs(name, site))
        networks = {
            self._database.wire_name(wire).rpartition("_")[2]: wire
            for wire in (site.pins["OUT"] for site in self._sites.values() if site.kind == "gb")
        }
        for number, pad in enumerate(self._database.global_pads()):
            if pad.extra_bit in extra_bits:
                self._drivers[networks[str(number)]] = self._sites[pad.site].pins["D_IN_0"]

    def driver(self, wire: Wire) -> Wire:
        assert isinstance(wire, int)
        if wire in self._drivers:
            return self._drivers[wire]
        return Fault(f"the wire {self._database.wire_name(wire)}, which nothing drives")

    def cell(self, site: str) -> Cell:
        place = self._sites[site]
        kind, inputs = place.kind, self._inputs[site]
        if kind == "lc" and (bits := self._logic_bits(place))[_HAS_FLIP_FLOP]:
            flags = {"NEG_CLK": self._flag(place.x, place.y, "NegClk"), "SET": bits[_SETS]}
            flags["ASYNC"] = bits[_IS_ASYNCHRONOUS]
            wires = {pin: inputs[pin] for pin in "CER"} | {"D": _lut(site, bits, inputs)}
            return Cell("SB_DFF", {name: str(flag) for name, flag in flags.items()}, wires)
        if kind == "ram" and self._is_plain_ram(place):
            return Cell("SB_RAM40_4K", self._ram_settings(place), inputs)
        if kind == "spram" and self._is_on(site, "SPRAM_EN"):
            return Cell("SB_SPRAM256KA", {}, inputs)
        if kind == "pll" and self._is_on(site, "PLLTYPE"):
            return Cell("SB_PLL40", {}, {})
        return Cell("SB_IO", {}, {"D_OUT_0": inputs["D_OUT_0"]}) if kind == "io" else UNUSED

    def _read(self, layout: str) -> set[tuple[int, ...]]:
        """Keep the tiles' bits and the RAMs' contents, and return the bits outside any tile."""
        extra_bits = set()
        for section in re.split(r"(?m)^\.", layout)[1:]:
            title, *lines = section.strip().splitlines()
            keyword, *words = title.split()
            if keyword == "device":
                self._die = words[0]
                self._database = database = ice40_database(self._die)
                shape = database.width, database.height, _TILE_ROWS, _MOST_TILE_COLUMNS
                self._bits = np.zeros(shape, np.uint8)
            elif keyword.endswith("_tile"):
                digits = np.frombuffer("".join(lines).encode(), np.uint8).reshape(_TILE_ROWS, -1)
                self._bits[int(words[0]), int(words[1]), :, : digits.shape[1]] = digits == ord("1")
            elif keyword == "ram_data":
                self._contents[tuple(map(int, words))] = lines
            elif keyword == "extra_bit":
                extra_bits.add(tuple(map(int, words)))
        return extra_bits

    def _switched_wires(self) -> dict[int, Wire]:
        switches, links = self._database.switches, self._database.links
        values = np.zeros(len(switches), np.int16)
        for k, bit in enumerate(switches["bits"].T):
            value = self._bits[switches["x"], switches["y"], bit["row"], bit["column"]]
            values = np.where(k < switches["bit_count"], 2 * values + value, values)
        # Links with no bits are nextpnr's own, for reordering a LUT's inputs.
        made = links[(links["value"] != 0) & (links["value"] == values[links["switch"]])]
        for switch in switches[np.setdiff1d(np.flatnonzero(values), made["switch"])]:
            self.faults.append(f"a switch in X{switch['x']}/Y{switch['y']} has no valid position")
        drivers: dict[int, Wire] = {}
        for source, sink in zip(made["source"].tolist(), made["sink"].tolist(), strict=True):
            if drivers.setdefault(sink, source) != source:
                self.faults.append(f"the wire {self._database.wire_name(sink)} has two drivers")
        return drivers

    def _outputs(self, name: str, site: Site) -> Iterator[tuple[int, Wire]]:
        kind, pins = site.kind, site.pins
        if kind == "lc":
            bits, inputs = self._logic_bits(site), self._inputs[name]
            lut = _lut(name, bits, inputs)
            if "LUT_OUT" in pins:  # a tile's last cell has no neighbour to feed
                yield pins["LUT_OUT"], lut
            yield pins["OUT"], Source(name, "Q") if bits[_HAS_FLIP_FLOP] else lut
            if bits[_HAS_CARRY]:
                carry: Wire = pins["CARRY_IN"]
                if site.name == "lc0" and carry not in self._switched:
                    carry = HIGH if self._flag(site.x, site.y, "CarryInSet") else LOW
                yield pins["CARRY_OUT"], Gate(MAJORITY, (inputs["I1"], inputs["I2"], carry), name)
        elif kind == "gb":
            yield pins["OUT"], pins["IN"]
        elif kind == "io":
            yield pins["D_IN_0"], Source(name, "D_IN_0")
        elif kind == "pll" and self._is_on(name, "PLLTYPE"):
            yield from ((pins[pin], Source(name, pin)) for pin in ("LOCK", "PLLOUTGLOBAL"))
        else:
            outputs = (pin for pin in pins if pin.startswith(_OUTPUTS))
            yield from ((pins[pin], Source(name, pin)) for pin in outputs)

    def _inputs_of(self, site: Site) -> dict[str, Wire]:
        pins = site.pins
        if site.kind == "lc":
            pins = pins | dict(zip(LUT_INPUTS, self._database.lut_inputs(pins["I0"]), strict=True))
        return {
            pin: wire if wire in self._switched else HIGH if pin in _HIGH_WHEN_OPEN else LOW
            for pin, wire in pins.items()
            if not pin.startswith(_OUTPUTS)
        }

    def _is_plain_ram(self, site: Site) -> bool:
        """Whether it has power, takes rising clock edges, and shares no neighbour's address."""
        x, bottom, top = site.x, site.y, site.y + 1
        powered = self._flag(x, bottom, "RamConfig.PowerUp") != (self._die == "1k")
        others = [(y, "NegClk") for y in (bottom, top)]
        others += [(top, f"RamCascade.CBIT_{bit}") for bit in range(4, 8)]
        return powered and not any(self._flag(x, y, name) for y, name in others)

    def _ram_settings(self, site: Site) -> dict[str, str]:
        mode = [str(self._flag(site.x, site.y + 1, f"RamConfig.CBIT_{bit}")) for bit in range(4)]
        rows = self._contents.get((site.x, site.y), ["0"] * RAM_ROWS)
        return {"WRITE_MODE": mode[1] + mode[0], "READ_MODE": mode[3] + mode[2]} | {
            f"INIT_{number:X}": f"{int(row, 16):0{RAM_ROW_BITS}b}"
            for number, row in enumerate(rows)
        }

    def _is_on(self, site: str, setting: str) -> bool:
        """Whether any bit is set of a setting that lies in another tile."""
        return any(
            self._flag(x, y, f"{group}.{there}")
            for name, (x, y, there) in self._database.site_settings(site).items()
            if name.startswith(setting)
            for group in ("PLL", "IpConfig")
        )

    def _logic_bits(self, site: Site) -> list[int]:
        return self._setting(site.x, site.y, f"LC_{site.name.removeprefix('lc')}")

    def _flag(self, x: int, y: int, name: str) -> int:
        return sum(self._setting(x, y, name))

    def _setting(self, x: int, y: int, name: str) -> list[int]:
        tile = self._bits[x, y]
        return [int(tile[bit]) for bit in self._database.setting_bits(x, y, name)]


def _lut(site: str, bits: Sequence[int], inputs: Mapping[str, Wire]) -> Gate:
    table = sum(bits[at] << row for row, at in enumerate(_LUT_BITS))
    return Gate(table, tuple(inputs[pin] for pin in LUT_INPUTS), site)
