"""Estimate area, and build bitstreams."""

import os
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from golden_model.errors import InputError, LagonnError
from golden_model.formulas.random_formula import random_formula
from golden_model.formulas.simplify import Simplified
from golden_model.parameters import Parameters
from lagonn_hw.files.board_file import load_board, load_device
from lagonn_hw.files.build_report import PLACER_TRIES, REPORT_FORMAT, REPORT_VERSION
from lagonn_hw.files.output import format_json, write_files
from lagonn_hw.files.simplification import simplification_files, simplification_record
from lagonn_hw.files.sources import Source, load_for_core
from lagonn_hw.hardware.generation import core_manifest, design_of
from lagonn_hw.siblings import own_packages
from rtl_gen.design import Design
from rtl_gen.names import DEFAULT_NAME

with own_packages():
    from boards.catalog.area import Area
    from boards.catalog.boards import Board
    from boards.catalog.devices import Device
    from boards.flow import bitstream, routing
    from boards.flow.estimate import AreaModel
    from boards.flow.loader import Loader
    from boards.protocol import DEFAULT_BAUD
    from boards.readback.check import CHECKED, NOT_CHECKED
    from boards.toolchain import prepare_tool


@dataclass(frozen=True)
class Report:
    """What `estimate` or `build` found.

    Attributes:
        text: The report as the command prints it.
        record: Its figures, as the command prints them with --json.
    """

    text: str
    record: dict[str, Any]


def estimate(
    source: Source | None,
    board: str | os.PathLike[str],
    *,
    parameters: Parameters | None = None,
    simplify: bool = False,
    announce: Callable[[str], None] = lambda _: None,
) -> Report:
    """Project the area of a core and its serial bridge from one synthesised block of each kind.

    Args:
        source: The formula. Without one, `parameters` must give the variables and the clauses, and
            a hardwired core is that of a random 3-SAT formula.
        board: The name of a board or of an FPGA, or a YAML file, which needs no pins.
        parameters: The machine, by default the paper's.
        simplify: Whether the core is for a smaller formula, as in `generate`.
        announce: Is given a line of text if Yosys must first be compiled.

    Returns:
        The estimated LUTs, flip-flops and RAM, whether they fit, and the largest size that would.

    Raises:
        InputError: The formula, the board or a parameter is wrong.
        LagonnError: Yosys failed.

    Example:
        >>> lagonn.estimate([[1, 2], [-1]], "ulx3s-85f").record["fits"]
        True
    """
    simplified, target = load_for_core(source, simplify), load_device(board)
    stand_in = None if simplified else _stand_in(parameters or Parameters())
    design = design_of(simplified or stand_in, parameters, DEFAULT_NAME)
    prepare_tool("yosys", announce)
    model = AreaModel.measure(design, target)
    fits, largest = model.fits(design.variables, design.clauses), model.largest_fit()
    record = {"format": "lagonn-estimate", "version": 1} | _figures(design, target, model.area)
    record |= simplification_record(simplified)
    record["fits"] = fits
    record["largest_fit"] = largest and {"variables": largest[0], "clauses": largest[1]}
    outlook = "It should fit." if fits else "It is unlikely to fit."
    stage = "estimated for a random 3-SAT formula" if stand_in else "estimated"
    text = f"{_title(design, target)}, {stage}\n{model.area.describe(target.capacity)}"
    return Report(f"{text}{outlook} {model.advice()}\n", record)


def _stand_in(parameters: Parameters) -> Simplified | None:
    """A formula for a hardwired core of which only the size is given."""
    variables, clauses = parameters.variables, parameters.clauses
    if parameters.arch != "hardwired":
        return None
    if variables is None or clauses is None:
        raise InputError("a hardwired core needs a formula, or variables and clauses")
    literals = min(variables, 3)
    return Simplified.unchanged(random_formula(variables, clauses, seed=0, literals=literals))


