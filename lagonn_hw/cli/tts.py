"""Measure and compare the time to solution of models.

TTS99 is the time to find a solution with probability 0.99, when trials are restarted at the
best cut-off: a file's own in its row, and one per size in the medians. Give a setting or
--config more than once to compare its values, in every combination with the others.
"""

import argparse
import sys
from collections.abc import Sequence
from itertools import product
from typing import Any

import lagonn_hw as lagonn
from golden_model.errors import InputError
from golden_model.parameters import SETTINGS
from lagonn_hw.cli.formulas import add_simplify, announce_sizes, suggest_general_rule
from lagonn_hw.cli.hardware import Target, add_port, add_report, target_from
from lagonn_hw.cli.parsing import repeated_flags
from lagonn_hw.cli.running import (
    add_files,
    add_jobs_and_progress,
    add_plot,
    check_plot,
    files_from,
    suggest_large_formulas,
)
from lagonn_hw.cli.settings import add_option, add_settings, warn_of_ignored_flags
from lagonn_hw.files.build_report import CLOCK_MHZ
from lagonn_hw.files.config import CONTROLS, PARAMETERS, Settings
from lagonn_hw.files.output import format_json
from lagonn_hw.running.models import COMPARED_MODELS, MODEL_NAMES, name_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_simplify(parser)
    parser.add_argument(
        "--model",
        action="append",
        choices=MODEL_NAMES,
        help=f"model to run; repeat it for more (default: {' and '.join(COMPARED_MODELS)})",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    add_plot(parser)
    clock = parser.add_mutually_exclusive_group()
    add_option(clock, "--clock-mhz", CLOCK_MHZ, "project clocks to microseconds at this rate", "F")
    add_report(clock)
    add_port(parser)
    add_jobs_and_progress(parser)
    add_settings(parser)
    parser.set_defaults(compared_flags=("config", *PARAMETERS, *CONTROLS))


def run(args: argparse.Namespace) -> int:
    check_plot(args.plot)
    varied = {key: each for key, each in repeated_flags(args).items() if key in args.compared_flags}
    if varied:
        _compare_settings(args, varied)
    else:
        _compare_models(args)
    return 0


def _compare_models(args: argparse.Namespace) -> None:
    with target_from(args) as target:
        models = [*(args.model or ()), target.core.model] if target.core else args.model
        models = models or COMPARED_MODELS
        names = [name_of(model) for model in models]
        comparison = lagonn.compare(
            _formulas(args, target, [target.settings], names),
            models,
            parameters=target.settings.parameters,
            controls=target.settings.controls,
            **_how_to_run(args, target),
        )
    if args.json:
        device = {"device": target.core.record()} if target.core else {}
        sys.stdout.write(format_json(comparison.as_record() | device))
    else:
        measured = target.core.table() if target.core else ""
        sys.stdout.write(lagonn.format_comparison(comparison) + measured)
    if args.plot:
        lagonn.plot_comparison(comparison, args.plot)


def _compare_settings(args: argparse.Namespace, varied: dict[str, Sequence[Any]]) -> None:
    """Compare every combination of the `varied` settings, and report as a sweep does."""
    from lagonn_hw.sweeps.sweep import compare_variants

    if args.port:
        raise InputError("with --port, give each setting once")
    variants = []
    for values in product(*varied.values()):
        flags = vars(args) | dict(zip(varied, values, strict=True))
        with target_from(argparse.Namespace(**flags)) as target:
            variants.append(target.settings)
    models, how = args.model or COMPARED_MODELS, _how_to_run(args, target)
    sweep = compare_variants(_formulas(args, target, variants, models), models, variants, **how)
    if args.json:
        sys.stdout.write(format_json(sweep.as_record() | {"clock_mhz": how["clock_mhz"]}))
    else:
        sys.stdout.write(sweep.summary().text)
    if args.plot:
        sweep.plot(args.plot)


def _formulas(
    args: argparse.Namespace, target: Target, variants: list[Settings], models: Sequence[str]
) -> list["lagonn.Simplified"]:
    """Load the formulas, and say what the user should know before they run."""
    from lagonn_hw.files.sources import load_formulas

    warn_of_ignored_flags(args, variants, models)
    named = {tuple(files_from(args, each)) for each in variants if args.files or each.formula}
    if len(named) > 1:
        raise InputError("the configurations name different formulas; name the files to compare on")
    formulas = load_formulas(named.pop() if named else files_from(args, target.settings))
    if len(variants) == 1 and SETTINGS["rule"].is_read_by(*models):
        suggest_general_rule(formulas, target.settings)
    if SETTINGS["slew_limit"].is_read_by(*models):
        suggest_large_formulas(formulas, variants)
    simplified = [target.simplified(formula, args.simplify) for formula in formulas]
    for each in simplified:
        announce_sizes(each, args.simplify)
    return simplified


def _how_to_run(args: argparse.Namespace, target: Target) -> dict[str, Any]:
    clock_mhz = target.built.clock_mhz if target.built else args.clock_mhz
    return {"clock_mhz": clock_mhz, "jobs": args.jobs, "progress": args.progress}
