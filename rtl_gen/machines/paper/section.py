"""One section of the folded architecture: a clause module and the RAM that feeds it."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.timing import FORCE_WRITE_CLOCKS, LAGRANGE_WRITE_CLOCKS, scan_rows
from rtl_gen.control.interfaces import variable_bits
from rtl_gen.design import Design
from rtl_gen.machines.paper import gain as gains
from rtl_gen.machines.paper.clause import ScannedClauseModule, force_bound
from rtl_gen.machines.paper.oscillator import literal
from rtl_gen.machines.paper.pipeline import Cut, Pipeline
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.parts.arithmetic import symmetric
from rtl_gen.parts.library import Block, Library, Placed
from rtl_gen.parts.ram import Ram, RamShape
from rtl_gen.parts.wires import delayed

# Clocks after a row is addressed: its clause leaves RAM at 1, and addresses the taps at 2.
TAP_CLOCKS = 3
FALSE_CLOCKS = TAP_CLOCKS + 1
_PIPELINE = Pipeline(frozenset({Cut.DIFFERENCES, Cut.LAGRANGE, Cut.FORCES}))


def accumulator_bound(design: Design) -> int:
    """Reached if one variable is at the same port of every clause of a section."""
    return scan_rows(design.parameters, design.clauses) * force_bound(
        PaperScheme.of(design.parameters)
    )


def section_ram_shapes(design: Design) -> list[RamShape]:
    scheme, rows = PaperScheme.of(design.parameters), scan_rows(design.parameters, design.clauses)
    port = [scheme.tap_bits, symmetric(accumulator_bound(design)).width]
    section = [(width, design.variables + 1) for width in 3 * port]
    section += [(3 * (variable_bits(design) + 1), rows), (_state_bits(scheme), rows)]
    return [RamShape(*shape) for shape in section]


def _state_bits(scheme: PaperScheme) -> int:
    return scheme.phase_bits + gains.counter_bits(scheme)


class Section(Block):
    """A section of the engine: a clause module, and the RAM that feeds it a clause on every clock.

    Each port has its own copy of the taps and its own sum of forces for every variable, so that
    no RAM needs more than one read and one write a clock. Word 0 stands for an absent literal.

    Ports:
        store: write a clause of the formula
        store_row: where to write it
        clause: {negated, variable} for Z, Y and X
        visit: step a clause
        row: where that clause is stored
        moving: let its Lagrange oscillator advance
        leak: let its gain counter fall
        load: take the seed as its Lagrange phase
        seed: an initial phase
        collect: read a variable's sums, and clear them
        variable: which one, from 1
        tap_write: store a variable's new tap
        tap_variable: which one, from 1
        tap: the top bits of its phase
        is_false: a visited clause reads FALSE
        state_write: a clause's new state is being stored
        state: {gain counter, Lagrange phase}
        sums: of the collected forces at Z, Y and X
    """

    kind = "section"
    has_reset = True

    def __init__(self, design: Design) -> None:
        self.design, scheme = design, PaperScheme.of(design.parameters)
        self.rows = max(2, scan_rows(design.parameters, design.clauses))
        self.state_bits = _state_bits(scheme)
        row, variable = In(range(self.rows)), In(variable_bits(design))
        super().__init__(
            {"store": In(1), "store_row": row, "clause": In(3 * (variable_bits(design) + 1))}
            | {"visit": In(1), "row": row, "moving": In(1), "leak": In(1)}
            | {"load": In(1), "seed": In(scheme.phase_bits)}
            | {"collect": In(1), "variable": variable}
            | {"tap_write": In(1), "tap_variable": variable, "tap": In(scheme.tap_bits)}
            | {"is_false": Out(1), "state_write": Out(1), "state": Out(self.state_bits)}
            | {"sums": Out(3 * symmetric(accumulator_bound(design)).width)}
        )

    def elaborate(self, library: Library) -> Module:
        m = Module()
        design, scheme = self.design, PaperScheme.of(self.design.parameters)
        clause = library.place(m, "clause_module", ScannedClauseModule(scheme, _PIPELINE))
        formula = library.place(m, "formula", Ram("formula_ram", len(self.clause), self.rows))
        formula.connect(
            write=self.store,
            write_address=self.store_row,
            write_data=self.clause,
            read_address=self.row,
        )
        visits = Signal(FORCE_WRITE_CLOCKS)
        m.d.sync += visits.eq(Cat(self.visit, visits))
        literals = delayed(m, Mux(visits[0], formula.read_data, 0), 1, "literals")

        depth = design.variables + 1
        tap_ram = Ram("tap_ram", scheme.tap_bits, depth, first=scheme.half_turn)
        sum_ram = Ram("sum_ram", len(self.sums) // 3, depth, transparent=True)
        collecting = delayed(m, self.collect, 1, "collecting", reset=True)
        inputs, sums = {"moving": self.moving}, []
        for k, port in enumerate(FORCES):
            field = literals.word_select(k, len(literals) // 3)
            taps = library.place(m, f"taps_{port}", tap_ram)
            taps.connect(
                write=self.tap_write,
                write_address=self.tap_variable,
                write_data=self.tap,
                read_address=field[:-1],
            )
            inputs[port] = literal(taps.read_data, delayed(m, field[-1], 1, f"negated_{port}"))

            pushed = delayed(m, field[:-1], FORCE_WRITE_CLOCKS - TAP_CLOCKS, f"variable_{port}")
            address = Mux(self.collect, self.variable, pushed)
            total = library.place(m, f"sums_{port}", sum_ram)
            force = getattr(clause, f"force_{port}")
            total.connect(
                write=visits[-1] | collecting,
                write_address=delayed(m, address, 1, f"address_{port}"),
                write_data=Mux(collecting, 0, total.read_data + force)[: len(total.read_data)],
                read_address=address,
            )
            sums.append(total.read_data)

        clause.connect(**inputs, **self._keep_state(m, library, clause))
        m.d.comb += [
            self.is_false.eq(clause.is_false & visits[FALSE_CLOCKS - 1]),
            self.state_write.eq(visits[LAGRANGE_WRITE_CLOCKS - 1]),
            self.sums.eq(Cat(sums)),
        ]
        return m

    def _keep_state(self, m: Module, library: Library, clause: Placed) -> dict[str, Value]:
        """The RAM of Lagrange phases and gain counters. Returns what it feeds the clause module."""
        scheme = PaperScheme.of(self.design.parameters)
        ram = library.place(m, "states", Ram("state_ram", self.state_bits, self.rows))
        row = delayed(m, self.row, TAP_CLOCKS - 1, "read_row")
        ram.connect(
            write=self.state_write,
            write_address=delayed(m, row, LAGRANGE_WRITE_CLOCKS - TAP_CLOCKS + 1, "write_row"),
            write_data=self.state,
            read_address=row,
        )
        bits = scheme.phase_bits
        m.d.comb += self.state[:bits].eq(Mux(self.load, self.seed, clause.new_phase))
        if not scheme.gain:
            return {"phase": ram.read_data}
        m.d.comb += self.state[bits:].eq(gains.seeded(scheme, self.load, clause.new_gain))
        return {"phase": ram.read_data[:bits], "gain": ram.read_data[bits:], "leak": self.leak}
