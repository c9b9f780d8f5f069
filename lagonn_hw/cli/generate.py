"""Generate Verilog for a core, with its manifest, a test bench and a C driver.

A hardwired core has FILE compiled in. A crossbar or folded core loads any formula up to
--variables and --clauses at run time; they default to the size of FILE, and giving one makes
crossbar the default architecture.
"""

import argparse

import lagonn_hw as lagonn
from lagonn_hw.cli.formulas import add_simplify, simplified_from, suggest_general_rule
from lagonn_hw.cli.hardware import CORE_PARAMETERS, add_formula, add_output, print_paths
from lagonn_hw.cli.settings import add_settings, bound, checked_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_simplify(parser)
    add_output(parser)
    add_settings(parser, (*CORE_PARAMETERS, "name", "bus", "seed"))


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args)
    simplified = simplified_from(args, settings)
    suggest_general_rule([simplified.original] if simplified else [], settings)
    core = bound(lagonn.generate, args, settings)(simplified, args.output)
    print_paths(core.files, before="")
    return 0
