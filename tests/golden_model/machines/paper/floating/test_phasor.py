import numpy as np
import pytest
from numba import njit

from golden_model.kernels.lanes import FLOAT_LANES, load, store
from golden_model.machines.paper.floating.phasor import half_angle_series, phasor


@njit
def fill(turns, series, cos, sin):
    for row in range(len(turns)):
        real, imaginary = phasor(load(turns, row), series)
        store(cos, row, real)
        store(sin, row, imaginary)


@pytest.mark.parametrize(("dtype", "terms", "error"), [("f4", 6, 2e-6), ("f8", 11, 5e-15)])
def test_the_series_exhausts_the_precision_over_several_turns(dtype, terms, error):
    turns = np.linspace(-3, 3, 1000 * FLOAT_LANES, dtype=dtype).reshape(-1, FLOAT_LANES)
    cos, sin = np.empty_like(turns), np.empty_like(turns)
    fill(turns, half_angle_series(terms), cos, sin)
    assert np.abs(cos + 1j * sin - np.exp(2j * np.pi * turns.astype(float))).max() < error
