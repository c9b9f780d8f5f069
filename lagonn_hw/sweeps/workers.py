"""Run the chunks of a sweep on this machine or on a Dask cluster."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from itertools import groupby, islice

from golden_model.errors import InputError, LagonnError
from golden_model.trials import Trials
from lagonn_hw.running.chunks import Chunk, without_assignments
from lagonn_hw.running.models import resolve_model
from lagonn_hw.running.threads import in_threads
from rtl_gen.installation import install_extra

CONNECT_SECONDS = 10

_TASKS_IN_FLIGHT = 2000


@dataclass(frozen=True)
class Task:
    """One chunk of one point. It carries its formula, so a worker needs no file."""

    point: int
    model: str
    chunk: Chunk

    def run(self) -> Trials:
        return without_assignments(self.chunk.run(resolve_model(self.model)))


def on_this_machine(tasks: Iterable[Task], jobs: int) -> Iterator[tuple[Task, Trials]]:
    """Yield each task with its trials as it ends."""
    for thread_safe, group in groupby(tasks, lambda task: resolve_model(task.model).thread_safe):
        yield from in_threads(Task.run, group, jobs * thread_safe)


def on_cluster(tasks: Iterable[Task], scheduler: str) -> Iterator[tuple[Task, Trials]]:
    """Yield each task with its trials as it ends. Dask reruns the tasks of a worker that dies."""
    try:
        from distributed import Client, KilledWorker, as_completed
        from distributed.client import FutureCancelledError
        from distributed.comm import get_address_host_port
    except ImportError as error:
        raise InputError(f"a scheduler needs Dask: {install_extra('dask')}") from error
    try:
        get_address_host_port(scheduler)  # a Client that is given a bad address hangs at exit
    except ValueError as error:
        raise InputError(
            f"the scheduler must be like tcp://HOST:8786, not {scheduler!r}"
        ) from error
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise LagonnError(f"no Dask scheduler answers at {scheduler}") from error

    waiting, package_version = iter(tasks), version("lagonn-hw")
    running: dict[object, Task] = {}
    with client:
        ended = as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for task in islice(waiting, count):
                sealed = pickle.dumps(_RunWhenUnpickled(task, package_version))
                future = client.submit(pickle.loads, sealed, pure=False)
                running[future] = task
                ended.add(future)

        try:
            submit(_TASKS_IN_FLIGHT)
            for future in ended:
                yield running.pop(future), future.result()
                submit(1)
        except ImportError as error:
            raise LagonnError(
                f"a worker at {scheduler} needs lagonn-hw {package_version}: {error}"
            ) from error
        except (KilledWorker, FutureCancelledError, OSError) as error:
            raise LagonnError(
                f"the cluster at {scheduler} failed; the same command resumes the sweep: {error}"
            ) from error


@dataclass(frozen=True)
class _RunWhenUnpickled:
    """A task that runs as it is unpickled. Sent as bytes, it needs no code on the scheduler."""

    task: Task
    package_version: str

    def __reduce__(self) -> tuple[Callable[[Task, str], Trials], tuple[Task, str]]:
        return _run_on_worker, (self.task, self.package_version)


def _run_on_worker(task: Task, package_version: str) -> Trials:
    if version("lagonn-hw") != package_version:
        raise LagonnError(
            f"a worker has lagonn-hw {version('lagonn-hw')}, and this machine {package_version}"
        )
    return task.run()
