"""A whole core, exact to the clock: the controller around an engine."""

from dataclasses import fields, replace
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from golden_model.controls import WORD_MAX, Controls
from golden_model.core.engine import CheckedState, EngineModel, Request
from golden_model.core.scheme import Scheme, Stabilisers


class Command(Enum):
    START = auto()
    STOP = auto()
    RESET = auto()


class ControllerState(Enum):
    """What the controller is doing. While DRAINING, it waits for the last states to be checked."""

    IDLE = auto()
    SEEDING = auto()
    STEPPING = auto()
    DRAINING = auto()


def run_settings(scheme: Scheme, controls: Controls, *, endless: bool) -> dict[str, int]:
    """Controls as a core's registers hold them."""
    same = ("seed", "first_trial", "max_steps")
    return (
        {name: getattr(controls, name) for name in same}
        | vars(scheme.stabilisers(controls))
        | {"target_cost": min(controls.target_cost, WORD_MAX)}
        | {"trials": 0 if endless else controls.trials}
        | {"leak_period": min(controls.leak_period, scheme.max_leak_period)}
    )


class ControllerModel:
    """The controller, which runs batches of trials on an engine and keeps their best state.

    Attributes hold what the core shows during the current clock; `tick` is the clock edge.
    `latest` is the last state checked and `best` the first one with the lowest cost.
    `settings` are the registers that set a run, by their names in lower case.
    """

    solved: bool
    clocks: int
    latest: CheckedState | None
    best: CheckedState | None
    _state: ControllerState
    _position: int

    def __init__(self, engine: EngineModel) -> None:
        self.engine = engine
        self.oscillator_waves = np.zeros(len(engine.state.variables), np.bool_)
        self.reference_wave = False
        self.configure(Controls())
        self._reset()

    def configure(self, controls: Controls, *, endless: bool = False) -> None:
        """Set the next run. An endless one ignores `controls.trials`."""
        self.settings = run_settings(self.engine.scheme, controls, endless=endless)

    @property
    def busy(self) -> bool:
        return self._state is not ControllerState.IDLE

    @property
    def waves(self) -> NDArray[np.bool_]:
        """The oscillators' waves, or once solved the solution: in phase for each TRUE variable."""
        if self.solved and self.best:
            return np.asarray(self.best.assignment == self.reference_wave)
        return self.oscillator_waves

    def tick(self, command: Command | None = None) -> None:
        engine, was_busy = self.engine, self.busy
        request, checked_state = self._request(), engine.checked_state
        checking, ready = engine.checking, engine.ready
        phases = engine.state.variables
        engine.tick(request, busy=was_busy, reset=command is Command.RESET)
        if engine.waves:
            self.reference_wave, self.oscillator_waves = engine.waves
        elif self._position == 0:
            self._oscillate(phases)

        self.clocks += was_busy
        if self._state is ControllerState.DRAINING and not checking:
            self._state = ControllerState.IDLE
        if ready:
            self._position = (self._position + 1) % engine.timing.requests_per_step
        if request and self._position == 0:
            self._next_step()
        if command is Command.STOP and self.busy:
            self._state = ControllerState.DRAINING
        if checked_state and was_busy:
            self._accept(checked_state)

        if command is Command.START and not was_busy:
            self._start()
        elif command is Command.RESET:
            self._reset()

    def _start(self) -> None:
        self._clear()
        self._state = ControllerState.SEEDING

    def _reset(self) -> None:
        self._clear()
        self._reference = 0

    def _clear(self) -> None:
        self._state = ControllerState.IDLE
        self._position = self._step = self._trials_done = self.clocks = 0
        self.solved = False
        self.latest = self.best = None

    def _request(self) -> Request | None:
        is_running = self._state in (ControllerState.SEEDING, ControllerState.STEPPING)
        if not (is_running and self.engine.ready):
            return None
        settings, timing = self.settings, self.engine.timing
        index = self._trials_done + self._position
        request = Request(
            seed=settings["seed"],
            trial=(settings["first_trial"] + index) & WORD_MAX,
            step=self._step,
            stabilisers=Stabilisers(*(settings[each.name] for each in fields(Stabilisers))),
            leak_period=max(1, settings["leak_period"]),
        )
        if self._state is ControllerState.STEPPING:
            trials = timing.interleave // timing.requests_per_step
            left = settings["trials"] - index if settings["trials"] else trials
            return replace(request, stepping=True, checked=min(max(left, 0), trials))
        if self._step < timing.seeding_lead:
            return request
        return replace(request, seeding_row=timing.seeding_steps - 1 - self._step)

    def _next_step(self) -> None:
        timing = self.engine.timing
        self._step += 1
        if self._state is ControllerState.SEEDING and self._step == timing.seeding_steps:
            self._state, self._step = ControllerState.STEPPING, 0
        elif self._state is ControllerState.STEPPING and self._step > self.settings["max_steps"]:
            self._trials_done += timing.interleave
            more = not 0 < self.settings["trials"] <= self._trials_done
            self._state = ControllerState.SEEDING if more else ControllerState.DRAINING
            self._step = 0

    def _accept(self, checked_state: CheckedState) -> None:
        self.latest = checked_state
        if self.best is None or checked_state.cost < self.best.cost:
            self.best = checked_state
        if checked_state.cost <= self.settings["target_cost"]:
            self.solved = True
            self._state = ControllerState.IDLE

    def _oscillate(self, phases: NDArray[np.int64]) -> None:
        """Make square waves of phases that are numbers, those of the first trial of each batch."""
        top_bit = 1 << (self.engine.scheme.phase_bits - 1)
        self.oscillator_waves = (self._reference + phases) & top_bit != 0
        self.reference_wave = self._reference & top_bit != 0
        self._reference += 1
