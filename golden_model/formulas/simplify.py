"""Make a formula smaller with PySAT's preprocessor, and keep the way back to its variables.

PySAT can restore a solution only while its `Processor` lives, and cannot show how. So each pass
lets it remove only variables that share no clause. The value of each then follows from its
own clauses, and the way back is a plain list that a file or a C program can hold.
"""

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.errors import LagonnError
from golden_model.formulas.formula import Costs, Formula

Clauses = list[list[int]]

_SIZE = "{variables:,} variables, {clauses:,} clauses and {literals:,} literals"
_MAX_PASSES = 64
_MAX_LITERAL_PASSES = 20_000_000  # some tens of seconds; a count, so that results repeat
_QUICK_LITERAL_PASSES = 30_000_000  # of NumPy, which take some tenths of a second
_QUICK_LITERALS = 100_000  # the preprocessor takes no longer over so many
_ROUNDS = 3
_TECHNIQUES = ("decompose", "elim", "probe", "probehbr", "subsume", "ternary", "transred", "vivify")


@dataclass(frozen=True, eq=False)
class Simplified:
    """A smaller formula that stands for another, with the way back to that one's variables.

    An assignment that keeps the hard clauses of `formula` is restored to one that keeps those of
    `original`, at the same cost, and the best of each are as good. Other costs are not kept.

    Attributes:
        original: The user's formula.
        formula: The smaller one.
        kept: The variables that are left. Variable i + 1 of `formula` is the original's `kept[i]`.
        repairs: The way back. It starts with every removed variable false, goes through these
            clauses in order, and where one is false, makes its first variable true.

    Example:
        >>> simplified = lagonn.simplify([[1], [-1, -2]])
        >>> simplified.is_settled, simplified.restore([]).tolist()
        (True, [True, False])
    """

    original: Formula
    formula: Formula
    kept: NDArray[np.int32]
    repairs: Formula

    @classmethod
    def unchanged(cls, formula: Formula) -> "Simplified":
        """Stand for a formula by itself."""
        kept = np.arange(1, formula.num_variables + 1, dtype=np.int32)
        return cls(formula, formula, kept, Formula.from_clauses([], formula.num_variables))

    @property
    def is_smaller(self) -> bool:
        """Whether anything was removed. If not, `formula` is `original` itself."""
        return self.formula is not self.original

    @property
    def is_unsatisfiable(self) -> bool:
        """Whether the hard clauses were found to contradict each other."""
        return self.formula.has_empty_clause

    @property
    def is_settled(self) -> bool:
        """Whether no search is left: it is unsatisfiable, or `restore([])` is a best assignment."""
        return self.is_unsatisfiable or self.formula.num_variables == 0

    def restore(self, assignments: ArrayLike) -> NDArray[np.bool_]:
        """The user's variables, from the values of those of `formula`: one row, or many."""
        given = np.asarray(assignments, bool)
        values = np.zeros((self.repairs.num_variables + 1, *given.shape[:-1]), bool)
        values[self.kept] = given.T
        for first, *others in self.repairs.clauses():
            false = np.True_
            for literal in others:
                false = false & (values[abs(literal)] != (literal > 0))
            values[first] |= false
        return values[1 : self.original.num_variables + 1].T

    def restore_checked(self, assignments: NDArray[np.bool_]) -> tuple[NDArray[np.bool_], Costs]:
        """The restored rows, and their costs in the user's clauses, which must be as promised."""
        restored = self.restore(assignments)
        costs = self.original.costs(restored)
        broken, promised = self.formula.hard_and_soft_costs(assignments)
        if (costs != promised)[broken == 0].any():
            raise LagonnError(
                f"{self.original.name}: an answer to the simplified formula does not hold in the "
                "original; was the simplification's file changed?"
            )
        return restored, costs

    @property
    def sizes(self) -> dict[str, Any]:
        """The sizes before and after, as stored files give them."""
        return {"before": _size(self.original), "after": _size(self.formula)}

    def __str__(self) -> str:
        before, after = map(_SIZE.format_map, self.sizes.values())
        if self.is_settled:
            answer = "unsatisfiable" if self.is_unsatisfiable else "solved"
            return f"simplifying alone settled {before}: the formula is {answer}"
        if not self.is_smaller:
            return f"simplifying left {before} as they are"
        return f"simplified {before} to {after}"


def simplify(formula: Formula, *, eliminate: bool = True) -> Simplified:
    """The form with the fewest literals: as given, with units propagated, or variables eliminated.

    The variables of soft clauses are never eliminated. The last few results are remembered.
    """
    return _eliminated(formula) if eliminate else _propagated(formula)


