"""Check a board, from its serial line up to its trials."""

import os
import platform
import statistics
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from importlib.metadata import version
from time import perf_counter, sleep

import numpy as np

from golden_model.controls import WORD_MAX, Controls
from golden_model.errors import LagonnError
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.models import load_model
from golden_model.parameters import Parameters
from lagonn_hw.files.build_report import CLOCK_MHZ
from lagonn_hw.files.output import printable
from lagonn_hw.files.sources import Source, load_formula
from lagonn_hw.siblings import own_packages
from rtl_gen.control import registers
from rtl_gen.control.registers import Register

with own_packages():
    from boards.host.driver import CoreDriver, DeviceError
    from boards.host.link import LONGEST_BATCH, SerialBus, open_bus
    from boards.protocol import DEFAULT_BAUD

_PATTERNS = (0, WORD_MAX, 0x5555_5555, 0xAAAA_AAAA, 0x0123_4567, 0xFEDC_BA98)
_CLOCK_SECONDS = 0.5
_CLOCK_TOLERANCE = 0.01
_CLOCK_TRIES = 16
_TRIALS = 4
_FULL_STEPS, _SMALL_STEPS = 20, 500


@dataclass(frozen=True)
class Check:
    """One check of a board. `passed` is None if it could not be made."""

    name: str
    passed: bool | None
    detail: str


@dataclass(frozen=True)
class SelfTest:
    """What `selftest` found out about a board.

    Attributes:
        port: The serial port.
        checks: Each check, with its name, whether it passed, and what it found.
    """

    port: str
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(check.passed is not False for check in self.checks)

    @property
    def text(self) -> str:
        """The report that `lagonn selftest` prints, which tells of the host as well."""
        words = {True: "ok", False: "FAIL", None: "skipped"}
        lines = [
            f"lagonn {version('lagonn-hw')} selftest of {printable(self.port)}",
            f"Python {platform.python_version()}, pyserial {version('pyserial')},"
            f" {platform.platform()}",
            *(f"{each.name:<10}{words[each.passed]:<9}{each.detail}" for each in self.checks),
            "No check failed." if self.passed else "The self-test FAILED.",
        ]
        return "\n".join(lines) + "\n"


def selftest(
    port: str | os.PathLike[str],
    source: Source | None = None,
    *,
    baud: int = DEFAULT_BAUD,
    max_baud: int | None = None,
    parameters: Parameters | None = None,
    clock_mhz: float | None = None,
) -> SelfTest:
    """Check a board's link, identity and clock rate, and its trials against the golden model.

    Args:
        port: The serial port, such as /dev/ttyUSB0.
        source: The formula for the trials, which a hardwired core needs.
        baud: The rate at which the line starts, in bits a second.
        max_baud: A fast rate above this is left untried.
        parameters: The core's. They default to what its registers tell of.
        clock_mhz: The clock rate to expect, in MHz.

    Returns:
        The checks. A fault of the board is reported there, and not raised.

    Raises:
        InputError: The formula or an argument is wrong, or the port cannot be opened.

    Example:
        >>> clauses = [[1, 2], [-1]]
        >>> with lagonn.virtual_board(clauses) as port:
        ...     lagonn.selftest(port, clauses).passed
        True
    """
    formula = None if source is None else load_formula(source)
    if clock_mhz is not None:
        clock_mhz = CLOCK_MHZ.checked("clock_mhz", clock_mhz)
    with ExitStack() as stack:
        try:
            bus = stack.enter_context(open_bus(port, baud, max_baud=max_baud))
        except DeviceError as error:
            return SelfTest(os.fspath(port), (Check("link", False, str(error)),))
        tester = _Tester(bus, os.fspath(port), formula, parameters, clock_mhz)
        return SelfTest(os.fspath(port), tuple(tester.checks()))


class _SkippedError(Exception):
    pass


