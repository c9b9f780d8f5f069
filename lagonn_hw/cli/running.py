"""Arguments shared by the commands that run trials."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import lagonn_hw as lagonn
from golden_model.errors import InputError
from golden_model.machines import scheme_of
from golden_model.parameters import Parameters
from lagonn_hw.cli.hardware import announce
from lagonn_hw.cli.settings import add_option
from lagonn_hw.files.config import Settings
from lagonn_hw.files.output import check_writable, printable
from lagonn_hw.running.threads import JOBS

LARGE_VARIABLES = 150


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="CNF file, folder of them, or - for standard input"
    )


def files_from(args: argparse.Namespace, settings: Settings) -> list[str | Path]:
    """The files on the command line, or else the configuration's formula."""
    if args.files:
        return args.files
    if settings.formula is not None:
        return [settings.formula]
    raise InputError("name a CNF file, a folder, or - for standard input")


def suggest_large_formulas(
    formulas: Iterable["lagonn.Formula"], variants: Iterable[Settings]
) -> None:
    """Suggest settings for large formulas, once, if every core has the default scheme."""
    from golden_model.formulas.uniformity import looks_uniform

    if any(scheme_of(each.parameters) != scheme_of(Parameters()) for each in variants):
        return
    for formula in formulas:
        if formula.num_variables >= LARGE_VARIABLES and looks_uniform(formula):
            announce(
                f"{printable(formula.name)} has {formula.num_variables} variables, where the"
                " default slew limit holds the core back; try --config examples/large-formulas.yaml"
                " ('lagonn examples examples' writes it)"
            )
            return


def add_plot(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--plot", type=Path, metavar="FILE", help="write a .png, .svg or .pdf plot")


def check_plot(path: Path | None) -> None:
    """Refuse a plot's wrong name or place before the run, and not after it."""
    if path:
        from lagonn_hw.comparing.plot import plot_format

        plot_format(path)
        check_writable(path)


def add_jobs_and_progress(parser: argparse.ArgumentParser) -> None:
    add_option(
        parser, "--jobs", JOBS, "threads; results do not depend on it (default: one per core)"
    )
    parser.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a progress bar on stderr (default: on a terminal)",
    )
