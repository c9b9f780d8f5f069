"""Estimate the area of a core on a board, and the largest that would fit."""

import argparse
import sys

import lagonn_hw as lagonn
from lagonn_hw.cli.formulas import add_simplify, simplified_from
from lagonn_hw.cli.hardware import CORE_PARAMETERS, add_board, add_formula, announce
from lagonn_hw.cli.settings import add_settings, checked_settings
from lagonn_hw.files.output import format_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_simplify(parser)
    add_board(parser, default="ulx3s-85f", others="pynq-z2, basys3, an FPGA such as xc7z020, ")
    add_settings(parser, CORE_PARAMETERS)


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args)
    formula = simplified_from(args, settings)
    report = lagonn.estimate(formula, args.board, parameters=settings.parameters, announce=announce)
    sys.stdout.write(format_json(report.record) if args.json else report.text)
    return 0
