"""A core as its bus sees it: the register map around the golden model's controller."""

from typing import NamedTuple

from golden_model.controls import WORD_MAX, Controls
from golden_model.core.controller import Command, ControllerModel, ControllerState
from golden_model.core.engine import Probe, Request
from golden_model.core.weights import cost_bits
from golden_model.formulas.network import Network
from golden_model.machines import engine_of
from rtl_gen.control import registers
from rtl_gen.control.identity import describing_words, scheme_crc
from rtl_gen.control.registers import ASSIGNMENT_BASE, FORMULA_BASE, Register, Writes
from rtl_gen.design import Design
from rtl_gen.machines import formula_layout
from sim.bench.vectors import Expected, packed

REGISTERS = {register.address: register for register in Register}
RESULTS = tuple(each for each in Register if Register.COMMAND.address < each.address < 0x20)
SIZES = (Register.VARIABLES, Register.CLAUSES, Register.ROWS)
_COMMANDS = {registers.START: Command.START, registers.STOP: Command.STOP}


class Beat(NamedTuple):
    """The core's inputs for one clock."""

    rst: bool = False
    write: bool = False
    address: int = 0
    write_data: int = 0


class WatchedController(ControllerModel):
    """The controller, with its state in view, and a way to skip ahead."""

    @property
    def state(self) -> ControllerState:
        return self._state

    @property
    def step(self) -> int | None:
        """The present step, or None unless it is stepping."""
        return self._step if self._state is ControllerState.STEPPING else None

    @property
    def leading_request(self) -> Request | None:
        """The request that begins on this clock, if it is the first of its batch."""
        return None if self._position else self._request()

    def skip(self, steps: int, trials: int, clocks: int) -> None:
        self._step += steps
        self._trials_done += trials
        self.clocks += clocks


def identity(design: Design) -> dict[Register, int]:
    """The registers that never change."""
    fixed = {
        Register.IDENTITY: registers.IDENTITY,
        Register.VERSION: registers.MAP_VERSION,
        **describing_words(design.parameters),
        Register.SCHEME_CRC: scheme_crc(design.scheme),
    }
    if not design.programmable:
        assert design.network is not None
        fixed[Register.FORMULA_CRC] = formula_layout(design.parameters).crc(design.network)
    return fixed


def setting_limits(design: Design) -> dict[Register, int]:
    """The most that each of the core's settings holds."""
    limits = dict.fromkeys(registers.SETTINGS, WORD_MAX)
    limits[Register.TARGET_COST] = 2 ** cost_bits(design.parameters) - 1
    limits[Register.SHIL_LEVEL] = design.scheme.max_shil_level
    limits[Register.LEAK_PERIOD] = design.scheme.max_leak_period
    limits[Register.PAUSE] = design.scheme.max_pause
    limits[Register.JITTER] = design.scheme.max_jitter
    return limits


def setting_resets(design: Design) -> dict[Register, int]:
    resets = {each: min(each.reset, most) for each, most in setting_limits(design).items()}
    return resets | {Register.PAUSE: design.scheme.stabilisers(Controls()).pause}


