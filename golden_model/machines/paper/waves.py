"""The paper's machine as a circuit of square waves, clock by clock."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from golden_model.core.engine import Checker, Probe, Request
from golden_model.core.timing import Timing
from golden_model.formulas.network import ABSENT, Network
from golden_model.machines.paper import step as dynamics
from golden_model.machines.paper.engines import PaperWiredModel
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import (
    LAGRANGE_STREAM,
    VARIABLE_STREAM,
    initial_phases,
    phases_per_word,
)
from golden_model.machines.paper.step import Integers
from golden_model.machines.paper.timing import (
    COUNTING_CLOCKS,
    STORE_CLOCKS,
    STROBE_CLOCKS,
    WaveStep,
)
from golden_model.parameters import Parameters

Levels = NDArray[np.bool_]

X, Y, Z = range(3)


@dataclass(frozen=True, eq=False)
class Strobes:
    """What the sequencer tells the blocks on one clock.

    `seed_bits` has the bits that enter the chains, a row for the variables and one for the clauses.
    """

    oscillator_counter: int = 0
    clause_counter: int = 0
    reference: bool = False
    sample: bool = False
    climbing: bool = False
    moving: bool = False
    seed_bits: Integers | None = None


class ClauseWaves:
    """The wires of all clause modules. Each array has a column for each clause.

    `history[k]` has the waves of the literals X, Y and Z as they were k clocks ago. `delayed` has X
    and Z delayed by the Lagrange phase, and Y by the phase of Z. `pulses` has the forces on X, Y
    and Z, and then the rest of the terms that the Lagrange oscillator feels.
    """

    def __init__(self, step: WaveStep, clauses: int) -> None:
        self._half, self._lag = step.period // 2, step.lag
        self.history = np.zeros((max(self._half, step.lag + 1), 3, clauses), np.bool_)
        self.delayed = np.zeros((3, clauses), np.bool_)
        self.lagrange = np.zeros(clauses, np.bool_)
        self.pulses = np.zeros((4, clauses), np.int64)
        self._odd = np.zeros_like(self.pulses)
        self._z_delay = np.zeros(clauses, np.int64)

    def tick(self, literals: Levels, lagrange_taps: Integers, strobes: Strobes) -> None:
        self.pulses, self._odd = np.divmod(self._odd + self._high_terms(strobes.reference), 2)
        # The second half of a period is the first, inverted.
        inverted, clocks = np.divmod([lagrange_taps, self._z_delay, lagrange_taps], self._half)
        self.delayed = np.take_along_axis(self.history, clocks[np.newaxis], 0)[0] != inverted
        self.lagrange = (strobes.clause_counter + lagrange_taps) & self._half != 0
        if strobes.sample:
            self._z_delay = _phase_of(self.history[: self._half, Z])
        self.history[1:] = self.history[:-1]
        self.history[0] = literals

    def _high_terms(self, reference: bool) -> Integers:
        """How many of its two terms are high, for each of the `pulses`.

        A term is high while two waves differ, or while they agree if the energy subtracts it. Half
        of the terms take their turn in each half of the reference's period.
        """
        _, y, z = self.history[self._lag]
        late_x, late_y, late_z = self.delayed
        if reference:
            xyz, xz = late_x == late_y, late_x != z
            y_alone, ref = self.lagrange != y, self.lagrange == reference
            terms = [(xyz, xz), (~xyz, y_alone), (xyz, ~xz), (y_alone, ref)]
        else:
            xy, zy = late_x != y, late_z != y
            x_alone, z_alone = late_x == reference, late_z == reference
            terms = [(xy, x_alone), (~xy, ~zy), (zy, z_alone), (zy, z_alone)]
        return np.asarray(np.sum(terms, axis=1))


def _phase_of(half_period: Levels) -> Integers:
    """Where waves are in their period: their level, and the clocks since their last edge.

    Those are counted a bit at a time, as in a core, which matters only if a wave has jumped.
    """
    half, unchanged = len(half_period), half_period == half_period[0]
    strides = (2**bit for bit in range(half.bit_length() - 1))
    since_edge = sum(each * (unchanged[each::each].sum(axis=0) % 2) for each in strides)
    return np.asarray(half * half_period[0] + since_edge)


class PaperWaveModel(PaperWiredModel):
    """Crossbar and hardwired, with `signals: waves`.

    The wires are followed on every clock. The phases that end a step, and its cost, are taken from
    the definition in `step.py`, so a core that equals this model also equals that.
    """

    waves: tuple[bool, Levels]

    def __init__(self, parameters: Parameters, variables: int, clauses: int) -> None:
        super().__init__(parameters, variables, clauses)
        self.step = WaveStep.of(parameters)
        self.clock = 0
        """The clock of the step, which also counts on between runs."""
        self.clauses = ClauseWaves(self.step, clauses)
        self.waves = False, np.zeros(variables, np.bool_)
        self._sent = deque([self.waves] * (self.step.literal_clocks - 1))
        self._strobes = deque([Strobes()] * STROBE_CLOCKS)
        self._stored: deque[tuple[Network, int]] = deque(maxlen=STORE_CLOCKS + 1)
        self._request: Request | None = None
        self._after, self._seeds = self.state, np.zeros(0, np.int64)
        self._taps, self._ascent = np.zeros((2, clauses), np.int64)
        self._false_clauses = 0
        self._counter, self._checker = Checker(COUNTING_CLOCKS), Checker(self.step.checker_latency)

    @classmethod
    def schedule(cls, parameters: Parameters, variables: int, clauses: int) -> Timing:
        step, longest_chains = WaveStep.of(parameters), max(1, variables, clauses)
        if parameters.arch == "crossbar":  # it seeds its spare oscillators too
            longest_chains = max(longest_chains, parameters.variables or 0, parameters.clauses or 0)
        rows = math.ceil(longest_chains / phases_per_word(PaperScheme.of(parameters).phase_bits))
        return Timing(1, step.clocks, 0, rows, step.checker_latency)

    def tick(self, request: Request | None, *, busy: bool, reset: bool) -> None:
        self._strobes.append(self._strobes_ahead())
        strobes = self._strobes.popleft()
        self._stored.append((self._wiring, self.network.num_clauses))
        wiring, clauses_in_use = self._stored[0]
        self._check(request, flush=reset or not busy)
        if strobes.sample:
            literals = self.clauses.history[0, :, :clauses_in_use]
            self._false_clauses = int(literals.all(axis=0).sum())
        if request:
            self._begin(request)

        pulses = self.clauses.pulses
        self.clauses.tick(self._literals(wiring), self._taps, strobes)
        half, taps = self.scheme.half_turn, dynamics.tap(self.scheme, self.state.variables)
        counter = strobes.oscillator_counter
        self.waves = counter & half != 0, (counter + taps) & half != 0
        self._move(strobes, pulses)

        ends = not self.ready and self.clock == self.step.clocks - 1
        self.ready = reset or not busy or ends
        self.clock = 0 if reset else 1 if request else (self.clock + 1) % self.step.clocks
        self._request = (request or self._request) if busy else None

    def probes(self) -> Iterator[Probe]:
        clauses, bits = self.clauses, self.scheme.phase_bits
        for port, name in enumerate("xyz"):
            what = f"the delayed {name.upper()} of clause"
            yield Probe(f"delayed_{name}", what, clauses.delayed[port], 1)
        yield Probe("lagrange_waves", "Lagrange wave", clauses.lagrange, 1)
        for port, name in enumerate("xyz"):
            what = f"the force on {name.upper()} of clause"
            yield Probe(f"forces_{name}", what, clauses.pulses[port], 1)
        if not self._ascent.any():  # a core may add each pulse at once, or all at the end
            yield Probe("lagrange_phases", "Lagrange phase", self.state.lagrange, bits)
        yield Probe("variable_phases", "variable phase", self.state.variables, bits)

    def _strobes_ahead(self) -> Strobes:
        """Those that the blocks will see when this clock's have reached them."""
        step, request, clock = self.step, self._request, self.clock + STROBE_CLOCKS
        stepping = request is not None and request.stepping
        adapting = request is not None and request.step < request.stabilisers.freeze_step
        seed_bits = None
        if request and not stepping and clock in step.seeding:
            seed_bits = self._seeds >> (step.seeding[-1] - clock) & 1
        return Strobes(
            oscillator_counter=clock + step.oscillator_phase,
            clause_counter=clock + step.clause_phase,
            reference=(clock + step.clause_phase - step.lag) & self.scheme.half_turn != 0,
            sample=(clock - step.sample) % step.period == 0,
            climbing=stepping and adapting and clock in step.climbing,
            moving=stepping and clock == step.clocks - 1,
            seed_bits=seed_bits,
        )

    def _check(self, request: Request | None, *, flush: bool) -> None:
        cost = self._cost(self.state) if request else 0
        state = self._checked_state(request, self.state, cost)
        _, self.checked_state, self.checking = self._checker.tick(cost, state, flush=flush)
        self.cost, _, _ = self._counter.tick(self._false_clauses, None, flush=False)

    def _begin(self, request: Request) -> None:
        if request.seeding_row is None:
            self._after = dynamics.advance(
                self.scheme, self._wiring, self.state, request.step, request.stabilisers
            )
            return
        bits = self.scheme.phase_bits
        drawn = (request.seeding_row + 1) * phases_per_word(bits)
        self._seeds = np.array(
            [
                initial_phases(request.seed, request.trial, stream, drawn, bits)
                for stream in (VARIABLE_STREAM, LAGRANGE_STREAM)
            ]
        )[:, -phases_per_word(bits) :]

    def _literals(self, wiring: Network) -> Levels:
        """The waves that reach the clauses. An absent literal is the reference, inverted."""
        self._sent.append(self.waves)
        reference, waves = self._sent.popleft()
        levels = np.where(wiring.variables == ABSENT, not reference, waves[wiring.variables])
        return np.asarray(levels ^ wiring.negated).T

    def _move(self, strobes: Strobes, pulses: Integers) -> None:
        state, scheme = self.state, self.scheme
        if strobes.climbing:
            self._ascent = self._ascent + pulses[X] + pulses[-1] - 1
            return
        if self._ascent.any():
            ascent, self._ascent = scheme.force_quantum * self._ascent, 0 * self._ascent
            state = replace(state, lagrange=dynamics.climbed(scheme, state.lagrange, ascent))
        self._taps = dynamics.tap(scheme, state.lagrange)
        if strobes.seed_bits is not None:
            variables, lagrange = map(
                self._shifted, (state.variables, state.lagrange), strobes.seed_bits
            )
            state = replace(state, variables=variables, lagrange=lagrange)
        self.state = self._after if strobes.moving else state

    def _shifted(self, phases: Integers, seed_bits: Integers) -> Integers:
        """Oscillators form a chain for each phase of a hashed word, which takes in one bit."""
        bits = self.scheme.phase_bits
        incoming = np.concatenate([seed_bits, phases >> bits - 1])[: len(phases)]
        return np.asarray((phases << 1 | incoming) % 2**bits)
