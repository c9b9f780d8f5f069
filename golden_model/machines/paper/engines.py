"""The paper's machine in each architecture, clock by clock."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from golden_model.core.engine import CheckedState, Checker, EngineModel, Probe, Request
from golden_model.core.timing import Timing
from golden_model.formulas.network import ABSENT, Network
from golden_model.machines.paper import step as dynamics
from golden_model.machines.paper import timing as clocks
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import (
    LAGRANGE_STREAM,
    VARIABLE_STREAM,
    initial_phases,
    phases_per_word,
)
from golden_model.machines.paper.step import Integers, State
from golden_model.parameters import Parameters


class PaperModel(EngineModel):
    scheme_type = PaperScheme
    scheme: PaperScheme
    state: State

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        self.state = State(*(np.zeros(size, np.int64) for size in (variables, clauses, clauses)))
        super().__init__(parameters, variables, clauses)

    def load_part(self, network: Network, words: int) -> None:
        stored = slice(words // 2)
        self.load(
            replace(network, variables=network.variables[stored], negated=network.negated[stored])
        )

    def _cost(self, state: State) -> int:
        literals = dynamics.literal_taps(self.scheme, self.network, state)
        return int(dynamics.false_clauses(self.scheme, literals).sum())

    def _checked_state(
        self, request: Request | None, state: State, cost: int
    ) -> CheckedState | None:
        if request is None or not request.checked:
            return None
        assignment = dynamics.assignment(self.scheme, state)[: self.network.num_variables]
        return CheckedState(request.trial, request.step, cost, assignment)


class PaperWiredModel(PaperModel):
    """A core with a module for each oscillator. `_wiring` is the formula with its spare modules."""

    def load(self, network: Network) -> None:
        super().load(network)
        spare = ((0, len(self.state.lagrange) - network.num_clauses), (0, 0))
        self._wiring = replace(
            network,
            num_variables=len(self.state.variables),
            variables=np.pad(network.variables, spare, constant_values=ABSENT),
            negated=np.pad(network.negated, spare),
        )


class PaperParallelModel(PaperWiredModel):
    """Crossbar and hardwired: the trials of a batch circle a ring, and `state` is its head."""

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        super().__init__(parameters, variables, clauses)
        self._ring = deque([self.state] * (parameters.interleave - 1))
        self._checker = Checker(clocks.CHECKER_CLOCKS)

    @classmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        # A lone trial takes two clocks, which lets both halves of a step share their synapses.
        per_step = max(2, parameters.interleave)
        lead = 3 * clocks.HASH_CLOCKS // per_step
        rows = 16 if parameters.interleave == 1 else 8
        return Timing(parameters.interleave, per_step, lead, rows, clocks.CHECKER_CLOCKS)

    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None:
        cost = self._cost(self.state)
        self.cost, self.checked_state, self.checking = self._checker.tick(
            cost, self._checked_state(request, self.state, cost), flush=reset or not busy
        )
        after = self._after(request)
        if self.parameters.interleave > 1:
            self._ring.append(after)
            self.state = self._ring.popleft()
        elif request:
            # A lone trial moves its Lagrange oscillators one clock before its variables.
            self._ring.append(after)
            if request.stepping:
                self.state = replace(after, variables=self.state.variables)
            self.ready = False
        elif self._ring:
            self.state = self._ring.popleft()
            self.ready = True

    def probes(self) -> Iterator[Probe]:
        state, scheme = self.state, self.scheme
        yield Probe("lagrange_phases", "Lagrange phase", state.lagrange, scheme.phase_bits)
        if scheme.gain:
            yield Probe("gains", "gain counter", state.gains, scheme.gain.cap.bit_length())
        yield Probe("variable_phases", "variable phase", state.variables, scheme.phase_bits)

    def _after(self, request: Request | None) -> State:
        state, gain = self.state, self.scheme.gain
        if request and request.stepping:
            return dynamics.advance(
                self.scheme, self._wiring, state, request.step, request.stabilisers
            )
        if request and request.seeding_row is not None:
            return State(
                self._shift_in(state.variables, VARIABLE_STREAM, request),
                self._shift_in(state.lagrange, LAGRANGE_STREAM, request),
                np.full_like(state.gains, gain.start if gain else 0),
            )
        return state

    def _shift_in(self, phases: Integers, stream: int, request: Request) -> Integers:
        """Oscillators form short chains, each of which takes in one hashed word a request."""
        bits = self.scheme.phase_bits
        chain = (self.timing.seeding_rows, phases_per_word(bits))
        padded = np.pad(phases, (0, -len(phases) % math.prod(chain)))
        final = initial_phases(request.seed, request.trial, stream, len(padded), bits)
        chains = np.roll(padded.reshape(-1, *chain), 1, axis=1)
        chains[:, 0] = final.reshape(-1, *chain)[:, request.seeding_row]
        return chains.ravel()[: len(phases)]


class PaperFoldedModel(PaperModel):
    """Folded: `state` is the block RAM, which a request rewrites clauses first, then variables."""

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        super().__init__(parameters, variables, clauses)
        self._after = self.state

    @classmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        per_step = 1 + clocks.scan_rows(parameters, clauses) + clocks.FORCE_WRITE_CLOCKS
        per_step += max(1, variables) + clocks.VARIABLE_WRITE_CLOCKS + 1
        return Timing(1, per_step, 1, 1, per_step - 1)

    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None:
        if request:
            self._begin(request)
        elif self.ready:
            return
        self._write()
        self._clock += 1
        finishing = self._clock == self.timing.checker_latency and not reset
        self.checked_state = self._pending if finishing else None
        if finishing:
            self.cost = self._pending_cost
        self.ready = reset or self._clock == self.timing.clocks_per_step
        self.checking = not self.ready

    def _begin(self, request: Request) -> None:
        n, m = self.network.num_variables, self.network.num_clauses
        held = self.state
        before = State(held.variables[:n].copy(), held.lagrange[:m].copy(), held.gains[:m].copy())
        self._clock = 0
        self._pending_cost = self._cost(before)
        self._pending = self._checked_state(request, before, self._pending_cost)
        self._after = before
        if request.stepping:
            self._after = dynamics.advance(
                self.scheme, self.network, before, request.step, request.stabilisers
            )
        elif request.seeding_row is not None:
            self._after = dynamics.initial_state(
                self.scheme, self.network, request.seed, request.trial
            )

    def probes(self) -> Iterator[Probe]:
        rows, variable = self._written()
        after, bits = self._after, self.scheme.phase_bits
        gain_bits = self.scheme.gain.cap.bit_length() if self.scheme.gain else 0
        sections = self.parameters.clause_modules
        yield Probe("clause_writes", "write of section", np.arange(sections) < len(rows), 1)
        if rows:
            yield Probe.number("clause_row", rows.start // sections)
            place = {"stride": bits + gain_bits, "first": rows.start}
            yield Probe("clause_states", "Lagrange phase", after.lagrange[rows], bits, **place)
            yield Probe(
                "clause_states", "gain counter", after.gains[rows], gain_bits, offset=bits, **place
            )
        yield Probe.number("variable_write", len(variable))
        for index in variable:
            yield Probe.number("variable_index", index)
            yield Probe(
                "variable_phase", "variable phase", after.variables[variable], bits, first=index
            )

    def _written(self) -> tuple[range, range]:
        """The clauses and the variable that this clock writes."""
        if self.ready:
            return range(0), range(0)
        sections, m = self.parameters.clause_modules, self.network.num_clauses
        row = self._clock - 1 - clocks.LAGRANGE_WRITE_CLOCKS
        variable = self._clock - 1 - clocks.scan_rows(self.parameters, m)
        variable -= clocks.FORCE_WRITE_CLOCKS + clocks.VARIABLE_WRITE_CLOCKS
        return (
            range(max(0, row * sections), min((row + 1) * sections, m)),
            range(max(0, variable), min(variable + 1, self.network.num_variables)),
        )

    def _write(self) -> None:
        rows, variable = self._written()
        if rows:
            self.state.lagrange[rows] = self._after.lagrange[rows]
            self.state.gains[rows] = self._after.gains[rows]
        for index in variable:
            self.state.variables[index] = self._after.variables[index]
