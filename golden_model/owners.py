"""Who reads each setting.

A field of Parameters or Controls is declared once, by its owner. The flags and their headings, the
YAML keys, the manifests, the warning that a setting has no effect and the reference follow from it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

from golden_model.options import Option, option

CORE_MODELS = ("digital", "rtl", "device")
MACHINE_MODELS = (*CORE_MODELS, "float")
"""The models that run the machine which `lagrange` names. The others ignore that setting."""

LAGRANGE_MODELS = ("float", "quantized", "truncated")
CONTINUOUS_MODELS = (*LAGRANGE_MODELS, "onn")
TRACED_MODELS = (*CONTINUOUS_MODELS, "digital")

Values = Mapping[str, Any]
"""The value of every setting, by name."""


@dataclass(frozen=True)
class Condition:
    """What the other settings must be for one to have an effect. `text` follows "unless"."""

    text: str
    holds: Callable[[Values], bool]


@dataclass(frozen=True, eq=False)
class Owner:
    """A part of the toolkit that has settings.

    `title` heads them in `--help` and in the reference. `models` read them, unless a setting names
    its own. None stands for every model. `tuned` has the values that `tune` tries for some of them.
    """

    title: str
    models: tuple[str, ...] | None
    tuned: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def setting(self, default: Any, help: str, **details: Any) -> Any:
        """Declare a dataclass field as one of this owner's settings. `details` go to Setting."""
        return option(default, help, Setting, owner=self, **{"models": self.models} | details)


@dataclass(frozen=True, kw_only=True)
class Setting(Option):
    """An option with its owner, the models that read it, and what it `needs` to have an effect.

    `more_models` gives those that read it only beside certain values of the others. One that is
    `timing_only` changes a core's clocks, and never its trials.
    """

    owner: Owner
    models: tuple[str, ...] | None
    needs: Condition | None = None
    more_models: Callable[[Values], tuple[str, ...]] = lambda _: ()
    timing_only: bool = False

    def is_read_by(self, *models: str) -> bool:
        """Whether any of these models reads it."""
        return self.models is None or not set(models).isdisjoint(self.models)


_PAPER_TUNED = {
    "n_states": (32, 64, 128, 256),
    "slew_limit": (2, 3, 4, 5, 6, 7, 8, 9, 11, 15),
    "lagrange_speed": (0.25, 0.5, 1, 2, 4),
    "shil_floor": (0, 1, 2, 3),
    "gain": ("fixed", "adaptive"),
    "gain_cap": (12, 16, 24, 32, 48),
    "gain_leak": (4, 6, 8, 12, 16, 24, 32),
    "gain_2x": (1, 2, 3),
    "gain_4x": (4, 6, 8, 12),
}
_LOCKED_TUNED = {
    "leak_period": (2, 3, 5, 7, 9, 11, 14, 18, 24, 32, 48, 64, 100, 160, 255),
    "pause": (0, 1 / 16, 2 / 16, 3 / 16, 4 / 16),
    "jitter": (0, 0.125, 0.25, 0.5, 0.75, 1, 2, 3, 7),
}

CORE = Owner("core", CORE_MODELS)
RUN = Owner("run", None)
SHIL = Owner("SHIL ramp", (*CORE_MODELS, *CONTINUOUS_MODELS))
PAPER = Owner("paper's machine", CORE_MODELS, _PAPER_TUNED)
INTEGRATOR = Owner("float models of the paper's machine", CONTINUOUS_MODELS)
LOCKED = Owner("locked machine", MACHINE_MODELS, _LOCKED_TUNED)
BASELINES = Owner("baselines", ())


class SettingGroup:
    """The base of Parameters and Controls, which notes the arguments that it was called with.

    A search chooses only what its caller has not, so `Controls(trials=100)` means more than
    `Controls()`, though the two are equal.
    """

    __slots__ = ("_passed",)  # so that it stays out of vars()

    def __new__(cls, **passed: Any) -> Self:
        group = super().__new__(cls)
        object.__setattr__(group, "_passed", frozenset(passed))
        return group

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)

    @property
    def given(self) -> frozenset[str]:
        """The names of the settings that the caller chose, even at their defaults."""
        group: Any = self
        every = fields(group)
        changed = frozenset(each.name for each in every if getattr(self, each.name) != each.default)
        # `dataclasses.replace` passes every field.
        return changed if len(group._passed) == len(every) else changed | group._passed
