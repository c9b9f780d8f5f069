"""Signals and standard streams, in whatever state a command is given them."""

import io
import os
import signal
import sys
import time
from contextlib import AbstractContextManager
from typing import Any

from lagonn_hw.files.output import stop_signals_to
from rtl_gen.tools import stop_tools

# `timeout` signals a command twice, and the second must not cut the cleaning up short.
_ECHO_SECONDS = 2.0


class Signalled(KeyboardInterrupt):
    """Raised for any signal that asks the command to stop."""

    def __init__(self, number: int) -> None:
        self.number = number


def signals_as_interrupts() -> AbstractContextManager[None]:
    """Let SIGTERM, SIGHUP and SIGXCPU unwind the command as Ctrl-C does, and stop its tools."""
    last = -_ECHO_SECONDS

    def interrupt(number: int, _frame: Any) -> None:
        nonlocal last
        if time.monotonic() - last < _ECHO_SECONDS:
            return
        last = time.monotonic()
        stop_tools()
        raise Signalled(number)

    return stop_signals_to(interrupt)


def release_signals() -> None:
    """Take any signal that has waited since `lagonn_hw.__main__` held it back."""
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, signal.valid_signals())


def mend_streams() -> None:
    """Make a closed stream the null device, and let no failure of standard error stop a command."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            # This also takes the descriptor, which would else go to the next file that we open.
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    if sys.__stderr__ and sys.stderr is sys.__stderr__:
        lossy = _LossyFile(sys.stderr.fileno(), "w", closefd=False)
        sys.stderr = io.TextIOWrapper(lossy, sys.stderr.encoding, write_through=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # τ and µ on an ASCII terminal


def flush_or_drop_output() -> None:
    """Flush standard output, or else discard it, so that Python does not complain as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _LossyFile(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)
