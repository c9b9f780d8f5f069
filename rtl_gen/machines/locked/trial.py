"""What one trial of the folded core has once for all its columns: random draws, and a cost."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.locked.seeding import KEY_BITS
from golden_model.machines.locked.timing import COST_STAGE, COST_TREE_CLOCKS, Stage
from rtl_gen.control.interfaces import cost_bits
from rtl_gen.design import Design
from rtl_gen.machines.locked.column import OWN_STAGE
from rtl_gen.machines.locked.datapath import CHANCE_BITS, Datapath
from rtl_gen.machines.locked.seeder import draw_of, next_key, stream_on
from rtl_gen.parts.arithmetic import Bounded
from rtl_gen.parts.checker import count_ones, summed
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed

SEED_STAGE = Stage.VELOCITY
DRAW_STAGE = OWN_STAGE - 1
"""The stream is at the group of the row in one of these stages, as it seeds or as it steps."""

FIRST_ROW_STAGE = COST_STAGE - 2


class TrialStream(Block):
    """A trial's random stream, a group of variables at a time. Its strobes act a clock late.

    The trials' streams form a chain, along which their first keys move. A column that is ahead
    takes its seed, or its draw a clock later, from the next group already.

    Ports:
        key: from the stream before this one in the chain
        take_key: make that key the coming one
        restart: start the stream from the coming key, and work out the next
        shift: go on to the next group of variables
        seeds_ahead: the columns that are ahead, for their seeds
        draws_ahead: the same, for their draws
        coming_key: the key of the next step
        seeds: random bits for each column's initial phase
        draws: random bits for each column's pause and kick
    """

    kind = "trial_stream"

    def __init__(self, datapath: Datapath, columns: int) -> None:
        self.draw_bits, self.columns = datapath.draw_bits, columns
        ahead = ("seeds_ahead", "draws_ahead") if columns > 1 else ()
        super().__init__(
            {"key": In(KEY_BITS), **dict.fromkeys(("take_key", "restart", "shift"), In(1))}
            | dict.fromkeys(ahead, In(columns))
            | {"coming_key": Out(KEY_BITS), "seeds": Out(columns * CHANCE_BITS)}
            | {"draws": Out(columns * datapath.draw_bits)}
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        take_key, restart, shift = (
            delayed(m, getattr(self, name), 1, name) for name in ("take_key", "restart", "shift")
        )
        # With the key a step ahead, each register's logic feeds it alone, and shares its cell.
        stream = Signal(KEY_BITS, reset_less=True)
        new_key = Mux(take_key, self.key, next_key(m, self.coming_key))
        extended = stream_on(m, stream, 2 * self.columns - 1)
        with m.If(take_key | restart):
            m.d.sync += self.coming_key.eq(new_key)
        with m.If(restart):
            m.d.sync += stream.eq(self.coming_key)
        with m.Elif(shift):
            m.d.sync += stream.eq(extended[self.columns :])
        m.d.comb += self.seeds.eq(self._drawn(m, extended, "seeds_ahead", CHANCE_BITS))
        m.d.sync += self.draws.eq(self._drawn(m, extended, "draws_ahead", self.draw_bits))
        return m

    def _drawn(self, m: Module, stream: Value, port: str, bits: int) -> Value:
        if self.columns == 1:
            return draw_of(stream, 0, bits)
        return Cat(
            Mux(ahead, draw_of(stream, self.columns + k, bits), draw_of(stream, k, bits))
            for k, ahead in enumerate(delayed(m, getattr(self, port), 1, port))
        )


class TrialCost(Block):
    """One trial's part of the cost checker: it adds up the false clauses of a row on every clock.

    With weights each has its own cost. That of a hard clause is 0, and makes the sum all ones.

    Ports:
        is_false: a flag for each clause module
        first_row: a scan begins, and so does the sum
        costs: the weight of each module's clause
        cost: the sum so far
    """

    kind = "trial_cost"

    def __init__(self, design: Design) -> None:
        modules, self.weight_bits = design.parameters.clause_modules, design.parameters.weight_bits
        weights = {"costs": In(modules * self.weight_bits)} if self.weight_bits else {}
        super().__init__(
            {"is_false": In(modules), "first_row": In(1), **weights, "cost": Out(cost_bits(design))}
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        first_row = delayed(m, self.first_row, 1, "first_row")
        total = Signal.like(self.cost, name="total", reset_less=True)
        m.d.comb += self.cost.eq(total)
        if bits := self.weight_bits:
            costs = [self.costs.word_select(k, bits) for k in range(len(self.is_false))]
            terms = [
                Bounded(delayed(m, Mux(false, cost, 0), 1, f"cost{k}"), 0, 2**bits - 1)
                for k, (false, cost) in enumerate(zip(self.is_false, costs, strict=True))
            ]
            found = summed(m, terms, COST_TREE_CLOCKS, "found")
            hard = delayed(m, self.is_false & Cat(cost == 0 for cost in costs), 1, "false_and_hard")
            broken = Signal(reset_less=True)
            breaks = delayed(m, hard.any(), COST_TREE_CLOCKS, "breaks")
            m.d.sync += broken.eq(Mux(first_row, 0, broken) | breaks)
            m.d.comb += self.cost.eq(total | broken.replicate(len(total)))
        else:
            flags = delayed(m, self.is_false, 1, "is_false")
            found = count_ones(m, flags, COST_TREE_CLOCKS, "found")
        m.d.sync += total.eq(Mux(first_row, 0, total) + found)
        return m
