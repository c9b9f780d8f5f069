"""Run a sweep over files, models and settings, and sum it up in a table and a plot.

Trials are stored as they end. After Ctrl-C or a kill, the same command resumes the sweep and
gives the same results. On a finished sweep it runs no trial, so tables and plots can be added
later. It exits with 1 if trials are missing because their model has changed.
"""

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from golden_model.errors import InputError
from lagonn_hw.cli.hardware import add_output, print_paths
from lagonn_hw.cli.running import add_jobs_and_progress, add_plot, check_plot
from lagonn_hw.files.output import check_writable, write_file
from lagonn_hw.running.threads import job_count

if TYPE_CHECKING:
    from lagonn_hw.sweeps.plan import SweepPlan

TABLE_FORMATS = {".md": "markdown", ".tex": "latex"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="SWEEP.yaml", help="what to sweep")
    add_output(parser, "folder of the results")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on the Dask cluster at tcp://HOST:PORT"
    )
    add_jobs_and_progress(parser)

    exports = parser.add_argument_group("exports")
    exports.add_argument("--csv", type=Path, metavar="FILE", help="write every file's results")
    exports.add_argument(
        "--table",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="write the summary as .md or .tex; repeat it for both",
    )
    add_plot(exports)
    exports.add_argument(
        "--against",
        type=lambda text: text.lower().replace("-", "_"),
        metavar="KEY",
        help="plot against size or this swept setting (default: the one with the most values)",
    )
    exports.add_argument(
        "--unit",
        choices=("steps", "cycles", "clocks"),
        help="unit of the summary and the plot (default: the last that every model has)",
    )


def run(args: argparse.Namespace) -> int:
    from lagonn_hw.sweeps.plan import read_plan
    from lagonn_hw.sweeps.store import RESULTS
    from lagonn_hw.sweeps.sweep import run_plan

    plan = read_plan(args.file)
    _check_exports(args)
    if args.against:
        _check_axis(args, plan)
    sweep = run_plan(plan, args.output, args.scheduler, job_count(args.jobs), args.progress)
    print(f"{sweep.trials} trials, of which {sweep.resumed_trials} were stored already")
    print_paths([args.output / RESULTS])
    if args.csv:
        print_paths([write_file(args.csv, sweep.as_csv())])
    summary = sweep.summary(args.unit)
    for path in args.table:
        print_paths([write_file(path, getattr(summary, TABLE_FORMATS[path.suffix.lower()]))])
    if args.plot:
        sweep.plot(args.plot, against=args.against, unit=args.unit)
        print_paths([args.plot])
    print(f"\n{summary.text}", end="")
    return 1 if sweep.missing_trials else 0


def _check_exports(args: argparse.Namespace) -> None:
    from lagonn_hw.sweeps.store import LOG, MANIFEST, RESULTS

    check_plot(args.plot)
    for path in args.table:
        if path.suffix.lower() not in TABLE_FORMATS:
            raise InputError(f"{path}: the name of a table must end in .md or .tex")
    exports = list(filter(None, [args.csv, args.plot, *args.table]))
    own = [args.file, args.output, *(args.output / name for name in (MANIFEST, LOG, RESULTS))]
    taken = set(map(os.path.realpath, own))
    for path in exports:
        if os.path.realpath(path) in taken:
            raise InputError(f"{path}: the sweep uses this path already; choose another")
        taken.add(os.path.realpath(path))
    check_writable(*exports)


def _check_axis(args: argparse.Namespace, plan: "SweepPlan") -> None:
    from lagonn_hw.sweeps.plot import check_axis
    from lagonn_hw.sweeps.summary import swept_settings

    if not args.plot:
        raise InputError("--against is for a plot; add --plot FILE")
    runs = [(model, s.parameters, s.controls) for s in plan.settings for model in plan.models]
    check_axis(args.against, swept_settings(runs))
