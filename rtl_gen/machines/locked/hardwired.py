"""The locked machine with its formula compiled in."""

from functools import cache
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value

from golden_model.core.weights import clause_costs
from golden_model.machines.locked.seeding import KEY_BITS
from golden_model.machines.locked.timing import SEED_CLOCKS
from rtl_gen.area_samples import AreaSamples
from rtl_gen.control.handover import keep_score
from rtl_gen.control.interfaces import Engine, cost_bits
from rtl_gen.design import Design
from rtl_gen.machines.locked.clause import LockedClause, count_strobes
from rtl_gen.machines.locked.datapath import Datapath
from rtl_gen.machines.locked.formula import LiteralWords
from rtl_gen.machines.locked.oscillator import LockedOscillator, reads_false
from rtl_gen.machines.locked.pipeline import Cut, Pipeline
from rtl_gen.machines.locked.seeder import draw_of, next_key, stream_on, trial_key
from rtl_gen.machines.locked.summer import LockedSummer
from rtl_gen.parts.arithmetic import clamped
from rtl_gen.parts.checker import CostChecker
from rtl_gen.parts.library import Library, Placed
from rtl_gen.parts.pipeline import Staged
from rtl_gen.parts.relay import relayed
from rtl_gen.parts.wires import delayed


class Push(NamedTuple):
    amplitude: Value
    gate: Value
    negated: bool


class ThinnedAreaSamples(AreaSamples):
    """The sample of a dense formula has too many oscillators for its clauses."""

    def counts(self, variables: int, clauses: int) -> dict[str, float]:
        counts = super().counts(variables, clauses)
        missing = variables - counts["sample"] * self.thinned.variables
        return counts | {LockedOscillator.kind: missing}


