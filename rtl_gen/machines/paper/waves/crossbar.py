"""The wave core as the paper's programmable design, in which a multiplexer passes one wire."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.timing import STORE_CLOCKS
from rtl_gen.control.interfaces import variable_bits
from rtl_gen.design import Design
from rtl_gen.machines.paper.crossbar import CrossbarAreaSamples, steering
from rtl_gen.machines.paper.formula import clause_write
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.machines.paper.waves.area_samples import WaveAreaSamples
from rtl_gen.machines.paper.waves.engine import WaveEngine, Wiring
from rtl_gen.parts.arithmetic import multiplexer, neighbours_together
from rtl_gen.parts.library import Block, Library, Placed
from rtl_gen.parts.relay import relayed
from rtl_gen.parts.wires import captured, delayed, named


class WaveMultiplexers(Block):
    """The six N-to-1 multiplexers of a clause, one wire each, and the registers that steer them.

    Three pick the waves of the clause's literals, and three send its forces back. A clause names a
    variable at most once, so two bits a variable steer the forces. The other variables are sent the
    reference, which is high half of the time, and so does not push.

    A choice among four wires takes two LUTs, and not three, since the first (named _half) either
    picks one of the lower two or passes on the bit that picks one of the upper two.

    Ports:
        write: store used, literals and ports
        used: they are a clause's; else they are all zero
        literals: {negated, variable} for Z, Y and X
        ports: for each variable, 0 for none or 1 to 3 for X to Z
        reference_wave: the reference oscillator's wire
        waves: the wire of each variable's oscillator
        force_x, force_y, force_z: from the clause module
        in_use: a clause is stored
        forces: a wire to each variable's summer
        x, y, z: the wave of a literal, for the clause module
    """

    kind = "multiplexers"

    def __init__(self, design: Design) -> None:
        super().__init__(
            {"write": In(1), "used": In(1), "literals": In(3 * (variable_bits(design) + 1))}
            | {"ports": In(2 * design.variables)}
            | {"reference_wave": In(1), "waves": In(design.variables)}
            | {f"force_{port}": In(1) for port in FORCES}
            | {"in_use": Out(1), "forces": Out(design.variables)}
            | dict.fromkeys(FORCES, Out(1))
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        literals = captured(m, self.write, self.literals, "clause")
        ports = captured(m, self.write, self.ports, "port_of")
        m.d.comb += self.in_use.eq(captured(m, self.write, self.used, "is_used"))
        note = "Variable 0 is an absent literal, in antiphase with the reference."
        waves = named(m, Cat(~self.reference_wave, self.waves), "inputs", note=note)
        for k, port in enumerate(FORCES):
            field = literals.word_select(k, len(literals) // len(FORCES))
            chosen = _one_of(m, list(waves), field[:-1], f"wave_{port}")
            m.d.comb += getattr(self, port).eq(chosen ^ field[-1])

        forces = [self.reference_wave, *(getattr(self, f"force_{port}") for port in FORCES)]
        m.d.comb += self.forces.eq(
            Cat(
                _one_of(m, forces, ports.word_select(i, 2), f"to_x{i + 1}")
                for i in range(len(self.forces))
            )
        )
        return m


def _one_of(m: Module, wires: Sequence[Value], select: Value, name: str) -> Value:
    """`wires[select]`, as a tree of choices among four. Synthesis does not find this form."""
    if len(wires) > 4:
        fours = (wires[first : first + 4] for first in range(0, len(wires), 4))
        chosen = [
            _one_of(m, four, select[:2], f"{name}_of{len(wires)}_{k}")
            for k, four in enumerate(fours)
        ]
        return _one_of(m, chosen, select[2:], name)
    if len(wires) < 4:
        return multiplexer(m, wires, select, name)
    low, high = select[:2]
    half = named(m, Mux(high, low, Mux(low, wires[1], wires[0])), f"{name}_half")
    return named(m, Mux(high, Mux(half, wires[3], wires[2]), half), name)


class WaveCrossbarAreaSamples(CrossbarAreaSamples, WaveAreaSamples):
    multiplexers = WaveMultiplexers


class WaveCrossbarEngine(WaveEngine):
    """The engine: oscillators and clause modules, joined by multiplexers that a formula sets."""

    area_samples = WaveCrossbarAreaSamples

    def wire(
        self, m: Module, library: Library, variables: list[Placed], clauses: list[Placed]
    ) -> Wiring:
        block, (writes, shared) = WaveMultiplexers(self.design), self._store(m)
        waves, clocks = Cat(self.reference_wave, self.waves), self.step.literal_clocks - 1
        copies = relayed(m, library, waves, clocks, len(clauses), "waves")
        routes = [library.place(m, f"mux{j + 1}", block) for j in range(len(clauses))]
        for route, clause, write, near in zip(routes, clauses, writes, copies, strict=True):
            route.connect(
                write=write,
                reference_wave=near[0],
                waves=near[1:],
                **shared,
                **{f"force_{port}": getattr(clause, f"force_{port}") for port in FORCES},
            )
        summed = neighbours_together(routes)
        return Wiring(
            [(route.x, route.y, route.z) for route in routes],
            [[route.forces[i] for route in summed] for i in range(len(variables))],
            Cat(route.in_use for route in routes),
        )

    def _store(self, m: Module) -> tuple[Value, dict[str, Value]]:
        """A strobe for each clause's multiplexers, and what they store. Both cross the whole chip.

        Clearing writes zeros to every clause, which spares a reset net to each of their bits.
        """
        formula, clauses = clause_write(m, self.formula), range(self.design.clauses)
        early = {"clear": self.formula.clear, "write": formula.write, "index": formula.index}
        early |= steering(m, self.design, formula)
        clear, write, index, literals, ports = (
            delayed(m, value, STORE_CLOCKS - 1, name) for name, value in early.items()
        )
        writes = named(m, Cat(clear | write & (index == j) for j in clauses), "writes")
        stored = {
            "used": ~clear,
            "literals": Mux(clear, 0, literals),
            "ports": Mux(clear, 0, ports),
        }
        shared = {name: delayed(m, value, 1, f"stored_{name}") for name, value in stored.items()}
        return delayed(m, writes, 1, "writes"), shared
