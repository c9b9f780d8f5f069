"""The corners of a wave core that a regression must reach. Another core has none."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from golden_model.core.controller import ControllerState
from golden_model.core.engine import Request
from golden_model.formulas.network import ABSENT
from golden_model.machines.paper import step as dynamics
from golden_model.machines.paper.timing import WaveStep
from golden_model.machines.paper.waves import PaperWaveModel
from rtl_gen.control.registers import STOP, Register
from sim.bench.core_model import Beat, CoreModel

_SIGNS = {"up": 1, "down": -1}
_PARTS = ("seeding", "reading", "climbing", "pushing", "summing", "moving")
_BOUNDS = ("a force wire", "an ascent", "a sum of three wires or more")
_TAPPED_BY = ("a Lagrange phase", "the phase of Z")
_STEPS = ("a frozen step", "a push of SHIL", "an absent literal", "a variable in no clause")


def bin_names(core: CoreModel) -> Iterator[str]:
    engine = core.controller.engine
    if not isinstance(engine, PaperWaveModel):
        return
    period = engine.step.period
    yield from (f"{event} in {part}" for event, part in product(("a stop", "a reset"), _PARTS))
    for clock in range(period):
        yield f"a start on clock {clock} of {period}"
        yield f"a solution shown on clock {clock} of {period}"
        yield from (f"delay {clock} of {period} tapped by {phase}" for phase in _TAPPED_BY)
    for way in _SIGNS:
        yield from (f"{count} at its bound, {way}" for count in _BOUNDS)
        yield f"a variable held to its slew limit, {way}"
        if engine.scheme.lagrange_slew_limit:
            yield f"a Lagrange phase held to its slew limit, {way}"
    yield from _STEPS


def reached(core: CoreModel, beat: Beat) -> Iterator[str]:
    """The bins of this clock, before its edge."""
    controller, engine = core.controller, core.controller.engine
    if not isinstance(engine, PaperWaveModel):
        return
    step, request = engine.step, controller.leading_request
    in_period = f"on clock {engine.clock % step.period} of {step.period}"
    if controller.solved:
        yield f"a solution shown {in_period}"
    if request and controller.clocks == 0:
        yield f"a start {in_period}"
    if request and request.stepping:
        yield from _step(engine, request)
    stops = beat.write and beat.address == Register.COMMAND.address and beat.write_data % 4 == STOP
    if controller.busy and (beat.rst or stops) and not engine.ready:
        part = _part(step, engine.clock, controller.state)
        yield f"{'a reset' if beat.rst else 'a stop'} in {part}"


def _part(step: WaveStep, clock: int, state: ControllerState) -> str | None:
    if state is ControllerState.SEEDING:
        return "seeding" if clock in step.seeding else None
    spans = {"reading": range(step.sample + 1), "climbing": step.climbing, "pushing": step.pushing}
    spans |= {"summing": step.summing, "moving": range(step.summing.stop, step.clocks)}
    return next((part for part, span in spans.items() if clock in span), None)


def _step(engine: PaperWaveModel, request: Request) -> Iterator[str]:
    scheme, network, period = engine.scheme, engine.network, engine.step.period
    if not network.num_clauses:
        return
    before = replace(engine.state, lagrange=engine.state.lagrange[: network.num_clauses])
    frozen = request.step >= request.stabilisers.freeze_step
    literals = dynamics.literal_taps(scheme, network, before)
    taps = dynamics.tap(scheme, before.lagrange)
    for phase, delays in zip(_TAPPED_BY, (taps, literals[2]), strict=True):
        yield from (f"delay {delay} of {period} tapped by {phase}" for delay in set(delays))

    ascents = dynamics.synapses(scheme, literals, taps).sum(axis=0) * (not frozen)
    after = before if frozen else dynamics.move_lagrange(scheme, literals, before, leak=False)
    forces, wired = dynamics.weighted_forces(scheme, literals, after).T, network.variables != ABSENT
    totals = np.zeros(network.num_variables, np.int64)
    np.add.at(totals, network.variables[wired], forces[wired])
    hardest = network.degrees * scheme.max_force
    facts = {
        "a frozen step": frozen,
        "a push of SHIL": request.stabilisers.level_at(request.step),
        "an absent literal": ~wired,
        "a variable in no clause": network.degrees == 0,
    }
    for way, sign in _SIGNS.items():
        moves = sign * dynamics.scaled(totals, scheme.variable_step)
        climbs = sign * dynamics.scaled(ascents, scheme.lagrange_step)
        facts |= {
            f"a force wire at its bound, {way}": forces == sign * scheme.max_force,
            f"an ascent at its bound, {way}": ascents == sign * 2 * scheme.max_force,
            f"a sum of three wires or more at its bound, {way}": (totals == sign * hardest)
            & (network.degrees > 2),
            f"a variable held to its slew limit, {way}": moves > scheme.slew_limit,
        }
        if limit := scheme.lagrange_slew_limit:
            facts[f"a Lagrange phase held to its slew limit, {way}"] = climbs > limit
    yield from (name for name, holds in facts.items() if np.any(holds))
