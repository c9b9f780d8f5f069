"""Where formulas come from: files, folders, standard input, or the caller's own objects."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from numbers import Number
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from golden_model.errors import InputError
from golden_model.formulas.dimacs import STDIN, format_cnf, read_cnf
from golden_model.formulas.formula import Formula
from golden_model.formulas.ising import DimodModel, IsingFormula
from golden_model.formulas.simplify import Simplified
from golden_model.formulas.simplify import simplify as simplify_formula
from lagonn_hw.files.simplification import read_simplification


@runtime_checkable
class PysatCnf(Protocol):
    """PySAT's `CNF`, known by its attributes so that PySAT need not be imported."""

    nv: int
    clauses: list[list[int]]


@runtime_checkable
class PysatWcnf(Protocol):
    nv: int
    hard: list[list[int]]
    soft: list[list[int]]
    wght: list[int]


_Object = PysatCnf | PysatWcnf | DimodModel
Source = Formula | Simplified | str | os.PathLike[str] | Iterable[Iterable[int]] | _Object

_CNF_NAME = re.compile(r"[^.].*\.(w?cnf|xnf|dimacs)(\.(gz|bz2|xz))?", re.IGNORECASE | re.DOTALL)


def load_formula(source: Source) -> Formula:
    """The one formula of a file, of standard input ("-"), or of the caller's own object."""
    if isinstance(source, Formula):
        return source
    if isinstance(source, Simplified):
        return source.original
    if isinstance(source, str | os.PathLike):
        return read_cnf(source)
    if isinstance(source, DimodModel):
        return IsingFormula.from_model(source).formula
    if getattr(source, "atmosts", None) or getattr(source, "atms", None):
        raise InputError("PySAT's cardinality constraints must be encoded as clauses, by CardEnc")
    if isinstance(source, PysatWcnf):
        weights = [None] * len(source.hard) + [_whole(weight) for weight in source.wght]
        return _with_variables(source.hard + source.soft, source.nv, weights)
    if isinstance(source, PysatCnf):
        return _with_variables(source.clauses, source.nv)
    if isinstance(source, Iterable) and not isinstance(source, bytes | Mapping):
        return Formula.from_clauses(source)
    raise InputError(
        "a formula is a path, a Formula, a list of clauses, PySAT's CNF or WCNF, or dimod's "
        f"BinaryQuadraticModel or ConstrainedQuadraticModel, not {type(source).__name__}"
    )


def load_formulas(sources: Source | Iterable[Source]) -> list[Formula]:
    """The formulas of all sources. A folder gives its CNF files in natural order."""
    return list(map(load_formula, single_sources(sources)))


def load_simplified(source: Source, simplify: bool, stored: Path | None = None) -> Simplified:
    """The formula as a core is to hold it, which without `simplify` is unchanged.

    `stored` is the simplification that an existing core was made for. If it is of this formula,
    it is used in any case.
    """
    if isinstance(source, Simplified):
        return source
    formula = load_formula(source)
    earlier = read_simplification(stored) if stored else None
    if earlier and format_cnf(earlier.original) == format_cnf(formula):
        return replace(
            earlier, original=formula, formula=replace(earlier.formula, name=formula.name)
        )
    return simplify_formula(formula) if simplify else Simplified.unchanged(formula)


def load_for_core(
    source: Source | None, simplify: bool, stored: Path | None = None
) -> Simplified | None:
    """Load a core's formula, if it has one, in a form that leaves the core something to do."""
    if source is None:
        if simplify and not stored:
            raise InputError("there is no formula to simplify")
        return read_simplification(stored) if stored else None
    simplified = load_simplified(source, simplify, stored)
    if simplified.is_smaller and simplified.is_settled:
        raise InputError(
            f"{simplified.original.name}: {simplified}, and nothing is left for a core; "
            "lagonn solve gives the answer, or leave out --simplify"
        )
    return simplified


def single_sources(sources: Source | Iterable[Source]) -> list[Source]:
    """A source for each formula, with a folder's files in its place."""
    listed = _listed(sources)
    if not listed:
        raise InputError("no formula was given")
    if [source for source in listed if isinstance(source, str)].count(STDIN) > 1:
        raise InputError("standard input ('-') can be read only once")
    singles: list[Source] = []
    for source in listed:
        if isinstance(source, str | os.PathLike) and source != STDIN and Path(source).is_dir():
            singles += cnf_files(Path(source))
        else:
            singles.append(source)
    return singles


def cnf_files(folder: Path) -> list[Path]:
    """The CNF files directly in a folder, in natural order."""
    files = [path for path in folder.iterdir() if _CNF_NAME.fullmatch(path.name)]
    files = [path for path in files if not path.is_dir()]
    if not files:
        raise InputError(
            f"{folder}: the folder has no .cnf, .wcnf, .xnf or .dimacs file, plain or compressed"
        )
    return sorted(files, key=natural_key)


def natural_key(path: Path) -> tuple[list[str | int], str]:
    """A key that sorts paths by their numbers, and so uf50-02 before uf50-010."""
    parts = re.split(r"([0-9]+)", str(path).casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], str(path)


def _listed(sources: Any) -> list[Source]:
    """One source or many, as a list. A list of clauses is one, and shows by its numbers."""
    if isinstance(sources, str | _Object) or not isinstance(sources, Iterable):
        return [sources]
    items = [list(item) if isinstance(item, Iterator) else item for item in sources]
    collections = [item for item in items if isinstance(item, Collection)]
    firsts = [first for item in collections for first in islice(item, 1)]
    are_clauses = len(collections) == len(items) and all(isinstance(x, Number) for x in firsts)
    return [items] if items and are_clauses else items


def _with_variables(
    clauses: list[list[int]], variables: int, weights: list[int | None] | None = None
) -> Formula:
    """A formula of PySAT's clauses, whose count of `variables` may be too low."""
    used = Formula.from_clauses(clauses, weights=weights)
    declared = Formula.from_clauses([], variables)
    return replace(used, num_variables=max(used.num_variables, declared.num_variables))


def _whole(weight: Any) -> Any:
    """A weight as an int if it is whole, since PySAT holds 2.0 as a float or a Decimal."""
    return int(weight) if isinstance(weight, float | Decimal) and weight % 1 == 0 else weight
