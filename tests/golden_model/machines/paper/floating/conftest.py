import json

import numpy as np
import pytest

from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.machines.paper.trace import clause_energies


@pytest.fixture(scope="session")
def reference(shared):
    """The network, and the states that the paper authors' own code computed on it."""
    record = json.loads((shared / "reference/uf50-01.json").read_text())
    return Network.from_formula(read_cnf(shared / record["formula"])), record["cases"]


@pytest.fixture(scope="session")
def network():
    return Network.from_formula(random_formula(20, 91, seed=1, satisfiable=True))


@pytest.fixture(scope="session")
def unsatisfiable():
    """Clauses of each length and each type, which no assignment satisfies."""
    clauses = [[1], [-1, 2], [-2, -1], [1, 2, 3], [-1, 3, 4], [2, -3, -4], [-2, -3, -4]]
    return Network.from_formula(Formula.from_clauses(clauses))


@pytest.fixture(scope="session")
def gap():
    def gap(a, b):
        """The largest difference of two sets of phases, whole turns aside."""
        return np.abs(np.angle(np.exp(1j * (np.asarray(a) - b)))).max()

    return gap


@pytest.fixture(scope="session")
def paper_step():
    def paper_step(network, phases, dt, *, speed=1, shil=0, gains=1):
        """A step and its error, from nothing but the Lagrange function and finite differences."""
        n = network.num_variables

        def gradient(phases, gains):
            def lagrange_function(states):
                terms = clause_energies(network, states[:, :n]) * np.exp(-1j * states[:, n:])
                return (gains * terms.real).sum(1) - shil * np.cos(2 * states[:, :n]).sum(1)

            nudges = 1e-5 * np.eye(len(phases))
            return (lagrange_function(phases + nudges) - lagrange_function(phases - nudges)) / 2e-5

        def slopes(phases):
            return np.concatenate([-gradient(phases, gains)[:n], speed * gradient(phases, 1)[n:]])

        f1 = slopes(phases)
        f2 = slopes(phases + dt * f1)
        f3 = slopes(phases + dt * (f1 + f2) / 4)
        predicted, corrected = phases + dt * (f1 + f2) / 2, phases + dt * (f1 + f2 + 4 * f3) / 6
        return corrected, np.sqrt(np.mean((predicted - corrected) ** 2))

    return paper_step
