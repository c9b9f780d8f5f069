"""A trial's random numbers. A hash of the seed and the trial's number gives its first key.

A key starts a feedback shift register, whose stream gives each variable a draw. That costs a
hardwired core one XOR a variable, and a folded one a shift register a trial. The first key's draws
are the initial phases, and each step takes the next key. The hash is short because runs are: it is
done before the first request reaches the phases.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from golden_model.core.hashing import ROUNDS, TRIAL_SALT, mix
from golden_model.rule import CHANCES

KEY_ROUNDS = ROUNDS[:3]
KEY_BITS, FEEDBACK_TAP = 31, 3
"""Bit i + 31 of the stream is bit i XOR bit i + 3, which repeats after 2³¹ - 1 bits."""

KEY_MASK = 2**KEY_BITS - 1
KEY_SHIFTS = (7, 12)
"""With these, `next_key` passes every key but 0 before it repeats, and is one LUT a bit."""

DRAW_TAPS, SIGN_TAP = (0, 9, 19, 30), 4
"""Variable i takes these bits of the stream, counted from bit i, the lowest first."""

START_SPREAD = CHANCES // 2
"""An initial phase is the threshold less this, plus a draw."""


def seed_key(seed: int) -> int:
    """What a seed adds to a key: its bits reversed, so that no two small seeds share a trial."""
    return int(f"{seed:032b}"[::-1], 2) ^ TRIAL_SALT


def first_key(seed: int, trial: int) -> int:
    return mix(trial ^ seed_key(seed), KEY_ROUNDS) & KEY_MASK


def next_key(key: Any) -> Any:
    left, right = KEY_SHIFTS
    key = (key ^ key << left) & KEY_MASK
    return key ^ key >> right


def draws(key: int, variables: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Draw, for each variable, a number below CHANCES and a sign of 1 or -1."""
    bits = [key >> bit & 1 for bit in range(KEY_BITS)]
    for i in range(variables):
        bits.append(bits[i] ^ bits[i + FEEDBACK_TAP])
    stream = np.array(bits, np.int64)
    places = [stream[tap : tap + variables] << bit for bit, tap in enumerate(DRAW_TAPS)]
    return np.sum(places, axis=0), 1 - 2 * stream[SIGN_TAP : SIGN_TAP + variables]


def initial_phases(key: int, variables: int, threshold: int) -> NDArray[np.int64]:
    return threshold - START_SPREAD + draws(key, variables)[0]
