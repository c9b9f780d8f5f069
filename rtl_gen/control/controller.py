"""The controller: trials, restarts, stabilisers and the best cost."""

from enum import IntEnum

from amaranth import Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from rtl_gen.control import interfaces
from rtl_gen.design import Design
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed, named, noted


class ControllerState(IntEnum):
    """What the controller is doing. Bits 0 to 2 are busy, running and seeding, undecoded."""

    IDLE = 0b000
    DRAINING = 0b001
    STEPPING = 0b011
    SEEDING = 0b111


class Controller(Block):
    """The controller runs batches of trials until one reaches the target cost, or none are left.

    A batch is seeded, then stepped up to the step limit, with a request whenever the engine is
    ready. After `stop`, states already on their way to the checker still count. `start` is ignored
    while busy.

    Ports:
        start: begin a run
        stop: begin no further request
        ready: the engine can begin a request
        checking: states are on their way to the cost checker
        first_of_step: the request is the first of its step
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
                "checked_state": In(interfaces.CheckedState(design)),
                "request": Out(interfaces.Request(design)),
                "progress": Out(interfaces.Progress(design)),
                "first_of_step": Out(1),
            }
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        timing, settings, request = self.design.timing, self.settings, self.request
        trials, requests = timing.interleave, timing.requests_per_step
        state = Signal(ControllerState, attrs=noted("its bits are {seeding, running, busy}"))
        busy, running, seeding = (
            named(m, bit, name)
            for bit, name in zip(state, ("busy", "running", "seeding"), strict=True)
        )
        position = Signal(range(max(2, requests)), attrs=noted("which request of the step this is"))
        row = Signal(range(max(2, timing.seeding_steps)), attrs=noted("steps of seeding to come"))
        remaining = Signal(32, attrs=noted("trials left, with those of this batch"))

        # Seeding takes two clocks or more, as do most steps, so these are ready before the end.
        at_limit = delayed(m, request.step == settings.max_steps, self._spare_clock, "at_limit")
        endless = delayed(m, settings.trials == 0, 1, "endless")
        more_trials = delayed(m, endless | (remaining > trials), 1, "more_trials")
        last_trials = remaining[: trials.bit_length()]

        last_of_step = named(m, position == requests - 1, "last_of_step")
        step_ends = named(m, request.stepping & last_of_step, "step_ends")
        batch_ends = named(m, step_ends & at_limit, "batch_ends")
        row_ends = named(m, request.begins & seeding & last_of_step, "row_ends")
        starting = named(m, self.start & ~busy, "starting")
        reached = self.checked_state.valid & (self.checked_state.cost <= settings.target_cost)
        solving = named(m, busy & reached, "solving")
        m.d.comb += [
            self.progress.busy.eq(busy),
            self.first_of_step.eq(position == 0),
            request.begins.eq(running & self.ready),
            request.stepping.eq(request.begins & ~seeding),
            request.checked.eq(request.stepping & (more_trials | (position < last_trials))),
            request.loading.eq(request.begins & seeding & (row < timing.seeding_rows)),
            request.row.eq(row - timing.seeding_lead),
        ]
        for name in interfaces.passed_on(self.design):
            m.d.comb += getattr(request, name).eq(getattr(settings, name))
        if timing.in_step:
            m.d.comb += request.trials.eq(Mux(more_trials, trials, last_trials))

        with m.Switch(state):
            with m.Case(ControllerState.IDLE):
                with m.If(self.start):
                    m.d.sync += state.eq(ControllerState.SEEDING)
            with m.Case(ControllerState.SEEDING):
                with m.If(self.stop):
                    m.d.sync += state.eq(ControllerState.DRAINING)
                with m.Elif(row_ends & (row == 0)):
                    m.d.sync += state.eq(ControllerState.STEPPING)
            with m.Case(ControllerState.STEPPING):
                with m.If(self.stop | batch_ends & ~more_trials):
                    m.d.sync += state.eq(ControllerState.DRAINING)
                with m.Elif(batch_ends):
                    m.d.sync += state.eq(ControllerState.SEEDING)
            with m.Case(ControllerState.DRAINING):
                with m.If(~self.checking):
                    m.d.sync += state.eq(ControllerState.IDLE)
            with m.Default():
                m.d.sync += state.eq(ControllerState.IDLE)
        with m.If(solving):
            m.d.sync += state.eq(ControllerState.IDLE)

        with m.If(self.ready):
            m.d.sync += position.eq(Mux(last_of_step, 0, position + 1))
        stride = Mux(last_of_step & ~batch_ends, 1 - requests, 1 + trials - requests)
        stride = named(m, stride, "stride", note="from this request's trial to the next one's")
        with m.If(request.begins):
            m.d.sync += request.trial.eq(request.trial + stride)
        with m.If(row_ends):
            m.d.sync += row.eq(row - 1)
        with m.If(batch_ends):
            m.d.sync += remaining.eq(remaining - trials)
        with m.If(starting):
            m.d.sync += position.eq(0)
        with m.If(~busy):  # and not only on a start, which comes late in its clock
            m.d.sync += [remaining.eq(settings.trials), request.trial.eq(settings.first_trial)]
        with m.If(starting | batch_ends):
            m.d.sync += row.eq(timing.seeding_steps - 1)

        self._count_steps(m, seeding, step_ends)
        self._keep_score(m, starting, solving)
        return m

    def _count_steps(self, m: Module, restart: Value, step_ends: Value) -> None:
        """The step counter, and the freeze, the SHIL ramp and the leak that go by it."""
        settings, request, scheme = self.settings, self.request, self.design.scheme
        frozen = Signal(attrs=noted("the Lagrange oscillators have stopped"))
        ramping = Signal(attrs=noted("the second-harmonic injection (SHIL) has begun to rise"))
        level_age = Signal(32, attrs=noted("steps at this level of the ramp"))
        next_step = Signal(32)
        level_ends = delayed(m, level_age >= settings.shil_period, self._spare_clock, "level_ends")
        level = Signal.like(request.shil_level, name="level")
        m.d.comb += request.shil_level.eq(level + scheme.shil_floor)
        m.d.comb += request.adapting.eq(request.stepping & ~frozen)
        with m.If(restart):
            m.d.sync += [request.step.eq(0), next_step.eq(1), level.eq(0), level_age.eq(1)]
            m.d.sync += [frozen.eq(settings.freeze_step == 0), ramping.eq(settings.shil_start == 0)]
        with m.Elif(step_ends):
            m.d.sync += [
                request.step.eq(next_step),
                next_step.eq(next_step + 1),
                frozen.eq(frozen | (next_step == settings.freeze_step)),
                ramping.eq(ramping | (next_step == settings.shil_start)),
            ]
            with m.If(ramping & (level != settings.shil_level)):
                m.d.sync += level_age.eq(Mux(level_ends, 1, level_age + 1))
                m.d.sync += level.eq(level + level_ends)

        if longest_period := scheme.fixed_leak_period or scheme.max_leak_period:
            leak_age = Signal(range(longest_period + 1))
            m.d.comb += request.leak.eq(
                leak_age >= (scheme.fixed_leak_period or settings.leak_period)
            )
            with m.If(restart | step_ends):
                m.d.sync += leak_age.eq(Mux(restart | request.leak, 1, leak_age + 1))
        else:
            m.d.comb += request.leak.eq(0)  # Amaranth makes an input of any port that is not driven

    def _keep_score(self, m: Module, starting: Value, solving: Value) -> None:
        progress, checked_state = self.progress, self.checked_state
        counters = (progress.step, progress.trial, progress.best_step, progress.best_trial)
        # A start comes too late in its clock to reach so many bits, so they clear in the next.
        m.d.sync += progress.stale.eq(starting)
        with m.If(starting):
            m.d.sync += [progress.solved.eq(0), progress.has_best.eq(0)]
        with m.If(solving):
            m.d.sync += progress.solved.eq(1)
        with m.If(progress.stale):
            m.d.sync += [progress.clocks.eq(1), *(each.eq(0) for each in counters)]
        with m.Elif(progress.busy):
            m.d.sync += progress.clocks.eq(progress.clocks + 1)
        with m.If(progress.busy):
            with m.If(checked_state.valid):
                m.d.sync += progress.step.eq(checked_state.step)
                m.d.sync += progress.trial.eq(checked_state.trial)
            with m.If(checked_state.improves):
                m.d.sync += [progress.has_best.eq(1), progress.best_cost.eq(checked_state.cost)]
                m.d.sync += progress.best_step.eq(checked_state.step)
                m.d.sync += progress.best_trial.eq(checked_state.trial)
