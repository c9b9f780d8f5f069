"""Initial phases: a hash of the seed, the trial's number and the oscillator's number.

No phase depends on another, or on the size of the core, so hardware may draw them in any order
and trials may run in any order. The functions take whole numbers or int64 arrays.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Word = TypeVar("Word", int, NDArray[np.int64])

MASK = 0xFFFF_FFFF
TRIAL_SALT = 0x9E37_79B9  # The hash maps 0 to 0.
VARIABLE_STREAM = 0
LAGRANGE_STREAM = 0x4000_0000


def mix(word: Word) -> Word:
    """Bob Jenkins' seven-shift integer hash: full avalanche for three subtractors."""
    word = (word - (word << 6)) & MASK
    word = word ^ (word >> 17)
    word = (word - (word << 9)) & MASK
    word = (word ^ (word << 4)) & MASK
    word = (word - (word << 3)) & MASK
    word = (word ^ (word << 10)) & MASK
    return word ^ (word >> 15)


def phases_per_word(phase_bits: int) -> int:
    return 4 if phase_bits <= 8 else 2


def initial_phases(
    seed: int, trial: int, stream: int, count: int, phase_bits: int
) -> NDArray[np.int64]:
    """The first `count` phases of a stream. Each is the top of one field of a hashed word."""
    key = mix(mix(trial ^ TRIAL_SALT) ^ seed)
    per_word = phases_per_word(phase_bits)
    word, field = np.divmod(np.arange(count, dtype=np.int64), per_word)
    field_end = (field + 1) * (32 // per_word)
    return (mix(word ^ stream ^ key) >> (field_end - phase_bits)) & (2**phase_bits - 1)
