"""An ECP5 as a bitstream configures it: its slices, pads and PLLs.

The names of wires and settings are those of Project Trellis. A logic tile has slices A to D, each
with two LUTs and two flip-flops. Its wires number these *halves* from 0 to 7.
"""

import re
from functools import cache, partial

from boards.readback.circuit import HIGH, LOW, UNUSED, Cell, Fault, Gate, Source, Wire
from boards.readback.ecp5_netlist import adder_tables, through_mux
from boards.readback.ecp5_ram import block_ram, ram_name
from boards.readback.ecp5_wiring import Ecp5Wiring, Place, wire_name

_LOGIC = "PLC2"
_SLICES = "ABCD"
_CARRIES_IN = ("FCI_SLICE", "FCIB_SLICE", "FCIC_SLICE", "FCID_SLICE")
_CARRIES_OUT = {"FCOA_SLICE": 1, "FCOB_SLICE": 3, "FCOC_SLICE": 5, "FCO_SLICE": 7}
# A carry cell's setting shares its bit with the choice of a wide multiplexer over the LUT.
_WIDE_OUTPUTS = {
    f"F{wide}{name}_SLICE": (name, half) for name in _SLICES for half, wide in enumerate("5X")
}
# LUT RAM is in slices A and B. It takes its write address and its data through the pins of C.
_ADDRESS_PINS, _WRITE_ADDRESS_HALF = "DBCA", 4
_DATA_PINS, _DATA_HALF = "CADB", 5

_SITE = re.compile(r"X(\d+)/Y(\d+)/(?:SLICE([A-D])\.(FF|K)([01])|(.*))")
_OUTPUT = re.compile(
    r"F(?P<lut>\d)_SLICE|Q(?P<flip_flop>\d)_SLICE|J(?P<ram>DO[AB]\d+)_EBR"
    r"|JPADDI(?P<pad>[A-D])_PIO|J(?P<pll>CLKO\w+|LOCK)_PLL|G_CLKO_(?P<buffer>\w*DCC\w*)"
)


