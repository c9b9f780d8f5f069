"""Formulas that reach the corners of a programmable core. Each is cut down until it fits."""

from collections.abc import Sequence
from itertools import cycle, islice
from random import Random

from golden_model.formulas.formula import HARD, Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.machines import engine_of
from rtl_gen.design import Design

Clauses = list[list[int]]


def fitted(
    design: Design, clauses: Clauses, variables: int = 1, weights: Sequence[int | None] = ()
) -> Network:
    """As many of the clauses as the core holds. The longest go first.

    Those that are kept take the `weights` in turn, if there are any, where None makes one hard.
    """
    capacity_for = engine_of(design.parameters).capacity_for
    kept = clauses[: design.clauses]
    while True:
        most = max([variables, *(abs(literal) for clause in kept for literal in clause)])
        own = islice(cycle(weights), len(kept)) if any(weights) else None
        network = Network.from_formula(Formula.from_clauses(kept, most, weights=own))
        needed = capacity_for(design.parameters, network)
        if needed[0] <= design.variables and needed[1] <= design.clauses:
            return network
        kept.remove(max(reversed(kept), key=len))


def typical(design: Design) -> Network:
    """A formula for a core that came with none, which is soon loaded and most likely solved."""
    variables = min(design.variables, 50)
    if variables < 3:
        return fitted(design, [[1]])
    formula = random_formula(variables, min(design.clauses, 3 * variables), seed=0)
    weights = _weights(Random(0), formula.num_clauses, design.parameters.weight_bits)
    return fitted(design, list(formula.clauses()), variables, weights)


def unsatisfiable(design: Design) -> Network:
    """Small, so that a step is short. No run of it ends at cost 0."""
    clauses = [[], [1, -2, 3], [-1, 2], [-3, -2], [2, 3], [-1, -3, 2], [1, 3]]
    return fitted(design, _within(design, clauses))


def all_false(design: Design) -> Network:
    """The highest cost that there is."""
    return fitted(design, [[]] * design.clauses)


def heaviest(design: Design) -> Network:
    """The same in a core with weights. One is less than the most, or all would be reduced to 1."""
    most = 2 ** (design.parameters.weight_bits or 1) - 1
    weights = [max(1, most - 1), *[most] * design.clauses]
    return fitted(design, [[]] * design.clauses, weights=weights)


def crowded(design: Design, clauses: Clauses, weight: int | None = None) -> Network:
    """A formula that repeats these clauses. If they contradict, sums climb to their bounds."""
    return fitted(design, _within(design, clauses * design.clauses), weights=[weight])


def graded(design: Design) -> Network:
    """Unit clauses in which each variable counts twice the one before, so that costs seldom tie."""
    units = [[(number + 1).bit_length()] for number in range(design.clauses - 1)]
    return fitted(design, _within(design, [[], *units]))


def turned(design: Design, rng: Random, turn: int) -> Network:
    """Each clause is three neighbours on the ring of variables, which `turn` moves on."""
    places = range(min(3, design.variables))
    clauses = [
        [rng.choice((1, -1)) * (1 + (first + turn + place) % design.variables) for place in places]
        for first in range(design.clauses)
    ]
    return fitted(design, clauses, design.variables)


def long_and_false(design: Design, length: int) -> Network:
    """A long clause, and unit clauses that hold its literals false, so that its count rises."""
    literals = list(range(1, min(length, design.variables) + 1))
    return fitted(design, [literals, *([-each] for each in literals)])


def smaller(design: Design, network: Network) -> Network:
    """The clauses among the first three quarters of the variables, backwards, signs flipped."""
    variables = max(1, network.formula.num_variables * 3 // 4)
    flipped = [[-each for each in clause] for clause in network.formula.clauses()][::-1]
    kept = [clause for clause in flipped if all(abs(each) <= variables for each in clause)]
    given = [] if network.formula.weights is None else network.formula.weights.tolist()
    return fitted(design, kept, variables, [None if each == HARD else each for each in given])


def drawn(
    design: Design,
    rng: Random,
    variables: int,
    clauses: int,
    among: int = 0,
    weight_bits: int | None = None,
) -> Network:
    """Random clauses, with repeats and tautologies. `among` few variables, they contradict."""
    numbers = [variables, *rng.sample(range(1, variables), min(among or variables, variables) - 1)]
    literals = [sign * number for number in numbers for sign in (1, -1)]
    shares = (rng.choice((1, 60)), 30, 30, 30, 3, 2) if among else (1, 4, 12, 60, 3, 2)
    lengths = rng.choices((0, 1, 2, 3, 4, 6), shares, k=clauses)
    chosen = [rng.choices(literals, k=length) for length in lengths]
    return fitted(design, chosen, variables, _weights(rng, clauses, weight_bits))


def _weights(rng: Random, clauses: int, bits: int | None) -> list[int | None]:
    """A quarter of the clauses are hard."""
    if not bits:
        return []
    return [None if rng.random() < 0.25 else rng.randint(1, 2**bits - 1) for _ in range(clauses)]


def _within(design: Design, clauses: Clauses) -> Clauses:
    return [[each for each in clause if abs(each) <= design.variables] for clause in clauses]
