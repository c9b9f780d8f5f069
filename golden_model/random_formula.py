"""Uniform random 3-SAT, drawn as SATLIB's `uf` instances were."""

import numpy as np

from golden_model.errors import InputError
from golden_model.formula import MAX_CLAUSES, MAX_VARIABLES, Formula
from golden_model.options import Option

MAX_CANDIDATES = 1000

_VARIABLES = Option(int, "number of variables", low=3, high=MAX_VARIABLES)
_CLAUSES = Option(int, "number of clauses", low=0, high=MAX_CLAUSES)
_SEED = Option(int, "seed of the formula", low=0, high=2**64 - 1)


def random_formula(variables: int, clauses: int, seed: int, satisfiable: bool = False) -> Formula:
    """Draw clauses of three different variables, each negated with probability ½.

    With `satisfiable`, draw until a complete solver finds a solution. Planting one instead
    would be quicker, but gives easier formulas.
    """
    variables = _VARIABLES.checked("variables", variables)
    clauses = _CLAUSES.checked("clauses", clauses)
    seed = _SEED.checked("seed", seed)
    # NumPy keeps the raw stream of a bit generator stable, but not that of its distributions.
    bits = np.random.PCG64([seed, variables, clauses])
    offsets = 3 * np.arange(clauses + 1, dtype=np.int64)
    name = f"random-{variables}-{clauses}-seed-{seed}"
    for _ in range(MAX_CANDIDATES):
        formula = Formula(variables, _draw_literals(bits, variables, clauses), offsets, name)
        if not satisfiable or _is_satisfiable(formula):
            return formula
    raise InputError(
        f"none of {MAX_CANDIDATES} formulas with {variables} variables and {clauses} clauses was "
        "satisfiable; few are beyond 4.3 clauses per variable"
    )


def _draw_literals(bits: np.random.BitGenerator, variables: int, clauses: int) -> np.ndarray:
    words = bits.random_raw((clauses, 3))
    negated = (words & np.uint64(1)).astype(bool)
    choices = np.array([variables, variables - 1, variables - 2], np.uint64)
    first, second, third = ((words >> np.uint64(1)) % choices).astype(np.int32).T
    # Each draw is among the variables that are left, so it steps over those already taken.
    second += second >= first
    third += third >= np.minimum(first, second)
    third += third >= np.maximum(first, second)
    chosen = np.stack([first, second, third], axis=1) + 1
    return np.where(negated, -chosen, chosen).ravel()


def _is_satisfiable(formula: Formula) -> bool:
    import pysolvers
    from pysat.solvers import Solver

    with Solver(name="minisat22", bootstrap_with=formula.clauses()) as solver:
        try:
            return solver.solve()
        except pysolvers.error as error:  # how python-sat reports Ctrl-C
            raise KeyboardInterrupt from error
