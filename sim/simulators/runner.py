"""Runs a cocotb test module on Verilog, in Verilator or Icarus."""

import os
import re
import shutil
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from cocotb_tools import config
from find_libpython import find_libpython

from golden_model.errors import LagonnError
from rtl_gen.tools import run_tool
from sim.simulators.choice import MissingToolError, find_icarus
from sim.simulators.verilator import verilate

DESIGN_FILE, WAVES_FILE, COVERAGE_FILE = "design.v", "dump.vcd", "coverage.dat"
_RESULTS_FILE = "results.xml"
_INCLUDES = "beside_the_design"  # a link, as the folder's own path may have spaces

# Verilator stops at a $error. Icarus prints this and carries on.
_ICARUS_ERROR = re.compile(r"(?:ERROR|FATAL): .+:\d+: .*(?:\n.*)*?\n +Time: .*")

# What cocotb and Icarus read from a shell that was set up for another project.
_FOREIGN = re.compile(
    r"(COCOTB|GPI|PYGPI)_\w+|COVERAGE(_RCFILE)?|RANDOM_SEED|TESTCASE|MODULE|TOPLEVEL|IVERILOG_DUMPER"
)


def run_cocotb(
    folder: Path,
    simulator: str,
    verilog: str,
    top: str,
    module: str,
    *,
    widest_bits: int = 0,
    visible: Sequence[str] = (),
    waves: bool = False,
    coverage: bool = False,
    origin: Path | None = None,
    explained: str = "",
) -> tuple[bool, str]:
    """Build and run in a scratch folder. Returns whether every test passed, and the log.

    `module` is the source of the test module. It can see the wires of the top module and of the
    `visible` ones. Only Verilator measures `coverage`. `origin` is the file that `verilog` was read
    from: includes are looked for beside it, and errors name it. A $error in the design raises.
    A failed assertion shows its values if it is in a file named `explained`.
    """
    (folder / DESIGN_FILE).write_text(verilog, "utf-8")
    (folder / "lagonn_tests.py").write_text(module, "utf-8")
    with _files_of(origin, folder):
        if simulator == "verilator":
            command = _build_verilator(folder, [top, *visible], widest_bits, waves, coverage)
        else:
            command = _build_icarus(folder, top, waves)
        log = run_tool(command, folder, _environment(folder, top, simulator, explained))
        if reported := _ICARUS_ERROR.search(log):
            raise LagonnError(f"the design reported an error in {simulator}:\n{reported[0]}")

    counts = count_results(folder)
    if not counts["passed"] + counts["failed"]:
        raise LagonnError(f"cocotb ran no test in {simulator}:\n{log[-3000:]}")
    return counts["passed"] == counts.total(), log


def count_results(folder: Path) -> Counter[str]:
    """How many tests passed, failed and were skipped. A simulator exits with 0 in any case."""
    results = folder / _RESULTS_FILE
    cases = ElementTree.parse(results).findall(".//testcase") if results.exists() else []
    words = {"failure": "failed", "error": "failed", "skipped": "skipped"}
    return Counter(
        next((words[child.tag] for child in case if child.tag in words), "passed") for case in cases
    )


@contextmanager
def _files_of(origin: Path | None, folder: Path) -> Iterator[None]:
    if origin is None:
        yield
        return
    (folder / _INCLUDES).symlink_to(origin.parent.absolute())
    try:
        yield
    except LagonnError as error:
        names = {f"{DESIGN_FILE}:": f"{origin}:", f"{_INCLUDES}/": f"{origin.parent}/"}
        ours = rf"(?<![\w/-])(?:\./)?({'|'.join(map(re.escape, names))})"
        raise type(error)(re.sub(ours, lambda found: names[found[1]], str(error))) from error


def _build_verilator(
    folder: Path, modules: Sequence[str], widest_bits: int, waves: bool, coverage: bool
) -> list[str | Path]:
    (folder / "libs").symlink_to(config.libs_dir)
    shutil.copyfile(config.share_dir / "lib" / "verilator" / "verilator.cpp", folder / "main.cpp")
    public = "".join(f'public_flat_rw -module "{module}" -var "*"\n' for module in modules)
    (folder / "top.vlt").write_text(f"`verilator_config\n{public}")
    # VPI cuts values at this many words. Few sizes, so that the compiled run-time is reused.
    words = 1024 if widest_bits < 32_000 else 32_768
    arguments = ["--vpi", "-CFLAGS", f"-DVL_VALUE_STRING_MAX_WORDS={words}"]
    arguments += ["-LDFLAGS", "-L../libs -lcocotbvpi_verilator -Wl,-rpath,libs"]
    tracing = ["--trace"] if waves else []
    arguments += ["--coverage-line", "--coverage-toggle"] if coverage else []
    files = ["--relative-includes", f"+incdir+{_INCLUDES}", "top.vlt", DESIGN_FILE, "main.cpp"]
    built = verilate(folder, modules[0], [*arguments, *tracing, *files], "-O0")
    return [built, *tracing]


def _build_icarus(folder: Path, top: str, waves: bool) -> list[str | Path]:
    (folder / "timescale.f").write_text("+timescale+1ns/1ns\n")
    arguments = ["-g2005", "-grelative-include", "-I", _INCLUDES]
    arguments += ["-f", "timescale.f", "-o", "design.vvp", "-s", top, DESIGN_FILE]
    if waves:
        dump = f'initial begin $dumpfile("{folder / WAVES_FILE}"); $dumpvars(0, {top}); end'
        (folder / "dump.v").write_text(f"module {top}__dump; {dump} endmodule\n")
        arguments += ["-s", f"{top}__dump", "dump.v"]
    run_tool([find_icarus().path, *arguments], folder)
    return ["vvp", "-n", "-m", config.lib_entry("vpi", "icarus"), "design.vvp"]


def _environment(folder: Path, top: str, simulator: str, explained: str) -> dict[str, str | None]:
    libpython = find_libpython()
    if libpython is None:
        raise MissingToolError("cocotb needs Python's shared library: apt install libpython3-dev")
    # Our own packages go first, ahead of any sim.py beside the user's script.
    packages = Path(__file__).resolve().parents[2]
    return {
        **dict.fromkeys(filter(_FOREIGN.fullmatch, os.environ)),
        "GPI_USERS": f"{libpython};{config.pygpi_entry_point()}",
        "PYGPI_PYTHON_BIN": sys.executable,
        "PYTHONPATH": os.pathsep.join([str(folder), str(packages), *sys.path]),
        "COCOTB_TOPLEVEL": top,
        "COCOTB_TEST_MODULES": "lagonn_tests",
        "COCOTB_RESULTS_FILE": str(folder / _RESULTS_FILE),  # a test may change the working folder
        "COCOTB_REWRITE_ASSERTION_FILES": explained,
        "COCOTB_TRUST_INERTIAL_WRITES": str(int(simulator == "verilator")),
        "TOPLEVEL_LANG": "verilog",
    }
