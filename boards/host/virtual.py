"""A board without a board: the bridge and the core under Verilator, on a Linux pseudo-terminal."""

import ctypes
import os
import select
import threading
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from boards.gateware.bridge import bridged_verilog
from boards.gateware.uart import bit_rate
from boards.host.port_rate import linux_baud
from boards.protocol import DEFAULT_BAUD
from rtl_gen.design import Design
from sim.simulators.compiled import NativeModel

_IDLE_BYTES = 16


class VirtualBoard:
    """The Verilog that a bitstream holds, less the clock source and the pin buffers.

    The host's bytes go onto the pins at the rate that it set on the port, right or wrong.
    `seconds` is the time that has passed for the board.
    """

    def __init__(self, verilog: str, top: str, clock_hz: float) -> None:
        self._model = NativeModel(verilog, top, Path(__file__).with_name("virtual.cpp"))
        self._clock_hz, self.seconds = clock_hz, 0.0

    @classmethod
    def of(cls, design: Design, clock_hz: float = 12e6) -> "VirtualBoard":
        return cls(*bridged_verilog(design, bit_rate(clock_hz, DEFAULT_BAUD)), clock_hz)

    @contextmanager
    def port(self) -> Iterator[str]:
        """Run the board, and give the path of its serial port."""
        near, far = os.openpty()
        tty.setraw(far)
        stop = threading.Event()

        def serve() -> None:
            while (waiting := select.select([near], [], [], 0.001)[0]) or not stop.is_set():
                sent = os.read(near, 4096) if waiting else b""
                if heard := self.exchange(sent, linux_baud(far) or DEFAULT_BAUD):
                    os.write(near, heard)

        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        try:
            yield os.ttyname(far)
        finally:
            stop.set()
            thread.join()
            os.close(near)
            os.close(far)

    def exchange(self, sent: bytes, baud: int) -> bytes:
        """Send some bytes, leave the line idle for a while, and return what came back."""
        byte_times = len(sent) + _IDLE_BYTES
        heard = ctypes.create_string_buffer(2 * byte_times)
        clocks_per_bit = ctypes.c_double(self._clock_hz / baud)
        count = self._model.call(
            "lagonn_exchange", clocks_per_bit, sent, len(sent), heard, byte_times
        )
        self.seconds += 10 * byte_times / baud
        return heard.raw[:count]
