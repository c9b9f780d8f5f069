"""Lagrange oscillators that hold copied nodes of an Ising graph in phase."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from golden_model.errors import InputError
from golden_model.options import Option

Phases = NDArray[np.float64]

MAX_NODES = 1000
_NODES_SPLIT = 2

NODE = Option(int, "a node", low=1, high=MAX_NODES)
COUPLING = Option(float, "a coupling", low=-100, high=100)
_STRENGTH = Option(float, "a coupling", low=0, high=100)


@dataclass(frozen=True, kw_only=True)
class CopyGraph:
    """An Ising graph with pairs of nodes that should be equal, for the paper's phase copying.

    The default is like the paper's example: four nodes, all coupled with J = -1, two of them split
    in two.

    Attributes:
        edges: Each edge as (i, j, J), between nodes numbered from 1.
        copies: The pairs of nodes that should be equal.
        copy_coupling: The penalty coupling J_c of each pair.
        lagrange_coupling: The strength J_λφ of each pair's Lagrange oscillator.

    Raises:
        InputError: A node or a coupling is not valid.

    Example:
        >>> lagonn.CopyGraph(edges=((1, 3, -1.0), (2, 3, 1.0)), copies=((1, 2),)).num_nodes
        3
    """

    edges: tuple[tuple[int, int, float], ...] = (
        (1, 3, -1.0),
        (1, 5, -1.0),
        (2, 6, -1.0),
        (3, 6, -1.0),
        (4, 5, -1.0),
        (5, 6, -1.0),
    )
    copies: tuple[tuple[int, int], ...] = ((1, 2), (3, 4))
    copy_coupling: float = 0.5
    lagrange_coupling: float = 1.0

    def __post_init__(self) -> None:
        if not self.copies:
            raise InputError("phase copying needs at least one pair of copies")
        checked = {
            "edges": tuple(
                (*_checked_pair("an edge", i, j), COUPLING.checked("an edge's coupling", coupling))
                for i, j, coupling in self.edges
            ),
            "copies": tuple(_checked_pair("a copy", i, j) for i, j in self.copies),
            "copy_coupling": _STRENGTH.checked("copy_coupling", self.copy_coupling),
            "lagrange_coupling": _STRENGTH.checked("lagrange_coupling", self.lagrange_coupling),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_edges(cls, edges: Iterable[tuple[int, int, float]]) -> "CopyGraph":
        """Split the two nodes that have most edges (i, j, J), as the paper does with its graph.

        Each gives every second edge to its copy, which is numbered after the other nodes. Raises
        InputError if there is no edge, or for one that the class itself refuses.
        """
        edges = cls(edges=tuple(edges)).edges
        degrees = Counter(sorted(node for i, j, _ in edges for node in (i, j)))
        first_free = max(degrees, default=0) + 1
        busiest = sorted(node for node, _ in degrees.most_common(_NODES_SPLIT))
        copies = tuple((node, copy) for copy, node in enumerate(busiest, first_free))
        ends = {node: cycle([node]) for node in degrees} | {pair[0]: cycle(pair) for pair in copies}
        shared = tuple((next(ends[i]), next(ends[j]), coupling) for i, j, coupling in edges)
        return cls(edges=shared, copies=copies)

    @property
    def num_nodes(self) -> int:
        """The number of nodes, with the copies."""
        return max(max(i, j) for i, j in (*self.copies, *(edge[:2] for edge in self.edges)))

    def copy_error(self, phases: Phases) -> Phases:
        """The largest |Z| = |exp(iφ) - exp(iφ')| of any pair, for nodes along the last axis."""
        return np.abs(np.exp(1j * phases[..., : self.num_nodes]) @ _incidence(self).T).max(axis=-1)


def copy_phases(graph: CopyGraph, initial_phases: Phases, cycles: float, samples: int) -> Phases:
    """Integrate the phases of a graph whose Lagrange oscillators keep its copies equal.

    Args:
        graph: The graph.
        initial_phases: In radians. The last axis holds the nodes, and then one Lagrange oscillator
            for each pair. Any axes before it are separate trials.
        cycles: The time to run for, in oscillation cycles.
        samples: How many states to keep, at even times from 0 to `cycles`. It is at least 2.

    Returns:
        The phases in radians, with the samples along a new first axis.

    Example:
        >>> graph = lagonn.CopyGraph()
        >>> lagonn.copy_phases(graph, [0, 1, 2, 3, 4, 5, 0, 0], cycles=10, samples=5).shape
        (5, 8)
    """
    couplings, incidence = _couplings(graph), graph.lagrange_coupling * _incidence(graph)

    def slopes(phases: Phases) -> Phases:
        nodes, lagrange = np.split(np.exp(1j * phases), [graph.num_nodes], axis=-1)
        # In two real products, as a complex one would convert the whole matrix each time.
        pulls = nodes.real @ couplings + 1j * (nodes.imag @ couplings)
        descent = (nodes.conj() * (pulls - lagrange @ incidence)).imag
        ascent = (lagrange.conj() * (nodes @ incidence.T)).imag
        return np.concatenate([descent, ascent], axis=-1)

    # Strong couplings are stiff, so the step shrinks with the strongest pull on any oscillator.
    pull = np.abs(np.vstack([couplings, incidence])).sum(axis=0).max()
    interval = cycles / (samples - 1)
    steps = max(1, math.ceil(2 * pull * interval))
    states = [phases := np.asarray(initial_phases, float)]
    for _ in range(samples - 1):
        for _ in range(steps):
            phases = _fehlberg_step(slopes, phases, interval / steps)
        states.append(phases)
    return np.array(states)


def _fehlberg_step(slopes: Callable[[Phases], Phases], phases: Phases, dt: float) -> Phases:
    f1 = slopes(phases)
    f2 = slopes(phases + dt * f1)
    f3 = slopes(phases + dt * (f1 + f2) / 4)
    return phases + dt * (f1 + f2 + 4 * f3) / 6


def _couplings(graph: CopyGraph) -> NDArray[np.float64]:
    matrix = np.zeros((graph.num_nodes, graph.num_nodes))
    for i, j, coupling in (*graph.edges, *((*pair, graph.copy_coupling) for pair in graph.copies)):
        matrix[i - 1, j - 1] += coupling
    return matrix + matrix.T


def _incidence(graph: CopyGraph) -> NDArray[np.float64]:
    matrix = np.zeros((len(graph.copies), graph.num_nodes))
    for row, (original, copy) in zip(matrix, graph.copies, strict=True):
        row[original - 1], row[copy - 1] = 1, -1
    return matrix


def _checked_pair(link: str, first: int, second: int) -> tuple[int, int]:
    first, second = (NODE.checked(f"a node of {link}", node) for node in (first, second))
    if first == second:
        raise InputError(f"{link} must join two different nodes, not {first} with itself")
    return first, second
