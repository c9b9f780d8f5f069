"""Synthesis with Yosys."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from boards.catalog.area import Area, area_of_cells
from boards.catalog.boards import LONE_FLIP_FLOP, Family
from boards.toolchain import find_tool
from rtl_gen.design import Design
from rtl_gen.tools import run_tool

# Mapped once and copied, these make synthesis some thirty times faster than a flat design.
# They also keep the registers that each holds for a strobe from being merged into one.
_KEPT_APART: tuple[str, ...] = ("*__clause*", "*__multiplexers", "*__hash", "*__locked_oscillator")
_KEPT_APART += ("*__trial_*", "*_value_reader", "*__relay_*")
# Mapped with the rest, the address decoding would grow as deep as the core's deepest logic.
_KEPT_APART += ("*__registers",)
_SUMMERS = "*__summer*"
# The ends of a shorter one take more cells than it saves.
_SHORTEST_ICE40_CARRY_CHAIN = 9
# The eight cells of an iCE40's tile share an enable and a reset. One that serves fewer flip-flops
# goes into their LUTs, or the placer takes many minutes to find room on a full chip.
_FEW_CONTROL_SETS = "dfflegalize -mince 8 -minsrst 8" + "".join(
    f" -cell $_{kind}_ 0" for kind in ("DFF_?", "DFFE_?P", "SDFF_?P?", "SDFFCE_?P?P")
)

# A locked summer's first sums are never used. Without initial values, the registers that carry its
# constant offset vanish; with them, Yosys shares those among all summers, across the whole chip.
_CONSTANT_OFFSETS = "proc *__adder*; setattr -unset init *__adder*/w:*"

# Three rounds of restructuring and mapping for area take a sixth off a clause module.
_MAP_FOR_AREA = "abc -lut 4 -script +" + "strash;dch,-f;if,-a,-K,4;mfs2,-a;" * 3 + "lutpack"
# A wave core's multiplexers are written LUT by LUT, and restructuring makes them a third larger.
_MAP_AS_WRITTEN = "abc -lut 4 -script +strash;if,-a,-K,4"


def synthesise(
    folder: Path,
    family: Family,
    top: str,
    sources: Sequence[str],
    design: Design,
    outputs: Sequence[str] = (),
) -> Area:
    """Map the files in `folder` to one flat module, then run the Yosys commands in `outputs`."""
    readers = {".v": "read_verilog", ".il": "read_rtlil"}
    script = [f"{readers[Path(source).suffix]} {source}" for source in sources]
    script += [*_ram_hints(family), *_mapping(family, top, design)]
    script += ["setattr -mod -unset keep_hierarchy", "flatten", "opt_clean -purge"]
    script += ["delete t:$scopeinfo", *outputs]
    return area_of_cells(_cells_after(script, folder, family)[top], family.cell_costs)


def module_areas(
    folder: Path, family: Family, source: str, modules: Sequence[str], design: Design
) -> dict[str, Area]:
    """The logic of `modules` and of the repeated blocks in them, each with all that it holds."""
    instances = "".join(f"(* keep *) {module} {module}_i();\n" for module in modules)
    (folder / "all.v").write_text(f"module samples;\n{instances}endmodule\n")
    script = [f"read_verilog {source} all.v"]
    script += _ram_hints(family) if is_mapped_whole(family, design) else ["blackbox *_ram"]
    script += [f"setattr -mod -set keep_hierarchy 1 {' '.join(modules)}"]
    cells = _cells_after([*script, *_mapping(family, "samples", design)], folder, family)

    def area(module: str) -> Area:
        inner = (area(cell) * count for cell, count in cells[module].items() if cell in cells)
        return sum(inner, area_of_cells(cells[module], family.cell_costs))

    return {module: replace(area(module), ram_blocks=0) for module in cells}


def is_mapped_whole(family: Family, design: Design) -> bool:
    """A folded core fills an iCE40 with registers, and with the logic that its RAMs need there."""
    return family.shares_cells and design.parameters.arch == "folded"


def _ram_hints(family: Family) -> list[str]:
    # No scan uses a word that it reads while writing it, so Yosys need not add logic for that.
    hints = ["setattr -set no_rw_check 1 *_sweep_ram/m:*"]
    if large := family.single_port_ram:
        fitting = f"*__single_port_ram/r:WIDTH<={large.width} */r:SIZE<={large.depth} %i"
        hints += ["proc *__single_port_ram", "memory_collect *__single_port_ram"]
        hints += [f'setattr -set ram_style "huge" {fitting}', f"setparam -set INIT 1'bx {fitting}"]
    return hints


def _mapping(family: Family, top: str, design: Design) -> list[str]:
    keep = f"setattr -mod -set keep_hierarchy 1 {' '.join(_KEPT_APART)}; {_CONSTANT_OFFSETS}"
    synthesis = f"{family.synthesis} -top {top}"
    if is_mapped_whole(family, design):
        return [_CONSTANT_OFFSETS, *_mapping_for_fewest_cells(synthesis)]
    if not family.shortest_carry_chain:
        return [keep, synthesis]
    short_adders = f"t:$alu r:Y_WIDTH<{family.shortest_carry_chain} %i"
    front_end, for_area = [f"{synthesis} -run :map_gates"], []
    if design.parameters.signals == "waves":
        for_area = [f"{_MAP_FOR_AREA} *__clause"]
        for_area += [f"{_MAP_AS_WRITTEN} *_multiplexers"] * design.programmable
    elif design.parameters.arch == "crossbar":
        # Wires limit a crossbar, so its N × M adders stay on carry chains, which need the fewest.
        front_end = _front_end_with_separate_adders(synthesis)
        short_adders += f" {_SUMMERS} %d"
        for_area = [f"{_MAP_FOR_AREA} *__clause *__multiplexers"]
    elif design.parameters.arch == "hardwired" and design.parameters.interleave == 1:
        # A core with no pipeline is chosen for its size, not for its clock rate.
        for_area = [f"{_MAP_FOR_AREA} *__clause"]
    return [
        keep,
        *front_end,
        "maccmap",
        f"techmap {short_adders}",
        f"{synthesis} -run map_gates:map_luts",
        *for_area,
        f"{synthesis} -run map_luts:",
    ]


def _mapping_for_fewest_cells(synthesis: str) -> list[str]:
    """Yosys commands for a small chip, which has neither need nor room for copies of registers."""
    return [
        f"{synthesis} -run :map_gates",
        "maccmap",
        f"techmap t:$alu r:Y_WIDTH<{_SHORTEST_ICE40_CARRY_CHAIN} %i",
        f"{synthesis} -run map_gates:map_ffs",
        _FEW_CONTROL_SETS,
        f"{synthesis} -run map_ffs:",
        "opt_merge -share_all",
    ]


def _front_end_with_separate_adders(synthesis: str) -> list[str]:
    """Yosys commands that keep a summer's adders as $alu cells, and out of one merged tree."""
    return [
        f"setattr -mod -set keep_hierarchy 1 {_SUMMERS} *__one_summer",
        f"{synthesis} -run :coarse",
        "proc",
        f"opt {_SUMMERS}",
        f"wreduce {_SUMMERS}",
        f"techmap -max_iter 1 {_SUMMERS}/t:$add",
        f"{synthesis} -run coarse:map_gates",
    ]


