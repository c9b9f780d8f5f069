"""The list of machines, and what each can do. This is where a new one plugs into the model.

Callers ask an entry, and never test its name. Its parts are named as text and imported on first
use, because NumPy and Numba are slow to load.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Any

from golden_model import owners
from golden_model.owners import Condition, Owner

DEEPEST_PIPELINE = 8


@dataclass(frozen=True)
class Architecture:
    """A clock-exact model, and the values of two parameters that its core can be built with.

    `wave_model` is that of the same core with `signals: waves`, if there is one.
    """

    model: str
    interleave: Sequence[int] = range(1, DEEPEST_PIPELINE + 1)
    clause_modules: Sequence[int] = (1, 2, 4, 8, 16)
    wave_model: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Machine:
    """One kind of dynamics.

    Attributes:
        name: Its folder, in `golden_model/machines` and in `rtl_gen/machines`.
        lagrange: The value of that setting which stored files hold. Users may also give `name`.
        title: What messages call it.
        scheme, digital, float, trace, rounds: Its parts, each as `module:name` within its folder.
        architectures: The cores that it has, by the value of `arch`.
        owners: Whose settings it reads, beside those of the core and the run.
        needs: For any of those owners, a condition without which it ignores their settings.
        takes_soft_clauses: Whether it can run a formula with weights.
        has_growing_rounds: Whether `rounds` gives ever longer ones, so a search can go on with it.
        speed: Roughly how many steps its digital model takes in the time of one of the paper's.
    """

    name: str
    lagrange: str
    title: str
    scheme: str
    digital: str
    float: str
    trace: str
    rounds: str
    architectures: Mapping[str, Architecture]
    owners: tuple[Owner, ...]
    needs: Mapping[Owner, Condition] = field(default_factory=dict)
    takes_soft_clauses: bool = False
    has_growing_rounds: bool = False
    speed: int = 1

    @property
    def has_rule(self) -> bool:
        """Whether it moves by a Rule, and so also has a leak period, a pause and a jitter."""
        return owners.LOCKED in self.owners

    def ignores(self, owner: Owner) -> bool:
        """Whether only other machines read this owner's settings."""
        return owner not in self.owners and any(owner in each.owners for each in MACHINES.values())

    def load(self, part: str) -> Any:
        """Import the class or the function that a part names."""
        return resolve_name(f"golden_model.machines.{self.name}.{part}")


_PAPER_PARALLEL = Architecture("engines:PaperParallelModel", wave_model="waves:PaperWaveModel")

# A core's CORE register holds the place of its machine in this list, so add to the end.
_ENTRIES = [
    Machine(
        name="paper",
        lagrange="free",
        title="the paper's machine",
        scheme="scheme:PaperScheme",
        digital="kernel:run_paper",
        float="floating.simulation:run_float",
        trace="trace:trace_trial",
        rounds="schedule:paper_rounds",
        architectures={
            "hardwired": _PAPER_PARALLEL,
            "crossbar": _PAPER_PARALLEL,
            "folded": Architecture("engines:PaperFoldedModel", interleave=(1,)),
        },
        owners=(owners.PAPER, owners.INTEGRATOR, owners.SHIL),
    ),
    Machine(
        name="locked",
        lagrange="locked",
        title="the locked machine",
        scheme="scheme:LockedScheme",
        digital="kernel:run_locked",
        float="floating:run_float",
        trace="trace:trace_locked",
        rounds="schedule:locked_rounds",
        architectures={
            "hardwired": Architecture("engines:LockedHardwiredModel"),
            "folded": Architecture("engines:LockedFoldedModel", range(1, 65), range(1, 65)),
        },
        owners=(owners.LOCKED, owners.SHIL),
        needs={
            owners.SHIL: Condition(
                "the rule's pull is ramped", lambda values: values["rule"].pull == "ramped"
            )
        },
        takes_soft_clauses=True,
        has_growing_rounds=True,
        speed=5,
    ),
]

MACHINES = {machine.lagrange: machine for machine in _ENTRIES}
DEFAULT_MACHINE = _ENTRIES[0]
RULE_MACHINE = next(machine for machine in _ENTRIES if machine.has_rule)
"""The machine that a rule implies."""
