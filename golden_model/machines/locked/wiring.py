"""A formula as the kernel scans it. Literal 2i is variable i, and 2i + 1 its negation."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from golden_model.core.weights import clause_costs
from golden_model.formulas.formula import Formula
from golden_model.kernels.lanes import CACHED_VARIABLES
from golden_model.machines.locked.scheme import LockedScheme, length_class

BYTE_MAX = 255


class Wiring(NamedTuple):
    """The clauses in groups of equal length and weight. All after `literals` is by group.

    A group ends before clause `ends`, and is small enough for a byte to count its false clauses.
    Its amplitude is `most_amplitude`, or if it is `counted`, at most that. A group whose
    `costs` are 0 is hard, and a state that breaks one of its clauses costs `top`.
    """

    literals: NDArray[np.uint32]
    ends: NDArray[np.int64]
    lengths: NDArray[np.int64]
    costs: NDArray[np.uint64]
    counted: NDArray[np.bool_]
    harder_from: NDArray[np.uint8]
    most_amplitude: NDArray[np.uint8]
    top: np.uint64


@lru_cache(maxsize=4)
def wiring_of(scheme: LockedScheme, clauses: Formula) -> tuple[Wiring, int]:
    """The kernel's wiring, and the most that the pushes on one literal can add up to."""
    literals = (2 * (np.abs(clauses.literals) - 1) + (clauses.literals < 0)).astype(np.uint32)
    lengths, costs = np.diff(clauses.offsets), clause_costs(clauses)
    soft = scheme.soft_amplitudes(clauses)
    peaks = np.where(soft, soft, scheme.peak_amplitude)
    largest_sum = np.bincount(literals, np.repeat(peaks, lengths), minlength=1).max()

    order = np.lexsort((_lowest_literals(literals, clauses), costs, lengths))
    lengths, costs = lengths[order], costs[order]
    places = np.repeat(clauses.offsets[order] + lengths - np.cumsum(lengths), lengths)
    is_start = np.arange(len(order)) % BYTE_MAX == 0
    is_start[1:] |= (np.diff(lengths) | np.diff(costs)) != 0
    starts = np.flatnonzero(is_start)
    first: Any = order[starts]
    wiring = Wiring(
        literals=literals[places + np.arange(len(places))],
        ends=np.append(starts, len(order))[1:],
        lengths=lengths[starts],
        costs=costs[starts].astype(np.uint64),
        counted=(soft[first] == 0) | (scheme.rule.soft_clauses == "counted"),
        harder_from=np.array(scheme.harder_from, np.uint8)[length_class(lengths[starts])],
        most_amplitude=peaks[first].astype(np.uint8),
        top=np.uint64(clauses.top),
    )
    return wiring, int(largest_sum)


def _lowest_literals(literals: NDArray[np.uint32], clauses: Formula) -> NDArray[np.uint32]:
    """The keys by which to sort the clauses.

    In their order a large formula misses the cache less. A small one is quicker unsorted.
    """
    if clauses.num_variables <= CACHED_VARIABLES:
        return np.zeros(clauses.num_clauses, np.uint32)
    padded = np.append(literals, ~np.uint32(0))  # an empty last clause starts past the end
    return np.minimum.reduceat(padded, clauses.offsets[:-1])
