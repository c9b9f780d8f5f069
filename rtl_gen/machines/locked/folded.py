"""The locked machine with its formula in block RAM."""

from functools import cache

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib.wiring import PureInterface
from amaranth.utils import exact_log2

from golden_model.machines.locked.timing import COST_STAGE, SEED_CLOCKS, Stage
from rtl_gen.control.handover import held_request, keep_assignment
from rtl_gen.control.interfaces import Engine, assignment_words, variable_bits
from rtl_gen.design import Design
from rtl_gen.machines.locked.clause import count_strobes
from rtl_gen.machines.locked.column import (
    CONTINUES_STAGE,
    LOAD_STAGE,
    OWN_STAGE,
    SUMMER_PIPELINE,
    TrialColumn,
)
from rtl_gen.machines.locked.datapath import CHANCE_BITS, Datapath
from rtl_gen.machines.locked.formula import RowWords
from rtl_gen.machines.locked.referee import Referee
from rtl_gen.machines.locked.row_clause import ROW_STAGE, STROBE_STAGE, RowClauseModule
from rtl_gen.machines.locked.scan import COLUMN_STAGE, Scan
from rtl_gen.machines.locked.seeder import trial_key
from rtl_gen.machines.locked.summer import LockedSummer
from rtl_gen.machines.locked.trial import (
    DRAW_STAGE,
    FIRST_ROW_STAGE,
    SEED_STAGE,
    TrialCost,
    TrialStream,
)
from rtl_gen.machines.locked.values import READ_CLOCKS, ValueReader, update_layout, value_ram_shape
from rtl_gen.parts.checker import count_ones
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.pipeline import Staged, moved_on
from rtl_gen.parts.ram import Ram, RamShape
from rtl_gen.parts.relay import relayed
from rtl_gen.parts.wires import captured, delayed, drive, named


