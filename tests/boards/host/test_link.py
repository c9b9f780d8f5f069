"""The real driver against the real board-level RTL, over a pseudo-terminal."""

from contextlib import contextmanager

import pytest
import serial

from boards.host import port_rate
from boards.host.driver import CoreDriver, DeviceError
from boards.host.link import open_bus
from boards.protocol import BRIDGE_BASE, decode_reply, encode_request
from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.machines import run_digital
from golden_model.parameters import Parameters
from rtl_gen.control.registers import IDENTITY

pytestmark = pytest.mark.xdist_group("virtual board")

FTDI_LATENCY = 0.016
# On a busy machine the host can pause for longer than that, which would count as a round trip.
LONG_LATENCY = 0.25


@contextmanager
def open_device(port, *rates, **options):
    with open_bus(port, *rates, **options) as bus:
        yield CoreDriver(bus, str(port))


def assert_runs_as_the_model(driver, network, parameters, controls=Controls(trials=2)):  # noqa: B008
    trials = driver.run_trials(network, parameters, controls)
    expected = run_digital(network, parameters, controls)
    assert trials.steps.tolist() == expected.steps.tolist()
    assert trials.best_assignment.tolist() == expected.best_assignment.tolist()


class Damage:
    """A wire that corrupts or drops the bytes at some positions."""

    def __init__(self, positions, mask):
        self.positions, self.mask = set(positions), mask
        self.position = self.damaged = 0

    def __call__(self, data):
        passed = bytearray()
        for byte in data:
            self.position += 1
            if self.position not in self.positions:
                passed.append(byte)
                continue
            self.damaged += 1
            if self.mask:
                passed.append(byte ^ self.mask)
        return bytes(passed)


@pytest.mark.parametrize("mask", [0x04, 0x80, None], ids=["corrupt", "false start", "dropped"])
@pytest.mark.parametrize("direction", ["to_board", "to_host"])
def test_damaged_bytes_are_retried(board, board_parameters, example_network, direction, mask):
    wire = Damage([3, 30, 200, 450], mask)
    with board.port(**{direction: wire}) as port, open_device(port, timeout=0.25) as driver:
        controls = Controls(seed=mask or 0, trials=2)
        assert_runs_as_the_model(driver, example_network, board_parameters, controls)
    assert wire.damaged == 4


@pytest.mark.parametrize(("kind", "most_seconds"), [("board", 0.030), ("locked_board", 0.013)])
def test_200_variables_load_in_one_round_trip(request, kind, most_seconds):
    board = request.getfixturevalue(kind)
    parameters = request.getfixturevalue(f"{kind.removesuffix('_board')}_parameters")
    network = Network.from_formula(random_formula(200, 860, seed=1))
    with board.port(latency=LONG_LATENCY) as port, open_device(port, timeout=30) as driver:
        seconds, round_trips = board.line_seconds, board.round_trips
        driver.load(network)
        assert 0.9 * most_seconds < board.line_seconds - seconds < most_seconds
        assert board.round_trips - round_trips == 1
        assert_runs_as_the_model(driver, network, parameters, Controls(max_steps=9, trials=1))


def test_a_short_run_takes_three_round_trips(
    interleaved_board, interleaved_parameters, small_network
):
    with (
        interleaved_board.port(latency=LONG_LATENCY) as port,
        open_device(port, timeout=30) as driver,
    ):
        driver.run(small_network, interleaved_parameters, Controls())
        round_trips = interleaved_board.round_trips
        assert driver.run(small_network, interleaved_parameters, Controls()).solved
        assert interleaved_board.round_trips - round_trips == 3


def test_the_locked_cores_bursts_survive_damage(locked_board, locked_parameters, example_network):
    wire = Damage([], 0x01)
    with locked_board.port(wire) as port, open_device(port, timeout=0.5) as driver:
        wire.positions = {wire.position + 100}
        assert_runs_as_the_model(driver, example_network, locked_parameters)
    assert wire.damaged == 1


@pytest.mark.parametrize(
    ("positions", "mask"),
    [([26], 0x01), ([34], 0x80), ([500], 0x01), ([500], None), ([945], 0x01), ([500, 1500], 0x01)],
    ids=["opening", "false start", "corrupt", "dropped", "CRC", "both attempts"],
)
def test_a_damaged_burst_leaves_no_wrong_word(
    board, board_parameters, example_network, positions, mask
):
    wire = Damage([], mask)
    with (
        board.port(wire, latency=FTDI_LATENCY) as port,
        open_bus(port, timeout=0.25) as bus,
    ):
        driver = CoreDriver(bus, port)
        wire.positions = {wire.position + each for each in positions}
        driver.load(example_network)
        assert wire.damaged == len(positions) <= bus.retries
        assert_runs_as_the_model(driver, example_network, board_parameters, Controls(trials=1))