class CoreModel:
    """A core at its bus. `answer` is `read_data` during this clock; `tick` is the clock edge."""

    def __init__(self, design: Design) -> None:
        self.design = design
        engine = engine_of(design.parameters)
        self.controller = WatchedController(
            engine(design.parameters, design.variables, design.clauses)
        )
        self.limits, self.resets = setting_limits(design), setting_resets(design)
        self.layout = formula_layout(design.parameters)
        self.size_limits: dict[Register, int] = {}
        self.answer = Expected("read_data", "", 0, 0)
        self._stored = identity(design) | {Register.VARIABLES: 1}
        self._restore_settings()
        if design.programmable:
            most = design.variables, design.clauses, self.layout.rows
            self.size_limits = dict(zip(SIZES, most, strict=True))
            self.formula_writes(self.controller.engine.network)
        else:
            assert design.network is not None
            self.controller.engine.load(design.network)
            self._stored |= self.layout.sizes(design.network)

    def formula_writes(self, network: Network) -> Writes:
        """What loads a formula. From now on, what is written to the window is taken to be that."""
        writes = self.layout.writes(network)
        self._loading, self._last_address = network, writes[-1][0]
        return writes

    def is_stray(self, address: int) -> bool:
        """Whether a write to it must change nothing."""
        register = REGISTERS.get(address)
        writable = (Register.COMMAND, *self.limits, *self.size_limits)
        return register not in writable and not 0 <= address - FORMULA_BASE < self.layout.window

    def status(self) -> list[Expected]:
        return [
            Expected("busy", "busy", int(self.controller.busy)),
            Expected("solved", "solved", int(self.controller.solved)),
        ]

    def outputs(self) -> list[Expected]:
        """Causes come before their effects, so that the first mismatch tells most."""
        controller = self.controller
        outputs = [Expected.of(probe) for probe in controller.engine.probes()]
        if self.design.has_waves:
            shows_solution = self.design.waves_show_solution
            waves = controller.waves if shows_solution else controller.oscillator_waves
            outputs.append(Expected.of(Probe("waves", "square wave", waves, 1), prefix=""))
            outputs.append(
                Expected("reference_wave", "reference wave", int(controller.reference_wave))
            )
        outputs += [Expected("cost", "cost", controller.engine.cost), *self.status()]
        return [*outputs, self.answer] if self.answer.mask else outputs

    def tick(self, beat: Beat) -> None:
        controller, command = self.controller, None
        storing = beat.write and not controller.busy
        self.answer = self.read(beat.address)
        if beat.write and beat.address == Register.COMMAND.address:
            command = _COMMANDS.get(beat.write_data % 4)
        controller.tick(Command.RESET if beat.rst else command)
        if storing:
            self._store(beat.address, beat.write_data)
        if beat.rst:
            self._restore_settings()

    def read(self, address: int) -> Expected:
        """An assignment is known once the core is idle, and is 0 past the core's capacity."""
        if register := REGISTERS.get(address):
            return Expected("read_data", register.name, self._register(register))
        word = address - ASSIGNMENT_BASE
        if not 0 <= 32 * word < self.design.variables:
            return Expected("read_data", f"the word at {address:#x}", 0)
        value, mask = 0, WORD_MAX << min(32, self.design.variables - 32 * word)
        if self.controller.best and not self.controller.busy:
            bits = self.controller.best.assignment[32 * word : 32 * word + 32]
            value, mask = packed(bits), mask | 2 ** len(bits) - 1
        return Expected("read_data", f"ASSIGNMENT word {word}", value, mask & WORD_MAX)

    def _restore_settings(self) -> None:
        for register, word in self.resets.items():
            self.controller.settings[register.name.lower()] = word

    def _store(self, address: int, word: int) -> None:
        register, engine = REGISTERS.get(address), self.controller.engine
        if register and register in self.limits:
            self.controller.settings[register.name.lower()] = min(word, self.limits[register])
        elif register and register in self.size_limits:
            self._stored[register] = min(word, self.size_limits[register])
        if self.design.programmable and address == self._last_address:
            engine.load(self._loading)
        elif not self.is_stray(address) and register in (Register.CLAUSES, None):
            engine.load_part(self._loading, max(0, address + 1 - FORMULA_BASE))

    def _register(self, register: Register) -> int:
        controller, latest, best = self.controller, self.controller.latest, self.controller.best
        if register in self._stored:
            return self._stored[register]
        if register in self.limits:
            return controller.settings[register.name.lower()]
        results = {
            "STATUS": controller.busy * registers.BUSY + controller.solved * registers.SOLVED,
            "STEP": latest.step if latest else 0,
            "TRIAL": latest.trial if latest else 0,
            "BEST_COST": best.cost if best else registers.NO_COST,
            "BEST_STEP": best.step if best else 0,
            "BEST_TRIAL": best.trial if best else 0,
            "CLOCKS_LOW": controller.clocks & WORD_MAX,
            "CLOCKS_HIGH": controller.clocks >> 32 & 0xFFFF,
        }
        return results.get(register.name, 0)
