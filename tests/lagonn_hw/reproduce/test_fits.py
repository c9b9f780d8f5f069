import numpy as np
import pytest

from lagonn_hw.reproduce.fits import Exponential


@pytest.mark.parametrize(
    ("root", "times", "text"),
    [
        (False, np.exp([1, 7, np.inf, 49]), "exp(0.500 N - 1.00)"),
        (True, np.exp([5, 7, np.inf, 13]), "exp(1.000 √N + 3.00)"),
    ],
)
def test_a_fit_recovers_the_law_and_passes_over_unsolved_sizes(root, times, text):
    fit = Exponential.fit([4, 16, 25, 100], times, root)
    assert fit.formula() == text
    assert fit(16) == pytest.approx(times[1])
