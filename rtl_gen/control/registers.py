"""The register map. The RTL, the manifest, the docs and the drivers all derive from here."""

from dataclasses import dataclass
from enum import Enum

from golden_model.controls import WORD_MAX, Controls
from golden_model.core.controller import run_settings
from golden_model.core.scheme import Scheme

ADDRESS_BITS = 20
IDENTITY = int.from_bytes(b"LONN", "big")
MAP_VERSION = 1

ASSIGNMENT_BASE = 0x40000
"""Bit b of word w is the value of variable 32 w + b + 1 in the best assignment."""

FORMULA_BASE, FORMULA_WORDS = 0x80000, 0x40000
"""The window for a formula, in the words that its machine's `FormulaLayout` makes."""

START, STOP = 1, 2
BUSY, SOLVED = 1, 2
NO_COST = WORD_MAX


@dataclass(frozen=True)
class _Description:
    address: int
    access: str
    description: str
    reset: int = 0


class Register(_Description, Enum):
    IDENTITY = 0x00, "r", "0x4C4F4E4E, which spells LONN"
    VERSION = 0x01, "r", "version of this register map"
    CORE = 0x02, "r", "architecture, gain, phase bits, interleave, clause modules and machine"
    MAX_VARIABLES = 0x03, "r", "capacity N"
    MAX_CLAUSES = 0x04, "r", "capacity M"
    SCHEME_CRC = 0x05, "r", "CRC-32 of the arithmetic that the parameters chose"
    FORMULA_CRC = 0x06, "r", "hardwired: CRC-32 of the formula's words; otherwise 0"
    LAYOUT = (
        0x07,
        "r",
        "bits 0 to 7: weight bits; bits 8 to 15: variables a row, less 1;"
        " bits 16 to 23: tap bits if the signals are waves, and else 0",
    )

    COMMAND = 0x08, "w", "1 starts a run, unless busy; 2 stops it"
    STATUS = 0x09, "r", "bit 0: busy; bit 1: the last run reached its target cost"
    STEP = 0x0A, "r", "step of the last state checked"
    TRIAL = 0x0B, "r", "trial of the last state checked"
    BEST_COST = 0x0C, "r", "lowest cost of the run; 0xFFFFFFFF before the first check"
    BEST_STEP = 0x0D, "r", "step that first reached the lowest cost"
    BEST_TRIAL = 0x0E, "r", "trial that first reached the lowest cost"
    CLOCKS_LOW = 0x0F, "r", "clocks for which the run has been busy, bits 0 to 31"
    CLOCKS_HIGH = 0x10, "r", "the same, bits 32 to 47"

    SEED = 0x20, "rw", "seed of the initial phases"
    FIRST_TRIAL = 0x21, "rw", "number of the first trial"
    TRIALS = 0x22, "rw", "trials before the run gives up; 0 restarts for ever"
    MAX_STEPS = 0x23, "rw", "step limit per trial", Controls().max_steps
    TARGET_COST = 0x24, "rw", "the run ends at this cost or less"
    FREEZE_STEP = 0x25, "rw", "steps after which Lagrange phases and gains freeze", WORD_MAX
    SHIL_START = 0x26, "rw", "steps before the SHIL ramp begins"
    SHIL_PERIOD = 0x27, "rw", "steps per level of the SHIL ramp", 1
    SHIL_LEVEL = 0x28, "rw", "final level of the SHIL ramp; 0 is off"
    LEAK_PERIOD = 0x29, "rw", "locked: steps between leaks of the counts", Controls().leak_period
    PAUSE = 0x2A, "rw", "locked: probability that a variable sits out a step, in sixteenths"
    JITTER = 0x2B, "rw", "locked: mean size of the random kick to a velocity, in sixteenths"

    VARIABLES = 0x30, "rw", "variables of the formula; read-only if hardwired"
    CLAUSES = 0x31, "rw", "clauses of the formula; write it before them; read-only if hardwired"
    ROWS = 0x32, "rw", "locked and folded: rows of the formula"

    RULE_0 = 0x38, "r", "locked: how the rule differs from the rule random, bits 0 to 31"
    RULE_1 = 0x39, "r", "the same, bits 32 to 63"
    RULE_2 = 0x3A, "r", "the same, bits 64 to 95"


SETTINGS = tuple(each for each in Register if 0x20 <= each.address < 0x30)

Writes = list[tuple[int, int]]
"""Word addresses, and the words to write to them, in order."""


def control_writes(scheme: Scheme, controls: Controls, *, endless: bool = False) -> Writes:
    """What sets up a run. An endless one ignores `controls.trials`."""
    values = run_settings(scheme, controls, endless=endless)
    return [(register.address, values[register.name.lower()]) for register in SETTINGS]
