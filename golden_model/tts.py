"""Success probability and time to solution, in steps, with bootstrap intervals.

The bootstrap is the Bayesian one with Jeffreys' prior: k successes in n trials give draws of p
from Beta(k + ½, n - k + ½). Plain resampling would claim certainty at p = 0 and at p = 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.trials import Trials

TARGET_PROBABILITY = 0.99
CONFIDENCE = 0.95
RESAMPLES = 2000
MIN_PROBABILITY = 0.1
"""The paper's floor on p. Below it, a few lucky trials would decide the cut-off."""

_MAX_CUTOFFS = 2000


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% interval. A time is infinite where no trial succeeded."""

    value: float
    low: float
    high: float

    def scaled(self, factor: float) -> "Estimate":
        """The same estimate in another unit."""
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


def tts99(cutoff: ArrayLike, probability: ArrayLike) -> NDArray[np.float64]:
    """The time to succeed with probability 0.99 by repeating trials of length `cutoff`.

    It is infinite at p = 0, and never less than one trial, which is enough from p = 0.99 up.
    """
    capped = np.minimum(probability, TARGET_PROBABILITY)
    with np.errstate(divide="ignore"):
        repeats = np.log1p(-TARGET_PROBABILITY) / np.log1p(-capped)
    return np.asarray(cutoff) * np.where(capped > 0, repeats, math.inf)


def mean_steps_to_solution(trials: Trials) -> float:
    """All steps of all trials, divided by the number of trials that succeeded."""
    solved = int(trials.solved.sum())
    return int(trials.steps.sum()) / solved if solved else math.inf


def success_probability(trials: Trials, cutoff: int) -> Estimate:
    """The share of trials that succeeded within `cutoff` steps."""
    draws = _probability_draws(trials, cutoff, _generator())
    return _estimate(_probability(trials, cutoff), draws)


def time_to_solution(trials: Trials, cutoff: int) -> Estimate:
    """TTS99 in steps, had each trial been stopped after `cutoff` steps."""
    draws = _probability_draws(trials, cutoff, _generator())
    return _estimate(tts99(cutoff, _probability(trials, cutoff)), tts99(cutoff, draws))


def median_time_to_solution(instances: Sequence[Trials], cutoff: int) -> Estimate:
    """The median TTS99 in steps. Its interval resamples the instances as well as the trials."""
    generator = _generator()
    draws = np.array([_probability_draws(trials, cutoff, generator) for trials in instances])
    picks = generator.integers(len(instances), size=draws.shape)
    resampled = tts99(cutoff, np.take_along_axis(draws, picks, axis=0))
    measured = tts99(cutoff, [_probability(trials, cutoff) for trials in instances])
    return _estimate(np.median(measured), np.median(resampled, axis=0))


def best_cutoff(instances: Sequence[Trials], max_steps: int) -> int:
    """The cut-off that minimises the median TTS99 of instances of one size.

    Cut-offs with a median p below MIN_PROBABILITY are passed over. If all are, or if the median
    is infinite at each, the result is `max_steps`.
    """
    # p only rises at a step on which some trial succeeded, so the minimum is at one of those.
    successes = np.concatenate([trials.steps[trials.solved] for trials in instances])
    cutoffs = np.unique(np.maximum(successes[successes <= max_steps], 1))
    if len(cutoffs) > _MAX_CUTOFFS:
        cutoffs = cutoffs[np.linspace(0, len(cutoffs) - 1, _MAX_CUTOFFS).astype(int)]
    probabilities = np.array([_probability(trials, cutoffs) for trials in instances])
    medians = np.median(tts99(cutoffs, probabilities), axis=0)
    medians[np.median(probabilities, axis=0) < MIN_PROBABILITY] = math.inf
    return int(cutoffs[medians.argmin()]) if np.isfinite(medians).any() else max_steps


def _generator() -> np.random.Generator:
    """Always the same stream, so that the same trials give the same intervals."""
    return np.random.default_rng(0)


def _successes(trials: Trials, cutoff: ArrayLike) -> NDArray[np.intp]:
    return np.searchsorted(np.sort(trials.steps[trials.solved]), np.asarray(cutoff), side="right")


def _probability(trials: Trials, cutoff: ArrayLike) -> NDArray[np.float64]:
    return _successes(trials, cutoff) / len(trials.steps)


def _probability_draws(
    trials: Trials, cutoff: int, generator: np.random.Generator
) -> NDArray[np.float64]:
    successes = _successes(trials, cutoff)
    return generator.beta(successes + 0.5, len(trials.steps) - successes + 0.5, RESAMPLES)


def _estimate(measured: ArrayLike, draws: NDArray[np.float64]) -> Estimate:
    value = np.asarray(measured).item()
    tail = (1 - CONFIDENCE) / 2
    low, high = np.quantile(draws, [tail, 1 - tail], method="nearest").tolist()
    return Estimate(value, min(low, value), max(high, value))
