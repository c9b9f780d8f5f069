"""Directed scenarios for the corners of the locked machine. They do nothing to another's core."""

from itertools import product
from random import Random

import numpy as np

from golden_model.controls import WORD_MAX
from golden_model.formulas.network import Network
from golden_model.machines.locked.rows import Slot, rows_of
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.machines.locked.seeding import draws, first_key, initial_phases, next_key
from golden_model.rule import CHANCES
from rtl_gen.control.registers import FORMULA_BASE, Register
from rtl_gen.machines.locked.formula import RowWords
from sim.bench.script import Script
from sim.bench.vectors import Vectors
from sim.scenarios import formulas
from sim.scenarios.basic import Scenario, ScenarioPlan
from sim.scenarios.corners import run

_NAMELESS_KIND = Slot.GOES_ON | Slot.EMPTY


def pauses_and_kicks(script: Script, plan: ScenarioPlan) -> Vectors:
    """Each bit of the pause and of the jitter alone, and then the whole ramp of the pull."""
    scheme, bits = script.design.scheme, Random(plan.controls.seed).getrandbits
    if not isinstance(scheme, LockedScheme):
        return
    yield from script.load(formulas.unsatisfiable(script.design))
    for name, most in (("PAUSE", scheme.max_pause), ("JITTER", scheme.max_jitter)):
        for word in (1 << bit for bit in range(most.bit_length())):
            yield from run(script, 8, SEED=bits(32), **{name: word})
    if levels := scheme.max_shil_level:
        yield from run(script, levels + 4, SEED=bits(32), SHIL_LEVEL=levels, JITTER=bits(6))


def forces_at_their_bounds(script: Script, plan: ScenarioPlan) -> Vectors:
    """A variable in every clause sits out until all their counts are at the cap, and then moves.

    Nothing else holds a variable against all of its clauses. A hardwired core gets that far only
    if its formula has variable 1 in plain unit clauses alone, and variable 2 in negated ones.
    """
    design, scheme, seed = script.design, script.design.scheme, plan.controls.seed
    if not isinstance(scheme, LockedScheme):
        return
    weights = (None, 1) if design.parameters.weight_bits and design.programmable else (None,)
    for literal, weight in product((1, -2), weights):
        yield from script.load(formulas.crowded(design, [[literal]], weight))
        trial, steps = _held_false(scheme, seed, literal)
        settings = dict.fromkeys(("PAUSE", "LEAK_PERIOD"), WORD_MAX)
        yield from run(script, steps + 2, SEED=seed, FIRST_TRIAL=trial, **settings)


def long_memories(script: Script, plan: ScenarioPlan) -> Vectors:
    """Long pauses and rare leaks, under which counts climb and large forces meet.

    A folded core gets a clause of each class of length.
    """
    design, scheme, rng = script.design, script.design.scheme, Random(plan.controls.seed)
    if not isinstance(scheme, LockedScheme):
        return
    steps = 12 if design.programmable else 24 + scheme.count_cap
    for length, pause in ((3, 14), (4, 11), (5, 8), (6, 13)):
        yield from script.load(formulas.long_and_false(design, length))
        settings = {"PAUSE": pause, "LEAK_PERIOD": WORD_MAX, "TRIALS": design.timing.interleave}
        yield from run(script, steps + 1, MAX_STEPS=steps, SEED=rng.getrandbits(32), **settings)


def rows_past_the_last(script: Script, plan: ScenarioPlan) -> Vectors:
    """The formula's window has addresses for more rows than a folded core holds."""
    layout = script.core.layout
    if not isinstance(layout, RowWords):
        return
    yield from script.load(formulas.crowded(script.design, [[1, -2, 3], [], [-1, 2]]))
    for word, row in product(range(layout.words_per_row), range(layout.rows, layout.stride)):
        yield from script.write(FORMULA_BASE + word * layout.stride + row, WORD_MAX)
    yield from run(script, MAX_STEPS=2)


