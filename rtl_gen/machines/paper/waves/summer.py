"""The count of the pulses that push one variable."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.timing import WaveStep
from rtl_gen.machines.paper.oscillator import shil_bound
from rtl_gen.machines.paper.scaling import limited
from rtl_gen.parts.arithmetic import carry_save_levels, carry_save_sum, symmetric
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed, noted

_MOST_CUTS = 6  # further registers go after the count, where it is narrow


class WaveSummer(Block):
    """A summer counts the pulses on an oscillator's force wires for one period.

    It starts from less than zero, so that a wire which is high half of the time does not push. Full
    adders count the wires: level2_bit1 holds the bits of weight 2^1 after two levels of them. The
    sum is then scaled, and held within the slew limit.

    Ports:
        forces: a wire from each clause module
        shil_force: from the second-harmonic injection
        summing: add the count of a few clocks ago; else start afresh
        advance: phase states that the oscillator moves, by the last clock's sum
    """

    def __init__(self, scheme: PaperScheme, step: WaveStep, inputs: int) -> None:
        self.kind = f"summer{inputs}"
        self.scheme, self.step, self.inputs = scheme, step, inputs
        super().__init__(
            {
                "forces": In(inputs),
                "shil_force": In(symmetric(shil_bound(scheme))),
                "summing": In(1),
                "advance": Out(symmetric(scheme.slew_limit)),
            }
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        scheme, neutral = self.scheme, self.inputs * self.step.period // 2
        note = "in pairs of table units, once a whole period has been counted"
        force = Signal(symmetric(neutral + shil_bound(scheme)), name="net_force", attrs=noted(note))
        m.d.sync += force.eq(Mux(self.summing, force + self._count(m), self.shil_force - neutral))
        advance = limited(m, force, scheme.force_quantum, scheme.variable_step, scheme.slew_limit)
        m.d.sync += self.advance.eq(advance)
        return m

    def _count(self, m: Module) -> Value:
        """How many wires were high. They come from afar, so the first clock has little logic."""
        columns = [self.forces, *[Cat()] * (self.inputs.bit_length() - 1)]
        depth = carry_save_levels([len(column) for column in columns])
        stages = max(1, min(self.step.sum_clocks - 1, depth, _MOST_CUTS))
        cuts = [min(1, depth)]
        cuts += [1 + (depth - 1) * stage // (stages - 1) for stage in range(1, stages)]
        return delayed(m, carry_save_sum(m, columns, cuts), self.step.sum_clocks - stages, "count")
