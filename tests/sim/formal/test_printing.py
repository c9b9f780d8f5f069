"""The printed Verilog is Amaranth's circuit. `make sign-off` proves that of every case."""

import os
import re

import pytest

from boards.gateware.bridge import SerialBridge
from boards.gateware.uart import bit_rate
from boards.toolchain import find_tool
from rtl_gen.control.axi import AxiLite
from rtl_gen.core import Core
from rtl_gen.emit.verilog import emit_verilog
from rtl_gen.parts.library import Library
from sim.formal.printing import unequal_modules
from sim.regression import CASES

QUICK = ["hardwired-16-states", "locked-folded"]
EVERY = [name for name, case in CASES.items() if not case.script.top]

# By kind of module. The top one has no register, and two faults are in initial values.
FAULTS = {
    "": (r"\.write\(write\)", ".write(!write)"),
    "assignment_ram": (r"words\[1\] = .*", ""),
    "hash": (r"round1_d1 = 32'd0", "round1_d1 = 32'd1"),
    "engine": (r"\.word\((\w+)\)", r".word(\1 >> 1)"),
    "controller": (r"progress_clocks \+ 48'd1", "progress_clocks + 48'd3"),
}


def library_of(name):
    design = CASES[name].design
    library, core = Library(design.name), Core(design)
    library.define(AxiLite(design, core))
    library.define(SerialBridge(design, core, rate=bit_rate(48e6, 1_000_000)))
    return library


@pytest.fixture(scope="module")
def proved():
    """The RTLIL of the modules that need no second proof."""
    return set()


@pytest.mark.parametrize("name", EVERY if os.environ.get("LAGONN_LONG_TESTS") else QUICK)
def test_each_module_equals_amaranths(name, proved):
    library = library_of(name)
    new = {module: text for module, text in library.rtlil.items() if text not in proved}
    assert unequal_modules(library, emit_verilog(library), find_tool("yosys"), new) == []
    proved.update(new.values())


def test_planted_faults_are_found_in_their_modules_and_in_no_other():
    library = library_of("locked-folded")
    printed, faulty = emit_verilog(library), list(map(library.module_name, FAULTS))
    for module, fault in zip(faulty, FAULTS.values(), strict=True):
        printed[module], count = re.subn(*fault, printed[module], count=1)
        assert count == 1
    checked = [library.module_name("referee"), *faulty, library.module_name("crc")]
    assert unequal_modules(library, printed, find_tool("yosys"), checked) == faulty
