"""Write uniform random k-SAT formulas, or 3-regular 3-XORSAT.

With --satisfiable, formulas are drawn until one has a solution, as in SATLIB's uf sets.
A formula of --xorsat has exactly one solution, and is written as x lines.
"""

import argparse
import sys
from pathlib import Path

from golden_model.errors import InputError
from lagonn_hw.cli.settings import add_option, whole
from lagonn_hw.files.output import write_file, write_files

MAX_COUNT = 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_option(parser, "--variables", whole(), "variables", default=20)
    add_option(
        parser,
        "--clauses",
        whole(),
        "clauses (default: as many as make formulas hardest, 4.26 per variable for 3-SAT)",
        "M",
    )
    add_option(parser, "--literals", whole(1, 64), "literals in each clause", "K", default=3)
    parser.add_argument(
        "--xorsat",
        action="store_true",
        help="N parities of three variables, with each variable in three of them",
    )
    add_option(parser, "--seed", whole(), "seed", "S", default=0)
    parser.add_argument("--satisfiable", action="store_true", help="only satisfiable formulas")
    add_option(
        parser,
        "--count",
        whole(1, MAX_COUNT),
        "write K formulas, of seeds S onward, into the folder given by -o",
        "K",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="PATH",
        help="where to write (default: standard output)",
    )


def run(args: argparse.Namespace) -> int:
    if args.xorsat and (args.clauses not in (None, args.variables) or args.literals != 3):
        raise InputError("--xorsat has its own size: leave out --clauses and --literals")
    if args.count is not None:
        if args.output is None:
            raise InputError("--count needs a folder: add -o DIR")
        seeds = range(args.seed, args.seed + args.count)
        write_files(args.output, dict(_draw(args, seed) for seed in seeds))
    elif args.output is not None:
        write_file(args.output, _draw(args, args.seed)[1])
    else:
        sys.stdout.write(_draw(args, args.seed)[1])
    return 0


def _draw(args: argparse.Namespace, seed: int) -> tuple[str, str]:
    """A file name and its text, which begins with the command that makes it again."""
    from golden_model.formulas.dimacs import format_cnf
    from golden_model.formulas.random_formula import random_formula, random_xorsat, threshold_ratio

    if args.xorsat:
        formula = random_xorsat(args.variables, seed)
        command = f"lagonn random --xorsat --variables {args.variables} --seed {seed}"
        return f"{formula.name}.xnf", format_cnf(formula, command)
    hardest = round(threshold_ratio(args.literals) * args.variables)
    clauses = hardest if args.clauses is None else args.clauses
    formula = random_formula(
        args.variables, clauses, seed, args.satisfiable, literals=args.literals
    )
    command = f"lagonn random --variables {args.variables} --clauses {clauses} --seed {seed}"
    if args.literals != 3:
        command += f" --literals {args.literals}"
    if args.satisfiable:
        command += " --satisfiable"
    return f"{formula.name}.cnf", format_cnf(formula, command)
