"""How the locked machine's steps map to clocks."""

from enum import IntEnum, auto

from golden_model.core.timing import Timing
from golden_model.machines.locked.seeding import KEY_ROUNDS

SEED_CLOCKS = len(KEY_ROUNDS) + 1
"""From a trial's number to its initial phases."""

_CHECKER_CLOCKS = (2, 3, 4, 4, 4, 5, 5, 6)
"""Hardwired, by `interleave`: a slower clock counts the false clauses in fewer stages."""

_WEIGHING_CLOCKS = 2


class Stage(IntEnum):
    """The folded core's pipeline: what a register holds so many clocks after a row is addressed.

    The RTL and the model take every delay from here, so a new name adds a stage of registers.
    """

    ADDRESS = 0
    ROW_READ = auto()
    ENTRIES = auto()
    VALUE_ADDRESSES = auto()
    VALUE_READ = auto()
    VALUES = auto()
    OTHERS_FALSE = auto()
    FALSITY = auto()
    AMPLITUDES = auto()
    PUSHES = auto()
    PARTIAL_SUMS = auto()
    SUMS = auto()
    TOTAL = auto()
    FORCE = auto()
    VELOCITY = auto()
    STATE = auto()


COST_TREE_CLOCKS = 2
COST_STAGE = Stage.AMPLITUDES + 1 + COST_TREE_CLOCKS + 1
"""A trial takes in a row's false clauses, adds them up, and adds that to its cost."""

COPY_CLOCKS = 3
"""From asking for a variable's value to having that of one trial."""

GAP_CLOCKS = max(Stage.STATE - Stage.ENTRIES, COST_STAGE)
"""Between scans, so that the next finds the last variable moved, and the costs taken."""


def hardwired_timing(trials: int, *, weighted: bool) -> Timing:
    """A request reaches the phases in its last clock, so a deep pipeline hides the hash."""
    latency = _CHECKER_CLOCKS[trials - 1] + _WEIGHING_CLOCKS * weighted
    return Timing(trials, trials, SEED_CLOCKS // trials, 1, latency)


def folded_timing(trials: int, groups: int, rows: int) -> Timing:
    """The folded core's timing. A check waits for the best trial's cost and its assignment."""
    latency = rows + COST_STAGE + (trials - 1).bit_length() + groups + COPY_CLOCKS
    # Keys come one a clock, and all must be there when the first variable is seeded.
    key_wait = max(0, trials + SEED_CLOCKS - Stage.VELOCITY)
    return Timing(trials, rows + GAP_CLOCKS, 0, 1, latency, in_step=True, seeding_wait=key_wait)