def test_a_line_that_fails_at_the_fast_rate_stays_at_the_first(board):
    def slow_only(data):
        return data if data[:1] == b"\0" else b""

    with board.port(slow_only) as port, open_bus(port, timeout=0.25) as bus:
        driver = CoreDriver(bus, port)
        assert (bus.fast_baud, bus.baud, bus.batch) == (3_000_000, 1_000_000, 32)
        driver.load(Network.from_formula(random_formula(3, 2, seed=0)))


def test_a_rate_that_the_system_refuses_is_done_without(board, monkeypatch):
    def refuse_fast(line, baud):
        if baud > 1_000_000:
            raise ValueError("Failed to set custom baud rate")
        rate.fset(line, baud)

    rate = serial.Serial.baudrate
    monkeypatch.setattr(serial.Serial, "baudrate", rate.setter(refuse_fast))
    with board.port() as port, open_bus(port, timeout=5) as bus:
        assert (bus.read([0]), bus.baud, bus.retries) == ([IDENTITY], 1_000_000, 0)
        assert bus.refused


def test_a_first_rate_that_the_driver_replaces_is_an_input_error(board, monkeypatch):
    monkeypatch.setattr(port_rate, "linux_baud", lambda terminal: 921_600)
    with board.port() as port, pytest.raises(InputError, match="cannot make 1000000 baud"):
        with open_bus(port):
            pass


@pytest.mark.parametrize(("cap", "baud"), [(2_999_999, 1_000_000), (3_000_000, 3_000_000)])
def test_the_fast_rate_is_used_only_within_the_cap(board, cap, baud):
    with board.port() as port, open_bus(port, max_baud=cap, timeout=5) as bus:
        assert (bus.read([0]), bus.baud, bus.bursts) == ([IDENTITY], baud, True)


@pytest.mark.parametrize(("most_bytes", "batch"), [(32, 2), (128, 8)])
def test_batches_shrink_for_an_adapter_that_drops_long_transfers(
    board, board_parameters, small_network, most_bytes, batch
):
    with board.port(lambda data: data[:most_bytes]) as port, open_bus(port, timeout=0.25) as bus:
        driver = CoreDriver(bus, port)
        assert_runs_as_the_model(driver, small_network, board_parameters, Controls(trials=1))
        assert (bus.batch, bus.bursts, bus.baud) == (batch, False, 3_000_000)


def test_low_latency_is_asked_for_and_need_not_be_granted(board, monkeypatch):
    asked = []
    with board.port() as port:
        with open_bus(port) as bus:
            assert not bus.low_latency  # a pseudo-terminal has no such setting
        monkeypatch.setattr(serial.Serial, "set_low_latency_mode", lambda _, on: asked.append(on))
        with open_bus(port) as bus:
            assert (bus.low_latency, asked) == (True, [True])


def test_a_released_bitstream_works_with_this_host(released_board, example_network):
    parameters = Parameters(arch="folded", variables=20, clauses=91)
    with released_board.port() as port, open_bus(port, timeout=5) as bus:
        assert_runs_as_the_model(CoreDriver(bus, port), example_network, parameters)
        assert (bus.fast_baud, bus.baud, bus.retries) == (0, 1_000_000, 0)


def released_read_of_identity(line):
    line.write(bytes.fromhex("8000000000000000000000"))
    return decode_reply(line.read(8), tag=0)


def test_a_released_host_finds_the_bridge_at_the_first_rate(board):
    with board.port() as port:
        with open_bus(port) as bus:
            bus.read([0])
            assert bus.baud == 3_000_000
        with serial.Serial(port, 1_000_000, timeout=5) as line:
            assert released_read_of_identity(line) == IDENTITY


def test_a_bridge_that_a_killed_host_left_fast_is_found_again(board):
    def leave_fast(line):
        line.write(encode_request(BRIDGE_BASE, 0, tag=0))
        assert decode_reply(line.read(8), tag=0) is not None

    with board.port() as port:
        with serial.Serial(port, 1_000_000, timeout=1) as line:
            leave_fast(line)
            assert [released_read_of_identity(line) for _ in range(2)][-1] == IDENTITY
            leave_fast(line)
        with open_bus(port, timeout=5) as bus:
            assert (bus.read([0]), bus.retries) == ([IDENTITY], 0)


@pytest.mark.parametrize(
    ("wire", "message"),
    [
        (lambda data: b"", "does not answer after 5 attempts"),
        (lambda data: bytes(byte ^ 1 for byte in data), "sends damaged replies"),
    ],
)
def test_a_useless_line_is_an_error(board, wire, message):
    with board.port(to_host=wire) as port, pytest.raises(DeviceError, match=message):
        with open_device(port, timeout=0.1):
            pass


def test_a_missing_port_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"cannot open the serial port .*: No such file"):
        with open_device(tmp_path / "ttyNone"):
            pass


def test_a_port_in_use_is_said_to_be(board):
    with board.port() as port, open_bus(port, timeout=5):
        with pytest.raises(InputError, match="another program has it open"), open_bus(port):
            pass
