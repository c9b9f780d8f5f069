"""What the controller, a test bench and a host need of any machine's oscillators."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from golden_model.core.scheme import Scheme, Stabilisers
from golden_model.core.timing import Timing
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters


class Oscillators(Protocol):
    @property
    def variables(self) -> NDArray[np.int64]:
        """The phase of each."""


@dataclass(frozen=True)
class Request:
    """What the controller asks of the engine: take a step, take in a row of phases, or hold.

    It is for one trial, or for a whole batch from `trial` on if those run in step. `checked` is how
    many of them count towards the run.
    """

    seed: int
    trial: int
    step: int
    stabilisers: Stabilisers
    leak_period: int
    stepping: bool = False
    checked: int = 0
    seeding_row: int | None = None


@dataclass(frozen=True, eq=False)
class CheckedState:
    """A state of a trial, with the cost that the cost checker found for it."""

    trial: int
    step: int
    cost: int
    assignment: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Probe:
    """What the core's wire probe_`wire` shows during this clock.

    Value k is a field of `width` bits, in two's complement, at bit `offset` + k × `stride`. The
    stride is the width unless given. A message calls it `what`, number `first` + k + 1.
    """

    wire: str
    what: str
    values: NDArray[np.int64] | NDArray[np.bool_]
    width: int
    stride: int = 0
    offset: int = 0
    first: int = 0

    @classmethod
    def number(cls, wire: str, value: int) -> "Probe":
        """A whole wire of up to 32 bits."""
        return cls(wire, wire.replace("_", " "), np.array([value]), 32)


class EngineModel(ABC):
    """A core of a given capacity as it powers up: all phases zero and no formula.

    `state` and `cost` are what the hardware shows during this clock. `ready` says that a request
    may begin. `checked_state` is due to the controller now, and `checking` says that more are.
    An engine whose oscillators are wires shows the reference's level and theirs in `waves`.
    """

    scheme_type: ClassVar[type[Scheme]]
    state: Oscillators
    waves: tuple[bool, NDArray[np.bool_]] | None = None

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        self.parameters = parameters
        self.scheme = self.scheme_type.of(parameters)
        self.cost = 0
        self.ready = True
        self.checking = False
        self.checked_state: CheckedState | None = None
        self.load(Network.from_formula(Formula.from_clauses([], 1)))

    @classmethod
    @abstractmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        """The timing of the slowest formula that a core of this size holds."""

    @classmethod
    def schedule_for(cls, parameters: Parameters, network: Network) -> Timing:
        wired = cls.scheme_type.of(parameters).wired(network)
        return cls.schedule(parameters, wired.num_variables, wired.num_clauses)

    @classmethod
    def capacity_for(cls, parameters: Parameters, network: Network) -> tuple[int, int]:
        """The variables and the clauses that a core needs to hold a formula."""
        wired = cls.scheme_type.of(parameters).wired(network)
        return wired.num_variables, wired.num_clauses

    @classmethod
    def least_capacity_for(cls, parameters: Parameters, network: Network) -> tuple[int, int]:
        """A lower bound on `capacity_for` that is quick to work out, however large the formula."""
        return cls.capacity_for(parameters, network)

    def load(self, network: Network) -> None:
        self.network = network
        self.timing = self.schedule_for(self.parameters, network)

    def load_part(self, network: Network, words: int) -> None:  # noqa: B027
        """Take in a formula's first words, for an engine whose outputs follow each write."""

    @abstractmethod
    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None: ...

    @abstractmethod
    def probes(self) -> Iterator[Probe]: ...


class Checker:
    """The pipeline that counts the false clauses of a state on every clock."""

    def __init__(self, clocks: int) -> None:
        self._costs = deque([0] * (clocks - 1))
        self._checked_states: deque[CheckedState | None] = deque([None] * (clocks - 1))

    def tick(
        self, cost: int, checked_state: CheckedState | None, *, flush: bool
    ) -> tuple[int, CheckedState | None, bool]:
        """Return the cost and the checked state that come out, and whether more are due."""
        self._costs.append(cost)
        self._checked_states.append(checked_state)
        if flush:
            self._checked_states = deque([None] * len(self._checked_states))
        checking = any(self._checked_states)
        return self._costs.popleft(), self._checked_states.popleft(), checking
