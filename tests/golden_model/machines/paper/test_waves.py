"""The wires of the wave model, against the tables and sums of the definition."""

from itertools import islice

import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.core.controller import Command, ControllerModel
from golden_model.errors import InputError
from golden_model.machines import engine_of, timing_of
from golden_model.machines.paper import step
from golden_model.machines.paper.kernel import run_paper
from golden_model.parameters import Parameters

CORES = [
    {},
    {"arch": "crossbar"},
    {"n_states": 16, "tap_bits": 2},
    {"n_states": 8192, "tap_bits": 2},
    {"n_states": 128, "tap_bits": 4, "arch": "crossbar", "lagrange_speed": 0.7},
    {"n_states": 32, "tap_bits": 5, "lagrange_slew_limit": 3},
]


def waves(**settings):
    return Parameters(signals="waves", table="triangle", **settings)


def started(parameters, network, controls):
    engine = engine_of(parameters)(parameters, network.num_variables, network.num_clauses)
    engine.load(network)
    controller = ControllerModel(engine)
    controller.configure(controls)
    controller.tick(Command.START)
    return controller


def steps_of(controller):
    """For each step after the seeding, its first state and what the engine shows on each clock."""
    engine = controller.engine
    for _ in range(engine.timing.seeding_steps * engine.step.clocks):
        controller.tick()
    while True:
        before, clocks = engine.state, []
        for _ in range(engine.step.clocks):
            clocks.append((engine.state, engine.clauses.pulses, engine.waves, engine.cost))
            controller.tick()
        yield before, *zip(*clocks, strict=True)


@pytest.mark.parametrize("settings", CORES)
def test_the_wires_compute_the_steps_of_the_definition(example_network, settings):
    controller = started(waves(**settings), example_network, Controls(seed=3))
    scheme, clocks = controller.engine.scheme, controller.engine.step
    seeded = step.initial_state(scheme, example_network, 3, 0)
    for number, (before, states, pulses, _, costs) in enumerate(islice(steps_of(controller), 4)):
        if number == 0:
            assert before.variables.tolist() == seeded.variables.tolist()
            assert before.lagrange.tolist() == seeded.lagrange.tolist()
        literals = step.literal_taps(scheme, example_network, before)
        climbed = step.move_lagrange(scheme, literals, before, leak=False)
        assert states[clocks.pushing.start].lagrange.tolist() == climbed.lagrange.tolist()
        counted = sum(pulses[clock][:3] for clock in clocks.pushing)
        forces = step.weighted_forces(scheme, literals, climbed)
        assert (2 * counted - clocks.period).tolist() == forces.tolist()
        assert costs[clocks.checker_latency] == step.false_clauses(scheme, literals).sum()


@pytest.mark.parametrize("settings", CORES)
def test_a_wave_is_square_and_leads_the_reference_by_its_tap(example_network, settings):
    controller = started(waves(**settings), example_network, Controls())
    before, _, _, levels, _ = next(steps_of(controller))
    period = controller.engine.step.period
    reference, oscillators = map(np.array, zip(*levels[1 : 1 + period], strict=True))
    assert reference.sum() == period // 2
    assert np.count_nonzero(reference != np.roll(reference, 1)) == 2
    for wave, tap in zip(oscillators.T, step.tap(controller.engine.scheme, before.variables)):  # noqa: B905
        assert wave.tolist() == np.roll(reference, -tap).tolist()


@pytest.mark.parametrize("arch", ["hardwired", "crossbar"])
def test_a_run_ends_on_the_clock_that_its_timing_gives(small_network, arch):
    parameters, controls = waves(arch=arch), Controls(trials=8, max_steps=6)
    trials, timing = (
        run_paper(small_network, parameters, controls),
        timing_of(parameters, small_network),
    )
    assert trials.solved.any() and not trials.solved[0]
    trial = int(trials.solved.argmax())
    controller = started(parameters, small_network, controls)
    while controller.busy:
        controller.tick()
    assert (controller.best.trial, controller.best.step) == (trial, trials.steps[trial])
    lost = trial * timing.clocks_per_batch(controls.max_steps)
    assert controller.clocks == lost + timing.clocks_to_reach(trials.steps[trial])


def test_the_clocks_of_a_step(small_network):
    def clocks(arch):
        cores = (waves(arch=arch, tap_bits=bits) for bits in range(2, 6))
        return [timing_of(each, small_network).clocks_per_step for each in cores]

    assert clocks("hardwired") == [24, 32, 64, 96]
    assert clocks("crossbar") == [28, 40, 64, 128]


def test_a_crossbar_takes_as_long_to_seed_whatever_it_holds(small_network):
    assert timing_of(waves(arch="crossbar", clauses=172), small_network).seeding_steps == 43


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"table": "sine"}, "table triangle, not sine: the overlap"),
        ({"n_states": 128}, "table triangle, not sine"),
        ({"amplitude": 4}, "amplitude 2, not 4"),
        ({"gain": "adaptive"}, "gain fixed: a wire"),
        ({"arch": "folded"}, "arch hardwired or crossbar: a folded core"),
        ({"interleave": 2}, "interleave 1: a wire"),
        ({"lagrange": "locked"}, "lagrange paper: the locked machine has no delay"),
    ],
)
def test_what_waves_cannot_do_is_refused_with_the_reason(settings, message):
    with pytest.raises(InputError, match=f"signals waves needs {message}"):
        Parameters(signals="waves", **settings)
