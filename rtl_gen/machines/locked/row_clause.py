"""A clause module of the folded core, which serves one place of each row, and its RAM."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.locked.rows import Slot
from golden_model.machines.locked.timing import Stage
from rtl_gen.machines.locked.clause import STROBE_BITS, amplitude_of, counted
from rtl_gen.machines.locked.datapath import Datapath
from rtl_gen.machines.locked.formula import RowWords
from rtl_gen.machines.locked.values import READ_CLOCKS, ValueReader, update_layout
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.pipeline import Staged, moved_on
from rtl_gen.parts.ram import Ram
from rtl_gen.parts.wires import delayed, named

# The counts' RAM has a register before it and one after. Strobes get one as they enter.
ROW_STAGE = Stage.FALSITY - READ_CLOCKS
STROBE_STAGE = Stage.FALSITY - 1


class RowClauseModule(Block):
    """A clause module, which takes one occurrence of a variable a clock, in every trial at once.

    `entry` comes first, then the `row` and its `visit`, the `values` of the variables in the
    columns that reach the module, and the counts' `strobes`. The outputs follow together, as the
    new counts are written. `is_false` is set only where the occurrence counts towards the cost.
    An amplitude is 0 unless it pushes, which spares a wire across the chip for each trial.

    Ports:
        update: {values, bank, group, write} for the RAM of values
        entry: the occurrence, as the formula's row has it
        bank: the half of the RAM of values to read
        row: where the occurrence's counts are stored
        visit: write those counts back
        strobes: {clear, leak, move} the counts
        values: of the occurring variable, in each trial
        amplitudes: the push on it, in each trial
        negated: its literal is negated
        is_false: the clause reads FALSE, in each trial
        counts: the new count, in each trial
        second: the variable is in the module's second column
        cost: the clause's weight; 0 if it is hard
    """

    kind = "clause_module"

    def __init__(self, datapath: Datapath, layout: RowWords) -> None:
        self.datapath, self.layout, self.trials = datapath, layout, layout.parameters.interleave
        trials, count_bits = self.trials, datapath.scheme.count_bits
        self.reader = ValueReader(layout, "others")
        self.ram = Ram("count_sweep_ram", trials * count_bits, layout.rows)
        self.passed_on = [name for name in ("second", "cost") if layout.slot[name].width]
        super().__init__(
            {"update": In(update_layout(layout).size), "entry": In(layout.slot.size), "bank": In(1)}
            | {"row": In(len(self.ram.read_address)), "visit": In(1), "strobes": In(STROBE_BITS)}
            | {"values": In(trials * min(2, layout.shape.columns))}
            | {"amplitudes": Out(trials * datapath.amplitude_bits)}
            | {"negated": Out(1), "is_false": Out(trials), "counts": Out(trials * count_bits)}
            | {name: Out(layout.slot[name].width) for name in self.passed_on}
        )

    def elaborate(self, library: Library) -> Module:
        m = Module()
        entry, trials = self.layout.slot(self.entry), self.trials
        fields = {
            name: Staged(m, entry[name], Stage.ENTRIES, f"entry_{name}")
            for name in ("kind", "second", "soft", "cost")
            if len(entry[name])
        }
        kind = fields["kind"]
        goes_on = Staged(m, entry.kind == Slot.GOES_ON, Stage.ENTRIES, "goes_on")
        others_false = self._others_false(m, library, goes_on)

        values = self.values[:trials]
        if "second" in fields:
            values = Mux(fields["second"].at(Stage.VALUES), self.values[trials:], values)
        negated, _, ends = kind.at(Stage.OTHERS_FALSE)
        values = moved_on(m, values, Stage.VALUES, Stage.OTHERS_FALSE, "own_values")
        gates = Staged(m, Mux(ends, others_false, 0), Stage.OTHERS_FALSE, "new_gates")
        false = gates.at(Stage.OTHERS_FALSE) & ~(values ^ negated.replicate(trials))
        false = moved_on(m, false, Stage.OTHERS_FALSE, Stage.FALSITY, "reads_false")

        _, is_counted, _ = kind.at(Stage.FALSITY)
        empty = kind.at(Stage.FALSITY) == Slot.EMPTY
        costs = Mux(is_counted, false, 0) | empty.replicate(trials)
        m.d.comb += [
            self.negated.eq(kind.at(Stage.AMPLITUDES)[0]),
            self.is_false.eq(moved_on(m, costs, Stage.FALSITY, Stage.AMPLITUDES, "costs")),
        ]
        for name in self.passed_on:
            m.d.comb += getattr(self, name).eq(fields[name].at(Stage.AMPLITUDES))

        # A class of length is how many rows an occurrence takes: one, two or more.
        before, twice = goes_on.at(Stage.OTHERS_FALSE + 1), goes_on.at(Stage.OTHERS_FALSE + 2)
        length = Cat(before & ~twice, before & twice)
        length = moved_on(m, length, Stage.OTHERS_FALSE, Stage.FALSITY, "length_class")
        soft = fields["soft"].at(Stage.FALSITY) if "soft" in fields else None
        self._count(m, library, gates.at(Stage.FALSITY), false, length, soft)
        return m

    def _others_false(self, m: Module, library: Library, goes_on: Staged) -> Value:
        """Whether all other literals of the clause read FALSE, those of earlier rows too."""
        others, trials = self.layout.slot(self.entry).others, self.trials
        readers = [library.place(m, f"other{k + 1}", self.reader) for k in range(len(others))]
        for reader, literal in zip(readers, others, strict=True):
            reader.connect(update=self.update, bank=self.bank, address=literal.variable)
        values = Cat(reader.values for reader in readers)
        values = moved_on(m, values, Stage.ENTRIES + READ_CLOCKS, Stage.VALUES, "others")
        signs = Cat(literal.negated for literal in others)
        signs = moved_on(m, signs, Stage.ENTRIES, Stage.VALUES, "signs")
        true = named(m, values ^ Cat(sign.replicate(trials) for sign in signs), "others_true")
        so_far = Signal(trials, reset_less=True)
        earlier = Mux(goes_on.at(Stage.VALUES + 1), so_far, -1)
        m.d.sync += so_far.eq(~true[:trials] & ~true[trials:] & earlier)
        return moved_on(m, so_far, Stage.VALUES + 1, Stage.OTHERS_FALSE, "others_false")

    def _count(
        self,
        m: Module,
        library: Library,
        gates: Value,
        false: Value,
        length: Value,
        soft: Value | None,
    ) -> None:
        scheme, bits = self.datapath.scheme, self.datapath.amplitude_bits
        ram, row = library.place(m, "counts_ram", self.ram), Staged(m, self.row, ROW_STAGE, "row")
        ram.connect(
            write=moved_on(m, self.visit, ROW_STAGE, Stage.AMPLITUDES, "visit"),
            write_address=row.at(Stage.AMPLITUDES),
            write_data=self.counts,
            read_address=row.at(ROW_STAGE + 1),
        )
        counts = delayed(m, ram.read_data, 1, "old_counts")
        strobes = moved_on(m, self.strobes, STROBE_STAGE, Stage.FALSITY, "strobes")
        amplitudes, new_counts = [], []
        for trial, is_false in enumerate(false):
            count = counts.word_select(trial, scheme.count_bits)
            amplitude = amplitude_of(m, scheme, count, is_false, length, f"amplitude{trial}")
            if soft is not None and scheme.rule.soft_clauses == "counted":
                amplitude = Mux(soft.any() & (soft < amplitude), soft, amplitude)
            elif soft is not None:
                amplitude, is_false = Mux(soft, soft, amplitude), is_false & ~soft.any()
            amplitudes.append(named(m, Mux(gates[trial], amplitude, 0), f"push{trial}", bits))
            new_counts.append(counted(m, scheme, count, is_false, strobes, f"count{trial}"))
        for name, parts in (("amplitudes", amplitudes), ("counts", new_counts)):
            output = moved_on(m, Cat(parts), Stage.FALSITY, Stage.AMPLITUDES, f"new_{name}")
            m.d.comb += getattr(self, name).eq(output)
