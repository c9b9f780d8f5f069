"""Ising and QUBO problems as soft clauses, and their constraints as hard ones."""

import math
import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.errors import InputError
from golden_model.formulas.counting import counting_clauses
from golden_model.formulas.formula import MAX_CLAUSES, MAX_VARIABLES, Formula

LARGEST_WEIGHT = 2**32
_ROUNDING_ERROR = 2.0**-48  # of a sum of floats, as a share of its terms


@runtime_checkable
class QuadraticModel(Protocol):
    """What is read of a `dimod.BinaryQuadraticModel`, so that dimod need not be imported."""

    linear: Mapping[Hashable, float]
    quadratic: Mapping[tuple[Hashable, Hashable], float]
    offset: float
    vartype: Any


@runtime_checkable
class ConstrainedModel(Protocol):
    """What is used of a `dimod.ConstrainedQuadraticModel`."""

    objective: Any
    constraints: Mapping[Hashable, Any]
    variables: Any
    vartype: Any
    check_feasible: Any


DimodModel = QuadraticModel | ConstrainedModel


@dataclass(frozen=True, eq=False)
class IsingFormula:
    """A quadratic model of bits or spins, as a formula with weights. Make one with `from_model`.

    The model's energy is `base_energy + energy_per_cost * cost`. In terms of spins, a field is a
    unit clause, and an edge is two clauses, of which one is false if it is frustrated. The weights
    are the smallest whole numbers in the ratios of the biases. If those would pass LARGEST_WEIGHT
    they are rounded, and the model itself has to give exact energies. A model's constraints are
    hard clauses, whose auxiliary variables follow the labelled ones.

    Attributes:
        formula: The clauses.
        labels: The model's variables. Variable i + 1 is `labels[i]`, and is true where that is 1.
        is_binary: Whether they are bits and not spins, with a value for each label if they are
            mixed.
        base_energy: The energy at a cost of 0.
        energy_per_cost: The energy that a unit of cost adds.

    Example:
        >>> import dimod
        >>> model = dimod.BQM({"a": 1}, {("a", "b"): 1}, 0, "SPIN")
        >>> ising = lagonn.IsingFormula.from_model(model)
        >>> ising.sample(lagonn.solve(ising.formula).assignment)
        {'a': -1, 'b': 1}
    """

    formula: Formula
    labels: tuple[Hashable, ...]
    is_binary: bool | tuple[bool, ...]
    base_energy: float
    energy_per_cost: float

    @classmethod
    def from_model(cls, model: DimodModel) -> "IsingFormula":
        """The formula of dimod's `BinaryQuadraticModel` or `ConstrainedQuadraticModel`.

        The variables keep the model's order. Warns if rounding drops a term. Raises InputError for
        a variable that is neither a bit nor a spin, and for a constraint that does not count.
        """
        labels, is_binary = _variables(model)
        objective = model.objective if isinstance(model, ConstrainedModel) else model
        if len(labels) > MAX_VARIABLES or len(labels) + 2 * len(objective.quadratic) > MAX_CLAUSES:
            raise InputError(
                f"the model is past the limit of {MAX_VARIABLES:,} variables or {MAX_CLAUSES:,} "
                "clauses, at one for a variable and two for an edge"
            )
        terms = _terms(objective, labels, is_binary, keeps_products=objective is not model)
        sizes = np.abs(np.concatenate((terms.fields, terms.couplings)))
        if not math.isfinite(base_energy := terms.offset - float(sizes.sum())):
            raise InputError("the biases and the offset of a quadratic model must be finite")
        weights, unit = _whole_weights(sizes)
        formula = _formula(terms, weights)
        is_term = sizes > np.pad(terms.field_errors, (0, len(terms.couplings)))
        if len(dropped := sizes[is_term & (weights == 0)]):
            formula = replace(formula, omits_terms=True)
            warnings.warn(
                f"rounding dropped {len(dropped):,} of the model's {is_term.sum():,} terms, of "
                f"size up to {dropped.max():.3g} beside {sizes.max():.3g}; the search does not see "
                "them, and claims no optimum",
                stacklevel=2,
            )
        if isinstance(model, ConstrainedModel):
            hard = counting_clauses(model)
            formula = replace(formula, num_variables=hard.num_variables)
            formula = formula.with_clauses(hard.clauses())
        is_mixed = is_binary.any() and not is_binary.all()
        kinds = tuple(is_binary.tolist()) if is_mixed else bool(is_binary.any())
        return cls(formula, labels, kinds, base_energy, 2 * unit)

    def samples(self, assignments: ArrayLike) -> NDArray[np.int8]:
        """The model's values, in the order of `labels`, for one assignment or for many."""
        values = np.asarray(assignments)[..., : len(self.labels)]
        return np.where(values, 1, np.where(self.is_binary, 0, -1)).astype(np.int8)

    def sample(self, assignment: ArrayLike) -> dict[Hashable, int]:
        """The model's values by label."""
        return dict(zip(self.labels, self.samples(assignment).tolist(), strict=True))