def rows_with_flaws(script: Script, plan: ScenarioPlan) -> Vectors:
    """Flaws in a folded core's rows that must leave a run as it is.

    The final row ends its group whatever its flags say, a slot of the kind that has no name is idle
    whatever else it holds, and 0 rows are taken as 1.
    """
    layout, design, rng = script.core.layout, script.design, Random(plan.controls.seed)
    if not isinstance(layout, RowWords):
        return
    one_row = formulas.fitted(design, [[1]])
    for network in (formulas.graded(design), plan.network, one_row):
        flips = _flaws(layout, network, rng)
        for address, word in script.core.formula_writes(network):
            yield from script.write(address, word ^ flips.get(address, 0))
        yield from run(script, MAX_STEPS=2, SEED=rng.getrandbits(32))
    yield from script.write(Register.ROWS.address, 0)
    yield from run(script, MAX_STEPS=2, SEED=rng.getrandbits(32))


def rows_of_no_formula(script: Script, plan: ScenarioPlan) -> Vectors:
    """Whatever a folded core's rows hold, a run ends, and the next formula finds the core whole.

    The model knows only formulas, so nothing is compared until that run should be over.
    """
    layout, design, rng = script.core.layout, script.design, Random(plan.controls.seed)
    if not isinstance(layout, RowWords):
        return
    # These rows name more groups than there are, and push each variable to TRUE. One that landed
    # on the group that stands for an absent literal would stay there.
    units = [{"kind": Slot.PLAIN}] * layout.shape.slots
    too_many = layout.row.const({"ends": 2**layout.shape.columns - 1, "slots": units}).as_bits()
    noise = [rng.getrandbits(32 * layout.words_per_row) for _ in range(layout.rows)]
    for rows in (*([each] * layout.rows for each in (-1, 0, too_many)), noise, []):
        yield from script.write(Register.ROWS.address, len(rows))
        for write in _words(layout, rows).items():
            yield from script.write(*write)
        yield from _unchecked(run(script, MAX_STEPS=1))
        yield from _unchecked(script.wait(design.timing.clocks_to_reach(2)))
        for vector in script.reset():
            yield vector._replace(expected=[e for e in vector.expected if e.wire == "busy"])
        yield from script.load(formulas.unsatisfiable(design))
        yield from run(script, MAX_STEPS=2)


LOCKED_CORNERS: tuple[Scenario, ...] = (
    pauses_and_kicks,
    forces_at_their_bounds,
    long_memories,
    rows_past_the_last,
    rows_with_flaws,
    rows_of_no_formula,
)


def _held_false(scheme: LockedScheme, seed: int, literal: int) -> tuple[int, int]:
    """A trial in which the longest pause keeps a literal false until a count can reach the cap,
    and the step in which its variable first moves.
    """
    variable, trial = abs(literal), 0
    while True:
        key, steps = first_key(seed, trial), 1
        is_true = initial_phases(key, variable, scheme.threshold)[-1] < scheme.threshold
        if is_true != (literal > 0):
            while draws(key := next_key(key), variable)[0][-1]:
                steps += 1
            if scheme.count_cap <= steps < scheme.count_cap + CHANCES:
                return trial, steps
        trial += 1


def _flaws(layout: RowWords, network: Network, rng: Random) -> dict[int, int]:
    """By address, the bits to flip: the final row's flags, and most of each idle slot."""
    kinds, columns = rows_of(network.unsplit, layout.shape).kinds, layout.shape.columns
    flips = [0] * (len(kinds) - 1) + [2**columns - 1]
    for row, slot in np.argwhere(kinds == Slot.IDLE).tolist():
        junk = rng.getrandbits(layout.slot.size) & -(2 ** layout.slot["kind"].width)
        flips[row] |= (junk | _NAMELESS_KIND) << columns + slot * layout.slot.size
    return _words(layout, flips)


def _words(layout: RowWords, rows: list[int]) -> dict[int, int]:
    """Rows cut into words, by address."""
    return {
        FORMULA_BASE + word * layout.stride + row: bits >> 32 * word & WORD_MAX
        for word, (row, bits) in product(range(layout.words_per_row), enumerate(rows))
    }


def _unchecked(vectors: Vectors) -> Vectors:
    return (vector._replace(expected=[]) for vector in vectors)
