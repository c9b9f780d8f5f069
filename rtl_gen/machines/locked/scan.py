"""The folded core's sequencer: the RAM of rows, and where each row of a scan has got to."""

from amaranth import Cat, Const, Module, Mux, Signal, Value

from golden_model.machines.locked.rows import Slot
from golden_model.machines.locked.timing import GAP_CLOCKS, Stage
from rtl_gen.control.interfaces import Engine
from rtl_gen.machines.locked.formula import RowWords
from rtl_gen.machines.locked.values import group_bits
from rtl_gen.parts.library import Library
from rtl_gen.parts.pipeline import Staged, moved_on
from rtl_gen.parts.ram import SinglePortRam
from rtl_gen.parts.relay import BLOCKS_PER_RELAY, relayed
from rtl_gen.parts.wires import delayed, drive, named

COLUMN_STAGE = Stage.ENTRIES + 1
"""The flags that end variables take a clock to come from wherever their RAM lies."""


class Scan:
    """Visits the rows once after each `begin`. The attributes say what a row is, at any stage.

    It `ends` the variables of some columns, and may be the `last` row of a group or the `final` one
    of all. A column is `ahead` if it has ended its variable in that group. `group` counts from 0,
    and so do the columns' own `indices`. `entries` are for the clause modules, and `bank` is the
    one to read, at Stage.ENTRIES.
    """

    def __init__(
        self, m: Module, library: Library, engine: Engine, layout: RowWords, begin: Value
    ) -> None:
        self._m, self._layout, self._busy = m, layout, engine.busy
        scanning = Signal()
        scans = Signal()
        bank = Signal(reset_less=True)
        row = Signal(range(layout.stride), reset_less=True)
        # ROWS is written at least a clock before a start.
        rows = engine.formula.rows
        final_row = delayed(m, Mux(rows, rows - 1, 0)[: len(row)], 1, "final_row")
        self.visit = self.strobe(scanning, Stage.ADDRESS, "visit")
        self.final = self.strobe(scanning & (row == final_row), Stage.ADDRESS, "is_final")
        self.row = Staged(m, row, Stage.ADDRESS, "row")
        self.bank = bank
        goes_on = named(m, scanning & ~self.final.at(Stage.ADDRESS), "goes_on")
        next_row = named(m, Mux(goes_on, row + 1, 0), "next_row", len(row))
        m.d.sync += [
            scanning.eq(engine.busy & (begin | goes_on)),
            row.eq(next_row),
            scans.eq(
                engine.busy & (engine.request.begins | scans & ~self.final.at(GAP_CLOCKS - 1))
            ),
            bank.eq(bank ^ engine.request.begins),
        ]
        m.d.comb += engine.ready.eq(~scans)

        stored = layout.row(self._read_rows(library, engine, next_row))
        visit = self.visit.at(Stage.ENTRIES)
        kind_bits = layout.slot["kind"].width
        self.entries = [
            named(
                m, Cat(Mux(visit, slot.kind, Slot.IDLE), slot.as_value()[kind_bits:]), f"entry{k}"
            )
            for k, slot in enumerate(stored.slots)
        ]
        self._follow_columns(stored.ends)

    def strobe(self, value: Value, stage: int, name: str) -> Staged:
        """One that is dropped once the controller is idle."""
        return Staged(self._m, value, stage, name, keep=self._busy)

    def first_row(self, stage: int) -> Value:
        return self.visit.at(stage) & ~self.visit.at(stage + 1)

    def _read_rows(self, library: Library, engine: Engine, next_row: Value) -> Value:
        m, layout, formula = self._m, self._layout, engine.formula
        write_row, word = formula.address[: len(next_row)], formula.address[len(next_row) :]
        in_ram = named(m, formula.write & (write_row < layout.rows), "in_ram")
        # A word of a row takes a block of RAM, and each few blocks have a relay of their own.
        words = layout.words_per_row
        access = Cat(formula.word, Mux(in_ram, write_row, next_row))
        accesses = relayed(m, library, access, 1, words, "access")[::BLOCKS_PER_RELAY]
        block, parts = SinglePortRam(-(-words // len(accesses)), layout.rows), []
        for part, access in enumerate(accesses):
            ram, first = library.place(m, f"rows{part}", block), part * len(block.write)
            writes = Cat(in_ram & (word == first + k) for k in range(len(block.write)))
            ram.connect(
                address=access[len(formula.word) :],
                write=delayed(m, writes, 1, f"write{part}"),
                write_data=access[: len(formula.word)],
            )
            parts.append(ram.read_data)
        row = Cat(parts)[: layout.row.size]
        return moved_on(m, row, Stage.ADDRESS + 1, Stage.ENTRIES, "stored")

    def _follow_columns(self, stored: Value) -> None:
        """Whatever the words say, a scan ends a group, and names none past the capacity."""
        m, columns, stage = self._m, len(stored), COLUMN_STAGE
        visit, stored = (
            self.visit.at(stage),
            moved_on(m, stored, Stage.ENTRIES, stage, "stored_ends"),
        )
        ahead = Signal(columns, name="ahead", reset_less=True) if columns > 1 else Const(0, 1)
        ends = named(m, Mux(visit, Mux(self.final.at(stage), ~ahead, stored), 0), "ends")
        last = named(m, visit & (ahead | ends).all(), "last")
        self.ends, self.last = self.strobe(ends, stage, "ends"), self.strobe(last, stage, "last")
        self.ahead = Staged(m, ahead, stage, "ahead")
        self.indices = [self._counter(end, stage, f"index{k}") for k, end in enumerate(stored)]
        self.group = self.indices[0]
        if columns > 1:
            m.d.sync += ahead.eq(Mux(visit, Mux(last, ahead & ends, ahead | ends), 0))
            self.group = self._counter(self.last.at(stage + 1), stage + 1, "group")

    def _counter(self, strobe: Value, stage: int, name: str) -> Staged:
        """The strobes of a scan's earlier rows, which are known of the row a stage behind."""
        m, count = self._m, Signal(group_bits(self._layout), name=name)
        counted = Staged(m, count, stage - 1, name)
        before = counted.at(stage)
        more = strobe & (before != self._layout.groups - 1)
        drive(m, count, Mux(self.visit.at(stage), before + more, 0))
        return counted
