"""A core on a serial port, or in the processor's address space."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from lagonn_hw.running.models import NamedModel
from lagonn_hw.siblings import own_packages

with own_packages():
    from boards.host.driver import CoreDriver
    from boards.host.link import open_bus
    from boards.host.mapped import open_mapped_bus
    from boards.protocol import DEFAULT_BAUD


@dataclass(frozen=True)
class Device:
    """A core on a board, as `open_device` and `open_mapped_device` give it.

    Attributes:
        driver: Its driver, whose `run` makes many trials at once, with the core's own restarts.
    """

    driver: CoreDriver

    @property
    def model(self) -> NamedModel:
        """The core as a model for `solve` or `compare`, which runs one trial at a time."""
        run, has_pause = self.driver.run_trials, self.driver.has_pause
        return NamedModel("device", run, hardware=True, lanes=1, has_pause=has_pause)

    @property
    def parameters(self) -> dict[str, Any]:
        """The fields of Parameters that the core's registers tell of."""
        return dict(self.driver.parameters)


@contextmanager
def open_device(
    port: str | os.PathLike[str], baud: int = DEFAULT_BAUD, *, max_baud: int | None = None
) -> Iterator[Device]:
    """Open the core on a serial port for a `with` block, and stop whatever it was running.

    Args:
        port: The serial port, such as /dev/ttyUSB0.
        baud: The rate at which the line starts, in bits a second.
        max_baud: The line stays at `baud` if the bridge's fast rate is above this.

    Yields:
        The device.

    Raises:
        InputError: The port cannot be opened.
        LagonnError: No LagONN core answers.

    Example:
        >>> clauses = [[1, 2], [-1]]
        >>> with lagonn.virtual_board(clauses) as port, lagonn.open_device(port) as device:
        ...     parameters = lagonn.Parameters(**device.parameters)
        ...     lagonn.solve(clauses, device.model, parameters=parameters).literals
        [-1, 2]
    """
    with open_bus(port, baud, max_baud=max_baud) as bus:
        yield Device(CoreDriver(bus, os.fspath(port)))


@contextmanager
def open_mapped_device(path: str | os.PathLike[str], offset: int = 0) -> Iterator[Device]:
    """Open a core on the processor's own AXI4-Lite bus for a `with` block.

    Args:
        path: A UIO device, or /dev/mem.
        offset: Where the core starts in that file, in bytes. For /dev/mem it is the core's address.

    Yields:
        The device.

    Raises:
        InputError: The file cannot be mapped.
        LagonnError: No LagONN core is there.

    Example:
        >>> with lagonn.open_mapped_device("/dev/uio0") as device:
        ...     device.parameters["arch"]
        'folded'
    """
    with open_mapped_bus(path, offset) as bus:
        yield Device(CoreDriver(bus, f"{os.fspath(path)} at {offset:#x}"))
