"""The corners of a core that a regression must reach, as the model sees them."""

from collections.abc import Iterator
from itertools import product

from golden_model.core.controller import ControllerState
from golden_model.core.weights import weighed
from rtl_gen.control import registers
from rtl_gen.control.registers import ASSIGNMENT_BASE, FORMULA_BASE, Register
from sim.bench.core_model import REGISTERS, RESULTS, Beat, CoreModel
from sim.coverage import locked, waves

_STATES = [each.name.lower() for each in ControllerState]
_COMMANDS = {registers.START: "start", registers.STOP: "stop"}
_ACCESSES = ("reset", "start", "stop", "other command", "setting written", "stray write")
_COUNTERS = {each: 32 for each in RESULTS if each not in (Register.STATUS, Register.BEST_COST)}
_COUNTERS[Register.CLOCKS_HIGH] = 16
_VERDICTS = (
    *(f"cost {relation} the target" for relation in ("above", "at", "below")),
    *("cost ties with the best", "cost beats the best", "solved after a stop"),
)
_BATCHES = ("endless run", "several batches", "last batch full", "trial numbers wrap")
_FORMULAS = ("no clauses", "every clause in use", "every variable in use", "a smaller formula")
_SOFT_COSTS = ("a false hard clause", "some soft clauses false", "every soft clause false")
_WEIGHTS = ("exact weights", "rounded weights", "a plain formula among weights", "the highest cost")


def bin_names(core: CoreModel) -> Iterator[str]:
    design = core.design
    accesses = _ACCESSES + ("formula written",) * design.programmable
    yield from (f"{access} while {now}" for access, now in product(accesses, _STATES))
    yield from (f"{each.name} read while {now}" for each in Register for now in ("idle", "busy"))
    yield "unmapped address read"
    yield from (f"ASSIGNMENT word {word} read" for word in range(-(-design.variables // 32)))
    yield from (
        f"{each.name} bit {bit} read as 1"
        for each, bits in _COUNTERS.items()
        for bit in range(bits)
    )
    for register, most in core.limits.items():
        yield from (
            f"run with {register.name} at {end}" for end in ("0", "its maximum")[: 1 + bool(most)]
        )
        if most < 2**32 - 1:
            yield f"{register.name} given too much"
    yield from (*_VERDICTS, *_BATCHES, "cost 0")
    if design.timing.interleave > 1:
        yield "last batch part full"
    if design.programmable:
        yield from (*_FORMULAS, "every clause false", "a variable in every clause")
    if design.parameters.weight_bits:
        yield from _SOFT_COSTS + _WEIGHTS * design.programmable
    yield from locked.bin_names(core)
    yield from waves.bin_names(core)


def reached(core: CoreModel, beat: Beat) -> Iterator[str]:
    """The bins of this clock, before its edge."""
    controller = core.controller
    register, now = REGISTERS.get(beat.address), controller.state.name.lower()
    if beat.rst:
        yield f"reset while {now}"
    elif beat.write:
        yield f"{_write(core, beat)} while {now}"
        if register and register in core.limits and beat.write_data > core.limits[register]:
            yield f"{register.name} given too much"
        if _write(core, beat) == "start" and not controller.busy:
            yield from _run(core)
    elif register:
        yield f"{register.name} read while {'busy' if controller.busy else 'idle'}"
        if register in _COUNTERS:
            word = core.read(beat.address).value
            bits = (bit for bit in range(word.bit_length()) if word >> bit & 1)
            yield from (f"{register.name} bit {bit} read as 1" for bit in bits)
    elif not 0 <= 32 * (beat.address - ASSIGNMENT_BASE) < core.design.variables:
        yield "unmapped address read"
    elif controller.best and not controller.busy:
        yield f"ASSIGNMENT word {beat.address - ASSIGNMENT_BASE} read"
    if controller.busy and controller.engine.checked_state:
        yield from _checked_state(core, controller.engine.checked_state.cost)
    yield from locked.reached(core, beat)
    yield from waves.reached(core, beat)


def _write(core: CoreModel, beat: Beat) -> str:
    if beat.address == Register.COMMAND.address:
        return _COMMANDS.get(beat.write_data % 4, "other command")
    if core.is_stray(beat.address):
        return "stray write"
    return "formula written" if beat.address >= FORMULA_BASE else "setting written"


def _run(core: CoreModel) -> Iterator[str]:
    design, settings = core.design, core.controller.settings
    for register, most in core.limits.items():
        if (value := settings[register.name.lower()]) in (0, most):
            yield f"run with {register.name} at {'its maximum' if value else '0'}"
    trials, batch = settings["trials"], design.timing.interleave
    network = core.controller.engine.network
    wired = design.scheme.wired(network)
    facts = {
        "endless run": trials == 0,
        "several batches": trials > batch,
        "last batch full": trials and trials % batch == 0,
        "last batch part full": trials % batch,
        "trial numbers wrap": settings["first_trial"] + trials > 2**32,
        "no clauses": wired.num_clauses == 0,
        "every clause in use": wired.num_clauses == design.clauses,
        "every variable in use": wired.num_variables == design.variables,
        "a smaller formula": wired.num_variables < design.variables
        and 0 < wired.num_clauses < design.clauses,
        "a variable in every clause": network.degrees.max() == design.clauses,
    }
    if network.unsplit.weights is None:
        facts["a plain formula among weights"] = wired.num_clauses
    else:
        rounded = weighed(network.unsplit, design.parameters.weight_bits).rounded
        facts |= {"rounded weights": rounded, "exact weights": not rounded}
    yield from (name for name, holds in facts.items() if holds)


def _checked_state(core: CoreModel, cost: int) -> Iterator[str]:
    controller = core.controller
    target, best = controller.settings["target_cost"], controller.best
    facts = {
        "cost above the target": cost > target,
        "cost at the target": cost == target,
        "cost below the target": cost < target,
        "cost ties with the best": best and cost == best.cost,
        "cost beats the best": best and cost < best.cost,
        "solved after a stop": cost <= target and controller.state is ControllerState.DRAINING,
        "cost 0": cost == 0,
        "every clause false": cost == core.design.clauses,
    }
    clauses, bits = controller.engine.network.unsplit, core.design.parameters.weight_bits
    if bits and clauses.weights is not None:
        top = weighed(clauses, bits).clauses.top
        facts |= {
            "a false hard clause": cost >= top,
            "some soft clauses false": 0 < cost < top - 1,
            "every soft clause false": cost == top - 1,
            # Weights that are all alike become 1, so one must be less than the most.
            "the highest cost": cost == core.design.clauses * (2**bits - 1) - (bits > 1),
        }
    yield from (name for name, holds in facts.items() if holds)
