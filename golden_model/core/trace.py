"""The course of one trial of any machine, digital or float."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.network import Network
from golden_model.options import Option
from golden_model.parameters import Parameters

BETA = 50.0
DEFAULT_SAMPLES = 4000
_DEFAULT_PHASES = 2_000_000
_MAX_PHASES = 10_000_000


@dataclass(frozen=True, eq=False)
class Trace(ABC):
    """One row per sampled state. Phases are in radians, from -π to π.

    `assignments` and `cost` are in the formula's own variables and clauses. The rest is in the
    network's, which differ where a long clause was split or a tautology dropped. Only the locked
    machine has `amplitudes`.
    """

    network: Network
    model: str
    parameters: Parameters
    controls: Controls
    steps: NDArray[np.int64]
    cycles: NDArray[np.float64]
    phases: NDArray[np.float64]
    lagrange_phases: NDArray[np.float64]
    assignments: NDArray[np.bool_]
    amplitudes: NDArray[np.float64] | None = None

    @cached_property
    def cost(self) -> NDArray[np.int32]:
        return self.network.formula.costs(self.assignments)

    @property
    @abstractmethod
    def kappa(self) -> NDArray[np.float64]:
        """The cost κ, a smooth count of the false clauses."""

    @property
    @abstractmethod
    def z(self) -> NDArray[np.complex128]:
        """The energy of each clause."""


def falseness(literal_phases: NDArray[np.float64]) -> NDArray[np.float64]:
    """Smoothly from 0 for a TRUE literal to 1 for a FALSE one."""
    return (1 - np.tanh(BETA * np.cos(literal_phases))) / 2


def checked_phases(radians: ArrayLike, oscillators: int) -> np.ndarray:
    phases = np.asarray(radians, float)
    if phases.ndim != 1 or len(phases) > oscillators or not np.isfinite(phases).all():
        raise InputError(f"initial_phases must be a list of at most {oscillators} finite numbers")
    return phases


def sampled(
    advance: Callable[[int], bool],
    step: NDArray[np.int64],
    state: Callable[[], tuple[ArrayLike, ...]],
    samples: int | None,
    oscillators: int,
) -> list[np.ndarray]:
    """Run a trial, whose step is `step[0]`, and give each part of `state` a row per sample."""
    samples = _checked_samples(samples, oscillators)
    states = []
    stride, running = 1, advance(0)
    while True:
        states.append((int(step[0]), state()))
        if not running:
            return [np.array(part) for part in zip(*(each for _, each in states), strict=True)]
        if len(states) == samples:
            states, stride = states[::2], 2 * stride
        next_sample = states[-1][0] + stride
        while running and step[0] < next_sample:
            running = advance(int(next_sample - step[0]))


def _checked_samples(samples: int | None, oscillators: int) -> int:
    if samples is None:
        return max(2, min(DEFAULT_SAMPLES, _DEFAULT_PHASES // oscillators))
    allowed = Option(int, "states to keep", low=2, high=max(2, _MAX_PHASES // oscillators))
    return allowed.checked("samples", samples)
