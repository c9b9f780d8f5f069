"""Generate a core, verify it, and compare its time to solution with the float model's.

Exit status: 0 if the core agrees with the model, 1 on a mismatch.
"""

import argparse

import lagonn_hw as lagonn
from lagonn_hw.cli.formulas import suggest_general_rule
from lagonn_hw.cli.hardware import (
    add_formula,
    add_output,
    add_simulator,
    announce,
    print_paths,
    print_verification,
    required_formula,
)
from lagonn_hw.cli.running import add_jobs_and_progress, suggest_large_formulas
from lagonn_hw.cli.settings import add_settings, bound, checked_settings
from lagonn_hw.files.config import CONTROLS, PARAMETERS
from lagonn_hw.running.models import COMPARED_MODELS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_output(parser)
    add_simulator(parser)
    add_jobs_and_progress(parser)
    add_settings(parser, (*PARAMETERS, "name", "bus", *CONTROLS))


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args, COMPARED_MODELS)
    formula = lagonn.read_cnf(required_formula(args, settings))
    suggest_general_rule([formula], settings)
    suggest_large_formulas([formula], [settings])
    run = bound(lagonn.run, args, settings)
    result = run(formula, args.output, simulator=args.sim, announce=announce)
    status = print_verification(result.verified)
    print(f"\n{lagonn.format_comparison(result.comparison)}\nWrote:")
    print_paths(result.files, before="  ")
    return status
