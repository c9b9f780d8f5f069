"""The host's end of the serial bridge."""

import errno
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import count

import serial

from boards.host.driver import DeviceError
from boards.host.port_rate import has_its_rate
from boards.protocol import (
    BRIDGE_BASE,
    DEFAULT_BAUD,
    LONGEST_BURST,
    REPLY_BYTES,
    SLOW_DOWN,
    TAG_BITS,
    check_max_baud,
    decode_reply,
    encode_burst,
    encode_request,
)
from golden_model.errors import InputError
from rtl_gen.control.registers import FORMULA_BASE, Writes

ATTEMPTS = 5
_FAST_ATTEMPTS = _BURST_ATTEMPTS = 2
# Frames sent before waiting for replies. Even, so that a clause's two words are retried together.
LONGEST_BATCH, _SHORTEST_BATCH = 32, 2
_LONGEST_PAUSE_SECONDS = 0.05
_ADVICE = {
    errno.EACCES: "; on Linux, join the group that owns it, which is often dialout",
    errno.EAGAIN: "; another program has it open",
}

Frame = Callable[[int], bytes]
"""Encodes a frame, given its tag."""


class SerialBus:
    """Register access over a serial port, as fast as the bridge and the line prove able to go.

    A batch that meets any damage is sent again. That is safe because writing the same words twice
    leaves a core as writing them once does, and starting a run again only repeats it.
    `fast_baud` is the rate that the bridge offers, or 0 if it has neither that nor bursts. It goes
    unused if it is above `max_baud`, or if the system has `refused` it.
    """

    def __init__(self, port: serial.Serial, timeout: float, max_baud: int | None = None) -> None:
        self._port, self._timeout = port, timeout
        self._first_baud = self.baud = port.baudrate
        self._tags = count()
        self._pause = 0.0
        self._heard = self.refused = False
        self.retries, self.batch = 0, LONGEST_BATCH
        self.low_latency = _ask_for_low_latency(port)
        (self.fast_baud,) = self.read([BRIDGE_BASE])
        self.bursts = self.fast_baud > 0
        self.capped = max_baud is not None and self.fast_baud > max_baud
        if self.fast_baud and not self.capped:
            self.baud = self.fast_baud

    def write(self, writes: Writes) -> None:
        """A damaged burst leaves wrong words behind, so all of `writes` are then sent again."""
        self._pause = 0
        frames = _with_bursts(writes)
        if self.bursts and len(frames) < len(writes):
            batches = [frames[k : k + self.batch] for k in range(0, len(frames), self.batch)]
            for _ in range(_BURST_ATTEMPTS):
                if all(self._attempt(batch) is not None for batch in batches):
                    return
            self.bursts = False
        self._exchange([partial(encode_request, *write) for write in writes])

    def read(self, addresses: Sequence[int]) -> list[int]:
        return self._exchange([partial(encode_request, address, None) for address in addresses])

    def wait(self) -> None:
        time.sleep(self._pause)
        self._pause = min(1.25 * self._pause + 0.0002, _LONGEST_PAUSE_SECONDS)

    def close(self) -> None:
        """Leave the bridge at its first rate, where any host looks for it."""
        with suppress(OSError):
            if self._port.baudrate != self._first_baud:
                self._port.baudrate = self._first_baud
                self._port.write(SLOW_DOWN)

    def _exchange(self, frames: Sequence[Frame]) -> list[int]:
        words: list[int] = []
        while len(words) < len(frames):
            words += self._insist(frames[len(words) : len(words) + LONGEST_BATCH])
        return words

    def _insist(self, frames: Sequence[Frame]) -> list[int]:
        """The replies to as many of the first frames as the line will carry at once.

        Some adapters drop long transfers, so the batch shrinks before the fast rate is given up.
        """
        self._heard, failures, began_with = False, 0, self.batch
        while (words := self._attempt(batch := frames[: self.batch])) is None:
            if failures and len(batch) > _SHORTEST_BATCH:
                self.batch = max(_SHORTEST_BATCH, len(batch) // 4 * 2)
                continue
            failures += 1
            if failures == _FAST_ATTEMPTS and self.baud != self._first_baud:
                self.baud, self.batch = self._first_baud, began_with
            if failures == ATTEMPTS:
                problem = "sends damaged replies" if self._heard else "does not answer"
                raise DeviceError(
                    f"{self._port.name} {problem} after {ATTEMPTS} attempts at {self.baud} baud;"
                    " check that the board is programmed with a LagONN core at that rate"
                )
        return words

    def _attempt(self, batch: Sequence[Frame]) -> list[int] | None:
        """The replies, or None after any damage, which may have put the bridge at either rate."""
        try:
            ready = self._port.baudrate == self.baud or self._speed_up()
            words = self._round_trip(batch) if ready else None
            if words is None:
                self.retries += 1
                self._port.baudrate = self._first_baud
            return words
        except OSError as error:
            raise DeviceError(f"{self._port.name} failed: {error}") from error

    def _speed_up(self) -> bool:
        if self._round_trip([partial(encode_request, BRIDGE_BASE, 0)]) is None:
            return False
        try:
            self._port.baudrate = self.baud
            self.refused = not has_its_rate(self._port)
        except Exception:  # pyserial passes on whatever the system raises, termios.error too
            self.refused = True
        if self.refused:
            self._port.baudrate = self.baud = self._first_baud
        return True

    def _round_trip(self, batch: Sequence[Frame]) -> list[int] | None:
        # A new tag each time, so that a late reply to an earlier batch is not taken.
        port, tag = self._port, next(self._tags) % 2**TAG_BITS
        sent = b"".join(frame(tag) for frame in batch)
        port.read(port.in_waiting)
        port.write(SLOW_DOWN + sent if port.baudrate == self._first_baud else sent)
        size = REPLY_BYTES * len(batch)
        replies = self._receive(size, self._timeout + 2 * 10 * len(sent) / port.baudrate)
        starts = range(0, size, REPLY_BYTES)
        words = [decode_reply(replies[start : start + REPLY_BYTES], tag) for start in starts]
        if None not in words:
            return [word or 0 for word in words]
        self._heard |= bool(replies)
        self._receive(size, self._timeout)  # let late replies arrive, and drop them
        return None

    def _receive(self, size: int, seconds: float) -> bytes:
        """Read for up to so many seconds. To set the port's timeout would reprogram its chip."""
        deadline, received = time.monotonic() + seconds, b""
        while len(received) < size and time.monotonic() < deadline:
            received += self._port.read(size - len(received))
        return received


def _with_bursts(writes: Writes) -> list[Frame]:
    """The writes in order, with each run of the formula's addresses as one burst."""
    runs: list[tuple[int, list[int]]] = []
    for address, word in writes:
        start, words = runs[-1] if runs else (0, [])
        follows = address == start + len(words) and len(words) < LONGEST_BURST
        if follows and start >= FORMULA_BASE and address < BRIDGE_BASE:
            words.append(word)
        else:
            runs.append((address, [word]))
    return [
        partial(encode_burst, start, words) if words[1:] else partial(encode_request, start, *words)
        for start, words in runs
    ]


def _ask_for_low_latency(port: serial.Serial) -> bool:
    """Ask Linux to have an FTDI chip hold a short reply for 1 ms, and not for 16."""
    try:
        port.set_low_latency_mode(True)
    except (AttributeError, NotImplementedError, ValueError):
        return False
    return True


@contextmanager
def open_bus(
    port: str | os.PathLike[str],
    baud: int = DEFAULT_BAUD,
    *,
    max_baud: int | None = None,
    timeout: float = 0.5,
) -> Iterator[SerialBus]:
    """The bridge on a serial port. `timeout` is how many seconds late a reply may be."""
    check_max_baud(baud, max_baud)
    longest = timeout + 2 * 10 * LONGEST_BATCH * 5 * LONGEST_BURST / baud
    try:
        line = serial.Serial(
            os.fspath(port), baud, timeout=timeout / 10, write_timeout=longest, exclusive=True
        )
    except (serial.SerialException, ValueError) as error:
        number = getattr(error, "errno", 0)
        cause = os.strerror(number) if number else error
        advice = _ADVICE.get(number, "")
        raise InputError(f"cannot open the serial port {port}: {cause}{advice}") from error
    with line:
        if not has_its_rate(line):
            raise InputError(f"the driver of {port} cannot make {baud} baud; build with another")
        with closing(SerialBus(line, timeout, max_baud)) as bus:
            yield bus
