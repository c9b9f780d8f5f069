"""The controller: trials, restarts, stabilisers and the best cost."""

from amaranth import Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from rtl_gen.control import interfaces
from rtl_gen.design import Design
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed, named


class Controller(Block):
    """Runs batches of trials until one reaches the target cost, or none are left.

    A batch is seeded, then stepped up to the step limit, with a turn whenever the engine is ready.
    After `stop`, states already on their way to the checker still count. `start` is ignored while
    busy.
    """

    kind = "controller"
    has_reset = True

    def __init__(self, design: Design) -> None:
        self.design, self._spare_clock = design, min(1, design.timing.clocks_per_step - 1)
        super().__init__(
            {
                "start": In(1),
                "stop": In(1),
                "settings": In(interfaces.Settings(design)),
                "ready": In(1),
                "checking": In(1),
                "verdict": In(interfaces.Verdict(design)),
                "turn": Out(interfaces.Turn(design)),
                "progress": Out(interfaces.Progress(design)),
                "first_slot": Out(1),
            }
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        timing, settings, turn = self.design.timing, self.settings, self.turn
        busy, trials, turns = self.progress.busy, timing.interleave, timing.turns
        running = Signal()
        seeding = Signal()
        slot = Signal(range(max(2, turns)))
        row = Signal(range(max(2, timing.seeding_steps)))
        remaining = Signal(32)

        # Seeding takes two clocks or more, as do most steps, so these are ready by the last turn.
        at_limit = delayed(m, turn.step == settings.max_steps, self._spare_clock, "at_limit")
        endless = delayed(m, settings.trials == 0, 1, "endless")
        more_trials = delayed(m, endless | (remaining > trials), 1, "more_trials")
        last_trials = remaining[: trials.bit_length()]

        last_slot = named(m, slot == turns - 1, "last_slot")
        step_ends = named(m, turn.stepping & last_slot, "step_ends")
        batch_ends = named(m, step_ends & at_limit, "batch_ends")
        m.d.comb += [
            self.first_slot.eq(slot == 0),
            turn.begins.eq(running & self.ready),
            turn.stepping.eq(turn.begins & ~seeding),
            turn.checked.eq(turn.stepping & (more_trials | (slot < last_trials))),
            turn.loading.eq(turn.begins & seeding & (row < timing.seeding_rows)),
            turn.row.eq(row - timing.seeding_lead),
        ]
        for name in interfaces.passed_on(self.design):
            m.d.comb += getattr(turn, name).eq(getattr(settings, name))
        if timing.in_step:
            m.d.comb += turn.lanes.eq(Mux(more_trials, trials, last_trials))

        with m.If(self.ready):
            m.d.sync += slot.eq(Mux(last_slot, 0, slot + 1))
        with m.If(turn.begins):
            stride = Mux(last_slot & ~batch_ends, 1 - turns, 1 + trials - turns)
            m.d.sync += turn.trial.eq(turn.trial + stride)
        with m.If(turn.begins & seeding & last_slot):
            m.d.sync += [row.eq(row - 1), seeding.eq(row != 0)]
        with m.If(batch_ends):
            m.d.sync += [running.eq(more_trials), remaining.eq(remaining - trials)]
        with m.If(~running & ~self.checking):
            m.d.sync += busy.eq(0)
        with m.If(self.stop):
            m.d.sync += running.eq(0)

        starting = named(m, self.start & ~busy, "starting")
        with m.If(starting):
            m.d.sync += [running.eq(1), busy.eq(1), slot.eq(0)]
        with m.If(~busy):  # and not only on a start, which comes late in its clock
            m.d.sync += [remaining.eq(settings.trials), turn.trial.eq(settings.first_trial)]
        with m.If(starting | batch_ends):
            m.d.sync += [seeding.eq(1), row.eq(timing.seeding_steps - 1)]

        self._count_steps(m, seeding, step_ends)
        self._keep_score(m, starting, running)
        return m

    def _count_steps(self, m: Module, restart: Value, step_ends: Value) -> None:
        """The step counter, and the freeze, the SHIL ramp and the leak that go by it."""
        settings, turn, scheme = self.settings, self.turn, self.design.scheme
        frozen = Signal()
        ramping = Signal()
        level_age = Signal(32)
        next_step = Signal(32)
        level_ends = delayed(m, level_age >= settings.shil_period, self._spare_clock, "level_ends")
        level = Signal.like(turn.shil_level)
        m.d.comb += turn.shil_level.eq(level + scheme.shil_floor)
        m.d.comb += turn.adapting.eq(turn.stepping & ~frozen)
        with m.If(restart):
            m.d.sync += [turn.step.eq(0), next_step.eq(1), level.eq(0), level_age.eq(1)]
            m.d.sync += [frozen.eq(settings.freeze_step == 0), ramping.eq(settings.shil_start == 0)]
        with m.Elif(step_ends):
            m.d.sync += [
                turn.step.eq(next_step),
                next_step.eq(next_step + 1),
                frozen.eq(frozen | (next_step == settings.freeze_step)),
                ramping.eq(ramping | (next_step == settings.shil_start)),
            ]
            with m.If(ramping & (level != settings.shil_level)):
                m.d.sync += level_age.eq(Mux(level_ends, 1, level_age + 1))
                m.d.sync += level.eq(level + level_ends)

        if longest_period := scheme.fixed_leak_period or scheme.max_leak_period:
            leak_age = Signal(range(longest_period + 1))
            m.d.comb += turn.leak.eq(leak_age >= (scheme.fixed_leak_period or settings.leak_period))
            with m.If(restart | step_ends):
                m.d.sync += leak_age.eq(Mux(restart | turn.leak, 1, leak_age + 1))
        else:
            m.d.comb += turn.leak.eq(0)  # Amaranth makes an input of any port that is not driven

    def _keep_score(self, m: Module, starting: Value, running: Signal) -> None:
        progress, verdict = self.progress, self.verdict
        counters = (progress.step, progress.trial, progress.best_step, progress.best_trial)
        # A start comes too late in its clock to reach so many bits, so they clear in the next.
        m.d.sync += progress.stale.eq(starting)
        with m.If(starting):
            m.d.sync += [progress.solved.eq(0), progress.has_best.eq(0)]
        with m.If(progress.stale):
            m.d.sync += [progress.clocks.eq(1), *(each.eq(0) for each in counters)]
        with m.Elif(progress.busy):
            m.d.sync += progress.clocks.eq(progress.clocks + 1)
        with m.If(progress.busy):
            with m.If(verdict.valid):
                m.d.sync += [progress.step.eq(verdict.step), progress.trial.eq(verdict.trial)]
                with m.If(verdict.cost <= self.settings.target_cost):
                    m.d.sync += [progress.solved.eq(1), progress.busy.eq(0), running.eq(0)]
            with m.If(verdict.improves):
                m.d.sync += [progress.has_best.eq(1), progress.best_cost.eq(verdict.cost)]
                m.d.sync += progress.best_step.eq(verdict.step)
                m.d.sync += progress.best_trial.eq(verdict.trial)
