"""The wave core with its formula compiled in."""

from amaranth import Const, Module, Value

from golden_model.formulas.network import ABSENT
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.machines.paper.waves.engine import WaveEngine, Wiring
from rtl_gen.parts.library import Library, Placed


class WaveHardwiredEngine(WaveEngine):
    """The engine for one formula: oscillator x1 is variable 1, and clause module c1 is clause 1.

    One wire goes from an oscillator to each of its clauses, through an inverter if it is negated
    there, and one wire of force comes back.
    """

    def wire(
        self, m: Module, library: Library, variables: list[Placed], clauses: list[Placed]
    ) -> Wiring:
        network = self.design.network
        assert network is not None
        waves = [(each.wave, ~each.wave) for each in variables]
        literals: list[list[Value]] = [[~self.reference_wave] * len(FORCES) for _ in clauses]
        forces: list[list[Value]] = [[] for _ in variables]
        for j, ports in enumerate(network.variables.tolist()):
            for port, variable in enumerate(ports):
                if variable != ABSENT:
                    literals[j][port] = waves[variable][int(network.negated[j, port])]
                    forces[variable].append(getattr(clauses[j], f"force_{FORCES[port]}"))
        # The reference is high half of the time, so it stands for no force.
        forces = [each or [self.reference_wave] for each in forces]
        # A formula with no clauses still has one module, which must not count.
        return Wiring(literals, forces, Const(2**network.num_clauses - 1, len(clauses)))
