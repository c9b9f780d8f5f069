"""What goes with the Verilog: the manifest, the formula's words and a FuseSoC core file."""

from dataclasses import asdict
from importlib.metadata import version
from pathlib import PurePath
from typing import Any

import yaml
from amaranth import Shape
from amaranth.lib.wiring import In, Member

from golden_model.formulas.network import Network
from rtl_gen.control import registers
from rtl_gen.control.axi import AxiLite, axi_members
from rtl_gen.control.interfaces import assignment_words, setting_reset
from rtl_gen.control.registers import Register
from rtl_gen.core import core_members
from rtl_gen.design import Design
from rtl_gen.machines import formula_layout
from rtl_gen.parts.library import Library

MANIFEST_FORMAT, MANIFEST_VERSION = "lagonn-core-manifest", 1


def manifest(design: Design, bus: str) -> dict[str, Any]:
    scheme, network = design.scheme, design.network
    return {
        "format": MANIFEST_FORMAT,
        "version": MANIFEST_VERSION,
        "package_version": version("lagonn-hw"),
        "name": design.name,
        "bus": bus,
        "parameters": design.parameters.as_record(),
        "scheme": asdict(scheme) | {"cycles_per_step": round(scheme.cycles_per_step, 9)},
        "timing": asdict(design.timing),
        "formula": network and _formula(design, network),
        "top": _top(design, bus),
        "ports": _ports(core_members(design)),
        "waves_show_solution": design.has_waves,
        "registers": [
            {
                "name": each.name,
                "address": each.address,
                "access": each.access,
                "description": each.description,
            }
            | ({"reset": setting_reset(design, each)} if each in registers.SETTINGS else {})
            for each in Register
        ],
        "windows": [
            _window("ASSIGNMENT", registers.ASSIGNMENT_BASE, assignment_words(design), "r"),
            _window(
                "FORMULA", registers.FORMULA_BASE, formula_layout(design.parameters).window, "w"
            ),
        ],
    }


def formula_hex(design: Design, network: Network) -> str:
    """The formula window's words as text for $readmemh, with an address after each gap."""
    words = formula_layout(design.parameters).words(network)
    return "".join(
        f"@{place:x}\n" * (place > 0 and place - 1 not in words) + f"{word:08x}\n"
        for place, word in words.items()
    )


def fusesoc_core(design: Design, bus: str, verilog: str, waivers: str, testbench: str) -> str:
    """A CAPI2 core file. `sim` runs the plain Verilog test bench, and `lint` Verilator's -Wall."""
    filesets = {
        "waivers": {"files": [waivers], "file_type": "vlt"},
        "rtl": {"files": [verilog], "file_type": "verilogSource-2005"},
        "tb": {"files": [testbench], "file_type": "verilogSource-2005"},
    }

    def of_top() -> dict[str, Any]:
        filesets = ["tool_verilator ? (waivers)", "rtl"]
        return {"filesets": filesets, "toplevel": _top(design, bus)["module"]}

    linting = {"verilator": {"mode": "lint-only", "verilator_options": ["-Wall"]}}
    targets = {
        "default": of_top(),
        "lint": of_top() | {"default_tool": "verilator", "tools": linting},
        "sim": {
            "filesets": ["rtl", "tb"],
            "toplevel": f"{design.name}__tb",
            "default_tool": "icarus",
        },
    }
    document = {
        "name": f"lagonn:cores:{design.name}:{version('lagonn-hw')}",
        "description": f"LagONN SAT solver, {design.parameters.arch}, {bus} bus",
        "filesets": filesets,
        "targets": targets,
    }
    return "CAPI=2:\n" + yaml.safe_dump(document, sort_keys=False)


def _top(design: Design, bus: str) -> dict[str, Any]:
    """The module to instantiate. A register's address there is its own times `address_step`."""
    if bus == "axi4lite":
        module = Library(design.name).module_name(AxiLite.kind)
        return {"module": module, "address_step": 4, "ports": _ports(axi_members())}
    return {"module": design.name, "address_step": 1, "ports": _ports(core_members(design))}


def _ports(members: dict[str, Member]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "direction": "input" if member.flow == In else "output",
            "width": Shape.cast(member.shape).width,
        }
        for name, member in ({"clk": In(1), "rst": In(1)} | members).items()
    ]


def _formula(design: Design, network: Network) -> dict[str, Any]:
    layout = formula_layout(design.parameters)
    return {
        "name": PurePath(network.formula.name).name,
        "variables": network.formula.num_variables,
        "clauses": network.formula.num_clauses,
        **{f"network_{each.name.lower()}": size for each, size in layout.sizes(network).items()},
        "crc": layout.crc(network),
    }


def _window(name: str, address: int, words: int, access: str) -> dict[str, Any]:
    return {"name": name, "address": address, "words": words, "access": access}