def build(
    source: Source | None,
    board: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    parameters: Parameters | None = None,
    clock_mhz: float | None = None,
    baud: int = DEFAULT_BAUD,
    max_baud: int | None = None,
    name: str = DEFAULT_NAME,
    placer_seed: int = 1,
    placer_tries: int = 1,
    program: bool = False,
    flash: bool = False,
    revision: int | None = None,
    loader_options: Sequence[str] = (),
    simplify: bool = False,
    announce: Callable[[str], None] = lambda _: None,
) -> Report:
    """Build a bitstream for a board, or a Vivado project, and write it with its report.

    The bitstream is read back and compared with the synthesised netlist.

    Args:
        source: The formula. A programmable core needs none if `parameters` give its capacity.
        board: The name of a board, or a YAML file that describes one.
        folder: Where to write. It is made if it is missing.
        parameters: The machine, by default the paper's.
        clock_mhz: The core's clock rate in MHz, or the next that the PLL can make. The default is
            a safe one for the board.
        baud: The rate at which the serial line starts, in bits a second.
        max_baud: The most that the line's fast rate may be, in bits a second.
        name: The name of the top Verilog module.
        placer_seed: The first seed of the placer.
        placer_tries: How many seeds to try, until one meets the clock.
        program: Whether to load the bitstream into the board's SRAM.
        flash: Whether to load it into the board's flash.
        revision: The board's revision, for loading.
        loader_options: Further arguments for openFPGALoader.
        simplify: Whether the core is for a smaller formula, as in `generate`.
        announce: Is given a line of text as each stage begins.

    Returns:
        The report, with the area and the clock rate that routing reached.

    Raises:
        InputError: An argument is wrong, or the core does not fit.
        LagonnError: The build missed its timing, and wrote only missed-timing.log. Or a tool failed
            or the bitstream differs, and it wrote only failed.log.

    Example:
        >>> report = lagonn.build([[1, 2], [-1]], "icebreaker", "build")
        >>> report.text == Path("build/report.txt").read_text()
        True
    """
    simplified = load_for_core(source, simplify)
    design, target = design_of(simplified, parameters, name), load_board(board)
    seeds = range(placer_seed, placer_seed + PLACER_TRIES.checked("placer_tries", placer_tries))
    loader, program = Loader(target, revision, flash, loader_options), program or flash
    if program and not target.family.tools:
        raise InputError(
            f"only Vivado can make a bitstream for {target.name}; leave out --program and --flash"
        )
    if program:
        loader.check()
    elif revision is not None or loader_options:
        raise InputError("--revision and --loader-options need --program or --flash")
    try:
        built = bitstream.build_bitstream(
            design,
            target,
            clock_mhz=clock_mhz,
            baud=baud,
            max_baud=max_baud,
            placer_seeds=seeds,
            announce=announce,
        )
    except routing.TimingError as error:
        write_files(folder, {"missed-timing.log": error.log})
        raise
    except bitstream.ToolError as error:
        (log,) = write_files(folder, {"failed.log": error.log})
        message = f"{error}\nThe log of the build is in {log}"
        if isinstance(error, bitstream.MismatchError):
            message += _set_aside(Path(folder, error.bitstream))
        raise LagonnError(message) from error
    report = _build_report(built)
    report.record.update(simplification_record(simplified, name))
    files = built.files | {
        **simplification_files(simplified, name),
        f"{name}.manifest.json": format_json(core_manifest(design, "native", simplified)),
        "report.json": format_json(report.record),
        "report.txt": report.text,
    }
    write_files(folder, files)
    if program and built.bitstream:
        announce("programming the board")
        loader.program(Path(folder, built.bitstream))
    return report


def _set_aside(earlier: Path) -> str:
    """Keep the bitstream of an earlier build from being programmed as this one's, and say so."""
    if not earlier.exists():
        return ""
    kept = earlier.replace(earlier.with_name(f"{earlier.name}.earlier"))
    return f"\nThe bitstream of an earlier build is now {kept}"


def _build_report(built: bitstream.Build) -> Report:
    design, board = built.design, built.board
    stage = "routed" if built.bitstream else "synthesised"
    record = {"format": REPORT_FORMAT, "version": REPORT_VERSION, "stage": stage}
    record |= {key: getattr(built, key) for key in ("clock_mhz", "routed_mhz", "bitstream")}
    baud, fast_baud = built.rate.baud, built.rate.fast_baud
    record |= {"baud": baud, "fast_baud": fast_baud}
    record["placer_seed"] = max(built.placements, default=None)
    record["placements"] = [
        {"placer_seed": seed, "routed_mhz": round(each.mhz, 2), "meets_hold": each.holds}
        for seed, each in built.placements.items()
    ]
    check = {"checked": list(CHECKED), "not_checked": list(NOT_CHECKED)}
    record["read_back"] = check if built.bitstream else None
    text = f"{_title(design, board)}, {stage}\n{built.area.describe(board.capacity)}"
    if built.bitstream:
        text += f"Routed at {built.routed_mhz:g} MHz and clocked at {built.clock_mhz:g} MHz.\n"
        if len(built.placements) > 1:
            text += f"{routing.describe_placements(built.placements)}\n"
        text += f"The bitstream is {built.bitstream}, and talks at {baud} baud"
        text += f", or at {fast_baud} when asked.\n" if fast_baud > baud else ".\n"
        text += f"It was read back, and equals the synthesised netlist in: {', '.join(CHECKED)}.\n"
        text += f"Not checked: {', '.join(NOT_CHECKED)}.\n"
    else:
        text += f"The area is Yosys's. For a bitstream at {built.clock_mhz:g} MHz, run\n"
        text += f"    vivado -mode batch -source {design.name}__board.tcl\n"
    return Report(text, record | _figures(design, board, built.area))


def _figures(design: Design, board: Board | Device, area: Area) -> dict[str, Any]:
    return {
        "package_version": version("lagonn-hw"),
        "board": board.name,
        **asdict(area),
        "capacity": asdict(board.capacity),
        "parameters": design.parameters.as_record(),
    }


def _title(design: Design, board: Board | Device) -> str:
    return f"{design.title} on {board.name}"
