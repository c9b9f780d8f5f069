"""The locked machine in each architecture, clock by clock."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from golden_model.controls import WORD_MAX
from golden_model.core.engine import CheckedState, Checker, EngineModel, Probe, Request
from golden_model.core.timing import Timing
from golden_model.core.weights import core_cost
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.machines.locked.rows import NO_CLAUSE, RowShape, Slot, fewest_rows, rows_of
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.step import State, advance, assignment, initial_state
from golden_model.machines.locked.timing import Stage, folded_timing, hardwired_timing
from golden_model.parameters import Parameters


class LockedModel(EngineModel):
    scheme_type = LockedScheme
    scheme: LockedScheme
    state: State

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        at_rest = np.zeros(variables, np.int64)
        self.state = State(at_rest, at_rest, np.zeros(clauses, np.int64))
        super().__init__(
            replace(parameters, variables=variables, clauses=clauses), variables, clauses
        )

    def load(self, network: Network) -> None:
        super().load(network)
        self.clauses: Formula = self.scheme.wired(network)

    def _after(self, request: Request | None, state: State, place: int = 0) -> State:
        scheme, clauses = self.scheme, self.clauses
        if request and request.stepping:
            return advance(
                scheme, clauses, state, request.step, request.leak_period, request.stabilisers
            )
        if request and request.seeding_row is not None:
            return initial_state(scheme, clauses, request.seed, (request.trial + place) & WORD_MAX)
        return replace(state, velocities=np.zeros_like(state.velocities))


class LockedHardwiredModel(LockedModel):
    """The locked machine's hardwired core. Its trials circle a ring, whose head is `state`."""

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        super().__init__(parameters, variables, clauses)
        self._ring = deque([self.state] * (parameters.interleave - 1))
        self._checker = Checker(self.timing.checker_latency)

    @classmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        return hardwired_timing(parameters.interleave, weighted=bool(parameters.weight_bits))

    @classmethod
    def schedule_for(cls, parameters: Parameters, network: Network) -> Timing:
        weighted = bool(parameters.weight_bits) or network.unsplit.weights is not None
        return hardwired_timing(parameters.interleave, weighted=weighted)

    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None:
        values = assignment(self.scheme, self.state)
        cost = core_cost(self.parameters, self.clauses, values)
        checked_state = (
            CheckedState(request.trial, request.step, cost, values)
            if request and request.checked
            else None
        )
        self.cost, self.checked_state, self.checking = self._checker.tick(
            cost, checked_state, flush=reset or not busy
        )
        self._ring.append(self._after(request, self.state))
        self.state = self._ring.popleft()

    def probes(self) -> Iterator[Probe]:
        state, scheme = self.state, self.scheme
        yield Probe("counts", "count of clause", state.counts, scheme.count_bits)
        yield Probe("velocities", "velocity", state.velocities, scheme.velocity_bits)
        yield Probe("variable_phases", "variable phase", state.variables, scheme.phase_bits)


