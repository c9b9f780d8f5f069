"""Build a bitstream for a board, with a serial bridge to the core.

A design that cannot fit is refused before place and route, with exit status 2. One that misses
its timing, or whose bitstream differs from it when read back, gives no bitstream and status 1.
"""

import argparse
import shlex
import sys

import lagonn_hw as lagonn
from lagonn_hw.cli.formulas import add_simplify, simplified_from, suggest_general_rule
from lagonn_hw.cli.hardware import (
    CORE_PARAMETERS,
    add_baud,
    add_board,
    add_formula,
    add_output,
    announce,
)
from lagonn_hw.cli.settings import add_option, add_settings, bound, checked_settings, whole
from lagonn_hw.files.build_report import CLOCK_MHZ, PLACER_TRIES
from lagonn_hw.files.output import format_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_simplify(parser)
    add_output(parser)
    add_board(parser)
    add_option(
        parser,
        "--clock-mhz",
        CLOCK_MHZ,
        "clock of the core, or the next that the PLL can make (default: a safe one)",
        "F",
    )
    add_baud(parser)
    add_option(parser, "--placer-seed", whole(1, 2**31 - 1), "nextpnr's seed", default=1)
    add_option(
        parser,
        "--placer-tries",
        PLACER_TRIES,
        "try up to N seeds, from --placer-seed on, until one meets the clock",
        default=1,
    )
    loading = parser.add_argument_group("programming, with openFPGALoader")
    loading.add_argument("--program", action="store_true", help="load the FPGA's SRAM")
    loading.add_argument("--flash", action="store_true", help="write the board's flash instead")
    add_option(loading, "--revision", whole(1, 99), "revision of an ecpix-5: 2 or 3 (default: 2)")
    loading.add_argument(
        "--loader-options",
        type=_words,
        default=(),
        metavar="TEXT",
        help='more options, as in --loader-options="--freq 1000000"',
    )
    add_settings(parser, (*CORE_PARAMETERS, "name"))


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args)
    simplified = simplified_from(args, settings)
    suggest_general_rule([simplified.original] if simplified else [], settings)
    build = bound(lagonn.build, args, settings)
    report = build(simplified, args.board, args.output, announce=announce)
    sys.stdout.write(format_json(report.record) if args.json else report.text)
    return 0


def _words(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error).lower()) from error
