"""The data sheet's timing diagrams, from a core's Verilog under Icarus.

Each SVG file's description holds the waves that it shows, as WaveJSON.
"""

import json
import os
import tempfile
from itertools import groupby
from pathlib import Path
from unittest.mock import patch
from xml.sax.saxutils import escape

import lagonn_hw as lagonn
from docs.scripts.markdown_text import ROOT
from rtl_gen.control.registers import ASSIGNMENT_BASE, FORMULA_BASE, Register

Clocks = list[dict[str, int | None]]

WRITING = ("address", "write", "write_data")
# The ports of each diagram. That of the bus has all that the bench notes.
DIAGRAMS = {
    "load": WRITING,
    "start": (*WRITING, "read_data", "busy"),
    "result": ("cost", "busy", "solved", "address", "read_data"),
    "axi4lite": None,
}
DIAGRAM_WIDTH = 15  # in schemdraw's units, which leaves room for a word in each clock
# A word means nothing unless this port is high.
VALID_WITH = {"write_data": "write", "awaddr": "awvalid", "wdata": "wvalid"}
VALID_WITH |= {"araddr": "arvalid", "rdata": "rvalid"}
WORDS = ("address", "read_data", "cost", *VALID_WITH)
ADDRESSES = {each.address: each.name for each in Register} | {ASSIGNMENT_BASE: "ASSIGNMENT"}


def path_of(name: str) -> Path:
    return ROOT / f"docs/figures/timing-{name}.svg"


def simulate() -> dict:
    """The clocks of each diagram, and under "reset" what each register read after a reset."""
    formula = lagonn.random_formula(6, 24, seed=0, satisfiable=True)
    bench, found = Path(__file__).with_name("timing_bench.py"), {}
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, LAGONN_DATA_SHEET=folder):
        crossbar = lagonn.Parameters(arch="crossbar")
        core = lagonn.generate(formula, folder, parameters=crossbar, bus="axi4lite")
        for top in ("lagonn_core", "lagonn_core__axi4lite"):
            lagonn.run_cocotb(core.verilog, bench, top=top, simulator="icarus")
            found |= json.loads(Path(folder, f"{top}.json").read_text())
    return found


def label(port: str, word: int) -> str:
    if port == "address" and word < FORMULA_BASE:
        return ADDRESSES[word]
    return str(word) if port == "cost" or word < 10 else f"0x{word:X}"


def wave(port: str, clocks: Clocks) -> dict:
    values = [clock[port] if clock.get(VALID_WITH.get(port), 1) else None for clock in clocks]
    runs = [(value, len(list(same))) for value, same in groupby(values)]
    marks = (
        ("x" if value is None else "=" if port in WORDS else str(value)).ljust(length, ".")
        for value, length in runs
    )
    data = [label(port, value) for value, _ in runs if port in WORDS and value is not None]
    return {"name": port, "wave": "".join(marks), "data": data}


def wave_json(name: str, clocks: Clocks) -> dict:
    clk = {"name": "clk", "wave": "P".ljust(len(clocks), ".")}
    waves = [wave(port, clocks) for port in DIAGRAMS[name] or clocks[0]]
    config = {"hscale": DIAGRAM_WIDTH / len(clocks)}
    return {"signal": [clk, *waves], "head": {"tock": 0}, "config": config}


def write() -> None:
    import schemdraw
    from schemdraw.logic import TimingDiagram

    found = simulate()
    schemdraw.svgconfig.text = "text"
    schemdraw.config(bgcolor="white", margin=0.4)
    for name in DIAGRAMS:
        waves = wave_json(name, found[name])
        description = f"<desc>{escape(json.dumps(waves))}</desc>"
        drawing = schemdraw.Drawing(canvas="svg", show=False)
        drawing.add(TimingDiagram(waves, datafontsize=10, namecolor="black", risetime=0.08))
        svg = drawing.get_imagedata("svg").decode()
        path_of(name).write_text(svg.replace("</svg>", f"{description}</svg>\n"))
