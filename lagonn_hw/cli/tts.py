"""Measure and compare the time to solution of models.

TTS99 is the time to find a solution with probability 0.99, when trials are restarted at the
cut-off that is best for the formula's size.
"""

import argparse
import sys
import warnings
from pathlib import Path

from lagonn_hw.build_report import CLOCK_MHZ, read_build_report
from lagonn_hw.cli.running import add_files, add_jobs_and_progress, files_from
from lagonn_hw.cli.settings import add_settings, flag_type, settings_from
from lagonn_hw.config import Settings
from lagonn_hw.models import COMPARED_MODELS, MODEL_NAMES
from lagonn_hw.output import format_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--model",
        action="append",
        choices=MODEL_NAMES,
        help=f"model to run; repeat it for more (default: {' and '.join(COMPARED_MODELS)})",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="write a .png, .svg or .pdf plot")
    clock = parser.add_mutually_exclusive_group()
    clock.add_argument(
        "--clock-mhz",
        type=flag_type(float, CLOCK_MHZ.low, CLOCK_MHZ.high),
        metavar="F",
        help="project clocks to microseconds at this rate",
    )
    clock.add_argument(
        "--report",
        type=Path,
        metavar="FILE",
        help="take the clock rate and the parameters from the JSON report of lagonn build",
    )
    add_jobs_and_progress(parser)
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    from lagonn_hw.comparison import compare
    from lagonn_hw.tts_table import format_comparison

    if args.plot:
        from lagonn_hw.tts_plot import plot_comparison, plot_format

        plot_format(args.plot)  # a wrong name should fail before the run, not after it
    settings, clock_mhz = _settings_and_clock(args)
    comparison = compare(
        files_from(args, settings),
        args.model or COMPARED_MODELS,
        parameters=settings.parameters,
        controls=settings.controls,
        clock_mhz=clock_mhz,
        jobs=args.jobs,
        progress=args.progress,
    )
    sys.stdout.write(
        format_json(comparison.as_record()) if args.json else format_comparison(comparison)
    )
    if args.plot:
        plot_comparison(comparison, args.plot)
    return 0


def _settings_and_clock(args: argparse.Namespace) -> tuple[Settings, float | None]:
    if args.report is None:
        return settings_from(args), args.clock_mhz
    core = read_build_report(args.report)
    settings = settings_from(args, core.parameters)
    for key, built in core.parameters.items():
        if key in settings.given and getattr(settings.parameters, key) != built:
            warnings.warn(
                f"{args.report}: the core was built with {key} = {built}; "
                "another may not reach its clock rate",
                stacklevel=1,
            )
    return settings, core.clock_mhz
