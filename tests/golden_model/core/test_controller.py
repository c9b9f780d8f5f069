import pytest

from golden_model.controls import Controls
from golden_model.core.controller import Command, ControllerModel
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.machines import engine_of, timing_of
from golden_model.machines.paper.kernel import run_paper
from golden_model.parameters import Parameters


def controller_of(parameters, variables, clauses):
    return ControllerModel(engine_of(parameters)(parameters, variables, clauses))


def finished(parameters, network, controls):
    controller = controller_of(parameters, network.num_variables + 3, network.num_clauses + 5)
    controller.engine.load(network)
    controller.configure(controls)
    controller.tick(Command.START)
    while controller.busy:
        controller.tick()
    return controller


@pytest.mark.parametrize(
    "parameters",
    [
        Parameters(arch="crossbar"),
        Parameters(arch="crossbar", interleave=3, gain="adaptive"),
        Parameters(arch="crossbar", interleave=8, n_states=1024),
        Parameters(arch="folded", clause_modules=4, gain="adaptive"),
    ],
)
def test_a_run_ends_with_the_trial_and_the_clock_that_the_kernel_predicts(
    example_network, parameters
):
    controls = Controls(seed=1, trials=240, max_steps=20)
    trials, timing = (
        run_paper(example_network, parameters, controls),
        timing_of(parameters, example_network),
    )
    winner = min(
        trials.solved.nonzero()[0], key=lambda k: (k // timing.interleave, trials.steps[k], k)
    )
    batch, position = divmod(winner, timing.interleave)

    controller = finished(parameters, example_network, controls)
    assert controller.solved
    assert (controller.best.trial, controller.best.step) == (winner, trials.steps[winner])
    assert controller.best.assignment.tolist() == trials.best_assignment[winner].tolist()
    restarts = batch * (timing.seeding_steps + 21) * timing.clocks_per_step
    assert controller.clocks == restarts + timing.clocks_to_reach(trials.steps[winner], position)


def test_a_run_that_times_out_keeps_the_first_of_its_best_states():
    network = Network.from_formula(Formula.from_clauses([[1], [-1]]))
    controls = Controls(first_trial=10, trials=5, max_steps=3)
    controller = finished(Parameters(arch="crossbar", interleave=4), network, controls)
    assert not controller.solved
    assert (controller.best.cost, controller.best.trial, controller.best.step) == (1, 10, 0)
    assert (controller.latest.trial, controller.latest.step) == (14, 3)


def test_a_square_wave_leads_the_reference_by_its_phase():
    controller = controller_of(Parameters(arch="crossbar", n_states=16), 2, 1)
    controller.engine.state.variables[:] = [0, 4]
    levels = []
    for _ in range(16):
        controller.tick()
        levels.append((controller.reference_wave, *controller.waves))
    reference, first, second = (
        "".join(str(int(bit)) for bit in wave) for wave in zip(*levels, strict=True)
    )
    assert reference == first == "0000000011111111"
    assert second == "0000111111110000"


@pytest.mark.parametrize("settings", [{}, {"interleave": 3}, {"signals": "waves"}])
@pytest.mark.parametrize("seed", range(4))
def test_once_solved_the_waves_show_a_solution_for_good(small_network, settings, seed):
    controller = finished(
        Parameters(arch="crossbar", **settings), small_network, Controls(seed=seed)
    )
    references = set()
    for _ in range(400):
        in_phase = controller.waves[: small_network.num_variables] == controller.reference_wave
        assert small_network.formula.cost(in_phase) == 0
        references.add(controller.reference_wave)
        controller.tick()
    assert references == {False, True}
