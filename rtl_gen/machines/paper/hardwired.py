"""The hardwired architecture."""

from amaranth import Cat, Const, Module, Value

from golden_model.formulas.network import ABSENT
from rtl_gen.machines.paper.parallel import PaperParallelEngine, Wiring
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.wires import named


class PaperHardwiredEngine(PaperParallelEngine):
    """The engine for one formula: oscillator x1 is variable 1, and clause module c1 is clause 1."""

    def wire(self, m: Module, library: Library, taps: list[Value], clauses: list[Placed]) -> Wiring:
        network = self.design.network
        assert network is not None
        false_tap = Const(self.scheme.half_turn, self.scheme.tap_bits)
        negations = [
            named(m, Cat(tap[:-1], ~tap[-1]), f"not_x{i + 1}") for i, tap in enumerate(taps)
        ]
        literals: list[list[Value]] = [[false_tap] * 3 for _ in clauses]
        forces: list[list[Value]] = [[] for _ in taps]
        for j, ports in enumerate(network.variables.tolist()):
            for port, variable in enumerate(ports):
                if variable != ABSENT:
                    literals[j][port] = (negations if network.negated[j, port] else taps)[variable]
                    forces[variable].append(getattr(clauses[j], f"force_{'xyz'[port]}"))
        # A formula with no clauses still has one module, which must not count.
        false = [each.is_false if network.num_clauses else Const(0, 1) for each in clauses]
        return Wiring(literals, forces, false)

    def summer_inputs(self, forces: int) -> int:
        """A few sizes serve every degree. With the SHIL input each is a full tree."""
        return max(3, (1 << forces.bit_length()) - 1)
