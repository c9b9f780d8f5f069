"""How the steps of the paper's machine map to clocks."""

import math
from dataclasses import dataclass

from golden_model.core.hashing import ROUNDS
from golden_model.machines.paper.scheme import PaperScheme
from golden_model.parameters import Parameters

HASH_CLOCKS = len(ROUNDS)
"""Latency of one hash. Three in a row turn a trial's number into phases."""

CHECKER_CLOCKS = 5
"""Crossbar and hardwired: from a state to its cost."""

# Folded: clocks from addressing a row of clauses, or a variable, to writing it.
LAGRANGE_WRITE_CLOCKS = 5
FORCE_WRITE_CLOCKS = 6
VARIABLE_WRITE_CLOCKS = 4


def scan_rows(parameters: Parameters, clauses: int) -> int:
    """Folded: the clocks that one scan of the clauses takes."""
    return max(1, math.ceil(clauses / parameters.clause_modules))


STROBE_CLOCKS = 2
"""Waves: from the sequencer's count to the strobe that a block sees. The second is in a relay."""

STORE_CLOCKS = 2
"""Waves: from a write to a crossbar's formula until its multiplexers are written."""

COUNTING_CLOCKS = 6
"""Waves: from the flags of the false clauses to their cost."""


@dataclass(frozen=True)
class WaveStep:
    """The clocks of one step of a wave core.

    They count from 0, when the request begins and the variables have their new phases. A step is a
    whole number of periods, so each of its parts meets the reference oscillator at a fixed phase.

    Attributes:
        period: Of a wave.
        literal_clocks: From an oscillator's wire to the first register of a clause module.
        sample: A clause has seen half a period of its new literals, and reads them.
        climbing: The pulses of these clocks move the Lagrange phases.
        pushing: The force wires carry the forces of the new Lagrange phases.
        seeding: In a step that loads, each of these shifts in a bit of the initial phases.
        clocks: Of the whole step. The variables move at the end of the last.
    """

    period: int
    literal_clocks: int
    sample: int
    climbing: range
    pushing: range
    seeding: range
    clocks: int

    @classmethod
    def of(cls, parameters: Parameters) -> "WaveStep":
        scheme = PaperScheme.of(parameters)
        period = 2**scheme.tap_bits
        # A crossbar's oscillators each reach every clause, and its summers add every clause.
        literal_clocks, sum_clocks = (2, 8) if parameters.arch == "crossbar" else (1, 4)
        sample = literal_clocks + period // 2
        climbing = _span(sample + _DELAY_CLOCKS + _FORCE_CLOCKS, period)
        pushing = _span(climbing.stop + _TAP_CLOCKS + _DELAY_CLOCKS + _FORCE_CLOCKS, period)
        seeding = _span(3 * HASH_CLOCKS + 1, scheme.phase_bits)
        needed = max(pushing.stop + sum_clocks + _MOVE_CLOCKS, seeding.stop + _TAP_CLOCKS)
        clocks = math.ceil(needed / period) * period
        return cls(period, literal_clocks, sample, climbing, pushing, seeding, clocks)

    @property
    def sum_clocks(self) -> int:
        """From the force wires to their count, which takes any clocks that are to spare."""
        return self.clocks - _MOVE_CLOCKS - self.pushing.stop

    @property
    def summing(self) -> range:
        """The clocks on which a summer adds up that count."""
        return _span(self.pushing.start + self.sum_clocks, self.period)

    @property
    def checker_latency(self) -> int:
        return self.sample + 1 + COUNTING_CLOCKS

    @property
    def lag(self) -> int:
        """By how many clocks a clause holds back the waves that it compares with delayed ones.

        Two waves overlap by a cosine of their angle, and a quarter period makes that a sine.
        """
        return self.period // 4 + _DELAY_CLOCKS

    @property
    def clause_phase(self) -> int:
        """The reference's phase on clock 0, in step with a clause's literals.

        It reaches a quarter turn on the `sample`, when a wave is low just if it reads TRUE.
        """
        return self.period // 4 - self.sample

    @property
    def oscillator_phase(self) -> int:
        """The same in the counter of an oscillator, which is a register ahead of its wire."""
        return self.clause_phase + self.literal_clocks + 1


# The registers of a delay synapse's output, a force wire and a Lagrange oscillator's tap, and those
# of a summer's advance and the phase that it moves.
_DELAY_CLOCKS, _FORCE_CLOCKS, _TAP_CLOCKS, _MOVE_CLOCKS = 1, 1, 1, 2


def _span(first: int, clocks: int) -> range:
    return range(first, first + clocks)
