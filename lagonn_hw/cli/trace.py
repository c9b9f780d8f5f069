"""Write the phases, κ and Z_m of one trial, as CSV and as a plot.

The trial is the one that `solve` and `tts` run with the same seed; --first-trial picks it.
"""

import argparse
from pathlib import Path

from golden_model.controls import WORD_MAX
from golden_model.errors import InputError
from golden_model.owners import TRACED_MODELS
from golden_model.parameters import SETTINGS
from lagonn_hw.cli.settings import add_settings, checked_settings, flag_type
from lagonn_hw.files.config import CONTROLS, PARAMETERS
from lagonn_hw.files.output import check_writable, printable

_TRACED = [key for key in PARAMETERS if SETTINGS[key].is_read_by(*TRACED_MODELS)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="CNF file, or - for standard input")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="folder to write to"
    )
    parser.add_argument(
        "--model", choices=TRACED_MODELS, default="float", help="model to run (default: float)"
    )
    parser.add_argument(
        "--samples",
        type=flag_type(int, 2, WORD_MAX),
        metavar="N",
        help="keep at most this many states (default: 4000, or fewer of a large formula)",
    )
    parser.add_argument(
        "--keep-going", action="store_true", help="run on to --max-steps after the target cost"
    )
    add_settings(parser, [*_TRACED, *(key for key in CONTROLS if key != "trials")])


def run(args: argparse.Namespace) -> int:
    from lagonn_hw.tracing.traces import trace, write_trace

    settings = checked_settings(args, [args.model])
    source = args.file or settings.formula
    if source is None:
        raise InputError("name a CNF file, or - for standard input")
    check_writable(args.output, folder=True)
    result = trace(
        source,
        args.model,
        parameters=settings.parameters,
        controls=settings.controls,
        samples=args.samples,
        stop_at_target=not args.keep_going,
    )
    paths = write_trace(result, args.output)
    formula, cost = result.network.formula, f"cost {result.cost[-1]}"
    if formula.weights is not None:
        (hard,), (soft,) = formula.hard_and_soft_costs(result.assignments[-1:])
        cost = f"{hard} false hard clauses, soft cost {soft}"
    print(
        f"after {result.steps[-1]} steps ({result.cycles[-1]:.1f} cycles): "
        f"{cost}, κ = {result.kappa[-1]:.3f}"
    )
    for path in paths:
        print("wrote", printable(str(path)))
    return 0
