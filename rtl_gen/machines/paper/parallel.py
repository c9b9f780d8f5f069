"""What the crossbar and the hardwired architecture share: one module per oscillator."""

from collections.abc import Sequence
from dataclasses import dataclass

from amaranth import Cat, Const, Module, Value

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import LAGRANGE_STREAM, VARIABLE_STREAM, phases_per_word
from golden_model.machines.paper.timing import CHECKER_CLOCKS, HASH_CLOCKS
from rtl_gen.control.handover import keep_score
from rtl_gen.control.interfaces import Engine, cost_bits
from rtl_gen.design import Design
from rtl_gen.machines.paper.area_samples import BlockAreaSamples
from rtl_gen.machines.paper.clause import ClauseModule, force_bound
from rtl_gen.machines.paper.formula import ClauseWords
from rtl_gen.machines.paper.gain import counter_bits
from rtl_gen.machines.paper.oscillator import Oscillator, reads_true, tap
from rtl_gen.machines.paper.pipeline import Cut, Pipeline
from rtl_gen.machines.paper.seeder import Seeder
from rtl_gen.machines.paper.summer import Summer
from rtl_gen.parts.arithmetic import symmetric
from rtl_gen.parts.checker import CostChecker
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.wires import delayed, named


@dataclass(frozen=True)
class Wiring:
    """The three taps into each clause, the forces on each variable, and the flags that count."""

    literals: Sequence[Sequence[Value]]
    forces: Sequence[Sequence[Value]]
    false: Sequence[Value]


class PaperParallelEngine(Engine):
    """Oscillators, clause modules and the cost checker. A subclass wires them together.

    Ports:
        variable_phases: the phase of every variable's oscillator
        lagrange_phases: probe: the phase of every Lagrange oscillator
        gains: probe: every clause's gain counter
    """

    layout = ClauseWords
    area_samples = BlockAreaSamples

    def __init__(self, design: Design) -> None:
        self.scheme = PaperScheme.of(design.parameters)
        self.pipeline = Pipeline.for_interleave(design.parameters.interleave)
        super().__init__(design)

    def probes(self) -> dict[str, int]:
        design, scheme = self.design, self.scheme
        return {
            "variable_phases": design.variables * scheme.phase_bits,
            "lagrange_phases": design.clauses * scheme.phase_bits,
        } | ({"gains": design.clauses * counter_bits(scheme)} if scheme.gain else {})

    def wire(self, m: Module, library: Library, taps: list[Value], clauses: list[Placed]) -> Wiring:
        raise NotImplementedError

    def summer_inputs(self, forces: int) -> int:
        return forces

    def elaborate(self, library: Library) -> Module:
        m = Module()
        design, scheme, pipeline, request = self.design, self.scheme, self.pipeline, self.request
        oscillator, clause_module = Oscillator(scheme, pipeline), ClauseModule(scheme, pipeline)
        variables = [library.place(m, f"x{i + 1}", oscillator) for i in range(design.variables)]
        clauses = [library.place(m, f"c{j + 1}", clause_module) for j in range(design.clauses)]
        wiring = self.wire(m, library, [tap(scheme, each.phase) for each in variables], clauses)

        load = delayed(m, request.loading, pipeline.last_clock, "load")
        variable_seeds, lagrange_seeds = self._seeds(m, library, variables, clauses)

        wait = pipeline.clocks_past(Cut.DIFFERENCES)
        controls = {"load": load, "moving": delayed(m, request.adapting, wait, "adapting")}
        if scheme.gain:
            controls["leak"] = delayed(m, request.leak, wait, "leak")
        for clause, (x, y, z), seed in zip(clauses, wiring.literals, lagrange_seeds, strict=True):
            clause.connect(x=x, y=y, z=z, seed=seed, **controls)

        wait = max(pipeline.clocks_past(Cut.FORCE_PAIRS), pipeline.shares_synapses)
        controls = {
            "load": load,
            "moving": delayed(m, request.stepping, pipeline.last_clock, "stepping"),
            "shil_level": delayed(m, request.shil_level, wait, "shil_level"),
        }
        advances = self._advances(m, library, variables, wiring.forces)
        for variable, advance, seed in zip(variables, advances, variable_seeds, strict=True):
            variable.connect(advance=advance, seed=seed, **controls)

        values = Cat(reads_true(each.phase) for each in variables)
        checker = CostChecker([1] * design.clauses, cost_bits(design), CHECKER_CLOCKS - 1)
        keep_score(m, library, self, values, checker, is_false=Cat(wiring.false))
        m.d.comb += [
            self.ready.eq(
                ~delayed(m, request.begins, 1, "began") if pipeline.shares_synapses else 1
            ),
            self.variable_phases.eq(Cat(each.phase for each in variables)),
            self.lagrange_phases.eq(Cat(each.phase for each in clauses)),
        ]
        if scheme.gain:
            m.d.comb += self.gains.eq(Cat(each.gain for each in clauses))
        return m

    def _advances(
        self,
        m: Module,
        library: Library,
        variables: list[Placed],
        forces: Sequence[Sequence[Value]],
    ) -> list[Value]:
        bound = force_bound(self.scheme)
        sizes = [self.summer_inputs(len(each)) for each in forces]
        summers = {size: Summer(self.scheme, self.pipeline, size, bound) for size in set(sizes)}
        advances = []
        for i, (variable, pushes, size) in enumerate(zip(variables, forces, sizes, strict=True)):
            unused = Const(0, (size - len(pushes)) * symmetric(bound).width)
            summer = library.place(m, f"sum{i + 1}", summers[size])
            summer.connect(forces=Cat(*pushes, unused), shil_force=variable.shil_force)
            advances.append(summer.advance)
        return advances

    def _seeds(
        self, m: Module, library: Library, variables: list[Placed], clauses: list[Placed]
    ) -> list[list[Value]]:
        """Seed the oscillators in short chains, which each take a word a request, last first."""
        timing, per_word = self.design.timing, phases_per_word(self.scheme.phase_bits)
        seeder = Seeder(m, library, self.scheme, self.seed, self.request.trial)
        # A word is asked for `seeding_lead` steps before the request that loads it.
        wait = timing.seeding_lead * timing.clocks_per_step + self.pipeline.last_clock - HASH_CLOCKS
        key = delayed(m, seeder.key, wait - 2 * HASH_CLOCKS, "key")
        row = delayed(m, self.request.row, wait, "row")
        key = named(m, key ^ row, "row_key")

        chain = timing.seeding_rows * per_word
        groups = {"x": (VARIABLE_STREAM, variables), "c": (LAGRANGE_STREAM, clauses)}
        seeds: list[list[Value]] = [[], []]
        for seed, (prefix, (stream, group)) in zip(seeds, groups.items(), strict=True):
            for first in range(0, len(group), chain):
                members = group[first : first + chain]
                fresh = seeder.phases(
                    f"{prefix}{first + 1}_hash", key ^ (stream | first // per_word)
                )
                seed += [*fresh, *(each.outgoing for each in members)][: len(members)]
        return seeds
