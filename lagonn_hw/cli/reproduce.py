"""Run an experiment of the paper, and write its plot and data.

The quick setting takes about a minute at most. --full takes the paper's counts, which is hours
for the experiments that go up to 200 variables. Trials are stored as they end, and after Ctrl-C or
a kill the same command resumes them.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import lagonn_hw as lagonn
from golden_model.controls import WORD_MAX
from golden_model.errors import InputError
from golden_model.options import Option
from lagonn_hw.cli.hardware import add_output, print_paths
from lagonn_hw.cli.running import add_jobs_and_progress
from lagonn_hw.cli.settings import add_option, bound, flag_type, whole
from lagonn_hw.files.output import check_writable
from lagonn_hw.reproduce import EXPERIMENTS, run_experiment

_NUMBER = Option(float, "a node or a coupling", -WORD_MAX, WORD_MAX)
GRAPH_FLAGS = ("edges", "copies", "copy_coupling", "lagrange_coupling")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    listed = (f"  {name:<19}{subject}" for name, subject in EXPERIMENTS.items())
    parser.epilog = "\n".join(["experiments:", *listed])
    parser.add_argument("name", choices=EXPERIMENTS, metavar="NAME", help="one of those below")
    add_output(parser)
    parser.add_argument(
        "--satlib",
        type=Path,
        metavar="DIR",
        help="folder with uf20-01.cnf and so on, at any depth (default: generate formulas)",
    )
    add_option(parser, "--seed", whole(), "seed of the trials", default=0)
    add_jobs_and_progress(parser)

    scale = parser.add_argument_group("scale")
    scale.add_argument("--full", action="store_true", help="use the paper's counts")
    add_option(scale, "--instances", whole(), "instances per size")
    add_option(scale, "--trials", whole(), "trials per instance")
    add_option(scale, "--max-variables", whole(), "largest size, 20 to 200")
    add_option(scale, "--max-steps", whole(), "cap on the oscillator models' step limits")

    graph = parser.add_argument_group("phase-copying")
    add_option(graph, "--copy-coupling", _NUMBER, "penalty J_c (default: 0.5)")
    add_option(graph, "--lagrange-coupling", _NUMBER, "strength J_λφ (default: 1)")
    edges = graph.add_mutually_exclusive_group()
    edges.add_argument(
        "--graph",
        type=Path,
        metavar="FILE",
        help="a graph of your own, with a line I J X for each edge",
    )
    edges.add_argument(
        "--edge",
        dest="edges",
        type=flag_type(float, _NUMBER.low, _NUMBER.high),
        nargs=3,
        action="append",
        metavar=("I", "J", "X"),
        help="couple nodes I and J with X; repeat it for a graph of your own",
    )
    graph.add_argument(
        "--copy",
        dest="copies",
        type=flag_type(int, 0, WORD_MAX),
        nargs=2,
        action="append",
        metavar=("I", "J"),
        help="node J copies node I; may be repeated (default: 1 2 and 3 4, or with --graph,"
        " its two nodes with most edges are split)",
    )


def run(args: argparse.Namespace) -> int:
    if args.output.exists() and not args.output.is_dir():
        raise InputError(f"{args.output}: this is a file, and a folder is expected")
    check_writable(*(args.output / f"{args.name}.{suffix}" for suffix in ("png", "csv", "json")))
    run_as_given = bound(run_experiment, args)
    reproduction = run_as_given(args.name, graph=_graph(args), folder=args.output)
    print("\n".join(reproduction.findings.summary))
    print_paths(reproduction.write(args.output))
    return 0


def _graph(args: argparse.Namespace) -> "lagonn.CopyGraph | None":
    from golden_model.machines.paper.floating.phase_copying import COUPLING, NODE, CopyGraph
    from lagonn_hw.files.graph_input import read_edges

    given: dict[str, Any] = {key: vars(args)[key] for key in GRAPH_FLAGS}
    given = {key: value for key, value in given.items() if value is not None}
    if args.graph is None:
        return CopyGraph(**given) if given else None
    edges = tuple(read_edges(args.graph, NODE, COUPLING))
    return (
        CopyGraph(edges=edges, **given)
        if args.copies
        else replace(CopyGraph.from_edges(edges), **given)
    )