class Ecp5Chip:
    """An ECP5, read from ecpunpack's text. A wire is a row, a column and a name."""

    def __init__(self, layout: str) -> None:
        self._wiring = wiring = Ecp5Wiring(layout)
        self._ram_name = cache(partial(ram_name, wiring))
        self.faults = wiring.faults + [
            f"the tile X{column}/Y{row} has the bit {bits[0]}, which means nothing"
            for ((row, column), kind), bits in wiring.unknown_bits.items()
            if kind.startswith((_LOGIC, "CIB", "MIB_EBR"))
        ]

    def driver(self, wire: Wire) -> Wire:
        assert isinstance(wire, tuple)
        row, column, name = wire
        if name.startswith("J") and (tie := self._wiring.tie(wire)):
            return tie
        return (
            self._wiring.source(wire)
            or self._output((row, column), name)
            or Fault(f"the wire {wire_name(wire)}, which nothing drives")
        )

    def cell(self, site: str) -> Cell:
        found = _SITE.fullmatch(site)
        assert found
        column, row, slice_name, part, half, name = found.groups()
        place = int(row), int(column)
        if slice_name:
            read = self._flip_flop if part == "FF" else self._lut_ram
            return read(place, 2 * _SLICES.index(slice_name) + int(half))
        if name.startswith("EBR"):
            return block_ram(self._wiring, place, name)
        if name.startswith("PIO"):
            return Cell("TRELLIS_IO", {}, {"I": (*place, f"JPADDO{name[-1]}")})
        return Cell("EHXPLLL", {}, {})

    def _output(self, place: Place, name: str) -> Wire | None:
        """What a wire carries that leaves a slice, a RAM, a pad, a PLL or a clock buffer."""
        if name in _CARRIES_OUT:
            return self._carry_out(place, _CARRIES_OUT[name])
        if name in _WIDE_OUTPUTS:
            slice_name, half = _WIDE_OUTPUTS[name]
            half += 2 * _SLICES.index(slice_name)
            return self._lut_output(place, half) if self._adds(place, half) else None
        if not (found := _OUTPUT.fullmatch(name)):
            return None
        tile = f"X{place[1]}/Y{place[0]}"
        if found["lut"]:
            return self._lut_output(place, int(found["lut"]))
        if found["flip_flop"]:
            return Source(_site(place, "FF", int(found["flip_flop"])), "Q")
        if found["ram"]:
            return Source(f"{tile}/{self._ram_name(place)}", found["ram"])
        if found["pad"]:
            return Source(f"{tile}/PIO{found['pad']}", "O")
        if found["pll"]:
            return Source(f"{tile}/EHXPLL_{self._wiring.quadrant(place)}", found["pll"])
        return *place, f"G_CLKI_{found['buffer']}"

    def _lut_output(self, place: Place, half: int) -> Wire | None:
        mode, site = self._mode(place, half), _site(place, "K", half)
        if mode == "LOGIC":
            return Gate(self._table(place, half), self._lut_inputs(place, half), site)
        if mode == "DPRAM":
            return Source(site, "DO")
        return self._adder(place, half)[0] if mode == "CCU2" else None

    def _carry_out(self, place: Place, half: int) -> Wire | None:
        return self._adder(place, half)[1] if self._mode(place, half) == "CCU2" else None

    def _adder(self, place: Place, half: int) -> list[Gate]:
        """The sum and the carry out."""
        carry = self._adder(place, half - 1)[1] if half % 2 else (*place, _CARRIES_IN[half // 2])
        inputs = (*self._lut_inputs(place, half), carry)
        tables = adder_tables(self._table(place, half), self._adds(place, half))
        return [Gate(table, inputs, _site(place, "K", half)) for table in tables]

    def _adds(self, place: Place, half: int) -> bool:
        is_carry_cell = self._mode(place, half) == "CCU2"
        return is_carry_cell and self._of_slice(place, half, f"CCU2.INJECT1_{half % 2}") == "NO"

    def _flip_flop(self, place: Place, half: int) -> Cell:
        def of_register(name: str) -> str:
            return self._of_slice(place, half, f"REG{half % 2}.{name}")

        clock, _ = self._shared_control(place, "CLK", half)
        reset, line = self._shared_control(place, "LSR", half)
        enable = through_mux((*place, f"CE{half // 2}"), self._of_slice(place, half, "CEMUX"))
        data = (*place, f"DI{half}") if of_register("SD") == "1" else self._pin(place, "M", half)
        settings = {name: of_register(name) for name in ("REGSET", "LSRMODE")}
        settings["SRMODE"] = self._setting(place, f"{line}.SRMODE") if line else "LSR_OVER_CE"
        settings["GSR"] = self._of_slice(place, half, "GSR")
        return Cell("TRELLIS_FF", settings, {"CLK": clock, "CE": enable, "LSR": reset, "DI": data})

    def _shared_control(self, place: Place, name: str, half: int) -> tuple[Wire, str | None]:
        """Which of its tile's two clocks or resets a slice takes, if any, and the line's name."""
        line = self._wiring.source((*place, f"MUX{name}{half // 2}"))
        if line is None:
            return LOW, None
        return through_mux(line, self._setting(place, f"{line[2]}.{name}MUX")), line[2]

    def _lut_ram(self, place: Place, half: int) -> Cell:
        modes = [self._mode(place, each) for each in (half, _WRITE_ADDRESS_HALF)]
        if modes != ["DPRAM", "RAMW"]:
            return UNUSED
        inputs = {
            "WCK": through_mux((*place, "CLK1"), self._setting(place, "CLK1.CLKMUX")),
            "WRE": through_mux((*place, "LSR1"), self._setting(place, "SLICEA.WREMUX")),
            "DI": self._pin(place, _DATA_PINS[half], _DATA_HALF),
        }
        for bit, pin in enumerate(_ADDRESS_PINS):
            inputs[f"RAD_{bit}"] = self._pin(place, pin, half)
            inputs[f"WAD_{bit}"] = self._pin(place, pin, _WRITE_ADDRESS_HALF)
        table = self._table(place, half)
        contents = "".join(str(table >> _lut_row(address) & 1) for address in reversed(range(16)))
        return Cell("TRELLIS_DPR16X4", {"INITVAL": contents}, inputs)

    def _mode(self, place: Place, half: int) -> str:
        return self._of_slice(place, half, "MODE")

    def _table(self, place: Place, half: int) -> int:
        return int(self._of_slice(place, half, f"K{half % 2}.INIT"), 2)

    def _lut_inputs(self, place: Place, half: int) -> tuple[Wire, ...]:
        return tuple(self._pin(place, pin, half) for pin in "ABCD")

    def _pin(self, place: Place, pin: str, half: int) -> Wire:
        is_tied = self._of_slice(place, half, f"{pin}{half % 2}MUX") == HIGH
        return HIGH if is_tied else (*place, f"{pin}{half}")

    def _of_slice(self, place: Place, half: int, name: str) -> str:
        return self._setting(place, f"SLICE{_SLICES[half // 2]}.{name}")

    def _setting(self, place: Place, name: str) -> str:
        return self._wiring.setting(place, _LOGIC, name)


def _site(place: Place, part: str, half: int) -> str:
    return f"X{place[1]}/Y{place[0]}/SLICE{_SLICES[half // 2]}.{part}{half % 2}"


def _lut_row(address: int) -> int:
    """The row of a LUT that holds an address of its RAM."""
    return sum((address >> bit & 1) << "ABCD".index(pin) for bit, pin in enumerate(_ADDRESS_PINS))
