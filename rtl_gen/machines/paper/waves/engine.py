"""What the hardwired wave core and the crossbar share: all but the wires between their blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from amaranth import Cat, Module, Mux, Signal, Value

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import LAGRANGE_STREAM, VARIABLE_STREAM
from golden_model.machines.paper.timing import STROBE_CLOCKS, WaveStep
from rtl_gen.control.handover import keep_score
from rtl_gen.control.interfaces import Engine, cost_bits
from rtl_gen.design import Design
from rtl_gen.machines.paper.formula import ClauseWords
from rtl_gen.machines.paper.oscillator import reads_true
from rtl_gen.machines.paper.seeder import Seeder
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.machines.paper.waves.area_samples import WaveAreaSamples
from rtl_gen.machines.paper.waves.checker import WaveCostChecker
from rtl_gen.machines.paper.waves.clause import WaveClause
from rtl_gen.machines.paper.waves.oscillator import WaveOscillator
from rtl_gen.machines.paper.waves.sequencer import Sequencer
from rtl_gen.machines.paper.waves.summer import WaveSummer
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.relay import BLOCKS_PER_RELAY, relayed
from rtl_gen.parts.wires import captured, delayed, named

# The outputs of a clause module that the probes gather.
_CLAUSE_PROBES = {f"delayed_{port}": f"delayed_{port}" for port in FORCES}
_CLAUSE_PROBES |= {f"forces_{port}": f"force_{port}" for port in FORCES}
_CLAUSE_PROBES |= {"lagrange_waves": "lagrange_wave"}


@dataclass(frozen=True)
class Wiring:
    """The three waves into each clause, the force wires of each variable, and which are in use."""

    literals: Sequence[Sequence[Value]]
    forces: Sequence[Sequence[Value]]
    in_use: Value


class WaveEngine(Engine):
    """Oscillators, clause modules and the cost checker. A subclass wires them together.

    Ports:
        variable_phases: probe: the phase of every variable's oscillator
        lagrange_phases: probe: the phase of every Lagrange oscillator
        lagrange_waves: probe: the wire of each
        delayed_x, delayed_y, delayed_z: probe: that delay synapse's output, in every clause
        forces_x, forces_y, forces_z: probe: that force wire, of every clause
    """

    layout = ClauseWords
    area_samples = WaveAreaSamples

    def __init__(self, design: Design) -> None:
        self.scheme, self.step = PaperScheme.of(design.parameters), WaveStep.of(design.parameters)
        super().__init__(design)

    def probes(self) -> dict[str, int]:
        design, bits = self.design, self.scheme.phase_bits
        phases = {"variable_phases": design.variables * bits}
        phases["lagrange_phases"] = design.clauses * bits
        return phases | dict.fromkeys(_CLAUSE_PROBES, design.clauses)

    def wire(
        self, m: Module, library: Library, variables: list[Placed], clauses: list[Placed]
    ) -> Wiring:
        raise NotImplementedError

    def elaborate(self, library: Library) -> Module:
        m = Module()
        design, request = self.design, self.request
        sequencer = library.place(m, "sequencer", Sequencer(self.step))
        asked = ("begins", "stepping", "adapting", "loading")
        sequencer.connect(busy=self.busy, **{name: getattr(request, name) for name in asked})

        oscillator, clause_module = WaveOscillator(self.scheme), WaveClause(self.scheme, self.step)
        variables = [library.place(m, f"x{i + 1}", oscillator) for i in range(design.variables)]
        clauses = [library.place(m, f"c{j + 1}", clause_module) for j in range(design.clauses)]
        wiring = self.wire(m, library, variables, clauses)
        variable_seeds, lagrange_seeds = self._seeds(m, library, sequencer, variables, clauses)
        self._connect_variables(m, library, sequencer, variables, wiring, variable_seeds)
        samples = self._connect_clauses(m, library, sequencer, clauses, wiring, lagrange_seeds)

        gates = {port: Cat(each.literals[k] for each in clauses) for k, port in enumerate(FORCES)}
        gates |= {"in_use": wiring.in_use, "sample": samples}
        values = Cat(reads_true(each.phase) for each in variables)
        checker = WaveCostChecker(design.clauses, cost_bits(design))
        keep_score(m, library, self, values, checker, **gates)
        m.d.comb += [
            self.ready.eq(sequencer.ready),
            self.waves.eq(Cat(each.wave for each in variables)),
            self.variable_phases.eq(Cat(each.phase for each in variables)),
        ]
        for probe, output in (_CLAUSE_PROBES | {"lagrange_phases": "phase"}).items():
            m.d.comb += getattr(self, probe).eq(Cat(getattr(each, output) for each in clauses))
        return m

    def _connect_variables(
        self,
        m: Module,
        library: Library,
        sequencer: Placed,
        variables: list[Placed],
        wiring: Wiring,
        seeds: list[Value],
    ) -> None:
        shared = {name: getattr(sequencer, name) for name in ("seeding", "summing", "moving")}
        shared["counter"] = sequencer.oscillator_counter
        shared["shil_level"] = captured(m, self.request.begins, self.request.shil_level, "level")
        strobes = _relays(m, library, shared, len(variables), "x")
        m.d.comb += self.reference_wave.eq(delayed(m, strobes[0]["counter"][-1], 1, "counter_top"))

        module = cache(lambda inputs: WaveSummer(self.scheme, self.step, inputs))
        for i, (variable, forces) in enumerate(zip(variables, wiring.forces, strict=True)):
            summer = library.place(m, f"sum{i + 1}", module(len(forces)))
            summing = strobes[i].pop("summing")
            summer.connect(forces=Cat(forces), shil_force=variable.shil_force, summing=summing)
            variable.connect(advance=summer.advance, seed=seeds[i], **strobes[i])

    def _connect_clauses(
        self,
        m: Module,
        library: Library,
        sequencer: Placed,
        clauses: list[Placed],
        wiring: Wiring,
        seeds: list[Value],
    ) -> Value:
        """Returns each relay's copy of the strobe `sample`."""
        names = ("reference_wave", "sample", "climbing", "seeding")
        shared = {name: getattr(sequencer, name) for name in names}
        strobes = _relays(
            m, library, shared | {"counter": sequencer.clause_counter}, len(clauses), "c"
        )
        for j, (clause, (x, y, z)) in enumerate(zip(clauses, wiring.literals, strict=True)):
            clause.connect(x=x, y=y, z=z, seed=seeds[j], **strobes[j])
        return Cat(each["sample"] for each in strobes[::BLOCKS_PER_RELAY])

    def _seeds(
        self,
        m: Module,
        library: Library,
        sequencer: Placed,
        variables: list[Placed],
        clauses: list[Placed],
    ) -> list[list[Value]]:
        """The wire that seeds each oscillator. They form a chain for each phase of a hashed word.

        Each request shifts a word into the chains, the last word first. One wire a link is slow,
        but leaves the placer free to put each oscillator where its waves need it.
        """
        seeder = Seeder(m, library, self.scheme, self.seed, self.request.trial)
        row = captured(m, self.request.begins, self.request.row, "row")
        key = named(m, seeder.key ^ row, "row_key")
        shifting = delayed(m, sequencer.seeding, STROBE_CLOCKS - 1, "shifting")
        seeds = []
        groups = {"x": (VARIABLE_STREAM, variables), "c": (LAGRANGE_STREAM, clauses)}
        for prefix, (stream, group) in groups.items():
            heads = []
            for k, phase in enumerate(seeder.phases(f"{prefix}_hash", key ^ stream)[: len(group)]):
                head = Signal(len(phase), name=f"{prefix}_chain{k}", reset_less=True)
                m.d.sync += head.eq(Mux(shifting, head.shift_left(1), phase))
                heads.append(head)
            seeds.append([phase[-1] for phase in (*heads, *(each.phase for each in group))])
        return seeds


def _relays(
    m: Module, library: Library, shared: dict[str, Value], blocks: int, prefix: str
) -> list[dict[str, Value]]:
    """Each block's copies of signals that go all over the chip."""
    copies = {
        name: relayed(m, library, value, STROBE_CLOCKS - 1, blocks, f"{prefix}_{name}")
        for name, value in shared.items()
    }
    return [{name: each[k] for name, each in copies.items()} for k in range(blocks)]
