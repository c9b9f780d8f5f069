"""Uniform random k-SAT, drawn as SATLIB's `uf` instances were, and 3-regular 3-XORSAT."""

import math

import numpy as np

from golden_model.errors import InputError
from golden_model.formulas.formula import MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLES, Formula
from golden_model.formulas.parity import with_parities
from golden_model.options import Option

MAX_CANDIDATES = 1000
MAX_XORSAT_VARIABLES = 10_000

_LITERALS = Option(int, "literals in each clause", low=1, high=64)
_SEED = Option(int, "seed of the formula", low=0, high=2**64 - 1)


def threshold_ratio(literals: int) -> float:
    """The clauses per variable at which formulas turn unsatisfiable, and are hardest."""
    by_formula = 2**literals * math.log(2) - (1 + math.log(2)) / 2  # exact for long clauses
    return {2: 1.0, 3: 4.26, 4: 9.93, 5: 21.12, 6: 43.37}.get(literals, by_formula)


def random_formula(
    variables: int, clauses: int, seed: int, satisfiable: bool = False, *, literals: int = 3
) -> Formula:
    """Draw a uniform random formula, whose literals are each negated with probability ½.

    Args:
        variables: The number of variables.
        clauses: The number of clauses.
        seed: The seed. It gives the same formula in every release.
        satisfiable: Whether to draw until a complete solver finds a solution. Planting one instead
            would be quicker, but gives easier formulas.
        literals: The number of different variables in each clause.

    Returns:
        The formula.

    Raises:
        InputError: A number is out of range, or none of 1000 formulas was satisfiable.

    Example:
        >>> lagonn.random_formula(20, 91, seed=1, satisfiable=True).name
        'random-20-91-seed-1'
    """
    literals = _LITERALS.checked("literals", literals)
    variables = Option(int, "variables", literals, MAX_VARIABLES).checked("variables", variables)
    most_clauses = min(MAX_CLAUSES, MAX_LITERALS // literals)
    clauses = Option(int, "clauses", 0, most_clauses).checked("clauses", clauses)
    seed = _SEED.checked("seed", seed)
    # NumPy keeps the raw stream of a bit generator stable, but not that of its distributions.
    bits = np.random.PCG64([seed, variables, clauses])
    offsets = literals * np.arange(clauses + 1, dtype=np.int64)
    kind = "random" if literals == 3 else f"random-{literals}sat"
    name = f"{kind}-{variables}-{clauses}-seed-{seed}"
    for _ in range(MAX_CANDIDATES):
        formula = Formula(
            variables, _draw_literals(bits, variables, clauses, literals), offsets, name
        )
        if not satisfiable or _is_satisfiable(formula):
            return formula
    raise InputError(
        f"none of {MAX_CANDIDATES} formulas with {variables} variables and {clauses} clauses was "
        f"satisfiable; few are beyond {threshold_ratio(literals):.3g} clauses per variable"
    )


def random_xorsat(variables: int, seed: int) -> Formula:
    """Draw a system of parities, each of three variables, with each variable in three of them.

    This is 3-regular 3-XORSAT. Systems are drawn until one has exactly one solution, as in the
    benchmark of Ising machines.

    Args:
        variables: The number of variables, and so of parities, from 4 to 10,000.
        seed: The seed.

    Returns:
        The formula, which has four clauses for each parity.

    Raises:
        InputError: A number is out of range.

    Example:
        >>> lagonn.random_xorsat(16, seed=0).num_clauses
        64
    """
    variables = Option(int, "variables", 4, MAX_XORSAT_VARIABLES).checked("variables", variables)
    seed = _SEED.checked("seed", seed)
    bits = np.random.PCG64([seed, variables])
    while True:
        order = np.argsort(bits.random_raw(3 * variables), kind="stable")
        lines = np.sort(order.reshape(-1, 3) // 3 + 1)
        if np.diff(lines).all() and _are_independent(lines.tolist()):
            break
    lines[(bits.random_raw(variables) & np.uint64(1)).astype(bool), 0] *= -1
    name = f"random-xorsat-{variables}-seed-{seed}"
    return with_parities(Formula.from_clauses([], variables, name), lines.tolist())


def _are_independent(lines: list[list[int]]) -> bool:
    """Whether the parities are linearly independent, by Gaussian elimination on bits."""
    pivots: dict[int, int] = {}
    for line in lines:
        row = sum(1 << abs(literal) for literal in line)
        while row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        if not row:
            return False
        pivots[row.bit_length()] = row
    return True


def _draw_literals(
    bits: np.random.BitGenerator, variables: int, clauses: int, literals: int
) -> np.ndarray:
    words = bits.random_raw((clauses, literals))
    negated = (words & np.uint64(1)).astype(bool)
    choices = (variables - np.arange(literals)).astype(np.uint64)
    chosen = ((words >> np.uint64(1)) % choices).astype(np.int32)
    # Each draw is among the variables that are left, so it steps over those already taken.
    for place in range(1, literals):
        for taken in np.sort(chosen[:, :place]).T:
            chosen[:, place] += chosen[:, place] >= taken
    return np.where(negated, -chosen - 1, chosen + 1).ravel()


def _is_satisfiable(formula: Formula) -> bool:
    import pysolvers
    from pysat.solvers import Solver

    with Solver(name="minisat22", bootstrap_with=formula.clauses()) as solver:
        try:
            return solver.solve()
        except pysolvers.error as error:  # how python-sat reports Ctrl-C
            raise KeyboardInterrupt from error
