"""TTS99 in clocks: the time from start by which a core has raised `solved` in 99% of runs.

A core seeds a batch of trials, steps them together, and stops at the first success. At its step
limit it starts the next batch.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import astuple

import numpy as np
from numpy.typing import NDArray

from golden_model.core.timing import Timing
from golden_model.statistics.estimates import Estimate, Z, wilson
from golden_model.statistics.tts import TARGET_PROBABILITY, Z_CHOSEN, Fit, cross_fit
from golden_model.trials import Trials

_RISK = (1 - TARGET_PROBABILITY) * (1 + 1e-9)  # so that two chances of 0.1 are enough


def clocks_to_solution(
    cores: Sequence[tuple[Trials, Timing]], max_steps: int
) -> tuple[int, list[Estimate]]:
    """One step limit for all these instances, and the TTS99 in clocks of each with that limit.

    The limit is the best cut-off if restarting there lowers the median upper bound. Otherwise it
    is `max_steps`: a restart costs seeding, and a large batch seldom needs one.
    """
    fit = cross_fit([trials for trials, _ in cores], max_steps)
    timings = [timing for _, timing in cores]
    run_on = [_estimate(*core, max_steps) for core in cores]
    if timings[0].interleave == 1:
        return _one_at_a_time(timings, fit, max_steps, run_on)
    restarted = [
        _estimate(*core, fit.cutoff, probability.value)
        for core, probability in zip(cores, fit.probabilities, strict=True)
    ]
    if _median(restarted, "high") < _median(run_on, "high"):
        return fit.cutoff, restarted
    return max_steps, run_on


def clocks_for_certainty(
    timing: Timing, steps: NDArray[np.int64], shares: NDArray[np.float64], limit: int
) -> float:
    """TTS99 in clocks, if a trial succeeds by each of `steps` with the probability in `shares`."""
    width, misses = timing.interleave, 1 - shares
    batch_miss = misses[-1] ** width
    if batch_miss == 1:
        return math.inf
    lost = math.ceil(math.log(_RISK) / math.log(batch_miss)) - 1 if batch_miss else 0
    risk = max(_RISK / batch_miss**lost, batch_miss)
    index = int(np.argmax(misses**width <= risk))
    # Within a step the trials are checked in order, and those still to come are a step behind.
    now, before = misses[index], misses[index - 1] if index else 1.0
    position = sum(now**done * before ** (width - done) > risk for done in range(1, width))
    last_batch = timing.clocks_to_reach(int(steps[index]), int(position))
    return float(lost * timing.clocks_per_batch(limit) + last_batch)


def _one_at_a_time(
    timings: Sequence[Timing], fit: Fit, max_steps: int, run_on: Sequence[Estimate]
) -> tuple[int, list[Estimate]]:
    """TTS99 in clocks for a core that runs one trial at a time, which follows from its steps.

    A second estimate from the same trials would disagree with the first by chance. Running on to
    `max_steps` can save the seeding of the restarts, but no steps, as the cut-off takes fewest.
    """
    restarted, spared = [], []
    for timing, steps, own in zip(timings, fit.times, run_on, strict=True):
        counts = np.array(astuple(steps))
        stepping = timing.clocks_to_reach(0) + timing.clocks_per_step * counts
        seeding = np.maximum(counts / fit.cutoff - 1, 0) * timing.clocks_per_batch(0)
        restarted.append(Estimate(*np.round(stepping + seeding).tolist()))
        spared.append(Estimate(*np.round(np.maximum(stepping, astuple(own))).tolist()))
    if all(_median(spared, part) < _median(restarted, part) for part in ("value", "high")):
        return max_steps, spared
    return fit.cutoff, restarted


def _median(times: Sequence[Estimate], part: str) -> float:
    return statistics.median(getattr(time, part) for time in times)


def _estimate(
    trials: Trials, timing: Timing, limit: int, probability: float | None = None
) -> Estimate:
    """TTS99 in clocks at a step limit. If these trials chose it, `probability` is cross-fitted."""
    successes = np.sort(trials.steps[trials.solved & (trials.steps <= limit)])
    steps, count = np.union1d(0, successes), len(trials.steps)
    seen = np.searchsorted(successes, steps, side="right") / count
    fair = seen if probability is None or not seen[-1] else seen / seen[-1] * probability
    # Even if all succeeded, the slowest of n trials is expected to outlast only n in n + 1.
    likely = np.minimum(fair, count / (count + 1))
    curves = likely, wilson(np.maximum(seen, fair), count, Z), wilson(fair, count, -Z_CHOSEN)
    return Estimate(*(clocks_for_certainty(timing, steps, shares, limit) for shares in curves))
