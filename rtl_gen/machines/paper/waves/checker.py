"""The cost checker, which reads the literals' waves."""

import math

from amaranth import Module, Signal
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.timing import COUNTING_CLOCKS
from rtl_gen.parts.checker import CostChecker
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.relay import BLOCKS_PER_RELAY
from rtl_gen.parts.wires import named, noted


class WaveCostChecker(Block):
    """The cost checker: the formula as gates, which follow the oscillators in a run and after it.

    Once in each period, a wave is low just if its literal reads TRUE. An OR gate for each clause is
    read then. The false clauses are counted, since a run may aim at a cost above zero, and a count
    of zero is the AND of all those gates.

    Ports:
        x, y, z: the wave of that literal, for each clause
        in_use: which clause modules hold a clause
        sample: read the gates; a copy from each relay, for the clauses near it
        checked: the next clock's cost counts towards the run
        busy: a run is under way
        cost: how many clauses read FALSE at the last sample, a few clocks after it
        improves: that cost is the run's lowest so far
    """

    kind = "cost_checker"

    def __init__(self, clauses: int, bits: int) -> None:
        self.counter = CostChecker([1] * clauses, bits, COUNTING_CLOCKS)
        self.counter.kind = "cost_counter"
        super().__init__(
            dict.fromkeys(("x", "y", "z", "in_use"), In(clauses))
            | {"sample": In(math.ceil(clauses / BLOCKS_PER_RELAY))}
            | {"checked": In(1), "busy": In(1), "cost": Out(bits), "improves": Out(1)}
        )

    def elaborate(self, library: Library) -> Module:
        m = Module()
        is_true = named(
            m, ~self.x | ~self.y | ~self.z, "is_true", note="an OR gate for each clause"
        )
        is_false = Signal(len(is_true), attrs=noted("as of the last sample"))
        for relay, sample in enumerate(self.sample):
            near = slice(relay * BLOCKS_PER_RELAY, (relay + 1) * BLOCKS_PER_RELAY)
            with m.If(sample):
                m.d.sync += is_false[near].eq(self.in_use[near] & ~is_true[near])
        counter = library.place(m, "counter", self.counter)
        counter.connect(is_false=is_false, checked=self.checked, busy=self.busy)
        m.d.comb += [self.cost.eq(counter.cost), self.improves.eq(counter.improves)]
        return m
