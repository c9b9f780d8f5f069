"""Arguments and messages shared by the commands that make or drive a core."""

import argparse
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import lagonn_hw as lagonn
from golden_model.errors import InputError
from golden_model.owners import CORE_MODELS
from golden_model.parameters import SETTINGS
from lagonn_hw.cli.settings import add_option, settings_from
from lagonn_hw.files.build_report import BAUD, BuiltCore, read_build_report
from lagonn_hw.files.config import PARAMETERS, Settings
from lagonn_hw.files.output import printable

if TYPE_CHECKING:
    from lagonn_hw.hardware.full_speed import TimedCore
    from lagonn_hw.running.search import Search

CORE_PARAMETERS = tuple(key for key in PARAMETERS if SETTINGS[key].is_read_by(*CORE_MODELS))


def add_formula(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="CNF file, or - for standard input")


def formula_from(args: argparse.Namespace, settings: Settings) -> str | Path | None:
    return args.file or settings.formula


def required_formula(args: argparse.Namespace, settings: Settings) -> str | Path:
    if source := formula_from(args, settings):
        return source
    raise InputError("name a CNF file, or - for standard input")


def add_output(
    parser: argparse.ArgumentParser, help: str = "folder to write to", metavar: str = "DIR"
) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar=metavar, help=help)


def add_simulator(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sim", choices=("verilator", "icarus"), help="simulator (default: the first installed)"
    )


def add_board(
    parser: argparse.ArgumentParser, default: str | None = None, others: str = ""
) -> None:
    parser.add_argument(
        "--board",
        default=default,
        required=default is None,
        metavar="B",
        help="ulx3s-85f, ecpix-5, icebreaker, ice40-hx8k-evn, arty-a7, arty-a7-100,"
        f" {others}or a YAML file that describes your own"
        + (f" (default: {default})" if default else ""),
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def add_baud(parser: argparse.ArgumentParser) -> None:
    add_option(parser, "--baud", BAUD, "rate at which the serial port starts (default: 1000000)")
    add_option(
        parser,
        "--max-baud",
        BAUD,
        "use no faster rate than this (default: the fastest that the board allows)",
    )


def add_port(parser: argparse.ArgumentParser, *, required: bool = False) -> None:
    parser.add_argument(
        "--port", required=required, metavar="DEV", help="run on the core at this serial port"
    )
    add_baud(parser)


def add_report(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--report",
        type=Path,
        metavar="FILE",
        help="take the parameters and the rates from the report.json of lagonn build",
    )


def baud_from(args: argparse.Namespace, built: BuiltCore | None = None) -> Mapping[str, Any]:
    """The rates that were given, as keyword arguments."""
    rates = {"baud": args.baud or (built and built.baud), "max_baud": args.max_baud}
    return {key: rate for key, rate in rates.items() if rate}


@dataclass(frozen=True)
class Target:
    """What `solve` and `tts` run on: the settings, and any device and build report behind them."""

    settings: Settings
    built: BuiltCore | None
    core: "TimedCore | None" = None

    def simplified(self, formula: "lagonn.Formula", simplify: bool) -> "lagonn.Simplified":
        """The formula as the report's core has it, or else simplified anew if `simplify`."""
        from lagonn_hw.files.sources import load_simplified

        return load_simplified(formula, simplify, self.built.simplification if self.built else None)

    def search(self, *arguments: Any) -> "Search":
        """A search on the device, or else in software, from the arguments of `Search`."""
        from lagonn_hw.running.search import Search

        return self.core.search(*arguments) if self.core else Search(*arguments)


@contextmanager
def target_from(args: argparse.Namespace) -> Iterator[Target]:
    built = read_build_report(args.report) if args.report else None
    known = built.parameters if built else {}
    settings = settings_from(args, known)
    for key in settings.given & known.keys():
        if getattr(settings.parameters, key) != known[key]:
            warnings.warn(
                f"{args.report}: the core was built with {key} = {known[key]}; "
                "another may not reach its clock rate",
                stacklevel=1,
            )
    if args.port is None:
        yield Target(settings, built)
        return
    from lagonn_hw.hardware.full_speed import TimedCore

    with lagonn.open_device(args.port, **baud_from(args, built)) as device:
        clock_mhz = built.clock_mhz if built else getattr(args, "clock_mhz", None)
        core = TimedCore(device.driver, clock_mhz)
        yield Target(settings_from(args, device.parameters | known), built, core)


def announce(stage: str) -> None:
    print(f"lagonn: {stage}", file=sys.stderr, flush=True)


def print_paths(paths: Iterable[Path], before: str = "wrote ") -> None:
    for path in paths:
        print(before + printable(str(path)))


def print_verification(verified: "lagonn.Verified") -> int:
    """Say how a verification went, and return the exit status."""
    verification, solution = verified.verification, verified.solution
    print(f"{verification.title}, in {verification.simulator}")
    for outcome in verification.outcomes:
        result = "FAIL" if outcome.mismatch else "ok"
        print(f"  {outcome.name:<20}{outcome.clocks:>9,} clocks  {result}")
    if not verification.agrees:
        print(f"MISMATCH in {verification.mismatch}")
        return 1
    print(f"The RTL agrees with the model on all {verification.clocks:,} clocks.")
    if solution.assignment is not None:
        found = "solved the formula" if solution.cost == 0 else f"got down to cost {solution.cost}"
        print(f"It {found} at step {solution.steps} of trial {solution.trial}.")
    return 0
