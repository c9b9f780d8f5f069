"""One column of the folded core in one trial: a sum of pushes, and the oscillator that it moves."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib.wiring import In, Out

from golden_model.machines.locked.timing import Stage
from rtl_gen.machines.locked.datapath import CHANCE_BITS, Datapath
from rtl_gen.machines.locked.oscillator import (
    moved,
    raised_kick,
    reads_false,
    restoring_forces,
    sits_out,
)
from rtl_gen.machines.locked.pipeline import Cut, Pipeline
from rtl_gen.machines.locked.summer import LockedSummer
from rtl_gen.parts.arithmetic import clamped
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.pipeline import Staged, moved_on
from rtl_gen.parts.wires import named

SUMMER_PIPELINE = Pipeline(frozenset({Cut.PUSHES, Cut.PARTIAL_SUMS, Cut.SUMS, Cut.TOTAL}))

# Strobes from the sequencer get a register as they enter.
OWN_STAGE = Stage.AMPLITUDES - 1
CONTINUES_STAGE = Stage.TOTAL - 1
LOAD_STAGE = Stage.FORCE - 1


class TrialColumn(Block):
    """A summer and an oscillator, which add a row of pushes a clock, and then move a variable.

    The variable's `state`, `draw`, `ends` and the request's controls come a clock before the pushes
    and `offset`. `value` is ready a clock before `new_state`, and so must `seed` be.

    Ports:
        amplitudes: of the pushes, side by side
        gates: the inputs that push
        negated: the inputs whose literal is negated
        offset: takes away what the terms are raised by
        state: the variable's {velocity, phase}
        draw: random bits, for a pause and a kick
        pause: chance to sit out a step, in sixteenths
        jitter: mean size of a kick, in sixteenths
        shil_level: how far the pull has ramped up
        seed: random bits, for an initial phase
        load: start a trial from the seed
        ends: the row is the variable's last
        continues: the row is of the same variable as the last one
        value: what the moved variable reads; high is TRUE
        new_state: its {velocity, phase} after the step
    """

    def __init__(self, datapath: Datapath, summer: LockedSummer, clauses: int) -> None:
        self.kind = f"trial_column{len(summer.gates)}"
        self.datapath, self.summer, self.clauses = datapath, summer, clauses
        pushes = ("amplitudes", "gates", "negated", "offset")
        super().__init__(
            {name: summer.signature.members[name] for name in pushes}
            | {"state": In(datapath.state_bits), "draw": In(datapath.draw_bits)}
            | {name: In(bits) for name, bits in datapath.control_bits.items()}
            | {"seed": In(CHANCE_BITS), "ends": In(1), "continues": In(1), "load": In(1)}
            | {"value": Out(1), "new_state": Out(datapath.state_bits)}
        )

    def elaborate(self, library: Library) -> Module:
        m = Module()
        datapath, scheme = self.datapath, self.datapath.scheme
        phase = Staged(m, self.state[: scheme.position_bits], OWN_STAGE, "phase")
        velocity = self.state[scheme.position_bits :]
        velocity = moved_on(m, velocity, OWN_STAGE, Stage.AMPLITUDES, "velocity")
        restoring = restoring_forces(m, datapath, phase.at(Stage.AMPLITUDES), velocity, self)
        own = [restoring]
        if len(kick := raised_kick(m, datapath, self.draw, self)):
            own.append(moved_on(m, kick, OWN_STAGE, Stage.AMPLITUDES, "kick"))
        ends = moved_on(m, self.ends, OWN_STAGE, Stage.AMPLITUDES, "ends")

        summer = library.place(m, "summer", self.summer)
        summer.connect(
            amplitudes=self.amplitudes,
            gates=self.gates,
            negated=self.negated,
            own=Mux(ends, Cat(own), 0),
            offset=self.offset,
        )
        summed = Stage.AMPLITUDES + len(SUMMER_PIPELINE.cuts)
        total = moved_on(m, summer.total, summed, Stage.TOTAL, "total")
        continues = moved_on(m, self.continues, CONTINUES_STAGE, Stage.TOTAL, "continues")
        net_force = Signal(datapath.force_shape(self.clauses), reset_less=True)
        m.d.sync += net_force.eq(Mux(continues, net_force, 0) + total)

        load = Staged(m, self.load, LOAD_STAGE, "load")
        paused = moved_on(m, sits_out(self.draw, self.pause), OWN_STAGE, LOAD_STAGE, "paused")
        rests = moved_on(m, paused | self.load, LOAD_STAGE, Stage.FORCE, "rests")
        limited = clamped(
            m, moved_on(m, net_force, Stage.TOTAL + 1, Stage.FORCE, "sum"), scheme.slew_limit
        )
        advance = named(m, Mux(rests, 0, limited), "advance", limited.shape())
        advance = moved_on(m, advance, Stage.FORCE, Stage.VELOCITY, "advance")

        now = phase.at(Stage.VELOCITY), advance, load.at(Stage.VELOCITY)
        new_phase, new_velocity = moved(m, scheme, *now, self.seed)
        new_state = Cat(new_phase, new_velocity)
        m.d.comb += [
            self.value.eq(~reads_false(new_phase)),
            self.new_state.eq(moved_on(m, new_state, Stage.VELOCITY, Stage.STATE, "new_state")),
        ]
        return m