@dataclass
class _Tester:
    """Makes the checks of a board. Each returns what it found, or raises what is wrong."""

    _bus: SerialBus
    _name: str
    _formula: Formula | None
    _given: Parameters | None
    _clock_mhz: float | None

    def checks(self) -> list[Check]:
        """Make every check. The link is judged last, on all the traffic."""
        checks = [_check("identity", self._identity)]
        if not checks[0].passed:
            return [_check("link", self._link), *checks]
        checks += [_check("registers", self._registers), _check("clock", self._clock)]
        checks.append(_check("trials", self._trials))
        return [_check("link", self._link), *checks]

    def _link(self) -> str:
        bus, seconds = self._bus, []
        for _ in range(9):
            began = perf_counter()
            bus.read([Register.IDENTITY.address])
            seconds.append(perf_counter() - began)
        found = (
            f"{bus.baud} baud, {'with' if bus.bursts else 'without'} bursts,"
            f" low latency {'on' if bus.low_latency else 'not available'},"
            f" {1e3 * statistics.median(seconds):.1f} ms a round trip"
        )
        offer = f"the {bus.fast_baud} baud on offer"
        if bus.batch < LONGEST_BATCH:
            found += f"; long transfers were lost, so {bus.batch} frames go at a time"
        if bus.capped:
            found += f"; --max-baud rules out {offer}"
        elif bus.refused:
            found += f"; this computer's serial driver refuses {offer}"
        elif bus.baud < bus.fast_baud:
            raise DeviceError(
                f"{found}; the line fails at {offer}. If this computer's serial driver is the"
                f" limit, give --max-baud {bus.baud}"
            )
        if bus.retries:
            raise DeviceError(f"{found}; damaged exchanges: {bus.retries}")
        return found

    def _identity(self) -> str:
        self._driver = CoreDriver(self._bus, self._name)
        return ", ".join(f"{name} {value}" for name, value in self._driver.parameters.items())

    def _registers(self) -> str:
        for pattern in _PATTERNS:
            self._bus.write([(Register.SEED.address, pattern)])
            if (read := self._bus.read([Register.SEED.address])[0]) != pattern:
                raise DeviceError(f"SEED reads {read:#010x} after a write of {pattern:#010x}")
        return f"{len(_PATTERNS)} patterns read back"

    def _clock(self) -> str:
        if self._driver.programmable:
            contradiction = Formula.from_clauses([[1], [-1]][: self._driver.parameters["clauses"]])
            self._driver.load(Network.from_formula(contradiction))
        bounds = next(filter(None, map(self._timed_trial, range(_CLOCK_TRIES))), None)
        if bounds is None:
            raise _SkippedError("every trial ended too soon to be timed")
        low, high = bounds
        found = f"{(low + high) / 2:.2f} ± {(high - low) / 2:.2f} MHz"
        if high == 0:
            raise DeviceError("the counter stands still")
        if self._clock_mhz is None:
            return f"{found}; give --report to compare it with the build's"
        if not low * (1 - _CLOCK_TOLERANCE) <= self._clock_mhz <= high * (1 + _CLOCK_TOLERANCE):
            raise DeviceError(f"{found}, and the build's is {self._clock_mhz:g} MHz")
        return f"{found}, as built"

    def _timed_trial(self, trial: int) -> tuple[float, float] | None:
        """Bounds on the clock in MHz, unless the trial ends. Frozen, it is apt to stay stuck."""
        settings = {"FIRST_TRIAL": trial, "TRIALS": 1, "MAX_STEPS": WORD_MAX}
        settings |= {"TARGET_COST": 0, "FREEZE_STEP": 0}
        self._bus.write([(Register[name].address, word) for name, word in settings.items()])
        self._bus.write([(Register.COMMAND.address, registers.START)])
        try:
            began, first, begun = self._timed_count()
            while self._is_busy() and perf_counter() < begun + _CLOCK_SECONDS:
                sleep(0.01)
            ending, last, ended = self._timed_count()
            megaclocks = (last - first) / 1e6
            if self._is_busy():
                return megaclocks / (ended - began), megaclocks / (ending - begun)
            return None
        finally:
            self._driver.stop()

    def _timed_count(self) -> tuple[float, int, float]:
        """The core's count between two of the host's times: the closest of a few."""
        readings = [(perf_counter(), self._driver.clocks(), perf_counter()) for _ in range(5)]
        return min(readings, key=lambda reading: reading[2] - reading[0])

    def _is_busy(self) -> bool:
        return bool(self._bus.read([Register.STATUS.address])[0] & registers.BUSY)

    def _trials(self) -> str:
        parameters = self._given or Parameters(**self._driver.parameters)
        found = [
            self._compare(Network.from_formula(formula), parameters, steps)
            for formula, steps in self._formulas()
        ]
        return f"as the model's on {' and on '.join(found)}"

    def _formulas(self) -> list[tuple[Formula, int]]:
        """A formula that fills the core and one that it soon solves, with their step limits."""
        if self._formula:
            return [(self._formula, _SMALL_STEPS)]
        variables, clauses = (self._driver.parameters[key] for key in ("variables", "clauses"))
        if not self._driver.programmable or variables < 3:
            raise _SkippedError("name the core's CNF file to run them")
        small = min(variables, 12)
        return [
            (random_formula(variables, clauses, seed=0), _FULL_STEPS),
            (random_formula(small, min(clauses, 4 * small), seed=0), _SMALL_STEPS),
        ]

    def _compare(self, network: Network, parameters: Parameters, steps: int) -> str:
        """Compare the core with the model on some single trials, and then on a whole batch."""
        size = f"{network.num_variables}/{network.num_clauses}"
        alone = Controls(seed=1, trials=_TRIALS, max_steps=steps)
        batch = replace(alone, trials=max(_TRIALS, self._driver.batch_trials))
        trials = self._driver.run_trials(network, parameters, alone)
        model = load_model("digital")(network, parameters, batch)
        for k in range(_TRIALS):
            got, wanted = ((int(each.steps[k]), int(each.best_cost[k])) for each in (trials, model))
            same = np.array_equal(trials.best_assignment[k], model.best_assignment[k])
            if got != wanted or not same:
                raise DeviceError(
                    f"trial {k} of {size} ends at step {got[0]} with cost {got[1]}, and the model's"
                    f" at step {wanted[0]} with cost {wanted[1]}"
                    + ("" if same else "; the assignments differ")
                )
        run = self._driver.run(network, parameters, batch)
        k = run.best_trial
        if (
            k >= batch.trials
            or run.best_cost != model.best_cost.min()
            or not np.array_equal(run.best_assignment, model.best_assignment[k])
        ):
            raise DeviceError(
                f"the best of {batch.trials} trials of {size} in one run, trial {k} with cost"
                f" {run.best_cost}, is not the model's"
            )
        return f"{size} ({model.solved.sum()} of {batch.trials} solved)"


def _check(name: str, check: Callable[[], str]) -> Check:
    try:
        return Check(name, True, check())
    except _SkippedError as reason:
        return Check(name, None, str(reason))
    except LagonnError as error:
        return Check(name, False, str(error))