class LockedFoldedEngine(Engine):
    """The engine: a batch of trials scans a formula in step, a bit of RAM to each.

    The scan goes by variable, a row of occurrences a clock. Each occurrence has its own copy of
    its clause's count, so no force is ever scattered. Clause modules find the pushes of a row, each
    column adds up those on its variable in every trial, and the referee compares the trials' costs.
    A name that ends in _at7 is a register at stage 7 of the pipeline.

    Ports:
        count_write: probe: a row of counts is being written
        count_row: probe: which row
        counts: probe: its new counts, in every clause module and trial
        variable_write: probe: the columns that write a variable
        variable_index: probe: which variable, in each column
        phases: probe: its new phase, in every trial
        velocities: probe: its new velocity, in every trial
    """

    layout = RowWords

    def __init__(self, design: Design) -> None:
        self.words, self.trials = RowWords(design.parameters), design.parameters.interleave
        self.datapath, self.shape = Datapath.of(design), self.words.shape
        self.states = Ram(
            "state_sweep_ram", self.trials * self.datapath.state_bits, self.words.groups
        )
        # Columns that reach equally many clause modules share a block.
        self.column_for = cache(self._column_for)
        super().__init__(design)

    @classmethod
    def ram_shapes(cls, design: Design) -> list[RamShape]:
        words, datapath = RowWords(design.parameters), Datapath.of(design)
        shape, trials = words.shape, design.parameters.interleave
        return [
            RamShape(32 * words.words_per_row, words.rows, single_port=True),
            *[value_ram_shape(words)] * (2 * shape.slots + shape.columns + 1),
            *[RamShape(trials * datapath.scheme.count_bits, words.rows)] * shape.slots,
            *[RamShape(trials * datapath.state_bits, words.groups)] * shape.columns,
            RamShape(32, assignment_words(design)),
        ]

    def probes(self) -> dict[str, int]:
        scheme, columns = self.datapath.scheme, self.shape.columns
        return {
            "count_write": 1,
            "count_row": (self.words.stride - 1).bit_length(),
            "counts": self.shape.slots * self.trials * scheme.count_bits,
            "variable_write": columns,
            "variable_index": columns * variable_bits(self.design),
            "phases": columns * self.trials * scheme.position_bits,
            "velocities": columns * self.trials * scheme.velocity_bits,
        }

    def elaborate(self, library: Library) -> Module:
        m = Module()
        request = held_request(m, self)
        key, take_key, keys_ahead = self._draw_keys(m, library)
        scan = Scan(m, library, self, self.words, self.request.stepping | keys_ahead)
        # A held request is good for every row that has come out of the RAM.
        loading = Staged(m, request.loading, Stage.ENTRIES, "loading")
        controls = {
            name: Staged(m, getattr(request, name), Stage.ENTRIES, name)
            for name in self.datapath.control_bits
        }
        update = Signal(update_layout(self.words).size)
        updates = relayed(
            m, library, update, Stage.STATE - Stage.VELOCITY, self.shape.slots, "update"
        )
        modules = self._place_clause_modules(m, library, request, scan, updates)
        streams = self._place_streams(m, library, scan, loading, key, take_key)
        shared = {"load": loading.at(LOAD_STAGE)} | {
            # The pull is worked out a clock after the draws.
            name: each.at(OWN_STAGE + (name == "shil_level"))
            for name, each in controls.items()
        }
        columns = [
            self._place_column(m, library, column, scan, modules, streams, shared)
            for column in range(self.shape.columns)
        ]
        drive(m, update, self._new_values(m, scan, columns))
        self._judge(m, library, request, scan, modules, updates[-1])

        bits = self.datapath.scheme.position_bits
        states = [trial.new_state for trials in columns for trial in trials]
        indices = (
            named(m, index.at(Stage.STATE), f"written{k}", variable_bits(self.design))
            for k, index in enumerate(scan.indices)
        )
        m.d.comb += [
            self.count_write.eq(scan.visit.at(Stage.AMPLITUDES)),
            self.count_row.eq(scan.row.at(Stage.AMPLITUDES)),
            self.counts.eq(Cat(module.counts for module in modules)),
            self.variable_write.eq(scan.ends.at(Stage.STATE)),
            self.variable_index.eq(Cat(indices)),
            self.phases.eq(Cat(state[:bits] for state in states)),
            self.velocities.eq(Cat(state[bits:] for state in states)),
        ]
        return m

    def _draw_keys(self, m: Module, library: Library) -> tuple[Value, Value, Value]:
        """A key for each trial, a strobe a clock before each, and one when the scan may begin."""
        drawing = Signal()
        drawn = Signal(range(self.trials + 1), reset_less=True)
        next_trial = Signal(32, reset_less=True)
        trial = named(m, Mux(drawing, next_trial, self.request.trial), "trial")
        m.d.sync += [
            drawing.eq(self.request.loading | self.busy & drawing & (drawn != self.trials - 1)),
            drawn.eq(Mux(drawing, drawn + 1, 0)),
            next_trial.eq(trial + 1),
        ]
        wait = self.design.timing.seeding_wait
        return (
            trial_key(m, library, self.seed, trial, 1),
            delayed(m, drawing, SEED_CLOCKS - 2, "take_key"),
            drawing & (drawn == wait - 1) if wait else self.request.loading,
        )

    def _place_clause_modules(
        self, m: Module, library: Library, request: PureInterface, scan: Scan, updates: list[Value]
    ) -> list[Placed]:
        shape = self.shape
        reader = ValueReader(self.words, "own")
        own = [library.place(m, f"own{k}", reader) for k in range(shape.columns)]
        for k, (placed, index) in enumerate(zip(own, scan.indices, strict=True)):
            address = Cat(Const(k, exact_log2(shape.columns)), (index.at(Stage.ENTRIES) + 1)[:-1])
            placed.connect(update=updates[-1], bank=scan.bank, address=address)
        values = Cat(placed.values for placed in own)
        values = moved_on(m, values, Stage.ENTRIES + READ_CLOCKS, Stage.VALUES, "own_values")
        shared = {
            name: relayed(m, library, value, clocks, shape.slots, f"clause_{name}")
            for name, value, clocks in (
                ("bank", scan.bank, 1),
                ("row", scan.row.at(ROW_STAGE - 1), 1),
                ("visit", scan.visit.at(ROW_STAGE - 1), 1),
                ("strobes", count_strobes(request), STROBE_STAGE - Stage.ENTRIES),
            )
        }

        block = RowClauseModule(self.datapath, self.words)
        modules = [library.place(m, f"clause{k}", block) for k in range(shape.slots)]
        for k, module in enumerate(modules):
            first, last = shape.columns_of(k)[0], shape.columns_of(k)[-1]
            both = Cat(values.word_select(column, self.trials) for column in (first, last))
            module.connect(
                update=updates[k],
                entry=scan.entries[k],
                values=both[: len(block.values)],
                **{name: copies[k] for name, copies in shared.items()},
            )
        return modules

    def _place_streams(
        self,
        m: Module,
        library: Library,
        scan: Scan,
        loading: Staged,
        key: Value,
        take_key: Value,
    ) -> list[Placed]:
        def strobe(value: Value, stage: int, name: str) -> Value:
            return scan.strobe(value, COLUMN_STAGE, name).at(stage)

        last, seeding = scan.last.at(COLUMN_STAGE), loading.at(COLUMN_STAGE)
        shift = strobe(last & seeding, SEED_STAGE - 2, "seeded")
        shift |= strobe(last & ~seeding, DRAW_STAGE - 2, "group_drawn")
        restart = strobe(scan.first_row(COLUMN_STAGE) & ~seeding, DRAW_STAGE - 2, "restart")
        strobes = {
            "take_key": take_key,
            "shift": delayed(m, shift, 1, "shift"),
            "restart": restart | delayed(m, take_key, 1, "took_key"),
        }
        if self.shape.columns > 1:
            strobes["seeds_ahead"] = scan.ahead.at(SEED_STAGE - 1)
            strobes["draws_ahead"] = scan.ahead.at(DRAW_STAGE - 1)
        block = TrialStream(self.datapath, self.shape.columns)
        streams = [library.place(m, f"stream{k}", block) for k in range(self.trials)]
        for stream, chained in zip(
            streams, [*(each.coming_key for each in streams[1:]), key], strict=True
        ):
            stream.connect(key=chained, **strobes)
        return streams

    def _column_for(self, inputs: int) -> TrialColumn:
        summer = LockedSummer(self.datapath, inputs, SUMMER_PIPELINE)
        return TrialColumn(self.datapath, summer, self.design.clauses)

    def _place_column(
        self,
        m: Module,
        library: Library,
        column: int,
        scan: Scan,
        modules: list[Placed],
        streams: list[Placed],
        shared: dict[str, Value],
    ) -> list[Placed]:
        datapath, shape, name = self.datapath, self.shape, f"column{column}"
        reached = [modules[k] for k in shape.reach(column)]
        block = self.column_for(len(reached))
        trials = [library.place(m, f"{name}_trial{k}", block) for k in range(self.trials)]
        ram, index = library.place(m, f"{name}_states", self.states), scan.indices[column]
        ram.connect(
            write=scan.ends.at(Stage.STATE)[column],
            write_address=index.at(Stage.STATE)[: len(self.states.write_address)],
            write_data=Cat(trial.new_state for trial in trials),
            read_address=index.at(OWN_STAGE - 1)[: len(self.states.read_address)],
        )

        owned = Const(2 ** len(reached) - 1, len(reached))
        if shape.columns > 1:
            is_first = Cat(shape.columns_of(k)[0] == column for k in shape.reach(column))
            owned = named(m, Cat(module.second for module in reached) ^ is_first, f"{name}_owns")
        unended = scan.visit.at(CONTINUES_STAGE) & ~scan.ends.at(CONTINUES_STAGE)[column]
        shared = shared | {
            "gates": owned,
            "negated": Cat(module.negated for module in reached),
            "offset": self._offset(m, column, scan),
            "ends": scan.ends.at(OWN_STAGE)[column],
            "continues": delayed(m, unended, 1, f"{name}_continues"),
        }
        for k, (trial, stream) in enumerate(zip(trials, streams, strict=True)):
            amplitudes = (
                module.amplitudes.word_select(k, datapath.amplitude_bits) for module in reached
            )
            trial.connect(
                amplitudes=Cat(amplitudes),
                state=ram.read_data.word_select(k, datapath.state_bits),
                seed=stream.seeds.word_select(column, CHANCE_BITS),
                draw=stream.draws.word_select(column, datapath.draw_bits),
                **shared,
            )
        return trials

    def _offset(self, m: Module, column: int, scan: Scan) -> Value:
        """What a column's summers must take away, which is the same in every trial."""
        datapath, reach, name = self.datapath, self.shape.reach(column), f"column{column}"
        plain = Cat(~self.words.slot(scan.entries[k]).kind[0] for k in reach)
        counting = OWN_STAGE - 1 - (Stage.ENTRIES + 1)
        plain = count_ones(m, delayed(m, plain, 1, f"{name}_plain"), counting, f"{name}_plain")
        peaks = (plain - plain.shift_left(datapath.amplitude_bits)).shift_left(
            datapath.amplitude_shift
        )
        own = Mux(scan.ends.at(OWN_STAGE)[column], datapath.own_peak, 0)
        offset = delayed(m, peaks, 1, f"{name}_peaks") - own
        offset = named(m, offset, f"{name}_offset", datapath.force_shape(len(reach)))
        return moved_on(m, offset, OWN_STAGE, Stage.AMPLITUDES, f"{name}_offset")

    def _new_values(self, m: Module, scan: Scan, columns: list[list[Placed]]) -> Value:
        """A group is written whole, so a column that is ahead has kept its variable's values."""
        values = [Cat(trial.value for trial in trials) for trials in columns]
        if len(columns) > 1:
            ends, ahead = scan.ends.at(Stage.VELOCITY), scan.ahead.at(Stage.VELOCITY)
            values = [
                Mux(ahead[k], captured(m, ends[k], each, f"kept_values{k}"), each)
                for k, each in enumerate(values)
            ]
        group = (scan.group.at(Stage.VELOCITY) + 1)[:-1]
        bank = moved_on(m, ~scan.bank, Stage.ENTRIES, Stage.VELOCITY, "new_bank")
        return Cat(scan.last.at(Stage.VELOCITY), group, bank, *values)

    def _judge(
        self,
        m: Module,
        library: Library,
        request: PureInterface,
        scan: Scan,
        modules: list[Placed],
        update: Value,
    ) -> None:
        block = TrialCost(self.design)
        costs = [library.place(m, f"cost{k}", block) for k in range(self.trials)]
        shared = {"first_row": delayed(m, scan.first_row(FIRST_ROW_STAGE - 1), 1, "first_row")}
        if block.weight_bits:
            shared["costs"] = Cat(module.cost for module in modules)
        for k, cost in enumerate(costs):
            cost.connect(is_false=Cat(module.is_false[k] for module in modules), **shared)

        referee = library.place(m, "referee", Referee(self.design, self.words))
        referee.connect(
            update=update,
            busy=self.busy,
            due=scan.final.at(COST_STAGE) & request.checked,
            costs=Cat(each.cost for each in costs),
            trials=request.trials,
            trial=request.trial,
            step=request.step,
            bank=scan.bank,
            groups=delayed(m, (scan.group.at(COST_STAGE - 1) + 1)[:-1], 1, "groups"),
        )
        keep_assignment(m, library, self, referee.keep, referee.index, referee.value)
        for name in self.checked_state.signature.members:
            m.d.comb += getattr(self.checked_state, name).eq(getattr(referee.checked_state, name))
        awaited = Signal(2)
        m.d.sync += awaited.eq(
            Mux(self.busy, awaited + self.request.checked - self.checked_state.valid, 0)
        )
        m.d.comb += self.checking.eq(awaited != 0)