def literals_after_simplifying(formula: Formula) -> int:
    """About how many `simplify` would leave, in a fraction of its time, and so often too many.

    It propagates units for a bounded time, and preprocesses what is left only if that is small.
    """
    clause = np.repeat(np.arange(formula.num_clauses), np.diff(formula.offsets))
    is_hard = formula.is_hard[clause]
    literals, clause, soft = formula.literals[is_hard], clause[is_hard], formula.literals[~is_hard]
    is_true = np.zeros(2 * formula.total_variables + 1, bool)  # negative literals from its end
    for _ in range(_QUICK_LITERAL_PASSES // (len(formula.literals) + _QUICK_LITERALS)):
        lengths = np.bincount(clause)
        if not len(units := literals[lengths[clause] == 1]):
            break
        is_true[units] = True
        lengths[clause[is_true[literals]]] = 0
        kept = (lengths[clause] > 0) & ~is_true[-literals]
        literals, clause = literals[kept], clause[kept]
    if not 0 < len(literals) <= _QUICK_LITERALS:
        return len(literals) + len(soft)
    left = [each.tolist() for each in np.split(literals, np.flatnonzero(np.diff(clause)) + 1)]
    return min(_literals(_processed(left, set(np.abs(soft).tolist()))), len(literals)) + len(soft)


@lru_cache(maxsize=4)
def _propagated(formula: Formula) -> Simplified:
    reduction = _Reduction(formula)
    reduction.process(set(), propagate_only=True)
    return _smaller(Simplified.unchanged(formula), reduction.result())


@lru_cache(maxsize=4)
def _eliminated(formula: Formula) -> Simplified:
    best = _propagated(formula)
    if best.is_settled:
        return best
    reduction = _Reduction(formula)
    reduction.process(set(), propagate_only=True)
    removable = reduction.worth_removing()
    tries: dict[int, int] = defaultdict(int)
    work = 0
    for _ in range(_MAX_PASSES):
        reduction.process(chosen := _apart(reduction.hard, removable, tries))
        best = _smaller(best, reduction.result())
        for variable in chosen:
            tries[variable] += 1
        removable = {each for each in removable & _variables(reduction.hard) if tries[each] < 2}
        work += _literals(reduction.hard)
        if not removable or work > _MAX_LITERAL_PASSES:
            break
    return best


class _Reduction:
    """The hard clauses that are left, in the original's numbering, and what was removed."""

    def __init__(self, original: Formula) -> None:
        self.original = original
        clauses = list(original.clauses())
        self.hard = list(compress(clauses, original.is_hard))
        self.soft = list(compress(clauses, ~original.is_hard))
        self.units: set[int] = set()
        self.repairs: Clauses = []  # the last to be applied comes first

    def worth_removing(self) -> set[int]:
        """The variables that the preprocessor removes when it has a free hand, if that pays."""
        left = _processed(self.hard, _variables(self.soft))
        if _literals(left) >= _literals(self.hard):
            return set()
        return _variables(self.hard) - _variables(left) - _variables(self.soft)

    def process(self, removable: Set[int], *, propagate_only: bool = False) -> None:
        """One pass. No two of `removable` may share a clause."""
        left = _processed(self.hard, _variables(self.hard) - removable, propagate_only)
        gone = set(removable) - _variables(left)
        for clause in self.hard:
            for variable in gone.intersection(clause):
                if -variable not in clause:
                    self.repairs.append([variable, *(x for x in clause if x != variable)])
        self.hard = [clause for clause in left if len(clause) != 1]
        units = sorted({clause[0] for clause in left if len(clause) == 1})
        if not _variables(self.hard).isdisjoint(map(abs, units)) or {-x for x in units} & {*units}:
            self.hard, units = left, []  # the next pass will propagate them
        self.units.update(units)
        self.repairs += [[unit] for unit in units if unit > 0]

    def result(self) -> Simplified:
        original, clauses, weights = self.original, list(self.hard), None
        if original.weights is not None:
            weights = [None] * len(clauses)
            for clause, weight in zip(self.soft, original.weights[~original.is_hard], strict=True):
                if weight and self.units.isdisjoint(clause):
                    clauses.append([literal for literal in clause if -literal not in self.units])
                    weights.append(weight)
        left = Formula.from_clauses(clauses, name=original.name, weights=weights)
        kept, numbers = np.unique(np.abs(left.literals), return_inverse=True)
        literals = (np.sign(left.literals) * (numbers + 1)).astype(np.int32)
        formula = replace(
            left, num_variables=len(kept), literals=literals, omits_terms=original.omits_terms
        )
        repairs = Formula.from_clauses(reversed(self.repairs), original.total_variables)
        return Simplified(original, formula, kept, repairs)


def _processed(clauses: Clauses, frozen: Iterable[int], propagate_only: bool = False) -> Clauses:
    """What the clauses say of the variables that stay. A frozen one that is fixed is a unit."""
    import pysolvers
    from pysat.process import Processor

    techniques: dict[str, Any] = dict.fromkeys(_TECHNIQUES, not propagate_only)
    with Processor(bootstrap_with=clauses) as processor:
        try:
            left = processor.process(_ROUNDS, freeze=sorted(frozen), **techniques)
        except pysolvers.error as error:  # how python-sat reports Ctrl-C
            raise KeyboardInterrupt from error
    return left.clauses if left.status else [[]]


def _apart(clauses: Clauses, candidates: Set[int], tries: dict[int, int]) -> set[int]:
    """Candidates of which no two share a clause: the least tried, and of those the rarest."""
    places = defaultdict(list)
    for number, clause in enumerate(clauses):
        for literal in clause:
            places[literal].append(number)
    chosen: set[int] = set()
    taken: set[int] = set()
    for v in sorted(candidates, key=lambda v: (tries[v], len(places[v]) * len(places[-v]), v)):
        if taken.isdisjoint(own := places[v] + places[-v]):
            chosen.add(v)
            taken.update(own)
    return chosen


def _smaller(old: Simplified, new: Simplified) -> Simplified:
    return min(old, new, key=lambda each: (not each.is_settled, len(each.formula.literals)))


def _variables(clauses: Clauses) -> set[int]:
    return set(map(abs, chain.from_iterable(clauses)))


def _literals(clauses: Clauses) -> int:
    return sum(map(len, clauses))


def _size(formula: Formula) -> dict[str, int]:
    return {
        "variables": formula.total_variables,
        "clauses": formula.num_clauses,
        "literals": len(formula.literals),
    }
