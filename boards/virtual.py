"""A board without a board: the bridge and the core under Verilator, on a pseudo-terminal."""

import ctypes
import os
import select
import threading
import tty
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from boards.bridge import bridged_verilog
from boards.protocol import DEFAULT_BAUD
from rtl_gen.design import Design
from sim.compiled import NativeModel

_CLOCKS_PER_BIT = 12  # an iCEBreaker's
_IDLE_BYTES = 16

Wire = Callable[[bytes], bytes]


class VirtualBoard:
    """Compiles the Verilog that a bitstream holds, less the clock source and the pin buffers."""

    def __init__(self, design: Design) -> None:
        verilog, top = bridged_verilog(design, _CLOCKS_PER_BIT * DEFAULT_BAUD, DEFAULT_BAUD)
        self._model = NativeModel(verilog, top, Path(__file__).with_name("virtual.cpp"))

    @contextmanager
    def port(self, to_board: Wire = bytes, to_host: Wire = bytes) -> Iterator[str]:
        """Run the board, and give the path of its serial port. The wires may damage the bytes."""
        near, far = os.openpty()
        tty.setraw(far)
        stop = threading.Event()

        def serve() -> None:
            while not stop.is_set():
                waiting, _, _ = select.select([near], [], [], 0.001)
                sent = to_board(os.read(near, 4096)) if waiting else b""
                os.write(near, to_host(self._exchange(sent)))

        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        try:
            yield os.ttyname(far)
        finally:
            stop.set()
            thread.join()
            os.close(near)
            os.close(far)

    def _exchange(self, sent: bytes) -> bytes:
        byte_times = len(sent) + _IDLE_BYTES
        heard = ctypes.create_string_buffer(2 * byte_times)
        count = self._model.call(
            "lagonn_exchange", _CLOCKS_PER_BIT, sent, len(sent), heard, byte_times
        )
        return heard.raw[:count]
