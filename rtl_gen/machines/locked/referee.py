"""The folded core's cost checker: which trial of a batch is best, and its assignment."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.locked.timing import COPY_CLOCKS
from rtl_gen.control.interfaces import CheckedState, cost_bits
from rtl_gen.design import Design
from rtl_gen.machines.locked.formula import RowWords
from rtl_gen.machines.locked.values import ValueReader, group_bits, update_layout
from rtl_gen.parts.arithmetic import multiplexer, tree_depth
from rtl_gen.parts.checker import is_record
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.pipeline import Staged
from rtl_gen.parts.wires import captured, delayed, history, named


class Referee(Block):
    """The cost checker's referee finds the first trial of a batch that has the lowest cost.

    It then reads that trial's variables during the next scan, and puts them out if the cost is
    the run's lowest. The checked state comes with the last of them.

    Ports:
        update: {values, bank, group, write} for the RAM of values
        busy: a run is under way
        due: the costs are complete
        costs: of each trial, the first in the low bits
        trials: how many of the trials count
        trial: number of the first
        step: the step that they have reached
        bank: the half of the RAM that has their values
        groups: how many groups of variables there are
        keep: store a group of the best assignment
        index: which group, from 0
        value: its variables; high is TRUE
    """

    kind = "referee"
    has_reset = True

    def __init__(self, design: Design, layout: RowWords) -> None:
        self.layout, self.batch = layout, design.parameters.interleave
        self.reader = ValueReader(layout, "best", groups=True)
        super().__init__(
            {"update": In(update_layout(layout).size), "busy": In(1), "due": In(1)}
            | {"costs": In(self.batch * cost_bits(design)), "trials": In(self.batch.bit_length())}
            | {
                "trial": In(32),
                "step": In(32),
                "bank": In(1),
                "groups": In(group_bits(layout)),
            }
            | {"checked_state": Out(CheckedState(design))}
            | {"keep": Out(1), "index": Out(group_bits(layout)), "value": Out(layout.shape.columns)}
        )

    def elaborate(self, library: Library) -> Module:
        m, layout = Module(), self.layout
        trial, step, bank, groups = (
            captured(m, self.due, getattr(self, name), f"held_{name}")
            for name in ("trial", "step", "bank", "groups")
        )
        decided = history(m, self.due, tree_depth(self.batch), self.busy, "deciding")[-1]
        cost, position = self._tournament(m)
        better = captured(m, decided, is_record(m, cost, decided, self.busy), "better")
        cost = captured(m, decided, cost, "cost")
        position = captured(m, decided, position, "position")

        # The reader holds an address for a clock, so this is one ahead of the copy.
        copying = Signal()
        number = Signal.like(groups, name="number", reset_less=True)
        last = named(m, copying & (number == groups), "last")
        wanted = named(m, Mux(decided, 1, number + 1), "wanted", len(number))
        m.d.sync += [copying.eq(self.busy & (decided | copying & ~last)), number.eq(wanted)]
        reader = library.place(m, "reader", self.reader)
        reader.connect(update=self.update, address=wanted, bank=Mux(self.due, self.bank, bank))
        index = Staged(m, (number - 1)[: len(number)], 0, "index")
        for k, value in enumerate(self.value):
            values = list(reader.values.word_select(k, self.batch))
            chosen = multiplexer(m, values, position, f"value{k}_of_winner")
            if (layout.groups - 1) * len(self.value) + k >= layout.variables:  # past the capacity
                chosen &= index.at(COPY_CLOCKS - 1) != layout.groups - 1
            m.d.sync += value.eq(chosen)

        checked_state, ending = (
            self.checked_state,
            history(m, last, COPY_CLOCKS, self.busy, "ending"),
        )
        with m.If(ending[-2] & self.busy):
            m.d.sync += checked_state.cost.eq(cost)
        m.d.comb += [
            self.keep.eq(history(m, copying & better, COPY_CLOCKS, self.busy, "keeping")[-1]),
            self.index.eq(index.at(COPY_CLOCKS)),
            checked_state.valid.eq(ending[-1]),
            checked_state.improves.eq(ending[-1] & better),
            checked_state.trial.eq(delayed(m, (trial + position)[:32], 1, "winner")),
            checked_state.step.eq(step),
        ]
        return m

    def _tournament(self, m: Module) -> tuple[Value, Value]:
        """The lowest cost and its trial's position in the batch, after a clock for each round."""
        bits, low_bits = len(self.checked_state.cost), tree_depth(self.batch)
        idle = delayed(m, Cat(self.trials <= k for k in range(self.batch)), 1, "idle_trials")
        field = [
            Cat(Const(k, low_bits), self.costs.word_select(k, bits), idle[k])
            for k in range(self.batch)
        ]
        for number in range(1, low_bits + 1):
            pairs = [field[k : k + 2] for k in range(0, len(field), 2)]
            winners = (
                Mux(pair[-1][low_bits:] < pair[0][low_bits:], pair[-1], pair[0]) for pair in pairs
            )
            field = [delayed(m, each, 1, f"round{number}_{k}") for k, each in enumerate(winners)]
        return field[0][low_bits:-1], field[0][:low_bits] if low_bits else Const(0, 1)
