"""Check a core against the model on every clock, with cocotb.

The core solves FILE, and is then put through restarts, a timeout, a stop, a reset in mid-run,
the stabilisers, any pause and jitter, and other formulas if it is programmable. With --verilog, it
is a core that you generated earlier or edited, and FILE is optional. Exit status: 0 if it agrees
with the model throughout, 1 on a mismatch or a $error.
"""

import argparse
from pathlib import Path

from lagonn_hw.cli.formulas import add_simplify, simplified_from
from lagonn_hw.cli.hardware import (
    CORE_PARAMETERS,
    add_formula,
    add_simulator,
    print_verification,
    required_formula,
)
from lagonn_hw.cli.settings import add_settings, flag_type, settings_from, warn_of_ignored_flags
from lagonn_hw.files.config import CONTROLS
from lagonn_hw.files.core_manifest import manifest_of
from lagonn_hw.files.junit_report import errors_reported_in
from lagonn_hw.files.output import write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_simplify(parser)
    parser.add_argument(
        "--verilog",
        type=Path,
        metavar="CORE",
        help="check this Verilog file, which has its manifest beside it, instead of a new core",
    )
    add_simulator(parser)
    parser.add_argument(
        "--max-clocks",
        type=flag_type(int, 1, 10**9),
        metavar="N",
        help="follow the run from its first trial for this long (default: follow one short trial)",
    )
    parser.add_argument("--junit", type=Path, metavar="FILE", help="write JUnit XML")
    parser.add_argument(
        "--waves",
        type=Path,
        metavar="FILE",
        help="write a VCD waveform, and a GTKWave save file beside it",
    )
    add_settings(parser, (*CORE_PARAMETERS, "name", *CONTROLS))


def run(args: argparse.Namespace) -> int:
    with errors_reported_in(args.junit):
        manifest = manifest_of(args.verilog) if args.verilog else None
        known = vars(manifest.parameters) | {"name": manifest.name} if manifest else {}
        settings = settings_from(args, known)
        warn_of_ignored_flags(args, settings)
        from lagonn_hw.hardware.verifying import junit_xml, verify

        if manifest is None:
            required_formula(args, settings)
        verified = verify(
            simplified_from(args, settings, manifest.simplification if manifest else None),
            verilog=args.verilog,
            parameters=settings.parameters,
            controls=settings.controls,
            simulator=args.sim,
            max_clocks=args.max_clocks,
            name=settings.name,
            waves=args.waves is not None,
        )
    status = print_verification(verified)
    if args.junit:
        write_file(args.junit, junit_xml([verified.verification]))
    if verified.verification.vcd:
        write_file(args.waves, verified.verification.vcd)
        if args.waves.is_file():  # and not a pipe
            name = f"{args.waves.name.removesuffix('.vcd')}.gtkw"
            write_file(args.waves.with_name(name), verified.verification.save_file(args.waves))
    return status
