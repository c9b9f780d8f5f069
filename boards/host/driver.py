"""Drives a core through its registers, be it compiled Verilog or a device."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from golden_model.controls import Controls
from golden_model.core.scheme import Scheme
from golden_model.core.weights import core_controls, core_cost
from golden_model.errors import InputError, LagonnError
from golden_model.formulas.network import Network
from golden_model.kernels.checkpoints import checkpoint
from golden_model.machines import scheme_of, slowest_timing
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from rtl_gen.control import registers
from rtl_gen.control.identity import DESCRIBING, described_parameters, scheme_crc
from rtl_gen.control.registers import Register, Writes
from rtl_gen.design import check_fits
from rtl_gen.machines import formula_layout

_WATCH_SECONDS = 0.1
# STATUS goes first: if it says idle, all that is read after it is final.
_RESULTS = ("STATUS", "CLOCKS_HIGH", "CLOCKS_LOW", "STEP", "BEST_COST", "BEST_TRIAL", "BEST_STEP")


class DeviceError(LagonnError):
    """A core does not answer, or answers what no working core could."""


class Bus(Protocol):
    def write(self, writes: Writes) -> None: ...

    def read(self, addresses: Sequence[int]) -> list[int]: ...

    def wait(self) -> None:
        """Let a busy core get on for a moment."""


@dataclass(frozen=True, eq=False)
class Run:
    """How a run ended. `clocks` is from start to end, as the core counted them.

    `best_cost` is the core's own, so with weights it is in the core's units.
    """

    solved: bool
    clocks: int
    last_step: int
    best_cost: int
    best_trial: int
    best_step: int
    best_assignment: NDArray[np.bool_]


Watcher = Callable[[Run | None], None]
"""Is given a run as it stands, or None if that has no best assignment to show. It may raise."""


class CoreDriver:
    """Loads and runs a core over a bus. `parameters` are those that its registers tell of."""

    def __init__(self, bus: Bus, name: str) -> None:
        self._bus, self._name = bus, name
        self._network: Network | None = None
        self._checked: Parameters | None = None
        identity, version, *words = self._read(
            "IDENTITY", "VERSION", *(register.name for register in DESCRIBING)
        )
        if identity != registers.IDENTITY:
            raise DeviceError(f"{name} is not a LagONN core: its identity reads {identity:#010x}")
        if version != registers.MAP_VERSION:
            raise DeviceError(f"{name} has register map {version}; a newer lagonn can drive it")
        try:
            self.parameters = described_parameters(dict(zip(DESCRIBING, words, strict=True)))
            self._built = Parameters(**self.parameters)
        except (IndexError, InputError) as error:
            raise DeviceError(f"{name} is a kind of core that only a newer lagonn knows") from error
        self._capacity = (self.parameters["variables"], self.parameters["clauses"])
        self._timing = slowest_timing(self._built, *self._capacity)
        self._layout, self._wired = formula_layout(self._built), scheme_of(self._built).wired
        self.stop()
        self.has_pause = self._built.machine.has_rule and self._keeps_a_pause()

    def stop(self) -> None:
        """End any run, and wait for the states under way to be checked."""
        self._bus.write([(Register.COMMAND.address, registers.STOP)])
        self._wait_until_idle(self.clocks() + 2 * self._timing.clocks_to_reach(0))

    def clocks(self) -> int:
        """How long the present or the last run has taken."""
        return self._activity()[1]

    @property
    def programmable(self) -> bool:
        return self.parameters["arch"] != "hardwired"

    @property
    def batch_trials(self) -> int:
        """How many trials the core runs for the price of one."""
        return self._timing.interleave

    def load(self, network: Network) -> None:
        """Load a formula, or check that it is the one compiled in."""
        if network is self._network:
            return
        if self.programmable:
            check_fits(network, self._built, *self._capacity)
            self._network = None
            self._bus.write(self._layout.writes(network))
        elif self._read("FORMULA_CRC") != [self._layout.crc(network)]:
            raise InputError(f"{self._name} is not hardwired for {network.formula.name}")
        self._network = network

    def run(
        self,
        network: Network,
        parameters: Parameters,
        controls: Controls,
        watch: Watcher = lambda _: None,
    ) -> Run:
        """One run, with the core's own restarts: it ends with the first trial to succeed.

        `watch` is called about ten times a second. If it raises, the core is stopped.
        """
        self.start(network, parameters, controls)
        busy, run = self._progress(network)
        if busy:
            batches = -(-controls.trials // self.batch_trials)
            most_clocks = batches * self._timing.clocks_to_reach(controls.max_steps + 2)
            try:
                self._wait_until_idle(most_clocks, lambda: watch(self.so_far(network)))
            except DeviceError:
                raise
            except BaseException:
                self.stop()
                raise
            _, run = self._progress(network)
        cost = self._core_cost(network, run)
        target = core_controls(network, self._built.weight_bits, controls).target_cost
        if cost != run.best_cost or run.solved != (cost <= target):
            raise DeviceError(
                f"{self._name} reports a cost of {run.best_cost} for an assignment whose cost is"
                f" {cost}; was it reset, or overclocked?"
            )
        return run

    def start(self, network: Network, parameters: Parameters, controls: Controls) -> None:
        """Start a run, and leave the core to it."""
        scheme = self._checked_scheme(parameters)
        self.load(network)
        controls = core_controls(network, self._built.weight_bits, controls)
        self._bus.write(registers.control_writes(scheme, controls))
        if scheme.stabilisers(controls).pause and not self.has_pause:
            raise InputError(f"{self._name} is of release 0.2.0, which has no pause; rebuild it")
        # On its own, since a busy core would ignore settings that had to be sent again.
        self._bus.write([(Register.COMMAND.address, registers.START)])

    def so_far(self, network: Network) -> Run | None:
        """The run as it stands, or None if its best assignment is absent or changed while read."""
        _, run = self._progress(network)
        return run if run.best_cost == self._core_cost(network, run) else None

    def run_trials(self, network: Network, parameters: Parameters, controls: Controls) -> Trials:
        """Run every trial to its own end, as the software models do."""
        numbers = range(controls.first_trial, controls.first_trial + controls.trials)
        runs = [
            self.run(
                network, parameters, replace(controls, first_trial=number, trials=1), _checkpoint
            )
            for number in numbers
        ]
        return trials_of(runs, parameters)

    def _keeps_a_pause(self) -> bool:
        """Whether the core has a PAUSE register. Trying is harmless, as each run sets it anew."""
        self._bus.write([(Register.PAUSE.address, 1)])
        return self._read("PAUSE") != [0]

    def _checked_scheme(self, parameters: Parameters) -> Scheme:
        for name, built in self.parameters.items():
            if (given := getattr(parameters, name)) not in (built, None):
                raise InputError(f"{self._name} was built with {name} = {built}, not {given}")
        scheme = scheme_of(replace(parameters, weight_bits=self._built.weight_bits))
        if parameters != self._checked and self._read("SCHEME_CRC") != [scheme_crc(scheme)]:
            raise InputError(
                f"{self._name} was built with other parameters than these;"
                " give those of its build, with --report or --config"
            )
        self._checked = parameters
        return scheme

    def _core_cost(self, network: Network, run: Run) -> int:
        return core_cost(self._built, self._wired(network), run.best_assignment)

    def _progress(self, network: Network) -> tuple[bool, Run]:
        """Whether the core is busy, and its results, in one exchange."""
        addresses = [Register[name].address for name in _RESULTS]
        variables = self._wired(network).num_variables
        addresses += [registers.ASSIGNMENT_BASE + k for k in range(-(-variables // 32))]
        status, high, low, step, cost, best_trial, best_step, *best = self._bus.read(addresses)
        bits = np.unpackbits(np.array(best, "<u4").view(np.uint8), bitorder="little")
        assignment = bits[:variables].astype(bool)
        solved = bool(status & registers.SOLVED)
        run = Run(solved, high << 32 | low, step, cost, best_trial, best_step, assignment)
        return bool(status & registers.BUSY), run

    def _wait_until_idle(self, most_clocks: int, watch: Callable[[], None] = lambda: None) -> None:
        """The core's own clock counter bounds the wait, so no clock rate need be known."""
        before, watched = None, time.monotonic()
        while True:
            busy, clocks = self._activity()
            if not busy:
                return
            if clocks == before or clocks > most_clocks:
                raise DeviceError(f"{self._name} is still busy after {clocks} clocks")
            before = clocks
            if time.monotonic() - watched >= _WATCH_SECONDS:
                watch()
                watched = time.monotonic()
            self._bus.wait()

    def _activity(self) -> tuple[bool, int]:
        # The high word first: if the low one wraps in between, the count is only too low.
        high, low, status = self._read("CLOCKS_HIGH", "CLOCKS_LOW", "STATUS")
        return bool(status & registers.BUSY), high << 32 | low

    def _read(self, *names: str) -> list[int]:
        return self._bus.read([Register[name].address for name in names])


def trials_of(runs: Sequence[Run], parameters: Parameters) -> Trials:
    """The runs as Trials, with a row for each."""
    steps = np.array([run.last_step for run in runs], np.int64)
    return Trials(
        steps=steps,
        solved=np.array([run.solved for run in runs]),
        best_cost=np.array([run.best_cost for run in runs], np.int32),
        best_assignment=np.array([run.best_assignment for run in runs]),
        cycles=scheme_of(parameters).cycles(steps),
    )


def _checkpoint(run: Run | None) -> None:
    cost = run.best_cost if run else np.iinfo(np.int32).max
    assignment = run.best_assignment if run else np.zeros(0, bool)
    steps = np.array([run.last_step if run else 0], np.int64)
    checkpoint(steps, np.array([cost], np.int32), assignment[np.newaxis])