class _Terms(NamedTuple):
    """A model in spins. Each term is plus or minus its field or coupling.

    An edge that `is_product` is plus only if both its variables are true. `field_errors` is how far
    from 0 floating point may have left a field that cancels.
    """

    edges: NDArray[np.int32]
    is_product: NDArray[np.bool_]
    fields: NDArray[np.float64]
    couplings: NDArray[np.float64]
    offset: float
    field_errors: NDArray[np.float64]


def _variables(model: DimodModel) -> tuple[tuple[Hashable, ...], NDArray[np.bool_]]:
    """The labels of a model's variables, and which of them are bits."""
    if isinstance(model, ConstrainedModel):
        kinds = {label: model.vartype(label).name for label in model.variables}
        for label, kind in kinds.items():
            if kind not in ("SPIN", "BINARY"):
                raise InputError(f"variable {label!r} is {kind}, and must be BINARY or SPIN")
        return tuple(kinds), np.array([kind == "BINARY" for kind in kinds.values()], bool)
    kind = getattr(model.vartype, "name", model.vartype)
    if kind not in ("SPIN", "BINARY"):
        raise InputError("the variables of a quadratic model must be all SPIN or all BINARY")
    return tuple(model.linear), np.full(len(model.linear), kind == "BINARY")


def _terms(
    model: Any, labels: tuple[Hashable, ...], is_binary: NDArray[np.bool_], *, keeps_products: bool
) -> _Terms:
    """A model's biases, as the terms that become clauses.

    With `keeps_products`, a positive product of two bits stays one term, and adds to no field.
    Under constraints few bits are 1, and in spins such products give fields that hide all else.
    """
    linear, edges, quadratic = _biases(model, labels)
    is_product = keeps_products & (quadratic > 0) & is_binary[edges].all(axis=1)
    shift = is_binary / 2  # a bit is (s + 1) / 2
    scale, expanded = 1 - shift, np.where(is_product, 0, quadratic)
    shares = expanded[:, np.newaxis] * scale[edges] * shift[edges[:, ::-1]]
    fields, errors = linear * scale, np.abs(linear * shift) * _ROUNDING_ERROR
    np.add.at(fields, edges, shares)
    np.add.at(errors, edges, np.abs(shares) * _ROUNDING_ERROR)
    halves = np.where(is_product, quadratic / 2, 0)
    couplings = expanded * scale[edges].prod(axis=1) + halves
    constant = (linear * shift).sum() + (expanded * shift[edges].prod(axis=1) + halves).sum()
    return _Terms(edges + 1, is_product, fields, couplings, float(model.offset + constant), errors)


def _biases(
    model: Any, labels: tuple[Hashable, ...]
) -> tuple[NDArray[np.float64], NDArray[np.int32], NDArray[np.float64]]:
    """The linear biases, the places in `labels` of each edge's ends, and the edges' biases."""
    if hasattr(model, "to_numpy_vectors"):  # ten times quicker
        linear, (firsts, seconds, quadratic), *_ = model.to_numpy_vectors(labels)
        edges = np.column_stack((firsts, seconds))
    else:
        places = {label: place for place, label in enumerate(labels)}
        linear, by_edge = [model.linear.get(label, 0) for label in labels], dict(model.quadratic)
        edges = np.array([[places[u], places[v]] for u, v in by_edge]).reshape(-1, 2)
        quadratic = list(by_edge.values())
    return np.array(linear, float), edges.astype(np.int32), np.array(quadratic, float)


def _whole_weights(sizes: NDArray[np.float64]) -> tuple[NDArray[np.int64], float]:
    """The weights, and the bias that a weight of 1 stands for."""
    largest = float(sizes.max(initial=0)) or 1.0
    scale = 1
    for size in np.unique(sizes).tolist():
        # The nearest fraction, since 0.1 and 0.3 are not quite as 1 to 3 in floating point.
        ratio = (Fraction(size) / Fraction(largest)).limit_denominator(LARGEST_WEIGHT)
        scale = min(math.lcm(scale, ratio.denominator), LARGEST_WEIGHT)
        if scale == LARGEST_WEIGHT:
            break
    return np.rint(sizes / largest * scale).astype(np.int64), largest / scale


def _formula(terms: _Terms, weights: NDArray[np.int64]) -> Formula:
    fields, edges, is_product = terms.fields, terms.edges, terms.is_product
    units = np.where(fields < 0, 1, -1) * np.arange(1, len(fields) + 1)
    first, second = edges[:, 0], np.where(terms.couplings < 0, -1, 1) * edges[:, 1]
    literals = np.concatenate((units, np.column_stack((first, second, -first, -second)).ravel()))
    of_fields, of_edges = weights[: len(fields)], weights[len(fields) :]
    weights = np.append(of_fields, np.column_stack((of_edges * ~is_product, of_edges)))
    lengths = np.repeat([1, 2], [len(fields), 2 * len(edges)])
    kept = weights > 0
    return Formula(
        len(fields),
        literals[np.repeat(kept, lengths)].astype(np.int32),
        np.concatenate(([0], np.cumsum(lengths[kept])), dtype=np.int64),
        "ising",
        weights[kept],
    )