class LockedHardwiredEngine(Engine):
    """The engine for one formula: oscillator x1 is variable 1, and clause module c1 is clause 1.

    Ports:
        variable_phases: the phase of every variable's oscillator
        velocities: probe: the velocity of each
        counts: probe: every clause's count
    """

    layout = LiteralWords
    area_samples = ThinnedAreaSamples

    def __init__(self, design: Design) -> None:
        assert design.network is not None
        self.datapath = Datapath.of(design)
        self.clauses = self.datapath.scheme.wired(design.network)
        self.pipeline = Pipeline.for_interleave(design.parameters.interleave)
        super().__init__(design)

    def probes(self) -> dict[str, int]:
        design, scheme = self.design, self.datapath.scheme
        return {
            "variable_phases": design.variables * scheme.phase_bits,
            "velocities": design.variables * scheme.velocity_bits,
            "counts": design.clauses * scheme.count_bits,
        }

    def elaborate(self, library: Library) -> Module:
        m = Module()
        pipeline, oscillator = self.pipeline, LockedOscillator(self.datapath, self.pipeline)
        variables = [
            library.place(m, f"x{i + 1}", oscillator) for i in range(self.design.variables)
        ]
        clauses, pushes = self._wire_clauses(m, library, variables)
        self._move_variables(m, library, variables, pushes)

        values = ~Cat(reads_false(each.phase) for each in variables)
        false = Cat(each.is_false for each in clauses) if clauses else Const(0, 1)
        clocks = self.design.timing.checker_latency - 1 - pipeline.clocks_past(Cut.LITERALS)
        costs = clause_costs(self.clauses).tolist() or [1]
        checker = CostChecker(costs, cost_bits(self.design), clocks)
        keep_score(m, library, self, values, checker, is_false=false)
        no_count = Const(0, self.datapath.scheme.count_bits)
        m.d.comb += [
            self.ready.eq(1),
            self.variable_phases.eq(Cat(Cat(each.phase, Const(0, 1)) for each in variables)),
            self.velocities.eq(Cat(each.velocity for each in variables)),
            self.counts.eq(Cat(getattr(each, "count", no_count) for each in clauses)),
        ]
        return m

    def _wire_clauses(
        self, m: Module, library: Library, variables: list[Placed]
    ) -> tuple[list[Placed], list[list[Push]]]:
        """The clause modules, and the pushes on each variable."""
        datapath, pipeline, count = self.datapath, self.pipeline, self.clauses.num_clauses
        strobes = relayed(
            m, library, count_strobes(self.request), pipeline.count_clock, count, "counts"
        )
        soft = datapath.scheme.soft_amplitudes(self.clauses).tolist()
        module = cache(lambda *kind: LockedClause(datapath, pipeline, *kind))
        clauses: list[Placed] = []
        pushes: list[list[Push]] = [[] for _ in variables]
        for k, literals in enumerate(self.clauses.clauses()):
            literals.sort(key=lambda literal: literal < 0)
            # An empty clause is one of a variable that always reads FALSE.
            inputs = [reads_false(variables[abs(each) - 1].phase) for each in literals] or [1]
            negated = sum(literal < 0 for literal in literals)
            block = module(len(inputs) - negated, negated, soft[k])
            clause = library.place(m, f"c{k + 1}", block)
            clause.connect(variables=Cat(inputs), **{"strobes": strobes[k]} if block.counts else {})
            clauses.append(clause)
            amplitude = (
                clause.amplitude if block.counts else Const(soft[k], datapath.amplitude_bits)
            )
            for gate, literal in zip(clause.gates, literals, strict=False):
                pushes[abs(literal) - 1].append(Push(amplitude, gate, literal < 0))
        return clauses, pushes

    def _move_variables(
        self, m: Module, library: Library, variables: list[Placed], pushes: list[list[Push]]
    ) -> None:
        datapath, pipeline, request = self.datapath, self.pipeline, self.request
        draw_clock = pipeline.draw_clock(kicks=bool(datapath.kick_bits))
        seeds, draws = self._streams(m, library, draw_clock)
        given = {name: getattr(request, name) for name in datapath.control_bits}
        given |= {"moving": request.stepping, "load": request.loading}
        clocks = {"shil_level": 0, "load": pipeline.last_clock}
        controls = {
            name: relayed(m, library, value, clocks.get(name, draw_clock), len(variables), name)
            for name, value in given.items()
        }

        module = cache(lambda inputs: LockedSummer(datapath, inputs, pipeline))
        no_push = Push(Const(0, datapath.amplitude_bits), Const(0, 1), True)
        for i, (variable, own) in enumerate(zip(variables, pushes, strict=True)):
            amplitudes, gates, negated = zip(*(own or [no_push]), strict=True)
            offset = -datapath.peak_push * negated.count(False) - datapath.own_peak
            summer = library.place(m, f"sum{i + 1}", module(len(gates)))
            summer.connect(
                amplitudes=Cat(amplitudes),
                gates=Cat(gates),
                negated=Const.cast(Cat(negated)),
                own=variable.own,
                offset=Const(offset, datapath.force_shape(len(gates))),
            )
            variable.connect(
                advance=clamped(m, summer.total, datapath.scheme.slew_limit, f"sum{i + 1}_"),
                seed=draw_of(seeds, i),
                draw=draw_of(draws, i, datapath.draw_bits),
                **{name: copies[i] for name, copies in controls.items()},
            )

    def _streams(self, m: Module, library: Library, draw_clock: int) -> tuple[Value, Value]:
        """The random streams: of a trial's first key as it is loaded, and of each step's key."""
        last_clock, timing = self.pipeline.last_clock, self.design.timing
        more = self.design.variables - 1
        # Each request shows its trial's number, so also `seeding_lead` before that is loaded.
        wait = timing.seeding_lead * timing.clocks_per_step + last_clock - SEED_CLOCKS
        first_key = trial_key(m, library, self.seed, self.request.trial, wait)
        seeds = delayed(m, stream_on(m, first_key, more), 1, "stream")

        # The trials' keys circle a ring, as their phases do.
        key = Signal(KEY_BITS, reset_less=True)
        ring = Staged(m, next_key(m, key), 0, "step_key")
        load = delayed(m, self.request.loading, last_clock, "loading_key")
        m.d.sync += key.eq(Mux(load, seeds[:KEY_BITS], ring.at(last_clock)))
        key_clock = max(0, draw_clock - 1)
        draws = stream_on(m, ring.at(key_clock), more, "draws")
        return seeds, delayed(m, draws, draw_clock - key_clock, "draws")
