"""Finding Yosys, nextpnr and the bitstream tools."""

import os
import re
import shutil
import subprocess
import sysconfig
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from golden_model.errors import InputError
from rtl_gen.installation import install_extra
from rtl_gen.tools import run_tool

GET_LOADER = "apt install openfpgaloader, or brew install openfpgaloader"
OLDEST_YOSYS = (0, 40)  # to read what Amaranth writes

TOOLS = ("yosys", "nextpnr-ecp5", "ecppack", "ecpunpack", "nextpnr-ice40", "icepack", "iceunpack")


def get_fpga_tools() -> str:
    return f"run {install_extra('fpga')}"


def find_tool(name: str) -> Path:
    """The one that a variable such as NEXTPNR_ECP5 names, or a native one, or YoWASP's."""
    variable = name.upper().replace("-", "_")
    if chosen := os.environ.get(variable):
        if path := shutil.which(chosen):
            return Path(path).absolute()
        raise InputError(f"{variable} names {chosen!r}, which is not a program")
    native = shutil.which(name)
    if native and not (name == "yosys" and _too_old(native)):
        return Path(native).absolute()
    beside_python = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    if path := shutil.which(f"yowasp-{name}", path=beside_python):
        return Path(path).absolute()
    problem = "older than {}.{}".format(*OLDEST_YOSYS) if native else "not installed"
    raise InputError(f"{name} is {problem}: {get_fpga_tools()}")


def prepare_tool(name: str, announce: Callable[[str], None]) -> None:
    """Find a tool. If it is YoWASP's and has yet to be compiled, say so while that is done."""
    tool = find_tool(name)
    if not tool.name.startswith("yowasp"):
        return
    quiet = subprocess.DEVNULL
    with subprocess.Popen([tool, "-V"], stdin=quiet, stdout=quiet, stderr=subprocess.PIPE) as trial:
        assert trial.stderr
        try:
            for line in trial.stderr:
                if line.startswith(b"Preparing to run"):
                    announce(f"compiling {tool.name} for its first use, which can take minutes")
        finally:
            trial.kill()


def chip_data(family: str) -> Path:
    """The folder in which YoWASP's nextpnr describes a family's chips, found without loading it."""
    spec = find_spec(f"yowasp_nextpnr_{family}")
    if spec is None or spec.origin is None:
        raise InputError(
            f"yowasp-nextpnr-{family}, which describes these chips, is not installed:"
            f" {get_fpga_tools()}"
        )
    return Path(spec.origin).with_name("share")


def find_loader() -> Path:
    if path := shutil.which("openFPGALoader"):
        return Path(path)
    raise InputError(f"openFPGALoader is not installed: {GET_LOADER}")


def _too_old(yosys: str) -> bool:
    found = re.search(r"Yosys (\d+)\.(\d+)", run_tool([yosys, "-V"]))
    return found is not None and (int(found[1]), int(found[2])) < OLDEST_YOSYS
