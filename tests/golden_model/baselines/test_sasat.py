import math
from itertools import count

import numpy as np

from golden_model.baselines.solvers import run_sasat
from golden_model.controls import Controls
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.kernels.splitmix import trial_stream, uniform
from golden_model.parameters import Parameters


def appendix_states(formula, draws):
    """The pseudo-code of the paper's appendix, yielding the state after each tentative flip."""
    size = formula.num_variables
    for annealing in count():
        values = np.array([next(draws) < 0.5 for _ in range(size)])
        if annealing == 0:
            yield values
        sweep, temperature = 0, 1
        while temperature >= 0.01:
            temperature = math.exp(-sweep * 0.2 / size)
            for variable in range(size):
                flipped = values ^ (np.arange(size) == variable)
                change = formula.cost(flipped) - formula.cost(values)
                if next(draws) < 1 / (1 + math.exp(min(change / temperature, 700))):
                    values = flipped
                yield values
            sweep += 1


def test_every_step_is_that_of_the_appendix_through_a_second_annealing():
    formula = random_formula(20, 91, seed=7, satisfiable=True)
    trials = run_sasat(Network.from_formula(formula), Parameters(), Controls(max_steps=15_000))
    one_annealing = 20 * (math.log(100) / (0.2 / 20) + 2)
    annealed_twice = np.flatnonzero(trials.solved & (trials.steps > one_annealing))
    for trial in 0, 1, int(annealed_twice[0]):
        with np.errstate(over="ignore"):
            stream = trial_stream(0, trial)
            states = appendix_states(formula, (uniform(stream, index) for index in count(1)))
            steps = next(step for step, values in enumerate(states) if not formula.cost(values))
        assert steps == trials.steps[trial]
