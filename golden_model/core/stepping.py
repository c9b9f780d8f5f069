"""The course of one digital trial, taken a step at a time by its machine's `step.py`."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from golden_model.core.trace import sampled

State = TypeVar("State")


def sampled_steps(
    state: State,
    advance: Callable[[State, int], State],
    ends: Callable[[State, int], bool],
    parts: Callable[[State], tuple[ArrayLike, ...]],
    samples: int | None,
    oscillators: int,
) -> list[np.ndarray]:
    """Run a trial from `state` until it `ends`, and sample its steps and the `parts` of its states.

    `advance` and `ends` are given a state and the number of its step.
    """
    step = np.zeros(1, np.int64)

    def take(most_steps: int) -> bool:
        nonlocal state
        while not (ended := ends(state, int(step[0]))) and most_steps:
            state, most_steps = advance(state, int(step[0])), most_steps - 1
            step[0] += 1
        return not ended

    return sampled(take, step, lambda: (step[0], *parts(state)), samples, oscillators)
