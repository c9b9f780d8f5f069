"""Write the phases, κ and Z_m of one trial, as CSV and as a plot.

The trial is the one that `solve` and `tts` run with the same seed; --first-trial picks it.
"""

import argparse

import lagonn_hw as lagonn
from golden_model.owners import TRACED_MODELS
from golden_model.parameters import SETTINGS
from lagonn_hw.cli.hardware import add_formula, add_output, print_paths, required_formula
from lagonn_hw.cli.settings import add_option, add_settings, bound, checked_settings, whole
from lagonn_hw.files.config import CONTROLS, PARAMETERS
from lagonn_hw.files.output import check_writable

_TRACED = [key for key in PARAMETERS if SETTINGS[key].is_read_by(*TRACED_MODELS)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_output(parser)
    parser.add_argument(
        "--model", choices=TRACED_MODELS, default="float", help="model to run (default: float)"
    )
    add_option(
        parser,
        "--samples",
        whole(2),
        "keep at most this many states (default: 4000, or fewer of a large formula)",
    )
    parser.add_argument(
        "--keep-going", action="store_true", help="run on to --max-steps after the target cost"
    )
    add_settings(parser, [*_TRACED, *(key for key in CONTROLS if key != "trials")])


def run(args: argparse.Namespace) -> int:
    settings = checked_settings(args, [args.model])
    source = required_formula(args, settings)
    check_writable(args.output, folder=True)
    trace = bound(lagonn.trace, args, settings)
    result = trace(source, args.model, stop_at_target=not args.keep_going)
    paths = lagonn.write_trace(result, args.output)
    formula, cost = result.network.formula, f"cost {result.cost[-1]}"
    if formula.weights is not None:
        (hard,), (soft,) = formula.hard_and_soft_costs(result.assignments[-1:])
        cost = f"{hard} false hard clauses, soft cost {soft}"
    print(
        f"after {result.steps[-1]} steps ({result.cycles[-1]:.1f} cycles): "
        f"{cost}, κ = {result.kappa[-1]:.3f}"
    )
    print_paths(paths)
    return 0
