"""The reference oscillator, and the strobes that divide a step."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out
from amaranth.utils import exact_log2

from golden_model.machines.paper.timing import STROBE_CLOCKS, WaveStep
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed, named, noted


class Sequencer(Block):
    """The sequencer counts the clocks of a step, and its low bits are the reference oscillator.

    It runs on between runs, and starts afresh with a run's first request. A step that is under way
    when a run ends is given up. Every output but `ready` is a clock early, for the relays.

    Ports:
        busy: a run is under way
        begins: a request begins on this clock
        stepping: the request moves the variables
        adapting: it also moves the Lagrange oscillators
        loading: it loads initial phases
        ready: a request may begin
        oscillator_counter: the reference's phase, for the variables' oscillators
        clause_counter: the same, as late as the waves reach a clause
        reference_wave: the reference's wave, as late as a clause compares waves
        sample: read the literals; this comes once in each period
        climbing: the clauses' pulses move the Lagrange phases
        summing: the summers add up the forces
        moving: the variables take their new phases
        seeding: every phase shifts in a bit
    """

    kind = "sequencer"
    has_reset = True

    def __init__(self, step: WaveStep) -> None:
        self.step, counter = step, Out(exact_log2(step.period))
        super().__init__(
            dict.fromkeys(("busy", "begins", "stepping", "adapting", "loading"), In(1))
            | {"ready": Out(1, init=1), "oscillator_counter": counter, "clause_counter": counter}
            | dict.fromkeys(("reference_wave", "sample", "climbing", "summing", "moving"), Out(1))
            | {"seeding": Out(1)}
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        step = self.step
        clock = Signal(range(step.clocks), attrs=noted("of the step"))
        last = named(m, clock == step.clocks - 1, "last_clock")
        m.d.sync += [
            clock.eq(Mux(self.begins, 1, Mux(last, 0, clock + 1))),
            self.ready.eq(~self.busy | ~self.ready & last),
        ]
        stepping, adapting, loading = (
            Signal(name=f"held_{name}", reset_less=True)
            for name in ("stepping", "adapting", "loading")
        )
        with m.If(self.begins | ~self.busy):
            asked = Cat(self.stepping, self.adapting, self.loading)
            m.d.sync += Cat(stepping, adapting, loading).eq(asked)

        def phase(first: int, name: str) -> Value:
            bits, ahead = len(self.clause_counter), (first + STROBE_CLOCKS) % step.period
            return named(m, clock[:bits] + ahead, name, bits)

        def during(clocks: range) -> Value:
            return (clock >= clocks.start - STROBE_CLOCKS) & (clock < clocks.stop - STROBE_CLOCKS)

        clause_phase = phase(step.clause_phase, "clause_phase")
        outputs = {
            "oscillator_counter": phase(step.oscillator_phase, "oscillator_phase"),
            "clause_counter": clause_phase,
            "reference_wave": phase(step.clause_phase - step.lag, "compared_phase")[-1],
            "sample": clause_phase == step.period // 4,
            "climbing": adapting & during(step.climbing),
            "summing": during(step.summing),
            "moving": stepping & (clock == step.clocks - 1 - STROBE_CLOCKS),
            "seeding": loading & during(step.seeding),
        }
        for name, value in outputs.items():
            m.d.comb += getattr(self, name).eq(delayed(m, value, 1, f"next_{name}"))
        return m
