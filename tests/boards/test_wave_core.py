"""A wave core behind its bridge, which a host drives as it does any other."""

import pytest

import lagonn_hw as lagonn
from boards.host.virtual import VirtualBoard
from rtl_gen.design import Design

# Left to its default, the table of so many states would be the sine.
SETTINGS = {"arch": "crossbar", "variables": 9, "clauses": 36, "n_states": 128, "table": "triangle"}
WAVES = lagonn.Parameters(signals="waves", **SETTINGS)


def test_a_host_learns_what_it_is_and_gets_the_trials_of_the_model(small_network):
    board = VirtualBoard.of(Design.of(WAVES), 12e6)
    controls = lagonn.Controls(trials=6, max_steps=40, shil_max=1, shil_ramp=30, freeze_step=25)
    with board.port() as port, lagonn.open_device(port) as device:
        assert device.parameters.items() >= (SETTINGS | {"signals": "waves", "tap_bits": 4}).items()
        given = {"parameters": lagonn.Parameters(**device.parameters), "controls": controls}
        models = [device.model, "digital"]
        results = lagonn.compare(small_network.formula, models, **given).results
        with pytest.raises(lagonn.InputError, match="built with signals = waves, not numbers"):
            lagonn.solve(
                small_network.formula, model=device.model, parameters=lagonn.Parameters(**SETTINGS)
            )
    on_the_board, in_software = (each.outcomes for each in results)
    assert on_the_board.steps.tolist() == in_software.steps.tolist()
    assert on_the_board.best_cost.tolist() == in_software.best_cost.tolist()
    assert on_the_board.solved.any()
