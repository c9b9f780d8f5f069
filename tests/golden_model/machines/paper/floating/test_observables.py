from itertools import product

import numpy as np
import pytest

from golden_model.machines.paper.trace import clause_energies, kappa


def test_kappa_matches_the_authors_code(reference):
    network, cases = reference
    for case in cases:
        assert kappa(network, case["phi_x"]) == pytest.approx(case["kappa"], abs=1e-9)


def test_at_binary_phases_z_is_8_for_a_false_clause_and_kappa_counts_them(unsatisfiable):
    for values in product([False, True], repeat=4):
        phases = np.where(values, 0, np.pi)
        false = [
            not any(values[abs(literal) - 1] == (literal > 0) for literal in clause)
            for clause in unsatisfiable.formula.clauses()
        ]
        assert clause_energies(unsatisfiable, phases) == pytest.approx(8 * np.array(false))
        assert kappa(unsatisfiable, phases) == pytest.approx(sum(false))
