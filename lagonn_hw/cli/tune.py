"""Search the rule and its controls, or the paper's machine's parameters, for your own formulas.

The search starts from the settings given, and tunes the locked machine unless --lagrange is paper.
The result is judged on files or seeds that it was not tuned on, and goes to --config of generate,
verify, tts and solve. Ctrl-C ends the search and keeps its best.
"""

import argparse

import lagonn_hw as lagonn
from golden_model.catalog import RULE_MACHINE
from lagonn_hw.cli.hardware import CORE_PARAMETERS, add_output
from lagonn_hw.cli.running import add_files, add_jobs_and_progress, files_from
from lagonn_hw.cli.settings import add_option, add_settings, bound, checked_settings
from lagonn_hw.files.config import CONTROLS
from lagonn_hw.files.output import printable
from lagonn_hw.running.threads import TIME_LIMIT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_output(parser, "YAML file to write", "FILE")
    add_option(parser, "--time-limit", TIME_LIMIT, "search for this long", "SECONDS", default=60)
    parser.add_argument(
        "--board",
        default="ulx3s-85f",
        metavar="B",
        help="board on which to estimate the area (default: ulx3s-85f)",
    )
    add_jobs_and_progress(parser)
    controls = [key for key in CONTROLS if key not in ("trials", "first_trial")]
    add_settings(
        parser, (*CORE_PARAMETERS, *controls), defaults={"lagrange": RULE_MACHINE.lagrange}
    )


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args)
    tuned = bound(lagonn.tune, args, settings)(files_from(args, settings), args.output)
    print(f"{tuned.text}Wrote {printable(str(args.output))}", flush=True)
    if tuned.interrupted:
        raise KeyboardInterrupt
    return 0
