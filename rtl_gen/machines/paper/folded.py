"""The folded architecture."""

from typing import NamedTuple

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import PureInterface

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import LAGRANGE_STREAM, VARIABLE_STREAM, phases_per_word
from golden_model.machines.paper.timing import (
    FORCE_WRITE_CLOCKS,
    HASH_CLOCKS,
    LAGRANGE_WRITE_CLOCKS,
    VARIABLE_WRITE_CLOCKS,
)
from rtl_gen.control import interfaces
from rtl_gen.control.handover import held_request, keep_assignment
from rtl_gen.control.interfaces import Engine
from rtl_gen.design import Design
from rtl_gen.machines.paper.formula import ClauseWords, clause_write
from rtl_gen.machines.paper.oscillator import reads_true, shil_force, tap
from rtl_gen.machines.paper.pipeline import Cut, Pipeline
from rtl_gen.machines.paper.section import Section, accumulator_bound, section_ram_shapes
from rtl_gen.machines.paper.seeder import Seeder
from rtl_gen.machines.paper.summer import Summer
from rtl_gen.parts.arithmetic import multiplexer
from rtl_gen.parts.checker import count_ones, is_record
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.ram import Ram, RamShape
from rtl_gen.parts.wires import delayed, drive, named

_SUM_PIPELINE = Pipeline(frozenset({Cut.PARTIAL_SUMS, Cut.SUMS}))


class Scan(NamedTuple):
    """The row or the variable being addressed. `finishing` comes just before the checked state."""

    on_clauses: Value
    row: Value
    on_variables: Value
    index: Value
    finishing: Value


