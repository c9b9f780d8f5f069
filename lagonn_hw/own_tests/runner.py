"""Run a user's file of cocotb tests on a core."""

import os
from pathlib import Path

from golden_model.errors import InputError, LagonnError
from lagonn_hw.files.core_manifest import manifest_of
from lagonn_hw.files.output import write_file
from lagonn_hw.siblings import own_packages
from rtl_gen.tools import scratch_folder

with own_packages():
    from sim.simulators import runner
    from sim.simulators.choice import choose_simulator

# The simulator starts in a scratch folder, but the tests' own paths and imports must work.
_LOADER = """\
import importlib, os, sys
os.chdir({folder!r})
sys.path.insert(0, {beside!r})
sys.modules[__name__] = importlib.import_module({module!r})
"""


def run_cocotb(
    verilog: str | os.PathLike[str],
    tests: str | os.PathLike[str],
    *,
    top: str | None = None,
    simulator: str | None = None,
    waves: str | os.PathLike[str] | None = None,
) -> str:
    """Run your own cocotb tests on a core, in the present folder.

    Time has a resolution of 1 ns.

    Args:
        verilog: The core's Verilog file.
        tests: The Python file of the tests.
        top: The top module. It defaults to the core that the manifest beside `verilog` names.
        simulator: "verilator" or "icarus". It defaults to the first of them that is installed.
        waves: A VCD file to write, also if a test fails.

    Returns:
        The simulator's log.

    Raises:
        InputError: A file is missing, or the simulator is not installed.
        LagonnError: A test failed, or none ran. The message has the log.

    Example:
        >>> core = lagonn.generate([[1, 2], [-1]], "core")
        >>> _ = Path("my_tests.py").write_text('''
        ... import cocotb, lagonn_hw as lagonn
        ... @cocotb.test()
        ... async def solves(dut):
        ...     core = await lagonn.CocotbDriver.start(dut)
        ...     assert (await core.run([[1, 2], [-1]])).solved
        ... ''')
        >>> "PASS=1" in lagonn.run_cocotb(core.verilog, "my_tests.py", simulator="icarus")
        True
    """
    design, module = Path(verilog), Path(tests).resolve()
    for path in (design, Path(tests)):
        if not path.is_file():
            raise InputError(f"{path}: there is no such file")
    if module.suffix != ".py" or "." in module.stem:
        raise InputError(f"{tests}: the name of a test file must end in .py, and have no other dot")
    try:
        top = top or manifest_of(design).name
    except InputError as error:
        raise InputError(f"{error}, or give the name of your own module as `top`") from error
    simulator = choose_simulator(simulator)
    loader = _LOADER.format(folder=str(Path.cwd()), beside=str(module.parent), module=module.stem)
    with scratch_folder() as folder:
        _, log = runner.run_cocotb(
            folder,
            simulator,
            design.read_text("utf-8", "replace"),
            top,
            loader,
            waves=waves is not None,
            origin=design,
            explained=module.name,
        )
        counts = runner.count_results(folder)
        if waves is not None:
            write_file(waves, (folder / runner.WAVES_FILE).read_bytes())
    if failed := counts["failed"]:
        raise LagonnError(f"{failed} of {counts.total()} tests failed in {simulator}:\n{log}")
    return log
