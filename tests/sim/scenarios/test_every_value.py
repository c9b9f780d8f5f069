"""A fault at one value of a small setting is caught by the scenario that tries them all."""

from dataclasses import replace

import pytest

from sim.regression import CASES
from sim.scenarios.basic import power_up
from sim.scenarios.every_value import (
    every_level_and_leak,
    every_pause_and_jitter,
    every_target_cost,
)

# A case, a scenario, and a setting with the one value that acts as the one below it.
FAULTS = [
    ("folded-every-value", every_target_cost, "target_cost", 5),
    ("folded-every-value", every_level_and_leak, "shil_level", 5),
    ("coarse-weighted", every_level_and_leak, "leak_period", 11),
    ("coarse-weighted", every_pause_and_jitter, "pause", 11),
    ("coarse-weighted", every_pause_and_jitter, "jitter", 13),
]


def mismatch(name, scenario):
    return replace(CASES[name], scenarios=(power_up, scenario)).verify("icarus").mismatch


@pytest.mark.long
@pytest.mark.parametrize(("name", "scenario", "setting", "value"), FAULTS)
def test_a_fault_at_one_value_is_caught(plant, name, scenario, setting, value):
    # On its way to the controller, so that the register still reads as it was written.
    wire = f"registers_settings_{setting}"
    plant(rf"(?s)(__controller controller \(.*?\(){wire}\)", rf"\1{wire} - ({wire} == {value}))")
    assert mismatch(name, scenario).startswith(scenario.__name__)


# Proofs cover the rest of these scenarios in `make test`: the target cost and the leak period.
@pytest.mark.parametrize(
    ("name", "scenario"),
    [("coarse-weighted", every_pause_and_jitter), ("folded-every-value", every_level_and_leak)],
)
def test_a_sound_core_agrees_at_every_value(name, scenario):
    assert mismatch(name, scenario) is None
