"""Phases as unit complex numbers, so that a phase difference costs a product and no sine."""

import math

from numba.extending import register_jitable

from golden_model.kernels.lanes import Lanes, nearest_integer

Phasor = tuple[Lanes, Lanes]
"""The cosine and the sine of a phase."""

Series = tuple[tuple[float, float], ...]


def half_angle_series(terms: int) -> Series:
    """Taylor coefficients of cos πx and of (sin πx) / x, in x², highest power first."""

    def coefficient(power: int) -> float:
        return (-1) ** (power // 2) * math.pi**power / math.factorial(power)

    return tuple((coefficient(2 * k), coefficient(2 * k + 1)) for k in reversed(range(terms)))


@register_jitable(forceinline=True)
def wrapped(turns: Lanes) -> Lanes:
    """The same phase, from -½ to ½."""
    return turns - nearest_integer(turns)


@register_jitable(forceinline=True)
def phasor(turns: Lanes, series: Series) -> Phasor:
    """The phasor of a phase. Its angle is halved and then doubled, so the series spans ±π/2."""
    x = wrapped(turns)
    square = x * x
    cos = series[0][0] * square + series[1][0]
    sin = series[0][1] * square + series[1][1]
    for k in range(2, len(series)):
        cos = cos * square + series[k][0]
        sin = sin * square + series[k][1]
    sin = sin * x
    return 1 - 2 * sin * sin, 2 * sin * cos


@register_jitable(forceinline=True)
def difference(a: Phasor, b: Phasor) -> Phasor:
    """The phasor of a's phase minus b's."""
    return a[0] * b[0] + a[1] * b[1], sine_between(a, b)


@register_jitable(forceinline=True)
def sine_between(a: Phasor, b: Phasor) -> Lanes:
    """The sine of a's phase minus b's."""
    return a[1] * b[0] - a[0] * b[1]
