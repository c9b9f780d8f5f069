import pytest

from golden_model.baselines.search import prepare
from golden_model.baselines.solvers import _walk
from golden_model.controls import Controls
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula

NETWORK = Network.from_formula(random_formula(12, 120, seed=1))


@pytest.mark.parametrize(("walk_probability", "walks"), [(0.0, False), (1.0, True)])
def test_a_flip_breaks_fewest_in_a_false_clause_unless_it_walks(walk_probability, walks):
    state, run = prepare(NETWORK.unsplit, Controls(trials=1))
    _walk(state, run, walk_probability, 1)
    greedy = []
    for _ in range(300):
        value, breaks = state.value.copy(), state.breaks.copy()
        false = NETWORK.variables[state.false_clauses[: state.tally["cost"][0]]]
        _walk(state, run, walk_probability, 1)
        (flipped,) = (value != state.value).nonzero()[0]
        least = [breaks[clause].min() for clause in false if flipped in clause]
        assert breaks[flipped] == 0 or max(least) > 0  # a harmless flip is never passed over
        greedy.append(breaks[flipped] in least)
    assert all(greedy) != walks
