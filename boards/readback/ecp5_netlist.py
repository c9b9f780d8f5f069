"""What the ECP5's primitives in a netlist do."""

from collections.abc import Mapping
from functools import cache

from boards.readback.circuit import HIGH, LOW, Cell, Gate, Source, Wire, inverted, table_of
from boards.readback.netlist import Instance, Netlist, unknown_primitive

# The settings that are compared, with the values that they have where a netlist gives none.
FLIP_FLOP_SETTINGS = {
    "REGSET": "RESET",
    "SRMODE": "LSR_OVER_CE",
    "LSRMODE": "LSR",
    "GSR": "ENABLED",
}
RAM_SETTINGS = {"RESETMODE": "SYNC", "ASYNC_RESET_RELEASE": "SYNC", "GSR": "ENABLED"} | {
    f"{name}_{port}": value
    for name, value in {"DATA_WIDTH": "18", "WRITEMODE": "NORMAL", "REGMODE": "NOREG"}.items()
    for port in "AB"
}
RAM_ROWS, RAM_ROW_BITS = 64, 320

_LUT_RAM_WIDTH, _LUT_RAM_DEPTH = 4, 16


def add_instance(netlist: Netlist, instance: Instance) -> None:
    kind, parameters, inputs = instance.kind, instance.parameters, instance.inputs
    if kind == "LUT4":
        wires = tuple(inputs.get(pin, HIGH) for pin in "ABCD")
        netlist.drive(instance, "Z", Gate(int(parameters["INIT"], 2), wires))
    elif kind == "CCU2C":
        carry = inputs.get("CIN", HIGH)
        for half in "01":
            adds = parameters.get(f"INJECT1_{half}", "YES") == "NO"
            tables = adder_tables(int(parameters[f"INIT{half}"], 2), adds)
            wires = (*(inputs.get(pin + half, HIGH) for pin in "ABCD"), carry)
            total, carry = (Gate(table, wires) for table in tables)
            netlist.drive(instance, f"S{half}", total)
        netlist.drive(instance, "COUT", carry)
    elif kind == "TRELLIS_FF":
        wires_by_pin = _through_muxes({"CE": HIGH, "LSR": LOW, **inputs}, parameters)
        netlist.add_cell(instance, Cell(kind, _given(FLIP_FLOP_SETTINGS, parameters), wires_by_pin))
    elif kind == "TRELLIS_DPR16X4":
        _add_lut_ram(netlist, instance)
    elif kind == "DP16KD":
        netlist.add_cell(instance, _block_ram(instance))
    elif kind == "TRELLIS_IO":
        sent = {"I": inputs["I"]} if "I" in inputs else {}
        netlist.add_cell(instance, Cell(kind, {}, sent))
    elif kind == "EHXPLLL":
        netlist.add_cell(instance, Cell(kind, {}, {}))
    else:
        raise unknown_primitive(instance)


@cache
def adder_tables(lut: int, adds: bool) -> tuple[int, int]:
    """The sum and the carry out of half a carry cell, over A, B, C, D and the carry in."""

    def total(row: int) -> int:
        carry, address = divmod(row, 16)
        return lut >> address ^ (carry & adds)

    def carry_out(row: int) -> int:
        carry, address = divmod(row, 16)
        return carry if lut >> address & 1 else lut >> address % 4 & adds

    return table_of(total, 5), table_of(carry_out, 5)


def through_mux(wire: Wire, choice: str | None) -> Wire:
    """What a pin takes by its `choice`: its wire, the inverse of that, or a constant."""
    return choice if choice in (LOW, HIGH) else inverted(wire, choice == "INV")


def with_chip_selects(inputs: Mapping[str, Wire], decodes: Mapping[str, str]) -> dict[str, Wire]:
    """Make each chip select of a block RAM low where it selects, whatever its port decodes."""
    wires = dict(inputs)
    for port, decode in decodes.items():
        for bit, value in enumerate(reversed(decode.removeprefix("0b"))):
            if (pin := f"CS{port}{bit}") in wires:
                wires[pin] = inverted(wires[pin], value == "1")
    return wires


def _through_muxes(inputs: Mapping[str, Wire], parameters: Mapping[str, str]) -> dict[str, Wire]:
    return {pin: through_mux(wire, parameters.get(f"{pin}MUX")) for pin, wire in inputs.items()}


def _given(defaults: Mapping[str, str], parameters: Mapping[str, str]) -> dict[str, str]:
    return {name: parameters.get(name, default) for name, default in defaults.items()}


def _add_lut_ram(netlist: Netlist, instance: Instance) -> None:
    """Add a LUT RAM, as a cell for each bit of its words."""
    inputs = _through_muxes(instance.inputs, instance.parameters)
    shared = {pin: wire for pin, wire in inputs.items() if not pin.startswith("DI")}
    contents = instance.parameters.get("INITVAL", "").zfill(_LUT_RAM_WIDTH * _LUT_RAM_DEPTH)
    for bit in range(_LUT_RAM_WIDTH):
        site = netlist.site(instance, f"$DPRAM_COMB{bit}")
        written = {"DI": inputs[f"DI_{bit}"]} if f"DI_{bit}" in inputs else {}
        column = contents[_LUT_RAM_WIDTH - 1 - bit :: _LUT_RAM_WIDTH]
        netlist.cells.append(
            (instance.name, site, Cell(instance.kind, {"INITVAL": column}, shared | written))
        )
        netlist.drive(instance, f"DO_{bit}", Source(site, "DO"))


def _block_ram(instance: Instance) -> Cell:
    parameters = dict(instance.parameters)
    for name in parameters.keys() & {"DATA_WIDTH_A", "DATA_WIDTH_B"}:
        parameters[name] = str(int(parameters[name], 2))
    settings = _given(RAM_SETTINGS, parameters)
    for name in (f"INITVAL_{row:02X}" for row in range(RAM_ROWS)):
        settings[name] = parameters.get(name, "").zfill(RAM_ROW_BITS)
    decodes = {port: parameters.get(f"CSDECODE_{port}", "000") for port in "AB"}
    inputs = with_chip_selects(_through_muxes(instance.inputs, parameters), decodes)
    return Cell(instance.kind, settings, inputs)
