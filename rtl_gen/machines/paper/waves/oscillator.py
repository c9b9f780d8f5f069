"""Oscillators that are a phase counter with one wire."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.scheme import PaperScheme
from rtl_gen.machines.paper.oscillator import shil_bound, shil_force, shil_shape, tap
from rtl_gen.machines.paper.scaling import limited
from rtl_gen.parts.arithmetic import symmetric
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import named, noted


class _Oscillator(Block):
    """What the two kinds of oscillator share.

    Ports:
        counter: the phase of the reference oscillator
        seeding: shift the phase up by a bit, and take in the seed
        seed: the next bit of an initial phase, the highest first
        wave: a square wave that leads the reference by the top bits of the phase
        phase: its top bit is also the seed of the next oscillator in the chain
    """

    def __init__(self, scheme: PaperScheme, members: dict[str, Any]) -> None:
        self.scheme = scheme
        super().__init__(
            {"counter": In(scheme.tap_bits), "seeding": In(1), "seed": In(1)}
            | {"wave": Out(1), "phase": Out(scheme.phase_bits)}
            | members
        )

    def _oscillate(self, m: Module, own_tap: Value, moves: Value, moved: Value) -> None:
        angle = named(m, self.counter + own_tap, "angle", len(self.counter))
        m.d.sync += self.wave.eq(angle[-1])
        with m.If(self.seeding):
            m.d.sync += self.phase.eq(Cat(self.seed, self.phase))
        with m.Elif(moves):
            m.d.sync += self.phase.eq(moved)


class WaveOscillator(_Oscillator):
    """A variable's oscillator: a phase counter with one output wire.

    It reads TRUE within a quarter turn of the reference, and FALSE within one of its antiphase.

    Ports:
        advance: phase states to add
        moving: add them at this clock edge
        shil_level: strength of the second-harmonic injection
        shil_force: the injection's push on this phase, a clock later
    """

    kind = "oscillator"

    def __init__(self, scheme: PaperScheme) -> None:
        members = {"advance": In(symmetric(scheme.slew_limit)), "moving": In(1)}
        members |= {"shil_level": In(shil_shape(scheme))}
        super().__init__(scheme, members | {"shil_force": Out(symmetric(shil_bound(scheme)))})

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        self._oscillate(m, tap(self.scheme, self.phase), self.moving, self.phase + self.advance)
        m.d.sync += self.shil_force.eq(shil_force(m, self.scheme, self.phase, self.shil_level))
        return m


class LagrangeOscillator(_Oscillator):
    """A clause's Lagrange oscillator: a phase counter that climbs by the pulses on two wires.

    Two pulses on a clock count up, none count down, and one leaves the phase where it is.

    Ports:
        pulses: between them, these carry all eight terms of the clause
        climbing: count them
        tap: the top bits of the phase, which hold still while it climbs
    """

    kind = "lagrange_oscillator"

    def __init__(self, scheme: PaperScheme) -> None:
        members = {"pulses": In(2), "climbing": In(1), "tap": Out(scheme.tap_bits)}
        super().__init__(scheme, members)

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        scheme, up = self.scheme, self.pulses[0]
        counts = named(m, self.climbing & (self.pulses[0] == self.pulses[1]), "counts")
        stride = float(scheme.lagrange_step) * scheme.force_quantum
        if stride.is_integer() and scheme.lagrange_slew_limit is None:
            # With nothing to round or to limit, the phase is its own counter: a fifth less logic.
            steps = (int(each) % 2**scheme.phase_bits for each in (stride, -stride))
            self._oscillate(m, self.tap, counts, self.phase + Mux(up, *steps))
            climbed = self.phase
        else:
            climbed = self._after_counting(m, counts, up)
            self._oscillate(m, self.tap, ~self.climbing, climbed)
        with m.If(~self.climbing):
            m.d.sync += self.tap.eq(tap(scheme, climbed))
        return m

    def _after_counting(self, m: Module, counts: Value, up: Value) -> Value:
        """The phase, moved by the pulses that have been counted since the climb began."""
        scheme = self.scheme
        ascent = Signal(symmetric(2**scheme.tap_bits), attrs=noted("in pairs of table units"))
        with m.If(~self.climbing):
            m.d.sync += ascent.eq(0)
        with m.Elif(counts):
            m.d.sync += ascent.eq(Mux(up, ascent + 1, ascent - 1))
        advance = limited(
            m, ascent, scheme.force_quantum, scheme.lagrange_step, scheme.lagrange_slew_limit
        )
        return named(m, self.phase + advance, "climbed", scheme.phase_bits)
