"""Scenarios that run each small setting at every value. They are long, so few cases have them."""

from random import Random

from golden_model.controls import WORD_MAX
from rtl_gen.control.registers import Register
from sim.bench.script import Script
from sim.bench.vectors import Vectors
from sim.scenarios import formulas
from sim.scenarios.basic import Scenario, ScenarioPlan
from sim.scenarios.corners import run, run_past, start

_DRAWS = 128
"""Moves of a variable at each chance, of which one in sixteen tells it from the next."""


def every_target_cost(script: Script, plan: ScenarioPlan) -> Vectors:
    """Each target. A programmable core meets it exactly, and then misses it by one clause."""
    design = script.design
    for target in _values(script, Register.TARGET_COST):
        if not design.programmable:
            yield from run(script, MAX_STEPS=1, TRIALS=4, TARGET_COST=target, SEED=target)
            continue
        yield from run(script, MAX_STEPS=0, TARGET_COST=target)
        if target < design.clauses:
            variables = 1 + target % design.variables
            yield from script.load(formulas.fitted(design, [[]] * (target + 1), variables))
            yield from run(script, MAX_STEPS=0, TARGET_COST=target)


def every_level_and_leak(script: Script, plan: ScenarioPlan) -> Vectors:
    """Each SHIL level and leak period, around the step where the ramp ends and the counts leak."""
    bits = Random(plan.controls.seed).getrandbits
    yield from script.load(formulas.unsatisfiable(script.design))
    for value in _values(script, Register.SHIL_LEVEL, Register.LEAK_PERIOD):
        settings = {"SHIL_LEVEL": value, "SHIL_PERIOD": 1, "LEAK_PERIOD": value}
        yield from start(script, MAX_STEPS=WORD_MAX, SEED=bits(32), **settings)
        yield from run_past(script, 0, 3)
        yield from run_past(script, value, 7)
        yield from script.finish(0)


def every_pause_and_jitter(script: Script, plan: ScenarioPlan) -> Vectors:
    """Each pause, and then each jitter with no pause to hide it."""
    design, bits = script.design, Random(plan.controls.seed).getrandbits
    yield from script.load(formulas.fitted(design, [[], [1], [-1]], design.variables))
    steps = -(-_DRAWS // design.variables)
    for register in (Register.PAUSE, Register.JITTER):
        for value in _values(script, register)[1:]:
            settings = {"PAUSE": 0} | {register.name: value}
            yield from run(script, steps + 1, MAX_STEPS=steps, SEED=bits(32), **settings)


EVERY_VALUE: tuple[Scenario, ...] = (
    every_target_cost,
    every_level_and_leak,
    every_pause_and_jitter,
)


def _values(script: Script, *registers: Register) -> range:
    return range(max(script.core.limits[register] for register in registers) + 1)
