"""Formulas of the paper's sizes: SATLIB's own, or generated in the same way."""

import os
import re
import warnings
from dataclasses import replace
from functools import cache
from itertools import count, islice
from pathlib import Path

import numpy as np

from golden_model.errors import InputError
from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.formula import Formula
from golden_model.formulas.random_formula import random_formula
from lagonn_hw.files.sources import natural_key

CLAUSES = {20: 91, 50: 218, 75: 325, 100: 430, 125: 538, 150: 645, 200: 860}
"""By the number of variables."""


class Instances:
    """The formulas of an experiment: SATLIB's, or generated ones.

    `satlib` is a folder with files such as uf50-01.cnf in it, at any depth.
    """

    def __init__(self, satlib: str | os.PathLike[str] | None) -> None:
        self.satlib = None if satlib is None else Path(satlib)
        if self.satlib is not None and not self.satlib.is_dir():
            raise InputError(f"{self.satlib}: there is no such folder of SATLIB files")
        self.used: dict[str, Formula] = {}

    def first(self, number: int, variables: int, satisfiable: bool = True) -> list[Formula]:
        if self.satlib is not None:
            family = f"{'uf' if satisfiable else 'uuf'}{variables}"
            formulas = [read_cnf(path) for path in _satlib_files(self.satlib, family, number)]
        elif satisfiable:
            formulas = [_satisfiable(variables, seed) for seed in range(1, number + 1)]
        else:
            found = (_if_unsatisfiable(variables, seed) for seed in count(1))
            formulas = list(islice(filter(None, found), number))
        self.used.update((Path(formula.name).name, formula) for formula in formulas)
        return formulas


def truncated(formula: Formula, clauses: int) -> Formula:
    """The first clauses only, which are satisfiable if the whole is."""
    offsets = formula.offsets[: clauses + 1]
    return replace(formula, literals=formula.literals[: offsets[-1]], offsets=offsets)


def _satlib_files(folder: Path, family: str, number: int) -> list[Path]:
    pattern = re.compile(rf"{family}-[0-9]+\.cnf(\.(gz|bz2|xz))?")
    paths = sorted(path for path in folder.rglob(f"{family}-*") if pattern.fullmatch(path.name))
    by_name = {Path(path.name.partition(".")[0]): path for path in paths}
    if not by_name:
        raise InputError(f"{folder}: there is no file such as {family}-01.cnf in or below it")
    if len(by_name) < number:
        warnings.warn(
            f"{folder}: {number} instances of {family} are called for; using all {len(by_name)}",
            stacklevel=2,
        )
    return [by_name[name] for name in sorted(by_name, key=natural_key)[:number]]


@cache
def _satisfiable(variables: int, seed: int) -> Formula:
    return random_formula(variables, CLAUSES[variables], seed, satisfiable=True)


def _if_unsatisfiable(variables: int, seed: int) -> Formula | None:
    """A seed's first formula, if the search for a satisfiable one passed over it."""
    first = random_formula(variables, CLAUSES[variables], seed)
    return None if np.array_equal(first.literals, _satisfiable(variables, seed).literals) else first
