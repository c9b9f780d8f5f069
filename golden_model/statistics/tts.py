"""Success probability and time to solution, in steps.

The cut-off that looks best on some trials is partly just lucky on them. So it is cross-fitted:
each trial is judged at a cut-off that was chosen without it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.statistics.estimates import Estimate, Z, wilson
from golden_model.trials import Trials

TARGET_PROBABILITY = 0.99
MIN_PROBABILITY = 0.1
"""The paper's floor on p. Below it, a few lucky trials would decide the cut-off."""

FOLDS = 10
SHUFFLES = 4
CAUTION = 1.0
"""Cut-offs are compared at a p this many standard deviations low, which favours the surer."""

Z_CHOSEN = 2.2
"""In place of Z, for the lower bound on p: choosing the cut-off adds noise of its own."""

_NEAR_MIN_PROBABILITY = 0.07
_MAX_CUTOFFS = 500

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Fit:
    """The best cut-off for some instances, with the p and the TTS99 in steps of each at it."""

    cutoff: int
    probabilities: list[Estimate]
    times: list[Estimate]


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


def stalled(trials: Trials, max_steps: int) -> int:
    """The trials that failed before the limit, as the continuous models do at a fixed point."""
    return int(np.sum(~trials.solved & (trials.steps < max_steps)))


def is_guessing(instances: Sequence[Trials], cutoff: int) -> bool:
    """Whether most successes within the cut-off came from the random start, or one step on."""
    steps = np.concatenate([each.steps[each.solved & (each.steps <= cutoff)] for each in instances])
    return bool(2 * np.sum(steps <= 1) > len(steps))


def cross_fit(instances: Sequence[Trials], max_steps: int) -> Fit:
    """Find the one cut-off that gives these instances the lowest median TTS99, and judge it.

    Cut-offs with a median p below MIN_PROBABILITY are passed over. If all are, it is `max_steps`.
    """
    cutoffs = _candidates(instances, max_steps)
    generator = np.random.default_rng(0)  # the same trials must give the same figures
    # By fold, instance and cut-off. The last column is past every cut-off, so it counts all trials.
    held_out = np.stack([_by_fold(trials, cutoffs, generator) for trials in instances], axis=1)
    whole = held_out[:FOLDS].sum(axis=0)
    best = _best(cutoffs, whole)
    chosen = np.array([_best(cutoffs, whole - fold) for fold in held_out])

    cutoff, trials = int(cutoffs[best]), whole[:, -1]
    successes = held_out[np.arange(len(chosen)), :, chosen].sum(axis=0)
    fair = _equivalent_probability(cutoffs[chosen] / cutoff, held_out[..., -1], successes)
    low = wilson(fair, trials, -Z_CHOSEN)
    high = wilson(np.maximum(whole[:, best] / trials, fair), trials, Z)
    floor, ceiling = np.transpose([_bounds_at_any(cutoffs, counts) for counts in whole])
    soonest = np.minimum(tts99(cutoff, high), floor)
    latest = np.maximum(tts99(cutoff, low), ceiling)
    return Fit(
        cutoff,
        _estimates(fair, low, high),
        _estimates(tts99(cutoff, fair), soonest, latest),
    )


def _candidates(instances: Sequence[Trials], max_steps: int) -> Counts:
    """The cut-offs to try: the steps on which some trial succeeded, as only there does p rise."""
    successes = np.concatenate([trials.steps[trials.solved] for trials in instances])
    cutoffs = np.unique(np.clip(successes, 1, max_steps))
    if len(cutoffs) > _MAX_CUTOFFS:
        cutoffs = cutoffs[np.linspace(0, len(cutoffs) - 1, _MAX_CUTOFFS).astype(int)]
    return np.append(cutoffs, max_steps)


def _by_fold(trials: Trials, cutoffs: Counts, generator: np.random.Generator) -> Counts:
    """For each fold of each shuffle, its successes within each cut-off and then its size."""
    columns = len(cutoffs) + 1
    column = np.sort(np.where(trials.solved, np.searchsorted(cutoffs, trials.steps), columns - 1))
    folds = np.arange(len(column)) % FOLDS
    counts = [
        np.bincount(generator.permutation(folds) * columns + column, minlength=FOLDS * columns)
        for _ in range(SHUFFLES)
    ]
    return np.reshape(counts, (-1, columns)).cumsum(axis=1)


def _best(cutoffs: Counts, counts: Counts) -> int:
    trials = np.maximum(counts[:, -1:], 1)
    shares = counts[:, :-1] / trials
    times = _medians(tts99(cutoffs, wilson(shares, trials, -CAUTION)))
    times[_medians(shares) < MIN_PROBABILITY] = math.inf
    return int(times.argmin()) if np.isfinite(times).any() else len(cutoffs) - 1


def _medians(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.median(rows, axis=0) if len(rows) > 1 else rows[0]


def _equivalent_probability(
    lengths: NDArray[np.float64], trials: Counts, successes: Counts
) -> NDArray[np.float64]:
    """The p per cut-off at which folds of `lengths` cut-offs would expect these successes."""
    probability = np.full(len(successes), 0.5)
    for bit in range(2, 46):
        expected = (trials * (1 - (1 - probability) ** lengths[:, np.newaxis])).sum(axis=0)
        probability += np.where(expected <= successes, 1, -1) * 0.5**bit
    return np.where(successes > 0, probability.round(12), 0)


def _bounds_at_any(cutoffs: Counts, counts: Counts) -> tuple[float, float]:
    """Bounds on TTS99 over all cut-offs, as the one chosen may be neither best nor allowed.

    So TTS99 may be as low as any cut-off that might be allowed would make it, and as high as
    every one that surely is.
    """
    shares = counts[:-1] / counts[-1]
    high, low = (wilson(shares, counts[-1], z) for z in (Z, -Z_CHOSEN))
    maybe = tts99(cutoffs, high)[shares >= _NEAR_MIN_PROBABILITY]
    surely = tts99(cutoffs, low)[low >= MIN_PROBABILITY]
    return maybe.min(initial=math.inf), surely.min() if len(surely) else 0


def _estimates(*columns: NDArray[np.float64]) -> list[Estimate]:
    return [Estimate(*row) for row in np.transpose(columns).tolist()]
