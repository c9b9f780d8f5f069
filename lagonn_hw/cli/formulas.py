"""`--simplify`, and what the commands say of a formula before they start on it."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import lagonn_hw as lagonn
from golden_model.rule import Rule
from lagonn_hw.cli.hardware import announce, formula_from
from lagonn_hw.files.config import Settings
from lagonn_hw.files.output import printable


def add_simplify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--simplify",
        action="store_true",
        help="make the formula smaller first; answers stay in your own variables",
    )


def simplified_from(
    args: argparse.Namespace, settings: Settings, stored: Path | None = None
) -> "lagonn.Simplified | None":
    """The command's one formula, if it has one, as `load_for_core` gives it."""
    from lagonn_hw.files.sources import load_for_core

    simplified = load_for_core(formula_from(args, settings), args.simplify, stored)
    if simplified:
        announce_sizes(simplified, args.simplify)
    return simplified


def announce_sizes(simplified: "lagonn.Simplified", asked: bool) -> None:
    if asked or simplified.is_smaller:
        announce(f"{printable(simplified.original.name)}: {simplified}")


def suggest_general_rule(formulas: Iterable["lagonn.Formula"], settings: Settings) -> None:
    """Suggest the rule `general` for a structured formula, once, unless a rule was chosen."""
    from golden_model.formulas.uniformity import looks_uniform

    if "rule" in settings.given or settings.parameters.rule != Rule():
        return
    for formula in formulas:
        if not looks_uniform(formula):
            announce(
                f"{printable(formula.name)} is not a uniform random formula, which the defaults"
                " are tuned for; try --rule general"
            )
            return
