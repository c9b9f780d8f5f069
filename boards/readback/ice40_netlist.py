"""What the iCE40's primitives in a netlist do."""

import re

from boards.readback.circuit import HIGH, LOW, Cell, Gate, Source, table_of
from boards.readback.netlist import Instance, Netlist, unknown_primitive

MAJORITY = table_of(lambda row: row.bit_count() >= 2, 3)

_FLIP_FLOP = re.compile(r"SB_DFF(?P<falling>N?)E?(?P<reset>SR|SS|R|S|)")
RAM_ROWS, RAM_ROW_BITS = 16, 256


def add_instance(netlist: Netlist, instance: Instance) -> None:
    kind, parameters, inputs = instance.kind, instance.parameters, instance.inputs
    if kind == "SB_LUT4":
        wires = tuple(inputs.get(f"I{k}", LOW) for k in range(4))
        netlist.drive(instance, "O", Gate(int(parameters["LUT_INIT"], 2), wires))
    elif kind == "SB_CARRY":
        wires = tuple(inputs.get(pin, LOW) for pin in ("I0", "I1", "CI"))
        netlist.drive(instance, "CO", Gate(MAJORITY, wires))
    elif found := _FLIP_FLOP.fullmatch(kind):
        reset = found["reset"]
        flags = {"NEG_CLK": found["falling"], "SET": reset.endswith("S"), "ASYNC": len(reset) == 1}
        settings = {name: str(int(bool(flag))) for name, flag in flags.items()}
        wires_by_pin = {"E": HIGH, "R": LOW} | {
            pin.replace("S", "R"): inputs[pin] for pin in inputs
        }
        netlist.add_cell(instance, Cell("SB_DFF", settings, wires_by_pin))
    elif kind == "SB_RAM40_4K":
        settings = {name: parameters[name].zfill(2)[-2:] for name in ("READ_MODE", "WRITE_MODE")}
        for name in (f"INIT_{row:X}" for row in range(RAM_ROWS)):
            settings[name] = parameters.get(name, "").zfill(RAM_ROW_BITS)
        netlist.add_cell(instance, Cell(kind, settings, inputs))
    elif kind == "SB_SPRAM256KA":
        netlist.add_cell(instance, Cell(kind, {}, inputs))
    elif kind in ("SB_IO", "SB_GB_IO"):
        site = netlist.site(instance)
        for pin in ("D_IN_0", "GLOBAL_BUFFER_OUTPUT"):
            netlist.drive(instance, pin, Source(site, "D_IN_0"))
        if "D_OUT_0" in inputs:
            sent = {"D_OUT_0": inputs["D_OUT_0"]}
            netlist.cells.append((instance.name, site, Cell("SB_IO", {}, sent)))
    elif kind.startswith("SB_PLL40"):
        netlist.add_cell(instance, Cell("SB_PLL40", {}, {}))
    else:
        raise unknown_primitive(instance)