class LockedFoldedModel(LockedModel):
    """The locked machine's folded core, exact to the clock.

    A request is a scan for all trials of a batch. What it writes and finds is due on later clocks.

    The engine drops all that is under way once the controller is idle.
    """

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        self._shape, self._index_bits = RowShape.of(parameters), variables.bit_length()
        super().__init__(parameters, variables, clauses)
        self.batch = [self.state] * parameters.interleave
        self._clock = 0
        self._drop_all()

    @classmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        shape = RowShape.of(parameters)
        rows = shape.capacity(variables, clauses)
        return folded_timing(parameters.interleave, shape.groups(variables), rows)

    @classmethod
    def schedule_for(cls, parameters: Parameters, network: Network) -> Timing:
        rows = rows_of(network.unsplit, RowShape.of(parameters))
        return folded_timing(parameters.interleave, len(rows.last_rows), len(rows))

    @classmethod
    def capacity_for(cls, parameters: Parameters, network: Network) -> tuple[int, int]:
        rows = len(rows_of(network.unsplit, RowShape.of(parameters)))
        return cls._capacity(parameters, network, rows)

    @classmethod
    def least_capacity_for(cls, parameters: Parameters, network: Network) -> tuple[int, int]:
        rows = fewest_rows(network.unsplit, RowShape.of(parameters))
        return cls._capacity(parameters, network, rows)

    @classmethod
    def _capacity(cls, parameters: Parameters, network: Network, rows: int) -> tuple[int, int]:
        """Long clauses take more rows than others, and so count as several."""
        variables, clauses = super().capacity_for(parameters, network)
        shape = RowShape.of(parameters)
        further_rows = rows - shape.groups(max(variables, parameters.variables or 0))
        return variables, max(clauses, -(-further_rows * shape.least_reach // 3))

    def load(self, network: Network) -> None:
        """Load a formula, and fill its last group up with variables that no clause names."""
        super().load(network)
        self._rows = rows_of(network.unsplit, self._shape)
        self.clauses = replace(self.clauses, num_variables=self._rows.last_rows.size)

    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None:
        if request:
            self._scan(request)
        if reset or not busy:
            self._drop_all()
        self._counts.pop(self._clock, None)
        self._variables.pop(self._clock, None)
        self._clock += 1
        self.ready = self._clock >= self._ready_at
        self.checking = bool(self._checked_states)
        self.checked_state = self._checked_states.pop(self._clock, None)
        self.cost = self.checked_state.cost if self.checked_state else 0 if reset else self.cost

    def probes(self) -> Iterator[Probe]:
        yield Probe.number("count_write", self._clock in self._counts)
        yield from self._counts.get(self._clock, ())
        written = self._variables.get(self._clock, {})
        yield Probe.number("variable_write", sum(1 << column for column in written))
        for probes in written.values():
            yield from probes

    def _drop_all(self) -> None:
        self._ready_at = 0
        self._counts: dict[int, list[Probe]] = {}
        self._variables: dict[int, dict[int, list[Probe]]] = defaultdict(dict)
        self._checked_states: dict[int, CheckedState] = {}

    def _scan(self, request: Request) -> None:
        timing = self.timing
        if request.checked:
            self._checked_states[self._clock + timing.checker_latency] = self._best_of(request)
        start = self._clock + (0 if request.stepping else timing.seeding_wait)
        self._ready_at = start + timing.clocks_per_step
        self.batch = [self._after(request, state, k) for k, state in enumerate(self.batch)]
        self._expect_writes(first_row=start + 1)

    def _best_of(self, request: Request) -> CheckedState:
        values = np.array([assignment(self.scheme, each) for each in self.batch[: request.checked]])
        best = int(self.clauses.costs(values).argmin())
        cost = core_cost(self.parameters, self.clauses, values[best])
        own = values[best, : self.network.unsplit.num_variables]
        return CheckedState((request.trial + best) & WORD_MAX, request.step, cost, own)

    def _expect_writes(self, first_row: int) -> None:
        scheme, rows = self.scheme, self._rows
        phases, velocities, counts = (
            np.array([getattr(state, part) for state in self.batch]).T
            for part in ("variables", "velocities", "counts")
        )
        counts = np.pad(counts, ((0, 1), (0, 0)))  # a slot with no occurrence keeps a count of 0
        for row, kept in enumerate(np.where(rows.kinds >= Slot.PLAIN, rows.clauses, NO_CLAUSE)):
            self._counts[first_row + row + Stage.AMPLITUDES] = [
                Probe.number("count_row", row),
                Probe("counts", f"in row {row}, count", counts[kept].ravel(), scheme.count_bits),
            ]
        for index, row in enumerate(rows.last_rows.ravel().tolist()):
            group, column = divmod(index, self._shape.columns)
            of = f"of variable {index + 1} in trial"
            fields = [
                ("variable_index", "group written by column", np.array([group]), self._index_bits),
                ("velocities", f"velocity {of}", velocities[index], scheme.velocity_bits),
                ("phases", f"phase {of}", phases[index], scheme.position_bits),
            ]
            self._variables[first_row + row + Stage.STATE][column] = [
                Probe(wire, what, values, bits, offset=column * len(values) * bits)
                for wire, what, values, bits in fields
            ]
