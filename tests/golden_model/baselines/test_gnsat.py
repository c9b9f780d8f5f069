import math

import numpy as np
import pytest

from golden_model.baselines.solvers import run_gnsat
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters


@pytest.mark.parametrize("noise", [0, 1, 3])
def test_the_better_of_two_flips_wins_as_often_as_gaussian_noise_allows(noise):
    # From (FALSE, FALSE), flipping 1 gains two clauses and solves. Flipping 2 gains one.
    network = Network.from_formula(Formula.from_clauses([[1], [1, 2]]))
    controls = Controls(trials=20_000, max_steps=1)
    trials = run_gnsat(network, Parameters(noise=noise), controls)
    losses = np.mean(~trials.solved) / 0.25
    assert losses == pytest.approx(math.erfc(1 / (2 * noise)) / 2 if noise else 0, abs=0.025)
