"""Solve one formula."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from golden_model.controls import WORD_MAX, Controls
from golden_model.errors import InputError
from golden_model.formulas.ising import ConstrainedModel, DimodModel, IsingFormula
from golden_model.options import Option
from golden_model.parameters import Parameters
from lagonn_hw.files.config import Settings
from lagonn_hw.files.sources import Source, load_formula, load_simplified
from lagonn_hw.running.models import NamedModel
from lagonn_hw.running.plan import SearchPlan
from lagonn_hw.running.search import Search
from lagonn_hw.running.solution import Solution
from lagonn_hw.running.threads import TIME_LIMIT

__all__ = ["Solution", "find_solutions", "searches", "solve"]

SOLUTIONS = Option(int, "number of solutions", low=1, high=WORD_MAX)


def solve(
    source: Source,
    model: str | NamedModel = "digital",
    *,
    parameters: Parameters | None = None,
    controls: Controls | None = None,
    jobs: int | None = None,
    progress: bool | None = False,
    time_limit: float | None = None,
    assumptions: Iterable[int] = (),
    simplify: bool | None = None,
) -> Solution:
    """Search for an assignment that satisfies a formula, or with weights, that costs least.

    Trials run until one meets the target cost, and the lowest-numbered such trial is reported. If
    none does, the first with the lowest cost is. What `parameters` and `controls` set holds, and
    the search chooses the rest.

    Args:
        source: The formula, as a path, a `Formula` or a list of clauses.
        model: The model to run, by its name or as a `NamedModel`.
        parameters: The machine. By default the paper's is tried briefly, and then the locked one.
        controls: The seed, the target cost, and any limits on trials and steps.
        jobs: The number of threads, by default one for each processor core. It changes no result.
        progress: Whether to show a progress bar. None shows one on a terminal only.
        time_limit: The seconds after which to report the best assignment so far.
        assumptions: Literals to add as hard clauses.
        simplify: True simplifies the formula first, and False never. By default it is simplified
            once a first round has failed.

    Returns:
        The best assignment, checked against the formula, and its status.

    Raises:
        InputError: The formula, the model, a setting or an assumption is wrong.

    Example:
        >>> solution = lagonn.solve([[1, 2], [-1, -2]], assumptions=[2])
        >>> solution.status, solution.literals
        ('SATISFIABLE', [-1, 2])
    """
    ising = IsingFormula.from_model(source) if isinstance(source, DimodModel) else None
    problem = ising.formula if ising else source
    plan = _plan(problem, model, parameters, controls, time_limit, assumptions, simplify)
    search = Search(plan, time_limit)
    search.run(jobs=jobs, progress=progress)
    solution = search.solution()
    if ising and solution.assignment is not None:
        solution = replace(solution, sample=ising.sample(solution.assignment))
    if isinstance(source, ConstrainedModel):
        is_feasible = solution.sample is not None and source.check_feasible(solution.sample)
        solution = replace(solution, is_feasible=is_feasible)
    return solution


def find_solutions(
    source: Source,
    count: int,
    model: str | NamedModel = "digital",
    *,
    parameters: Parameters | None = None,
    controls: Controls | None = None,
    jobs: int | None = None,
    progress: bool | None = False,
    time_limit: float | None = None,
    assumptions: Iterable[int] = (),
    simplify: bool | None = None,
) -> list[Solution]:
    """Search for several distinct solutions of a formula, each as `solve` does.

    Args:
        source: A formula without weights, as a path, a `Formula` or a list of clauses.
        count: The most solutions to look for.
        model, parameters, controls, jobs, progress, assumptions, simplify: As for `solve`.
        time_limit: The seconds for all of the searches together.

    Returns:
        Up to `count` solutions. Fewer do not prove that none is left.

    Raises:
        InputError: As for `solve`, or several are wanted with weights or with a target cost.

    Example:
        >>> sorted(each.literals for each in lagonn.find_solutions([[1, 2], [-1, -2]], 2))
        [[-1, 2], [1, -2]]
    """
    count = SOLUTIONS.checked("count", count)
    plan = _plan(source, model, parameters, controls, time_limit, assumptions, simplify)
    found = []
    for search in searches(Search(plan, time_limit), count):
        search.run(jobs=jobs, progress=progress)
        found.append(search.solution())
    return [solution for solution in found if solution.cost == 0]


def searches(
    first: Search, count: int, search_of: Callable[[SearchPlan, float], Search] = Search
) -> Iterator[Search]:
    """Yield up to `count` searches, each ruling out the solutions so far. Run them in order."""
    plan, search = first.plan, first
    if count > 1 and (plan.formula.weights is not None or plan.settings.controls.target_cost):
        raise InputError(
            f"{plan.formula.name}: several solutions need a formula without weights,"
            " and a target cost of 0"
        )
    yield first
    for _ in range(count - 1):
        if (solution := search.solution()).cost != 0:
            return
        formula = search.formula.with_clauses([[-literal for literal in solution.literals]])
        start = load_simplified(formula, plan.start.is_smaller)
        search = search_of(replace(plan, start=start, wants_best=False), search.seconds_left)
        yield search


def _plan(
    source: Source,
    model: str | NamedModel,
    parameters: Parameters | None,
    controls: Controls | None,
    time_limit: float | None,
    assumptions: Iterable[int],
    simplify: bool | None,
) -> SearchPlan:
    parameters, controls = parameters or Parameters(), controls or Controls()
    if time_limit is not None:
        TIME_LIMIT.checked("time_limit", time_limit)
    if units := [[literal] for literal in assumptions]:
        formula = load_formula(source)
        try:
            source = formula.with_clauses(units)
        except InputError as error:
            raise InputError(
                f"an assumption must be a variable from 1 to {formula.num_variables:,}"
                " or its negative"
            ) from error
    start = load_simplified(source, bool(simplify))
    given = parameters.given | controls.given
    settings = Settings(parameters=parameters, controls=controls, given=given)
    return SearchPlan(start, model, settings, simplifies=simplify is None, endless=bool(time_limit))
