"""The whole numbers that a set of parameters stands for."""

import math
from dataclasses import astuple, dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from golden_model.controls import WORD_MAX, Controls
from golden_model.core.scheme import Stabilisers
from golden_model.formulas.network import Network
from golden_model.options import options_of
from golden_model.parameters import Parameters, synapse_settings

# Defaults in turns, so that they carry over to any N_states and table.
TURNS_PER_PEAK_FORCE = 1 / 32
SLEW_TURNS = {"fixed": 7 / 64, "adaptive": 1 / 8}
ADAPTIVE_LAGRANGE_SLEW_TURNS = 1 / 16


@dataclass(frozen=True)
class Ratio:
    """multiplier / 2**shift. Products round half away from zero, as any bias makes phases drift."""

    multiplier: int
    shift: int

    @classmethod
    def nearest(cls, value: float) -> "Ratio":
        fraction = Fraction(round(value * 512), 512)
        return cls(fraction.numerator, fraction.denominator.bit_length() - 1)

    @property
    def half(self) -> int:
        return (1 << self.shift) >> 1

    def __float__(self) -> float:
        return self.multiplier / (1 << self.shift)


@dataclass(frozen=True)
class Gain:
    """A counter per clause. Each threshold that it has reached doubles the clause's forces.

    A clause with literals to spare eases off: to half if two read TRUE, and to zero if three do.
    """

    start: int
    cap: int
    leak_steps: int
    thresholds: tuple[int, ...]


@dataclass(frozen=True)
class PaperScheme:
    """Parameters with every default resolved, as whole numbers.

    Forces are counted in table units, or with adaptive gain in halves of one. `variable_step`
    and `lagrange_step` turn them into phase states, which the slew limits then bound.
    """

    phase_bits: int
    tap_bits: int
    table: tuple[int, ...]
    variable_step: Ratio
    lagrange_step: Ratio
    slew_limit: int
    lagrange_slew_limit: int | None
    shil_floor: int
    gain: Gain | None

    @classmethod
    def of(cls, parameters: Parameters) -> "PaperScheme":
        p = parameters
        tap_bits, shape, amplitude = synapse_settings(p)
        table = coupling_table(shape, tap_bits, amplitude)
        peak = 2 ** round(math.log2(amplitude))  # a power of two makes the step a shift
        step_size = p.step_size or p.n_states * TURNS_PER_PEAK_FORCE / peak
        gain, lagrange_slew_limit, shil_floor = None, None, 0
        if p.gain == "adaptive":
            thresholds = tuple(t for t in (p.gain_2x, p.gain_4x, p.gain_8x) if t <= p.gain_cap)
            gain = Gain(p.gain_start, p.gain_cap, p.gain_leak, thresholds)
            lagrange_slew_limit = round(p.n_states * ADAPTIVE_LAGRANGE_SLEW_TURNS)
            shil_floor = max(1, peak // _force_quantum(table))
        return cls(
            phase_bits=p.n_states.bit_length() - 1,
            tap_bits=tap_bits,
            table=table,
            variable_step=Ratio.nearest(step_size / 2 if gain else step_size),
            lagrange_step=Ratio.nearest(step_size * p.lagrange_speed),
            slew_limit=p.slew_limit or round(p.n_states * SLEW_TURNS[p.gain]),
            lagrange_slew_limit=p.lagrange_slew_limit or lagrange_slew_limit,
            shil_floor=shil_floor if p.shil_floor is None else p.shil_floor,
            gain=gain,
        )

    max_leak_period = max_pause = max_jitter = 0

    @property
    def identity(self) -> tuple[Any, ...]:
        return astuple(self)

    @property
    def fixed_leak_period(self) -> int:
        return self.gain.leak_steps if self.gain else 0

    @property
    def summary(self) -> str:
        gain = "adaptive" if self.gain else "fixed"
        return f"{2**self.phase_bits} states, {self.tap_bits}-bit taps, {gain} gain"

    def wired(self, network: Network) -> Network:
        network.refuse_soft_clauses("the paper's machine")
        return network

    @property
    def half_turn(self) -> int:
        """π as a tap: the top bit. It negates a literal, and it is the constant FALSE phase."""
        return 1 << (self.tap_bits - 1)

    @property
    def force_quantum(self) -> int:
        """The number that divides every force, which spares the hardware a bit of every sum."""
        return _force_quantum(self.table)

    @property
    def max_force(self) -> int:
        """A bound on what one clause exerts on one variable."""
        return 4 * max(self.table) << (len(self.gain.thresholds) + 1 if self.gain else 0)

    @property
    def unit_sine(self) -> float:
        """The force that stands for sin = 1 at gain 1: the table's fundamental."""
        size = len(self.table)
        overlap = sum(w * math.sin(math.tau * k / size) for k, w in enumerate(self.table))
        return 2 * overlap / size * (2 if self.gain else 1)

    @property
    def cycles_per_step(self) -> float:
        """The paper's dt that one step amounts to."""
        return self.unit_sine * float(self.variable_step) * math.tau / 2**self.phase_bits

    def cycles(self, steps: NDArray[np.int64]) -> NDArray[np.float64]:
        return steps.astype(np.float64) * self.cycles_per_step

    @property
    def shil_table(self) -> tuple[int, ...]:
        """The sign of -sin 2φ by tap: SHIL is a square wave at twice the frequency."""
        quarter = self.half_turn // 2
        signs = (0 if k % quarter == 0 else k // quarter % 2 * 2 - 1 for k in range(4 * quarter))
        return tuple(signs)

    @property
    def max_shil_level(self) -> int:
        """The highest that a ramp can go, on top of the floor."""
        return self.shil_level(options_of(Controls)["shil_max"].high)

    def shil_level(self, amplitude: float) -> int:
        """The peak force of the potential -K cos 2φ, in force quanta."""
        return math.ceil(2 * amplitude * self.unit_sine / self.force_quantum)

    def stabilisers(self, controls: Controls) -> Stabilisers:
        level = self.shil_level(controls.shil_max)
        return Stabilisers(
            freeze_step=WORD_MAX if controls.freeze_step is None else controls.freeze_step,
            shil_start=controls.shil_start,
            shil_period=max(1, controls.shil_ramp // max(1, level)),
            shil_level=level,
        )


def _force_quantum(table: tuple[int, ...]) -> int:
    """The number that divides every force of this table.

    The four angles of a force sum to an even number. If entries alternate between even and
    odd, as the triangle's do, then so do its four terms.
    """
    return 2 if all((entry - k) % 2 == 0 for k, entry in enumerate(table)) else 1


def coupling_table(shape: str, tap_bits: int, amplitude: int) -> tuple[int, ...]:
    """One period of the synapse's response, mirrored from a quarter so that it has no bias."""
    quarter = 2 ** (tap_bits - 2)
    rising = [k / quarter for k in range(quarter + 1)]
    if shape == "sine":
        rising = [math.sin(fraction * math.pi / 2) for fraction in rising]
    entries = [math.floor(amplitude * fraction + 0.5) for fraction in rising]
    positive = entries + entries[-2:0:-1]
    return (*positive, *(-entry for entry in positive))
