"""What `solve` prints: as SAT solvers do, or with weights, as the MaxSAT Evaluation asks."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from golden_model.catalog import DEFAULT_MACHINE, RULE_MACHINE
from golden_model.controls import Controls
from golden_model.owners import MACHINE_MODELS
from lagonn_hw.files.output import printable
from lagonn_hw.running.models import name_of
from lagonn_hw.running.solution import Solution, Status

if TYPE_CHECKING:
    from golden_model.formulas.formula import Formula
    from lagonn_hw.hardware.full_speed import TimedCore
    from lagonn_hw.running.search import Search

LITERALS_PER_LINE = 10
_MUCH_SMALLER = 0.5


class Answer:
    """The lines for one formula. It has one `s` line, however many solutions follow."""

    def __init__(self, formula: "Formula", time_limit: float | None) -> None:
        self.status: Status = "UNKNOWN"
        self._formula, self._time_limit = formula, time_limit
        self._last_cost: int | None = None
        self._solutions = 0

    @property
    def is_shown(self) -> bool:
        """Has its `s` line been printed?"""
        return self._solutions > 0

    def say(self, text: str) -> None:
        print(f"c {text}", flush=True)

    def show_size(self) -> None:
        formula = self._formula
        size = f"{formula.num_variables} variables, {formula.num_clauses} clauses"
        self.say(f"{printable(formula.name)}: {size}")

    def show_cost(self, cost: int) -> None:
        if cost != self._last_cost:
            self._last_cost = cost
            print(f"o {cost}", flush=True)

    def suggest_simplifying(self, search: "Search") -> None:
        """Suggest --simplify if the search gave up on a formula that it would at least halve."""
        from golden_model.formulas.simplify import literals_after_simplifying

        if not search.plan.could_simplify or search.solution().status != "UNKNOWN":
            return
        before, after = len(self._formula.literals), literals_after_simplifying(self._formula)
        if after <= _MUCH_SMALLER * before:
            change = f"the {before:,} literals to about {after:,}"
            self.say(f"simplifying would shrink {change}; try --simplify")

    def show(self, search: "Search", core: "TimedCore | None") -> None:
        """Print the end of a search, which may be one for a further solution."""
        solution = search.solution()
        print(core.comment() if core else "", end="")
        if search.timed_out:
            self.say(f"stopped at the time limit of {self._time_limit:g} s")
        if self._solutions and solution.cost != 0:
            is_proved = search.plan.settled or search.formula.has_empty_clause
            self.say(f"{'there is' if is_proved else 'found'} no solution after these")
            return
        for comment in _origin(search, solution):
            self.say(comment)
        if solution.cost or (solution.cost == 0 and self._formula.weights is not None):
            self.show_cost(solution.cost)
        lines = [] if self._solutions else [f"s {solution.status}"]
        print(*lines, *self._values(solution), sep="\n", flush=True)
        self.status, self._solutions = solution.status, self._solutions + 1

    def _values(self, solution: Solution) -> Iterator[str]:
        if solution.assignment is None:
            return
        if self._formula.weights is not None:
            yield "v " + "".join("01"[value] for value in solution.assignment)
            return
        literals = [*solution.literals, 0]
        for start in range(0, len(literals), LITERALS_PER_LINE):
            yield "v " + " ".join(map(str, literals[start : start + LITERALS_PER_LINE]))


def _origin(search: "Search", solution: Solution) -> Iterator[str]:
    plan, parameters, controls = search.plan, solution.parameters, solution.controls
    if search.formula.has_empty_clause:
        yield "the formula has an empty clause"
    elif plan.settled and solution.status != "UNKNOWN" and solution.trial is None:
        yield "no oscillator ran for this answer"
    elif solution.assignment is None:
        yield "found no assignment that keeps the hard clauses"
    elif not (parameters and controls):
        yield "no trial had begun, so each variable has the sign of most of its literals"
    else:
        yield f"from trial {solution.trial}, which ran {solution.steps} steps"
        if name_of(plan.model) not in MACHINE_MODELS:
            return
        if (machine := parameters.machine).has_rule:
            yield f"of {machine.title}, with rule {parameters.rule}, {_changes(controls)}"
        elif (solution.cost or 0) > controls.target_cost and plan.machines == [DEFAULT_MACHINE]:
            flag = f"--lagrange {RULE_MACHINE.lagrange}"
            yield f"{flag} solves far larger formulas, and clauses of any length"


def _changes(controls: Controls) -> str:
    keys = ["leak_period", *(key for key in ("pause", "jitter") if getattr(controls, key))]
    keys += ["shil_max", "shil_ramp"] if controls.shil_max else []
    return ", ".join(f"{key} {getattr(controls, key):g}" for key in keys)