class PaperFoldedEngine(Engine):
    """The engine: a few clause modules scan a formula held in block RAM.

    A request first visits the clauses, one per section and clock, moving their Lagrange phases
    and adding up their forces. It then visits the variables, one per clock, and moves them. Only
    the loaded formula is scanned, so a smaller one takes fewer clocks.

    Ports:
        variable_write: probe: a variable's phase is being written
        variable_index: probe: which variable, from 0
        variable_phase: probe: its new phase
        clause_writes: probe: the sections that write a clause's state
        clause_row: probe: the row of those clauses
        clause_states: probe: {gain counter, Lagrange phase} of each
    """

    layout = ClauseWords

    def __init__(self, design: Design) -> None:
        self.scheme, self.section = PaperScheme.of(design.parameters), Section(design)
        self.sections = design.parameters.clause_modules
        super().__init__(design)

    @classmethod
    def ram_shapes(cls, design: Design) -> list[RamShape]:
        phases = RamShape(design.scheme.phase_bits, design.variables)
        best = RamShape(32, interfaces.assignment_words(design))
        return [*design.parameters.clause_modules * section_ram_shapes(design), phases, best]

    def probes(self) -> dict[str, int]:
        return {
            "variable_write": 1,
            "variable_index": interfaces.variable_bits(self.design),
            "variable_phase": self.scheme.phase_bits,
            "clause_writes": self.sections,
            "clause_row": len(self.section.row),
            "clause_states": self.sections * self.section.state_bits,
        }

    def elaborate(self, library: Library) -> Module:
        m = Module()
        request = held_request(m, self)
        scan = self._sequence(m)
        row, index = scan.row, scan.index
        sections = [library.place(m, f"section{k}", self.section) for k in range(self.sections)]
        lagrange_seeds, variable_seed = self._seeds(m, library, request, scan)

        formula, section_bits = clause_write(m, self.formula), (self.sections - 1).bit_length()
        shared = {
            "store_row": named(m, formula.index[section_bits:], "store_row", len(row)),
            "clause": Cat(formula.x, formula.y, formula.z),
            "row": row,
            "moving": request.adapting,
            "leak": request.leak,
            "load": request.loading,
            "collect": scan.on_variables,
            "variable": named(m, index + 1, "variable", len(index)),
            "tap_write": self.variable_write,
            "tap_variable": named(m, self.variable_index + 1, "tap_variable", len(index)),
            "tap": tap(self.scheme, self.variable_phase),
        }
        for k, (section, seed) in enumerate(zip(sections, lagrange_seeds, strict=True)):
            section.connect(
                store=formula.write & (formula.index & (self.sections - 1) == k),
                visit=scan.on_clauses & ((row.shift_left(section_bits) | k) < self.formula.clauses),
                seed=seed,
                **shared,
            )
        m.d.comb += [
            self.clause_writes.eq(Cat(section.state_write for section in sections)),
            self.clause_row.eq(delayed(m, row, LAGRANGE_WRITE_CLOCKS, "written_row")),
            self.clause_states.eq(Cat(section.state for section in sections)),
        ]

        visiting = delayed(m, scan.on_variables, VARIABLE_WRITE_CLOCKS, "visited", reset=True)
        m.d.comb += [
            self.variable_write.eq(visiting),
            self.variable_index.eq(delayed(m, index, VARIABLE_WRITE_CLOCKS, "written_index")),
        ]
        phase = self._move_variables(m, library, request, sections, index, variable_seed)
        self._check(m, library, request, sections, phase, scan)
        return m

    def _sequence(self, m: Module) -> Scan:
        on_clauses = Signal()
        row = Signal(range(self.section.rows))
        on_variables = Signal()
        index = Signal(len(self.variable_index))
        scanned = (row + 1).shift_left((self.sections - 1).bit_length()) >= self.formula.clauses
        last_row = named(m, on_clauses & scanned, "last_row")
        last_index = named(m, on_variables & (index + 1 >= self.formula.variables), "last_index")
        summed = delayed(m, last_row, FORCE_WRITE_CLOCKS, "summed", reset=True)
        finishing = delayed(m, last_index, VARIABLE_WRITE_CLOCKS, "finishing", reset=True)
        finished = delayed(m, finishing, 1, "finished", reset=True)
        m.d.sync += [
            on_clauses.eq(self.request.begins | on_clauses & ~last_row),
            row.eq(Mux(on_clauses & ~last_row, row + 1, 0)),
            on_variables.eq(summed | on_variables & ~last_index),
            index.eq(Mux(on_variables & ~last_index, index + 1, 0)),
            self.checking.eq(self.request.begins | self.checking & ~finished),
        ]
        m.d.comb += self.ready.eq(~self.checking)
        return Scan(on_clauses, row, on_variables, index, finishing)

    def _seeds(
        self, m: Module, library: Library, request: PureInterface, scan: Scan
    ) -> tuple[list[Value], Value]:
        """The initial phases that are due as a row of clauses, or a variable, is written."""
        seeder = Seeder(m, library, self.scheme, self.seed, request.trial)
        per_word = phases_per_word(self.scheme.phase_bits)
        field_bits = (per_word - 1).bit_length()
        row = delayed(m, scan.row, LAGRANGE_WRITE_CLOCKS - HASH_CLOCKS, "seeded_row")
        first_clause = named(m, row.shift_left((self.sections - 1).bit_length()), "seeded_clause")
        index = delayed(m, scan.index, VARIABLE_WRITE_CLOCKS - HASH_CLOCKS, "seeded_index")
        on_variables = delayed(m, scan.on_variables, VARIABLE_WRITE_CLOCKS - HASH_CLOCKS, "seeded")
        clause_word = first_clause.shift_right(field_bits) | LAGRANGE_STREAM
        variable_word = index.shift_right(field_bits) | VARIABLE_STREAM
        phases = seeder.phases("hash0", seeder.key ^ Mux(on_variables, variable_word, clause_word))
        variable = multiplexer(m, phases, self.variable_index[:field_bits], "variable_seed")
        for word in range(1, self.sections // per_word):
            phases += seeder.phases(f"hash{word}", seeder.key ^ (clause_word | word))
        rows_per_word = self.clause_row[: (len(phases) // self.sections - 1).bit_length()]
        lagrange = [
            multiplexer(m, phases[k :: self.sections], rows_per_word, f"section{k}_seed")
            for k in range(self.sections)
        ]
        return lagrange, variable

    def _move_variables(
        self,
        m: Module,
        library: Library,
        request: PureInterface,
        sections: list[Placed],
        index: Value,
        seed: Value,
    ) -> Value:
        """Returns the old phase of the variable that is being written."""
        scheme = self.scheme
        phases = Ram("phase_ram", scheme.phase_bits, self.design.variables)
        ram = library.place(m, "phases", phases)
        address_bits = len(phases.read_address)
        ram.connect(
            write=self.variable_write,
            write_address=self.variable_index[:address_bits],
            write_data=self.variable_phase,
            read_address=index[:address_bits],
        )
        block = Summer(scheme, _SUM_PIPELINE, 3 * self.sections, accumulator_bound(self.design))
        summer = library.place(m, "summer", block)
        summer.connect(
            forces=delayed(m, Cat(section.sums for section in sections), 1, "sums"),
            shil_force=delayed(
                m, shil_force(m, scheme, ram.read_data, request.shil_level), 1, "shil"
            ),
        )
        phase = delayed(m, ram.read_data, VARIABLE_WRITE_CLOCKS - 1, "phase")
        moved = Mux(request.stepping, phase + summer.advance, phase)
        drive(m, self.variable_phase, Mux(request.loading, seed, moved))
        return phase

    def _check(
        self,
        m: Module,
        library: Library,
        request: PureInterface,
        sections: list[Placed],
        phase: Value,
        scan: Scan,
    ) -> None:
        """Check a state. Its cost is known before the variables move, in time to keep them."""
        checked_state = self.checked_state
        count, cost = (
            Signal(len(checked_state.cost), name=name, reset_less=True)
            for name in ("count", "cost")
        )
        found = count_ones(m, Cat(section.is_false for section in sections), 1, "found")
        m.d.sync += count.eq(Mux(self.checking, count + found, 0))
        better = Signal(reset_less=True)
        record = is_record(m, count, scan.on_variables & request.checked, self.busy)
        m.d.sync += better.eq(self.checking & (better | record))
        m.d.sync += checked_state.valid.eq(scan.finishing & request.checked)
        with m.If(scan.finishing):
            m.d.sync += cost.eq(count)
        m.d.comb += [
            checked_state.improves.eq(checked_state.valid & better),
            checked_state.cost.eq(cost),
            checked_state.trial.eq(request.trial),
            checked_state.step.eq(request.step),
        ]

        write = self.variable_write & better
        keep_assignment(m, library, self, write, self.variable_index, reads_true(phase))