def _cells_after(script: Sequence[str], folder: Path, family: Family) -> dict[str, dict[str, int]]:
    """Cell counts by module. YoWASP sees only the folder it runs in, so paths are relative."""
    script = [*script, "tee -q -o cells.json stat -json"]
    script += ["write_json connections.json"] * family.shares_cells
    (folder / "synthesis.ys").write_text("\n".join([*script, ""]))
    run_tool([find_tool("yosys"), "-q", "-l", "synthesis.log", "synthesis.ys"], folder)
    modules = json.loads((folder / "cells.json").read_text())["modules"]
    cells = {name.lstrip("\\"): module["num_cells_by_type"] for name, module in modules.items()}
    if family.shares_cells:
        connected = json.loads((folder / "connections.json").read_text())["modules"]
        for name, counts in cells.items():
            counts[LONE_FLIP_FLOP] = _lone_flip_flops(connected[name])
    return cells


def _lone_flip_flops(module: Mapping[str, Any]) -> int:
    """Count the flip-flops of an iCE40 module that have no LUT which feeds them alone."""
    cells = module["cells"].values()
    ends = Counter(net for cell in cells for nets in cell["connections"].values() for net in nets)
    luts = {cell["connections"]["O"][0] for cell in cells if cell["type"] == "SB_LUT4"}
    inputs = (cell["connections"]["D"][0] for cell in cells if cell["type"].startswith("SB_DFF"))
    return sum(net not in luts or ends[net] > 2 for net in inputs)
