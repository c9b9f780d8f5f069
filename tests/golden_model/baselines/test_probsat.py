import pytest

from golden_model.baselines.solvers import run_probsat, run_walksat
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters


@pytest.mark.parametrize(
    ("length", "weight"),
    [
        (3, lambda breaks: (0.9 + breaks) ** -2.06),
        (4, lambda breaks: 2.85**-breaks),
        (5, lambda breaks: 3.7**-breaks),
        (6, lambda breaks: 5.1**-breaks),
        (8, lambda breaks: 5.4**-breaks),
    ],
)
def test_a_flip_is_as_likely_as_its_weight(length, weight):
    # Only from all-FALSE is the long clause false. Flipping 1 then solves, and any other breaks 1.
    variables = range(1, length + 1)
    formula = Formula.from_clauses([variables, *([-variable] for variable in variables[1:])])
    network, trials = Network.from_formula(formula), 4000 * 2**length
    # WalkSAT has the same starts, and never passes over a flip that breaks nothing.
    chance, greedy = (
        run(network, Parameters(), Controls(trials=trials, max_steps=1)).solved.sum()
        for run in (run_probsat, run_walksat)
    )
    others = (length - 1) * weight(1)
    assert (greedy - chance) / 4000 == pytest.approx(others / (weight(0) + others), abs=0.03)
