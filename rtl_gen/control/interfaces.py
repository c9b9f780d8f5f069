"""The named bundles of wires between the register file, the controller and an engine."""

from typing import ClassVar

from amaranth import Shape
from amaranth.lib.wiring import In, Member, Out, Signature

from golden_model.controls import Controls
from golden_model.core import weights
from rtl_gen.area_samples import AreaSamples
from rtl_gen.control.formula import FormulaLayout
from rtl_gen.control.registers import ADDRESS_BITS, SETTINGS, Register
from rtl_gen.design import Design
from rtl_gen.parts.library import Block
from rtl_gen.parts.ram import RamShape


def cost_bits(design: Design) -> int:
    return weights.cost_bits(design.parameters)


def variable_bits(design: Design) -> int:
    """Variables are numbered from 1, as 0 stands for an absent literal."""
    return design.variables.bit_length()


def assignment_words(design: Design) -> int:
    return -(-design.variables // 32)


def setting_limit(design: Design, register: Register) -> int:
    """The most that a setting can hold. That is 0 where the machine has no use for it."""
    narrow = {
        Register.TARGET_COST: 2 ** cost_bits(design) - 1,
        Register.SHIL_LEVEL: design.scheme.max_shil_level,
        Register.LEAK_PERIOD: design.scheme.max_leak_period,
        Register.PAUSE: design.scheme.max_pause,
        Register.JITTER: design.scheme.max_jitter,
    }
    return narrow.get(register, 2**32 - 1)


def setting_reset(design: Design, register: Register) -> int:
    if register is Register.PAUSE:
        return design.scheme.stabilisers(Controls()).pause
    return min(register.reset, setting_limit(design, register))


def passed_on(design: Design) -> dict[str, int]:
    """The settings that a request hands to the engine as they are, and the most that each holds."""
    limits = {"pause": design.scheme.max_pause, "jitter": design.scheme.max_jitter}
    return {name: most for name, most in limits.items() if most}


def bus_members() -> dict[str, Member]:
    return {
        "address": In(ADDRESS_BITS),
        "write": In(1),
        "write_data": In(32),
        "read_data": Out(32),
    }


class _Bundle(Signature):
    def __init__(self, **shapes: Shape | int) -> None:
        super().__init__({name: Out(shape) for name, shape in shapes.items()})


def _bits_for(most: int) -> int:
    """Verilog has no wire of no bits."""
    return max(1, most.bit_length())


class Settings(_Bundle):
    """The registers that set a run."""

    comments: ClassVar = {each.name.lower(): each.description for each in SETTINGS}

    def __init__(self, design: Design) -> None:
        super().__init__(
            **{each.name.lower(): _bits_for(setting_limit(design, each)) for each in SETTINGS}
        )


class FormulaBus(_Bundle):
    """The size of the formula, and writes to its window.

    Ports:
        variables: how many variables the formula has
        clauses: how many clauses it has
        rows: how many rows it takes, in a locked folded core
        clear: the register CLAUSES is being written
        write: a word of the formula is being written
        address: its place in the formula's window
        word: the word itself
    """

    def __init__(self, design: Design, layout: FormulaLayout) -> None:
        super().__init__(
            variables=variable_bits(design),
            clauses=design.clauses.bit_length(),
            rows=_bits_for(layout.rows),
            clear=1,
            write=1,
            address=max(2, (layout.window - 1).bit_length()),
            word=32,
        )


class Request(_Bundle):
    """A request to the engine. The strobes are high only on the clock that it `begins`.

    It is one trial's, unless a batch runs in step. Then `trials` of them count, from `trial` on.

    Ports:
        begins: a request to the engine begins on this clock
        stepping: the request moves the variables
        adapting: it also moves the Lagrange oscillators
        checked: its cost counts towards the run
        loading: it loads initial phases
        leak: the clauses' counts leak in this step
        row: which of the initial phases to draw
        shil_level: strength of the second-harmonic injection
        trial: number of the request's trial
        step: number of its step
        trials: how many trials of the batch count
        pause: chance that a variable sits out, in sixteenths
        jitter: mean size of a kick, in sixteenths
    """

    def __init__(self, design: Design) -> None:
        timing, scheme = design.timing, design.scheme
        super().__init__(
            begins=1,
            stepping=1,
            adapting=1,
            checked=1,
            loading=1,
            leak=1,
            row=_bits_for(timing.seeding_rows - 1),
            shil_level=_bits_for(scheme.shil_floor + scheme.max_shil_level),
            trial=32,
            step=32,
            **({"trials": _bits_for(timing.interleave)} if timing.in_step else {}),
            **{name: most.bit_length() for name, most in passed_on(design).items()},
        )


class CheckedState(_Bundle):
    """The cost of a state.

    Ports:
        valid: a state has been checked
        improves: it is kept as the best assignment
        cost: what its false clauses cost
        trial: the trial that it belongs to
        step: the step that reached it
    """

    def __init__(self, design: Design) -> None:
        super().__init__(valid=1, improves=1, cost=cost_bits(design), trial=32, step=32)


class Progress(_Bundle):
    """The registers that tell of a run.

    Ports:
        busy: a run is under way
        solved: the last run reached its target cost
        stale: steps, trials and clocks are still the last run's
        step: step of the last state checked
        trial: trial of the last state checked
        has_best: a state has been checked in this run
        best_cost: lowest cost of the run
        best_step: step that first reached it
        best_trial: trial that first reached it
        clocks: for which the run has been busy
    """

    def __init__(self, design: Design) -> None:
        super().__init__(
            busy=1,
            solved=1,
            stale=1,
            step=32,
            trial=32,
            has_best=1,
            best_cost=cost_bits(design),
            best_step=32,
            best_trial=32,
            clocks=48,
        )


class Engine(Block):
    """A machine in one architecture, as the control plane sees it.

    Ports:
        seed: of the initial phases
        busy: a run is under way
        best_index: which word of the best assignment to read
        ready: a request may begin
        checking: states are on their way to the cost checker
        best_word: word best_index, one clock later
        best: the best assignment of the run, a bit for each variable
        reference_wave: the reference oscillator's wire
        waves: the wire of each variable's oscillator
    """

    kind = "engine"
    has_reset = True
    layout: ClassVar[type[FormulaLayout]]
    area_samples: ClassVar[type[AreaSamples]] = AreaSamples

    def __init__(self, design: Design) -> None:
        self.design = design
        members = {
            "request": In(Request(design)),
            "seed": In(32),
            "busy": In(1),
            "best_index": In(_bits_for(assignment_words(design) - 1)),
            "ready": Out(1),
            "checking": Out(1),
            "checked_state": Out(CheckedState(design)),
            "best_word": Out(32),
        }
        if design.has_waves:
            members["best"] = Out(design.variables)
        if design.parameters.signals == "waves":
            members |= {"reference_wave": Out(1), "waves": Out(design.variables)}
        if design.programmable:
            members["formula"] = In(FormulaBus(design, self.layout(design.parameters)))
        super().__init__(members | {name: Out(width) for name, width in self.probes().items()})

    @classmethod
    def ram_shapes(cls, design: Design) -> list[RamShape]:
        """Every RAM that it places, for an estimate of area that elaborates nothing."""
        return []

    def probes(self) -> dict[str, int]:
        """Further outputs and their widths, with the names and the values that the model gives."""
        raise NotImplementedError
