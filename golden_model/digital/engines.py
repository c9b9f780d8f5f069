"""The oscillators of a core, clock by clock: what they hold and when their cost is known."""

import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from golden_model.digital import step as dynamics
from golden_model.digital import timing as clocks
from golden_model.digital.scheme import Scheme, Stabilisers
from golden_model.digital.seeding import (
    LAGRANGE_STREAM,
    VARIABLE_STREAM,
    initial_phases,
    phases_per_word,
)
from golden_model.digital.step import Integers, State
from golden_model.digital.timing import Timing
from golden_model.formula import Formula
from golden_model.network import ABSENT, Network
from golden_model.parameters import Parameters


@dataclass(frozen=True)
class Turn:
    """What the controller has one trial do: take a step, take in a row of phases, or hold."""

    seed: int
    trial: int
    step: int
    stabilisers: Stabilisers
    stepping: bool = False
    checked: bool = False
    seeding_row: int | None = None


@dataclass(frozen=True, eq=False)
class Verdict:
    """The cost checker's word on one state."""

    trial: int
    step: int
    cost: int
    assignment: NDArray[np.bool_]


class Engine:
    """A core of a given capacity as it powers up: all phases zero and no formula.

    `state` and `cost` are what the hardware shows during this clock. `ready` says that a turn
    may begin, `verdict` is due to the controller now, and `checking` says that more will come.
    """

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        self.parameters = parameters
        self.scheme = Scheme.of(parameters)
        self.state = State(*(np.zeros(size, np.int64) for size in (variables, clauses, clauses)))
        self.cost = 0
        self.ready = True
        self.checking = False
        self.verdict: Verdict | None = None
        self.load(Network.from_formula(Formula.from_clauses([], 1)))

    def load(self, network: Network) -> None:
        self.network = network
        self.timing = Timing.of(self.parameters, network)

    def tick(self, turn: Turn | None, *, busy: bool, reset: bool) -> None:
        raise NotImplementedError

    def _cost(self, state: State) -> int:
        literals = dynamics.literal_taps(self.scheme, self.network, state)
        return int(dynamics.false_clauses(self.scheme, literals).sum())

    def _verdict(self, turn: Turn | None, state: State, cost: int) -> Verdict | None:
        if turn is None or not turn.checked:
            return None
        assignment = dynamics.assignment(self.scheme, state)[: self.network.num_variables]
        return Verdict(turn.trial, turn.step, cost, assignment)


class ParallelEngine(Engine):
    """Crossbar and hardwired: the trials of a batch circle a ring, and `state` is its head."""

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        super().__init__(parameters, variables, clauses)
        self._ring = deque([self.state] * (parameters.interleave - 1))
        self._costs = deque([0] * (clocks.CHECKER_CLOCKS - 1))
        self._verdicts: deque[Verdict | None] = deque([None] * (clocks.CHECKER_CLOCKS - 1))

    def load(self, network: Network) -> None:
        super().load(network)
        spare = ((0, len(self.state.lagrange) - network.num_clauses), (0, 0))
        self._wiring = replace(
            network,
            num_variables=len(self.state.variables),
            variables=np.pad(network.variables, spare, constant_values=ABSENT),
            negated=np.pad(network.negated, spare),
        )

    def tick(self, turn: Turn | None, *, busy: bool, reset: bool) -> None:
        self._check(turn, flush=reset or not busy)
        after = self._after(turn)
        if self.parameters.interleave > 1:
            self._ring.append(after)
            self.state = self._ring.popleft()
        elif turn:
            # A lone trial moves its Lagrange oscillators one clock before its variables.
            self._ring.append(after)
            if turn.stepping:
                self.state = replace(after, variables=self.state.variables)
            self.ready = False
        elif self._ring:
            self.state = self._ring.popleft()
            self.ready = True

    def _check(self, turn: Turn | None, *, flush: bool) -> None:
        cost = self._cost(self.state)
        self._costs.append(cost)
        self.cost = self._costs.popleft()
        self._verdicts.append(self._verdict(turn, self.state, cost))
        if flush:
            self._verdicts = deque([None] * clocks.CHECKER_CLOCKS)
        self.checking = any(self._verdicts)
        self.verdict = self._verdicts.popleft()

    def _after(self, turn: Turn | None) -> State:
        state, gain = self.state, self.scheme.gain
        if turn and turn.stepping:
            return dynamics.advance(self.scheme, self._wiring, state, turn.step, turn.stabilisers)
        if turn and turn.seeding_row is not None:
            return State(
                self._shift_in(state.variables, VARIABLE_STREAM, turn),
                self._shift_in(state.lagrange, LAGRANGE_STREAM, turn),
                np.full_like(state.gains, gain.start if gain else 0),
            )
        return state

    def _shift_in(self, phases: Integers, stream: int, turn: Turn) -> Integers:
        """Oscillators form short chains, each of which takes in one hashed word a turn."""
        bits = self.scheme.phase_bits
        chain = (self.timing.seeding_rows, phases_per_word(bits))
        padded = np.pad(phases, (0, -len(phases) % math.prod(chain)))
        final = initial_phases(turn.seed, turn.trial, stream, len(padded), bits)
        chains = np.roll(padded.reshape(-1, *chain), 1, axis=1)
        chains[:, 0] = final.reshape(-1, *chain)[:, turn.seeding_row]
        return chains.ravel()[: len(phases)]


class FoldedEngine(Engine):
    """Folded: `state` is the block RAM, which a turn rewrites clauses first, then variables."""

    def tick(self, turn: Turn | None, *, busy: bool, reset: bool) -> None:
        if turn:
            self._begin(turn)
        elif self.ready:
            return
        self._write(self._clock)
        self._clock += 1
        finishing = self._clock == self.timing.checker_latency and not reset
        self.verdict = self._pending if finishing else None
        if finishing:
            self.cost = self._pending_cost
        self.ready = reset or self._clock == self.timing.clocks_per_step
        self.checking = not self.ready

    def _begin(self, turn: Turn) -> None:
        n, m = self.network.num_variables, self.network.num_clauses
        held = self.state
        before = State(held.variables[:n].copy(), held.lagrange[:m].copy(), held.gains[:m].copy())
        self._clock = 0
        self._pending_cost = self._cost(before)
        self._pending = self._verdict(turn, before, self._pending_cost)
        self._after = before
        if turn.stepping:
            self._after = dynamics.advance(
                self.scheme, self.network, before, turn.step, turn.stabilisers
            )
        elif turn.seeding_row is not None:
            self._after = dynamics.initial_state(self.scheme, self.network, turn.seed, turn.trial)

    def _write(self, clock: int) -> None:
        lanes, m = self.parameters.clause_modules, self.network.num_clauses
        row = clock - 1 - clocks.LAGRANGE_WRITE_CLOCKS
        if 0 <= row * lanes < m:
            written = slice(row * lanes, min((row + 1) * lanes, m))
            self.state.lagrange[written] = self._after.lagrange[written]
            self.state.gains[written] = self._after.gains[written]
        variable = clock - 1 - clocks.sweep_rows(self.parameters, m)
        variable -= clocks.FORCE_WRITE_CLOCKS + clocks.VARIABLE_WRITE_CLOCKS
        if 0 <= variable < self.network.num_variables:
            self.state.variables[variable] = self._after.variables[variable]
