"""Run tasks on every core."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import TypeVar

from golden_model.options import Option

JOBS = Option(int, "threads", low=1, high=4096)
TIME_LIMIT = Option(float, "seconds", low=0.001, high=10**9)

Task = TypeVar("Task")
Result = TypeVar("Result")


class DeadlineError(Exception):
    """The time is up. Raised within a checkpoint, it ends the model's run."""


def job_count(jobs: int | None) -> int:
    """The number of threads: `jobs`, or else the processor cores that this process may use."""
    if jobs is not None:
        return JOBS.checked("jobs", jobs)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_threads(
    work: Callable[[Task], Result], tasks: Iterable[Task], jobs: int, deadline: float = math.inf
) -> Iterator[tuple[Task, Result]]:
    """Yield each task with its result as it ends. A task is drawn only when a thread is free.

    The threads are daemons, unlike an executor's, because a compiled kernel cannot be
    interrupted and Ctrl-C must not wait for it. Nor does the `deadline`, a time of
    `time.monotonic`, at which this raises DeadlineError. With 0 `jobs`, the caller's own thread
    does the work, and there is no deadline.
    """
    if not jobs:
        yield from ((task, work(task)) for task in tasks)
        return
    ended: SimpleQueue[Future[tuple[Task, Result]]] = SimpleQueue()

    def attempt(task: Task) -> None:
        outcome: Future[tuple[Task, Result]] = Future()
        try:
            outcome.set_result((task, work(task)))
        except BaseException as error:
            outcome.set_exception(error)
        ended.put(outcome)

    def next_ended() -> tuple[Task, Result]:
        seconds = None if deadline == math.inf else max(deadline - time.monotonic(), 0)
        try:
            outcome = ended.get(timeout=seconds)
        except Empty:
            raise DeadlineError from None
        return outcome.result()

    running = 0
    for task in tasks:
        threading.Thread(target=attempt, args=(task,), daemon=True).start()
        running += 1
        if running == jobs:
            yield next_ended()
            running -= 1
    for _ in range(running):
        yield next_ended()
