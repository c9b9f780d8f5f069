"""Solve a formula, or find the lowest cost of one with weights.

With no machine named, the paper's is tried briefly, and then the locked one. What you set holds,
and the search chooses the rest.

Exit status: 10 for SATISFIABLE, 20 for UNSATISFIABLE, 30 for OPTIMUM FOUND, and 0 for UNKNOWN,
which for a formula without weights comes with the best assignment found and its cost on an `o`
line. Several files exit with another status than 0 only if all do.

Ctrl-C, SIGTERM, SIGXCPU and --time-limit end the search with the best assignment so far.
"""

import argparse
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from golden_model.catalog import DEFAULT_MACHINE
from golden_model.errors import InputError
from lagonn_hw.cli.answer import Answer
from lagonn_hw.cli.hardware import Target, add_port, add_report, target_from
from lagonn_hw.cli.process import release_signals
from lagonn_hw.cli.running import add_files, add_jobs_and_progress, files_from
from lagonn_hw.cli.settings import add_option, add_settings, warn_of_ignored_flags, whole
from lagonn_hw.files.config import Settings
from lagonn_hw.running.models import MODEL_NAMES, NamedModel, name_of
from lagonn_hw.running.threads import TIME_LIMIT

if TYPE_CHECKING:
    from lagonn_hw.running.plan import SearchPlan

EXIT_STATUS = {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30, "UNKNOWN": 0}
_CHOSEN_BY_THE_SEARCH = ("lagrange", "rule", "trials", "max_steps", "leak_period")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--model", choices=MODEL_NAMES, help="model to run (default: digital)")
    add_option(
        parser,
        "--time-limit",
        TIME_LIMIT,
        "search each formula for this long at most; without --trials, use all of it",
        "SECONDS",
    )
    parser.add_argument(
        "--simplify",
        action=argparse.BooleanOptionalAction,
        help="make the formula smaller first (default: in software, if the first round fails)",
    )
    add_option(
        parser, "--solutions", whole(1), "look for this many distinct solutions", "K", default=1
    )
    add_port(parser)
    add_report(parser)
    add_jobs_and_progress(parser)
    add_settings(parser, defaults=dict.fromkeys(_CHOSEN_BY_THE_SEARCH))


def run(args: argparse.Namespace) -> int:
    if args.model and args.port:
        raise InputError("give --model or --port, not both")
    answers: list[Answer] = []
    try:
        import_module("lagonn_hw.solving")  # NumPy would turn an interrupt into an ImportError
        release_signals()
        with target_from(args) as target:
            _solve_all(args, target, answers)
    except KeyboardInterrupt:
        if not (answers and answers[-1].is_shown):
            print("c interrupted, with no assignment to give\ns UNKNOWN")
        raise
    statuses = {answer.status for answer in answers}
    return EXIT_STATUS[statuses.pop() if len(statuses) == 1 else "UNKNOWN"]


def _solve_all(args: argparse.Namespace, target: Target, answers: list[Answer]) -> None:
    """Solve each formula. Its answer joins `answers` before the work on it begins."""
    from lagonn_hw.files.sources import load_formulas
    from lagonn_hw.running.plan import SearchPlan

    model = target.core.model if target.core else args.model or "digital"
    settings = _settings_for(model, target)
    warn_of_ignored_flags(args, settings, [name_of(model)])
    formulas = load_formulas(files_from(args, settings))
    for formula in formulas:
        answers.append(answer := Answer(formula, args.time_limit))
        start = target.simplified(formula, bool(args.simplify))
        simplifies, endless = args.simplify is None, bool(args.time_limit)
        plan = SearchPlan(start, model, settings, simplifies=simplifies, endless=endless)
        try:
            _solve(args, target, plan, answer)
        except KeyboardInterrupt:
            # The MaxSAT Evaluation ends a solver with a signal, and wants the answer's status.
            if formula.weights is None or len(formulas) > 1 or not answer.is_shown:
                raise


def _settings_for(model: str | NamedModel, target: Target) -> Settings:
    """The settings, with the machine that the search runs first. A report's count as given."""
    from lagonn_hw.running.plan import machines_for

    settings = target.settings
    if target.built:
        return replace(settings, given=settings.given | {"lagrange", "rule"})
    if (first := machines_for(model, settings)[0]) is not DEFAULT_MACHINE:
        return replace(settings, parameters=replace(settings.parameters, lagrange=first.lagrange))
    return settings


def _solve(args: argparse.Namespace, target: Target, plan: "SearchPlan", answer: Answer) -> None:
    from lagonn_hw.solving import searches

    first = target.search(plan, args.time_limit, answer.say, answer.show_cost)
    for search in searches(first, args.solutions, target.search):
        try:
            if search is first:
                answer.show_size()
            search.run(jobs=args.jobs, progress=args.progress)
            if search is first and not args.simplify:
                answer.suggest_simplifying(search)
        except KeyboardInterrupt:
            answer.say("interrupted")
            answer.show(search, target.core)
            raise
        answer.show(search, target.core)
