import math

import numpy as np
import pytest

from golden_model import tts
from golden_model.trials import Trials


def trials_of(successes, failures=0, max_steps=1000):
    steps = np.array([*successes, *[max_steps] * failures], np.int64)
    solved = np.arange(len(steps)) < len(successes)
    return Trials(steps, solved, (~solved).astype(np.int32), np.empty((len(steps), 0), bool))


@pytest.mark.parametrize(
    ("probability", "expected"), [(0, math.inf), (0.5, 66.4386), (0.9, 20), (0.99, 10), (1, 10)]
)
def test_tts99(probability, expected):
    assert tts.tts99(10, probability) == pytest.approx(expected)


def test_mean_steps_count_the_failed_trials():
    assert tts.mean_steps_to_solution(trials_of([100, 300], failures=1)) == 700
    assert tts.mean_steps_to_solution(trials_of([], failures=1)) == math.inf


def test_a_success_at_the_cutoff_counts():
    assert tts.success_probability(trials_of([5, 10, 11], failures=1), 10).value == 0.5


def test_no_success_still_bounds_the_time_from_below():
    none = trials_of([], failures=100)
    p, time = tts.success_probability(none, 1000), tts.time_to_solution(none, 1000)
    assert (p.value, p.low, p.high) == (0, 0, pytest.approx(0.0247, rel=0.15))  # Jeffreys' limit
    assert (time.value, time.high) == (math.inf, math.inf)
    assert time.low == pytest.approx(184_000, rel=0.15)


def test_all_successes_do_not_claim_certainty():
    every = trials_of([7] * 10)
    p, time = tts.success_probability(every, 7), tts.time_to_solution(every, 7)
    assert (p.value, p.high, p.low) == (1, 1, pytest.approx(0.783, rel=0.03))
    assert time.low == time.value == 7 < time.high


def test_intervals_cover_the_true_time():
    true_time = 10 * math.log(0.01) / math.log(0.7)
    counts = np.random.default_rng(1).binomial(100, 0.3, size=400)
    times = [tts.time_to_solution(trials_of([5] * k, 100 - k), 10) for k in counts]
    assert 0.92 <= np.mean([time.low <= true_time <= time.high for time in times]) <= 0.98


def test_the_median_survives_an_unsolved_instance():
    instances = [trials_of([1] * 99, 1), trials_of([1] * 90, 10), trials_of([], 100)]
    median = tts.median_time_to_solution(instances, 10)
    assert median.value == pytest.approx(20)
    assert median.low < 15 and median.high > 1000  # either of the others might be the median


def test_the_best_cutoff_is_the_minimum_over_all_cutoffs():
    generator = np.random.default_rng(2)
    instances = [trials_of(generator.integers(30, top, 40), 10) for top in (80, 200, 900)]

    def median(cutoff):
        shares = [np.mean(each.solved & (each.steps <= cutoff)) for each in instances]
        return np.median(tts.tts99(cutoff, shares)) if np.median(shares) >= 0.1 else math.inf

    assert tts.best_cutoff(instances, 1000) == min(range(1, 1001), key=median)


def test_one_lucky_trial_does_not_set_the_cutoff():
    assert tts.best_cutoff([trials_of([1] + [500] * 99)], 1000) == 500


def test_cutoffs_at_the_extremes():
    assert tts.best_cutoff([trials_of([], failures=5)], 1000) == 1000
    assert tts.best_cutoff([trials_of([0, 0])], 1000) == 1
