"""Delay synapses, and how a wave can set the delay of one."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib.wiring import In, Out

from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import named


class DelaySynapse(Block):
    """A delay synapse: a delay line of half a period, tapped by a phase.

    The other half of the period needs no line, since it only inverts a square wave.

    Ports:
        wave: a square wave
        delay: in clocks, from none to a whole period less one
        delayed: the wave, later by the delay and one more clock
    """

    kind = "delay_synapse"

    def __init__(self, tap_bits: int) -> None:
        super().__init__({"wave": In(1), "delay": In(tap_bits), "delayed": Out(1)})

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        clocks, inverts = self.delay[:-1], self.delay[-1]
        line = delay_line(m, self.wave, 2 ** len(clocks) - 1, "line")
        tapped = named(m, line >> clocks, "tapped")[0]
        m.d.sync += self.delayed.eq(tapped ^ inverts)
        return m


def delay_line(m: Module, wave: Value, clocks: int, name: str) -> Value:
    """Bit k is `wave` as it was k clocks ago, up to `clocks`."""
    past = Signal(clocks, name=f"{name}_past")
    m.d.sync += past.eq(Cat(wave, past))
    return named(m, Cat(wave, past), name, note="bit k is the wave of k clocks ago")


def phase_of(half_period: Value) -> Value:
    """Where a wave is in its period, from a delay line with the last half of one.

    The top bit is its level. The rest count the clocks since its edge, and bit k of that count is
    odd or even with the samples at every 2^k clocks.
    """
    strides = (2**bit for bit in range(len(half_period).bit_length() - 1))
    return Cat(*(~half_period[::stride].xor() for stride in strides), half_period[0])
