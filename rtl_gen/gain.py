"""Adaptive gain: a leaky counter of false readings, and a shift."""

from amaranth import Cat, Const, Module, Mux, Value

from golden_model.digital.scheme import Gain, Scheme
from rtl_gen.arithmetic import lookup, multiplexer
from rtl_gen.pipeline import named


def counter_bits(scheme: Scheme) -> int:
    return scheme.gain.cap.bit_length() if scheme.gain else 0


def counted(m: Module, gain: Gain, count: Value, false: Value, leak: Value, enable: Value) -> Value:
    """The counter after a step: up if the clause reads FALSE, down on a leak, within its range."""
    up = named(m, enable & false & ~leak & (count != gain.cap), "gain_up")
    down = named(m, enable & leak & ~false & (count != 0), "gain_down")
    # Toggles instead of an adder, which would take a carry chain for so few bits.
    toggles = [up & count[:bit].all() | down & ~count[:bit].any() for bit in range(len(count))]
    return named(m, count ^ Cat(toggles), "gain_next")


def selection(m: Module, gain: Gain, count: Value, all_true: Value) -> Value:
    """Which input of `amplified` to take: 0 for no force, else one more than the doublings."""
    reached = [1 + sum(k >= each for each in gain.thresholds) for k in range(1 << len(count))]
    return named(m, Mux(all_true, 0, lookup(m, reached, count, "gain_level")), "selection")


def amplified(m: Module, gain: Gain, force: Value, select: Value, name: str) -> Value:
    choices = [force.shift_left(bits) for bits in range(len(gain.thresholds) + 1)]
    return multiplexer(m, [Const(0, force.shape()), *choices], select, name)


def seeded(scheme: Scheme, load: Value, count: Value) -> Value:
    return Mux(load, scheme.gain.start, count) if scheme.gain else count
