"""A device that runs all its trials side by side, timed by its own counter and by the host."""

import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from lagonn_hw.files.output import printable
from lagonn_hw.hardware.device import Device
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.models import NamedModel
from lagonn_hw.running.search import Found, Search
from lagonn_hw.running.threads import DeadlineError
from lagonn_hw.siblings import own_packages

with own_packages():
    from boards.host.driver import CoreDriver, Run, Watcher, trials_of


@dataclass
class Spent:
    """What one formula took. `clocks` are the core's count, and the seconds the host's."""

    file: str
    runs: int = 0
    solved: int = 0
    clocks: int = 0
    load_seconds: float = 0.0
    run_seconds: float = 0.0


class TimedCore:
    """Runs a core, and keeps account by formula. `clock_mhz` turns its clocks into time."""

    def __init__(self, driver: CoreDriver, clock_mhz: float | None = None) -> None:
        self._driver, self._clock_mhz = driver, clock_mhz
        self._spent: dict[Formula, Spent] = {}

    @property
    def model(self) -> NamedModel:
        """The core as a model whose trial k is batch k, which ends with its first success."""
        return replace(Device(self._driver).model, run=self._run_batches, whole_batches=True)

    def search(self, *arguments: Any) -> Search:
        """A search on this core, from the arguments of `Search`."""
        return _CoreSearch(self, *arguments)

    def run(
        self, network: Network, parameters: Parameters, controls: Controls, watch: Watcher
    ) -> Run:
        """Run as the driver does. If the time limit or the user ends it, `watch` sees its end."""
        spent = self._spent_on(network.formula)
        began = time.perf_counter()
        self._driver.load(network)
        loaded = time.perf_counter()
        spent.load_seconds += loaded - began
        spent.runs += 1
        try:
            run = self._driver.run(network, parameters, controls, watch)
        except (DeadlineError, KeyboardInterrupt):
            spent.clocks += self._driver.clocks()
            with suppress(DeadlineError):
                watch(self._driver.so_far(network))
            raise
        finally:
            spent.run_seconds += time.perf_counter() - loaded
        spent.clocks += run.clocks
        spent.solved += run.solved
        return run

    def comment(self) -> str:
        """A line for the output of `solve`, on the last formula. That closes its account."""
        if not self._spent:
            return ""
        _, spent = self._spent.popitem()
        return (
            f"c the core counted {self._clocks(spent.clocks)}; the host took"
            f" {1e3 * spent.load_seconds:,.1f} ms to load and {1e3 * spent.run_seconds:,.1f} ms"
            " to run\n"
        )

    def table(self) -> str:
        """A section for the output of `tts`."""
        lines = ["", "Measured on the device, per solution"]
        for spent in self._spent.values():
            figures = "none found"
            if spent.solved:
                figures = self._clocks(spent.clocks / spent.solved)
                figures += f", {1e3 * spent.run_seconds / spent.solved:,.1f} ms of wall time"
            name = printable(Path(spent.file).name)
            lines.append(f"{name}: {figures}; {1e3 * spent.load_seconds:,.1f} ms to load")
        if (trials := self._driver.batch_trials) > 1:
            lines.append(f"Each trial of the device is a run of {trials} trials side by side.")
        return "\n".join(lines) + "\n"

    def record(self) -> dict[str, Any]:
        files = [asdict(spent) for spent in self._spent.values()]
        return {"batch_trials": self._driver.batch_trials, "files": files}

    def _run_batches(self, network: Network, parameters: Parameters, controls: Controls) -> Trials:
        size, first = self._driver.batch_trials, controls.first_trial
        batches = (
            replace(controls, first_trial=number * size, trials=size)
            for number in range(first, first + controls.trials)
        )
        runs = [self.run(network, parameters, batch, lambda _: None) for batch in batches]
        return trials_of(runs, parameters)

    def _spent_on(self, formula: Formula) -> Spent:
        return self._spent.setdefault(formula, Spent(formula.name))

    def _clocks(self, clocks: float) -> str:
        if self._clock_mhz is None:
            return f"{clocks:,.0f} clocks"
        return (
            f"{clocks:,.0f} clocks ({clocks / self._clock_mhz:,.1f} µs at {self._clock_mhz:g} MHz)"
        )


class _CoreSearch(Search):
    """A search on a core, which takes each run whole, so the first success in time wins."""

    def __init__(self, core: TimedCore, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._core = core

    def _run_stage(self, model: NamedModel, runs: Iterable[Chunk], jobs: int, bar: tqdm) -> None:
        for chunk in runs:
            if self._is_needless(chunk):
                return
            watch = partial(self._watch, chunk)
            run = self._core.run(chunk.network, chunk.parameters, chunk.controls, watch)
            self._keep_run(chunk, run, run.last_step)

    def _watch(self, chunk: Chunk, run: Run | None) -> None:
        if run:
            self._keep_run(chunk, run, run.best_step)
        if time.monotonic() >= self._deadline:
            raise DeadlineError

    def _keep_run(self, chunk: Chunk, run: Run, steps: int) -> None:
        formula = chunk.network.formula
        assignment = run.best_assignment[: formula.num_variables]
        self._keep(Found(chunk, assignment, formula.cost(assignment), run.best_trial, steps))
