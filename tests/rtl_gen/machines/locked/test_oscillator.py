"""What both locked cores make of each value of a setting, with every phase or random draw."""

from itertools import product
from types import SimpleNamespace

import pytest
from amaranth import Module, Signal
from amaranth.sim import Simulator

from golden_model.machines.locked.scheme import LockedScheme
from golden_model.parameters import Parameters
from golden_model.rule import CHANCES, MOST_JITTER, Rule
from rtl_gen.machines.locked.datapath import Datapath
from rtl_gen.machines.locked.oscillator import raised_kick, restoring_forces, sits_out

RULE = Rule(phase_states=64, pull="ramped", pull_divisor=1, jitter_limit=MOST_JITTER)
SCHEME = LockedScheme.of(Parameters(lagrange="locked", rule=RULE))
DATAPATH = Datapath(SCHEME)


def pause(m, setting, draw):
    return sits_out(draw, setting)


def kick(m, setting, draw):
    raised = raised_kick(m, DATAPATH, draw, SimpleNamespace(jitter=setting))
    return raised[:-1] + raised[-1] - 2**DATAPATH.kick_bits


def pull(m, setting, phase):
    ports = SimpleNamespace(shil_level=setting)
    forces = restoring_forces(m, DATAPATH, phase, Signal(SCHEME.velocity_bits), ports)
    return forces[DATAPATH.own_slices[0]] - DATAPATH.pull_peak


def due_pause(setting, draw):
    return draw + setting >= CHANCES


def due_kick(setting, draw):
    (whole, part), (backwards, chance) = divmod(setting, CHANCES), divmod(draw, CHANCES)
    return (-1 if backwards else 1) * (whole + (chance < part))


def due_pull(setting, phase):
    if phase < SCHEME.threshold:
        return SCHEME.pull[min(phase + setting, SCHEME.threshold - 1)]
    return SCHEME.pull[max(phase - setting, SCHEME.threshold)]


@pytest.mark.parametrize(
    ("logic", "due", "most", "others"),
    [
        (pause, due_pause, SCHEME.max_pause, CHANCES),
        (kick, due_kick, SCHEME.max_jitter, 2 * CHANCES),
        (pull, due_pull, SCHEME.max_shil_level, RULE.phase_states),
    ],
)
def test_every_value_acts_as_it_should(logic, due, most, others):
    m, setting, other = Module(), Signal(range(most + 1)), Signal(range(others))
    value = logic(m, setting, other)
    result = Signal(value.shape())
    m.d.comb += result.eq(value)

    async def bench(context):
        for given in product(range(most + 1), range(others)):
            context.set(setting, given[0])
            context.set(other, given[1])
            assert context.get(result) == due(*given), given

    simulator = Simulator(m)
    simulator.add_testbench(bench)
    simulator.run()
