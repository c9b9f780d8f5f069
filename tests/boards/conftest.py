import gzip
import io
import json
import os
import time
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pytest

from boards.catalog.boards import Board
from boards.flow import bitstream
from boards.host.virtual import VirtualBoard
from golden_model.formulas.dimacs import format_cnf
from golden_model.parameters import Parameters
from lagonn_hw.cli import main
from lagonn_hw.files.board_file import load_board
from rtl_gen.design import Design
from sim.simulators.compiled import CompiledBus


class ProbedBoard(VirtualBoard):
    """A board behind wires that may damage the bytes, and a USB adapter that holds replies back.

    `line_seconds` is how long the host's bytes have kept the line busy, and `round_trips` how often
    it has sent after hearing.
    """

    line_seconds = round_trips = 0

    def port(self, to_board=bytes, to_host=bytes, *, latency=0):
        """Replies wait until the host has been silent for `latency` seconds."""
        self._to_board, self._to_host, self._latency = to_board, to_host, latency
        self._held, self._due, self._answered = b"", 0, True
        return super().port()

    def exchange(self, sent, baud):
        arrived = sent and self._to_board(sent)
        self._held += self._to_host(super().exchange(arrived, baud))
        self.line_seconds += 10 * len(arrived) / baud
        if sent:
            self.round_trips += self._answered
            self._due, self._answered = time.monotonic() + self._latency, False
        if not self._held or time.monotonic() < self._due:
            return b""
        reply, self._held, self._answered = self._held, b"", True
        return reply


@pytest.fixture(scope="session")
def board_parameters():
    return Parameters(arch="folded", gain="adaptive", variables=200, clauses=860, clause_modules=2)


@pytest.fixture(scope="session")
def board(board_parameters):
    """At the ECPIX-5's default clock, where the fast rate is 3 Mbaud."""
    return ProbedBoard.of(Design.of(board_parameters), 20e6)


@pytest.fixture(scope="session")
def released_board():
    """What `bridged_verilog` of version 0.1.0 wrote for a folded core at 12 MHz and 1 Mbaud."""
    verilog = gzip.decompress((Path(__file__).parent / "released/folded-20-91.v.gz").read_bytes())
    return ProbedBoard(verilog.decode(), "lagonn_core__serial", 12e6)


@pytest.fixture(scope="session")
def interleaved_parameters():
    return Parameters(arch="hardwired", interleave=4)


@pytest.fixture(scope="session")
def interleaved_board(interleaved_parameters, small_network):
    return ProbedBoard.of(Design.of(interleaved_parameters, small_network))


@pytest.fixture(scope="session")
def locked_parameters():
    size = {"variables": 250, "clauses": 1065, "clause_modules": 20}
    return Parameters(lagrange="locked", arch="folded", interleave=2, **size)


@pytest.fixture(scope="session")
def locked_board(locked_parameters):
    """At the slowest clock that reaches 12 Mbaud."""
    return ProbedBoard.of(Design.of(locked_parameters), 72e6)


@pytest.fixture(scope="session")
def compiled_parameters():
    return Parameters(arch="folded", variables=20, clauses=91)


@pytest.fixture(scope="session")
def compiled_bus(compiled_parameters):
    return CompiledBus(Design.of(compiled_parameters))


@pytest.fixture
def small_file(small_network, tmp_path):
    (tmp_path / "small.cnf").write_text(format_cnf(small_network.formula))
    return str(tmp_path / "small.cnf")


@pytest.fixture
def report(tmp_path):
    """Writes the report of a build."""

    def write(parameters, clock_mhz):
        record = {"format": "lagonn-build-report", "version": 1, "clock_mhz": clock_mhz}
        (tmp_path / "report.json").write_text(
            json.dumps(record | {"parameters": parameters.as_record()})
        )
        return str(tmp_path / "report.json")

    return write


@dataclass(frozen=True)
class Built:
    """A real build: the folder that it wrote, and the one that its tools worked in."""

    board: Board
    command: list
    output: Path
    scratch: Path
    printed: str

    @property
    def report(self):
        return json.loads((self.output / "report.json").read_text())

    @property
    def bitstream(self):
        return self.output / self.report["bitstream"]


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """Runs `lagonn build`, with a stand-in for openFPGALoader that notes down its arguments."""

    def build(board, *flags):
        folder = tmp_path_factory.mktemp("build")
        (scratch := folder / "scratch").mkdir()
        prints = "echo ice40_generic ft2232; echo Verifying write"
        loader = folder / "openFPGALoader"
        loader.write_text(f'#!/bin/sh\nprintf "%s\\n" "$@" > "{scratch}/arguments"\n{prints}\n')
        loader.chmod(0o755)
        command = ["build", "--board", str(board), *map(str, flags)]
        with pytest.MonkeyPatch.context() as patch, redirect_stdout(io.StringIO()) as printed:
            patch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
            patch.setattr(bitstream, "scratch_folder", lambda: nullcontext(scratch))
            assert main([*command, "-o", str(folder / "é out")]) == 0
        return Built(load_board(board), command, folder / "é out", scratch, printed.getvalue())

    return build


@pytest.fixture(scope="session")
def ice40_build(build):
    """The paper's machine, behind the PLL."""
    size = "--arch", "folded", "--variables", 20, "--clauses", 91
    loading = "--flash", "--loader-options=--ftdi-serial 'a b'"
    return build("ice40-hx8k-evn", *size, "--clock-mhz", 18, *loading)


@pytest.fixture(scope="session")
def ecp5_build(build, tmp_path_factory):
    """The locked machine, with block RAM and LUT RAM, straight from the board's oscillator."""
    board = tmp_path_factory.mktemp("board") / "small.yaml"
    pins = "clock_pin: 128\nclock_mhz: 12\nrx_pin: 1\ntx_pin: 2\n"
    board.write_text(f"device: LFE5U-25F\npackage: TQFP144\n{pins}")
    size = "--arch", "folded", "--variables", 250, "--clauses", 1065
    return build(board, "--lagrange", "locked", *size)
