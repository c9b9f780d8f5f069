"""The search for one formula's best assignment, which can be asked for its answer at any time."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from golden_model.errors import LagonnError
from golden_model.formulas.formula import Costs, Formula
from golden_model.formulas.network import Network
from golden_model.kernels.checkpoints import watched_by
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.models import NamedModel, resolve_model
from lagonn_hw.running.plan import SearchPlan
from lagonn_hw.running.progress import trial_bar
from lagonn_hw.running.solution import Solution, Status
from lagonn_hw.running.threads import DeadlineError, in_threads, job_count

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Found:
    """An assignment from a trial of `run`, with its cost in the formula that was run."""

    run: Chunk
    assignment: NDArray[np.bool_]
    cost: int
    trial: int
    steps: int

    @property
    def succeeded(self) -> bool:
        return self.cost <= self.run.goal

    @property
    def rank(self) -> tuple[int, int]:
        """The key to sort results by. All successes are equal, so the lowest-numbered wins."""
        return -1 if self.succeeded else self.cost, self.trial


class Search:
    """Runs the stages of a plan in order, until a trial meets its target cost.

    `say` is told what the plan does, and `improved` each lower cost of a formula with weights.
    `seconds_left` of the time limit are kept up to date.
    """

    def __init__(
        self,
        plan: SearchPlan,
        time_limit: float | None = None,
        say: Callable[[str], None] = lambda _: None,
        improved: Callable[[int], None] = lambda _: None,
    ) -> None:
        self.plan, self.formula = plan, plan.formula
        self.seconds_left = math.inf if time_limit is None else time_limit
        self.timed_out = False
        self._say, self._improved = say, improved
        self._deadline = self._first_success = math.inf
        self._lowest = self.formula.top
        self._stopped = False
        self._lock = threading.Lock()
        self._best: dict[Network, Found] = {}  # the costs of two forms cannot be compared
        self._running: dict[int, Found] = {}  # the best so far of each chunk, by its first trial

    def run(self, *, jobs: int | None = None, progress: bool | None = False) -> None:
        """Search. `solution` is good after this has returned, and after it has been interrupted."""
        model, jobs = resolve_model(self.plan.model), job_count(jobs)
        self._deadline = time.monotonic() + self.seconds_left
        stages = self.plan.stages(self._said)
        try:
            with trial_bar(None, progress) as bar:
                while (stage := _aside(partial(next, stages, None), self._deadline)) is not None:
                    if self._has_reached_the_floor():
                        break
                    self._run_stage(model, stage, jobs, bar)
                    if self.timed_out or self._first_success < math.inf:
                        break
        except DeadlineError:
            self.timed_out = True
        finally:
            with self._lock:
                self._stopped = True
            self.seconds_left = max(self._deadline - time.monotonic(), 0)

    def solution(self) -> Solution:
        """The lowest-numbered trial that met the target, or else the first with the lowest cost."""
        formula, plan, has_weights = self.formula, self.plan, self.formula.weights is not None
        is_refuted = plan.settled and plan.settled.is_unsatisfiable
        if formula.has_empty_clause or (is_refuted and has_weights):
            return Solution("UNSATISFIABLE")
        if plan.settled and not is_refuted:
            return self._checked(plan.settled.restore([]), plan.floor)
        with self._lock:
            found = sorted((*self._best.values(), *self._running.values()), key=lambda f: f.trial)
        if not found:
            return self._checked(_majority(formula))
        rows = np.array([plan.forms[each.run.network].restore(each.assignment) for each in found])
        goal = min(max(plan.settings.controls.target_cost, plan.floor), formula.top - 1)
        row = int(np.maximum(formula.costs(rows), goal).argmin())
        best = found[row]
        return replace(
            self._checked(rows[row], best.cost if best.succeeded else None),
            trial=best.trial,
            steps=best.steps,
            parameters=best.run.parameters,
            controls=replace(best.run.controls, first_trial=best.trial, trials=1),
        )

    def _checked(self, assignment: NDArray[np.bool_], claimed: int | None = None) -> Solution:
        """The solution for an assignment, with its cost and status from the user's own clauses."""
        formula, cost = self.formula, self.formula.cost(assignment)
        if claimed is not None and cost > claimed:
            raise LagonnError(f"{formula.name}: an answer of cost {claimed} costs {cost}")
        status: Status = "UNKNOWN" if cost else "SATISFIABLE"
        if formula.weights is not None:
            if cost == formula.top:
                return Solution("UNKNOWN")
            is_optimal = cost == self.plan.floor and not formula.omits_terms
            status = "OPTIMUM FOUND" if is_optimal else "SATISFIABLE"
        return Solution(status, tuple(assignment.tolist()), cost)

    def _has_reached_the_floor(self) -> bool:
        """Simplifying may show that what was found before cannot be bettered."""
        return bool(self.plan.floor and self._best) and self.solution().cost == self.plan.floor

    def _said(self, text: str) -> None:
        with self._lock:
            if not self._stopped:
                self._say(text)

    def _run_stage(self, model: NamedModel, runs: Iterable[Chunk], jobs: int, bar: tqdm) -> None:
        work, chunks = partial(self._run_chunk, model), self._chunks(runs, model)
        first = list(islice(chunks, 1))
        if first and isinstance(self.plan.model, str) and self._deadline < math.inf:
            self._compile(model, first[0])
        chunks = chain(first, chunks)
        for chunk, _ in in_threads(work, chunks, jobs * model.thread_safe, self._deadline):
            bar.update(chunk.controls.trials)

    def _compile(self, model: NamedModel, chunk: Chunk) -> None:
        """Compile the model off the clock, or a short time limit would never let it be saved."""
        began = time.monotonic()
        one_step = replace(chunk, controls=replace(chunk.controls, trials=1, max_steps=1))
        if model.thread_safe:
            _aside(partial(one_step.run, model))
        self._deadline += time.monotonic() - began

    def _chunks(self, runs: Iterable[Chunk], model: NamedModel) -> Iterator[Chunk]:
        for chunk in chain.from_iterable(run.split(model.lanes) for run in runs):
            if self._is_needless(chunk):
                return
            yield chunk

    def _is_needless(self, chunk: Chunk) -> bool:
        """Is it too late, or has a trial before this chunk succeeded?"""
        if self._stopped or self._first_success < chunk.controls.first_trial:
            return True
        if time.monotonic() >= self._deadline:
            self.timed_out = True
        return self.timed_out

    def _run_chunk(self, model: NamedModel, chunk: Chunk) -> None:
        first_trial, formula = chunk.controls.first_trial, chunk.network.formula
        lowest = math.inf

        def best_of(steps: NDArray[np.int64], costs: Costs, rows: NDArray[np.bool_]) -> Found:
            row = int(np.maximum(costs, chunk.goal).argmin())
            assignment = rows[row, : formula.num_variables].copy()
            cost = formula.cost(assignment)
            return Found(chunk, assignment, cost, first_trial + row, int(steps[row]))

        def watch(steps: NDArray[np.int64], costs: Costs, rows: NDArray[np.bool_]) -> None:
            nonlocal lowest
            if costs.min() < min(lowest, np.iinfo(costs.dtype).max):  # else no trial has begun
                lowest, found = int(costs.min()), best_of(steps, costs, rows)
                with self._lock:
                    self._running[first_trial] = found
                    self._note_cost(found)
            if self._is_needless(chunk):
                raise DeadlineError  # ends this chunk alone

        with suppress(DeadlineError), watched_by(watch):
            trials = chunk.run(model)
            self._keep(best_of(trials.steps, trials.best_cost, trials.best_assignment))

    def _keep(self, found: Found) -> None:
        with self._lock:
            best = self._best.get(found.run.network)
            if not best or found.rank < best.rank:
                self._best[found.run.network] = found
            if found.succeeded:
                self._first_success = min(self._first_success, found.trial)
            self._running.pop(found.run.controls.first_trial, None)
            self._note_cost(found)

    def _note_cost(self, found: Found) -> None:
        is_lower = found.cost < min(self._lowest, found.run.network.formula.top)
        if is_lower and self.formula.weights is not None and not self._stopped:
            self._lowest = found.cost
            self._improved(found.cost)


def _aside(work: Callable[[], Result], deadline: float = math.inf) -> Result:
    """Do `work` on another thread, so that a signal or the deadline need not wait for it."""
    ((_, result),) = in_threads(lambda _: work(), [None], 1, deadline)
    return result


def _majority(formula: Formula) -> NDArray[np.bool_]:
    size = formula.total_variables
    counts = np.bincount(formula.literals + size, minlength=2 * size + 1)
    return (counts[size + 1 :] >= counts[:size][::-1])[: formula.num_variables]
