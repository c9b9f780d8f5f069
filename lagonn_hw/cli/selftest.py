"""Check a board's link, identity, clock rate and trials.

The report is meant to be pasted into a bug report. A hardwired core needs its FILE for the trials.
Exit status: 0 if no check failed, and 1 otherwise.
"""

import argparse
import sys

import lagonn_hw as lagonn
from lagonn_hw.cli.hardware import add_formula, add_port, add_report, baud_from, formula_from
from lagonn_hw.cli.settings import add_settings, settings_from
from lagonn_hw.files.build_report import read_build_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_port(parser, required=True)
    add_report(parser)
    add_settings(parser, ())


def run(args: argparse.Namespace) -> int:
    built = read_build_report(args.report) if args.report else None
    settings = settings_from(args, built.parameters if built else None)
    result = lagonn.selftest(
        args.port,
        formula_from(args, settings),
        parameters=settings.parameters if built or args.config else None,
        clock_mhz=built.clock_mhz if built else None,
        **baud_from(args, built),
    )
    sys.stdout.write(result.text)
    return 0 if result.passed else 1
