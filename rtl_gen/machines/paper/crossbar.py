"""The crossbar architecture: the paper's programmable design."""

from collections.abc import Callable
from dataclasses import replace

from amaranth import Cat, Const, Module, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.scheme import PaperScheme
from rtl_gen.area_samples import SAMPLE_INPUTS
from rtl_gen.control.interfaces import variable_bits
from rtl_gen.design import Design
from rtl_gen.machines.paper.area_samples import BlockAreaSamples
from rtl_gen.machines.paper.clause import force_bound
from rtl_gen.machines.paper.formula import ClauseWrite, clause_write
from rtl_gen.machines.paper.oscillator import literal
from rtl_gen.machines.paper.parallel import PaperParallelEngine, Wiring
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.parts.arithmetic import multiplexer, symmetric
from rtl_gen.parts.library import Block, Library, Placed
from rtl_gen.parts.wires import delayed, named


def steering(m: Module, design: Design, clause: ClauseWrite) -> dict[str, Value]:
    """What multiplexers store of a clause: its literals, and the port of each variable."""
    x, y, z = (field[:-1] for field in (clause.x, clause.y, clause.z))
    ports = (
        Cat((x == number) | (z == number), (y == number) | (z == number))
        for number in range(1, design.variables + 1)
    )
    return {
        "literals": named(m, Cat(clause.x, clause.y, clause.z), "literals"),
        "ports": named(m, Cat(ports), "ports"),
    }


class Multiplexers(Block):
    """The six N-to-1 multiplexers of one clause, and the registers that steer them.

    Three pick the taps of the clause's literals, and three send its forces back. A clause names a
    variable at most once, so two bits a variable steer the forces.

    Ports:
        clear: forget the clause; this beats write
        write: store literals and ports
        literals: {negated, variable} for Z, Y and X
        ports: for each variable, 0 for none or 1 to 3 for X to Z
        taps: of every variable, the first in the low bits
        force_x, force_y, force_z: from the clause module
        in_use: a clause is stored
        forces: on every variable, the first in the low bits
        x, y, z: tap of a literal, for the clause module
    """

    kind = "multiplexers"

    def __init__(self, design: Design) -> None:
        self.design, scheme = design, PaperScheme.of(design.parameters)
        force = symmetric(force_bound(scheme))
        super().__init__(
            {
                "clear": In(1),
                "write": In(1),
                "literals": In(3 * (variable_bits(design) + 1)),
                "ports": In(2 * design.variables),
                "taps": In(design.variables * scheme.tap_bits),
                "in_use": Out(1),
                "forces": Out(design.variables * force.width),
            }
            | {port: Out(scheme.tap_bits) for port in FORCES}
            | {f"force_{port}": In(force) for port in FORCES}
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        scheme, variables = PaperScheme.of(self.design.parameters), range(self.design.variables)
        literals, ports = (
            Signal.like(self.literals, name="clause"),
            Signal.like(self.ports, name="port_of"),
        )
        stored = Cat(literals, ports, self.in_use)
        with m.If(self.clear):
            m.d.sync += stored.eq(0)
        with m.Elif(self.write):
            m.d.sync += stored.eq(Cat(self.literals, self.ports, Const(1, 1)))

        taps = [Const(scheme.half_turn, scheme.tap_bits)]
        taps += [self.taps.word_select(i, scheme.tap_bits) for i in variables]
        for k, port in enumerate(FORCES):
            field = literals.word_select(k, len(literals) // 3)
            chosen = multiplexer(m, taps, field[:-1], f"tap_{port}")
            m.d.comb += getattr(self, port).eq(literal(chosen, field[-1]))

        forces = [getattr(self, f"force_{port}").as_unsigned() for port in FORCES]
        forces.insert(0, Const(0, len(forces[0])))
        m.d.comb += self.forces.eq(
            Cat(multiplexer(m, forces, ports.word_select(i, 2), f"to_x{i + 1}") for i in variables)
        )
        return m


class CrossbarAreaSamples(BlockAreaSamples):
    multiplexers: Callable[[Design], Block] = Multiplexers

    def blocks(self) -> dict[str, Block]:
        sampled = replace(self.design.parameters, variables=self._multiplexer_inputs)
        return super().blocks() | {"multiplexers": type(self).multiplexers(Design.of(sampled))}

    def forces(self, variables: int, clauses: int) -> int:
        return variables * clauses

    def counts(self, variables: int, clauses: int) -> dict[str, float]:
        multiplexers = variables * clauses / self._multiplexer_inputs
        return super().counts(variables, clauses) | {"multiplexers": multiplexers}

    @property
    def _multiplexer_inputs(self) -> int:
        return min(self.design.variables, SAMPLE_INPUTS)


class PaperCrossbarEngine(PaperParallelEngine):
    """The engine: oscillators and clause modules, joined by multiplexers that a formula sets."""

    area_samples = CrossbarAreaSamples

    def wire(self, m: Module, library: Library, taps: list[Value], clauses: list[Placed]) -> Wiring:
        formula, block = clause_write(m, self.formula), Multiplexers(self.design)
        shared = {"clear": self.formula.clear} | steering(m, self.design, formula)
        shared["taps"] = named(m, Cat(taps), "taps")
        routes = [library.place(m, f"mux{j + 1}", block) for j in range(len(clauses))]
        false = []
        for j, (route, clause) in enumerate(zip(routes, clauses, strict=True)):
            forces = {f"force_{port}": getattr(clause, f"force_{port}") for port in FORCES}
            route.connect(write=formula.write & (formula.index == j), **shared, **forces)
            false.append(clause.is_false & delayed(m, route.in_use, 1, f"mux{j + 1}_in_use"))
        width = len(block.force_x)
        return Wiring(
            [(route.x, route.y, route.z) for route in routes],
            [
                [route.forces[i * width : (i + 1) * width] for route in routes]
                for i in range(len(taps))
            ],
            false,
        )
