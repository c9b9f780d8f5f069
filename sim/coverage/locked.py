"""The corners of the locked machine that a regression must reach. Another's core has none."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from golden_model.core.engine import Request
from golden_model.formulas.formula import Formula
from golden_model.machines.locked.engines import LockedFoldedModel, LockedModel
from golden_model.machines.locked.rows import rows_of
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.seeding import draws
from golden_model.machines.locked.step import State, advance, assignment
from golden_model.rule import CHANCES
from rtl_gen.control.registers import FORMULA_BASE
from rtl_gen.machines.locked.formula import RowWords
from sim.bench.core_model import Beat, CoreModel

_SIGNS = {"TRUE": -1, "FALSE": 1}
_MOVES = ("phase stopped at", "velocity at its limit towards", "force at its bound towards")
_KICKS = ("whole kick towards", "kick rounded up towards", "kick rounded down towards")
_STEPS = ("a variable at rest sits out", "a moving variable sits out")
_COUNTS = ("a false clause at the cap", "a count leaks")


def bin_names(core: CoreModel) -> Iterator[str]:
    scheme, layout = core.design.scheme, core.layout
    if not isinstance(scheme, LockedScheme):
        return
    signed = _MOVES + _KICKS * bool(scheme.max_jitter)
    yield from (*_STEPS, *_COUNTS, *(f"{name} {end}" for name in signed for end in _SIGNS))
    if scheme.max_shil_level:
        yield from ("pull partly ramped down", "pull ramped to nothing")
    if isinstance(layout, RowWords):
        if layout.rows < layout.stride:
            yield "write past the last row"
        if (columns := layout.shape.columns) > 1:
            yield from (f"column {column} runs ahead" for column in range(columns))
            yield from ("a column ends its next variable with the group", "last group full")
            yield "phantom variables in the last group"
        if layout.variables % columns:
            yield "phantom variables past the capacity"


def reached(core: CoreModel, beat: Beat) -> Iterator[str]:
    """The bins of this clock, before its edge. Steps count in the first trial of each batch."""
    controller, engine, layout = core.controller, core.controller.engine, core.layout
    if not isinstance(engine, LockedModel):
        return
    if (request := controller.leading_request) and request.stepping:
        state = engine.batch[0] if isinstance(engine, LockedFoldedModel) else engine.state
        yield from _step(core, engine, state, request)
        if isinstance(layout, RowWords) and request.step == 0:
            yield from _scan(layout, engine.network.unsplit)
    if isinstance(layout, RowWords) and beat.write and not controller.busy:
        place = beat.address - FORMULA_BASE
        if 0 <= place < layout.window and place % layout.stride >= layout.rows:
            yield "write past the last row"


def _step(core: CoreModel, engine: LockedModel, before: State, request: Request) -> Iterator[str]:
    scheme, clauses, controls = engine.scheme, engine.clauses, request.stabilisers
    # A velocity that is kept shows how far a phase would have gone.
    keeping = replace(scheme, rule=replace(scheme.rule, end_velocity="kept"))
    after = advance(keeping, clauses, before, request.step, request.leak_period, controls)
    overshoot = np.sign(before.variables + after.velocities - after.variables)
    chances, kicks = draws(after.key, len(after.variables))
    moves = chances + controls.pause < CHANCES
    whole, part = divmod(controls.jitter, CHANCES)
    level = controls.level_at(request.step)
    false = clauses.false_clauses(assignment(scheme, before)[np.newaxis])[:, 0]
    at_the_cap = false & (after.counts == scheme.count_cap)

    facts = {
        "a variable at rest sits out": ~moves & (before.velocities == 0),
        "a moving variable sits out": ~moves & (before.velocities != 0),
        "a false clause at the cap": at_the_cap & (before.counts == after.counts),
        "a count leaks": after.counts < before.counts,
        "pull partly ramped down": 0 < level < scheme.max_shil_level,
        "pull ramped to nothing": level == scheme.max_shil_level,
    }
    pushed_by_all = _pushed_by_all(core, clauses, at_the_cap) * moves
    for end, sign in _SIGNS.items():
        kicked = moves & (kicks == sign)
        facts |= {
            f"phase stopped at {end}": overshoot == sign,
            f"velocity at its limit towards {end}": after.velocities == sign * scheme.slew_limit,
            f"force at its bound towards {end}": pushed_by_all == sign,
            f"whole kick towards {end}": kicked & (whole > 0),
            f"kick rounded up towards {end}": kicked & (chances < part),
            f"kick rounded down towards {end}": kicked & (chances >= part) & (part > 0),
        }
    yield from (name for name, holds in facts.items() if np.any(holds))


def _pushed_by_all(core: CoreModel, clauses: Formula, pushing: np.ndarray) -> np.ndarray:
    """By variable, the way it is pushed if by as many clauses as the core's widest sum takes."""
    variables, size = np.abs(clauses.literals) - 1, clauses.num_variables
    most = (
        core.design.clauses if core.design.programmable else np.bincount(variables, None, 1).max()
    )
    pushes = -np.sign(clauses.literals) * np.repeat(pushing, np.diff(clauses.offsets))
    net = np.bincount(variables, pushes, size)
    return np.sign(net) * (np.abs(net) == most)


def _scan(layout: RowWords, clauses: Formula) -> Iterator[str]:
    ends = rows_of(clauses, layout.shape).last_rows
    group_ends = ends.max(axis=1, keepdims=True)
    facts = {
        "a column ends its next variable with the group": (ends[1:] == group_ends[:-1]).any(),
        "last group full": ends.size == clauses.num_variables,
        "phantom variables in the last group": ends.size > clauses.num_variables,
        "phantom variables past the capacity": ends.size > layout.variables,
    }
    early = (ends < group_ends)[:-1].any(axis=0)
    facts |= {f"column {column} runs ahead": ahead for column, ahead in enumerate(early)}
    yield from (name for name, holds in facts.items() if holds)
