"""The settings that tuning varies, as one flat mapping, and the values that it tries for each."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.options import options_of
from golden_model.parameters import Parameters
from golden_model.rule import RULES, Rule
from lagonn_hw.files.config import CONTROLS, PARAMETERS
from lagonn_hw.running.as_run import values_run

Point = Mapping[str, Any]

_LADDER = (1, 2, 3, 4, 5, 6, 7, 10, 14, 22, 31, 44, 63)
_RULE = {
    "phase_states": (16, 32, 64, 128),
    "velocity_limit": (3, 5, 7, 11, 15, 23, 31),
    "end_velocity": ("kept", "lost"),
    "momentum": options_of(Rule)["momentum"].choices,
    "pull_divisor": _LADDER[:10],
    "pull_limit": (*_LADDER[:9], 31),
    "count_cap": _LADDER[1:11],
    "leak": ("halve", "decrement"),
    "harder_short": (0, 1, 2, 4),
    "amplitude_scale": (1, 2, 4),
}
_LONG_CLAUSES = {"harder_medium": (0, 1, 2, 4), "harder_long": (0, 1, 2, 4)}
_SOFT_CLAUSES = {
    "soft_amplitude": _LADDER[:11],
    "soft_clauses": ("fixed", "counted"),
    "pull": ("fixed", "ramped"),
}
_STEP_LIMITS = tuple(factor * 10**power for power in range(2, 7) for factor in (1, 3))


class Space:
    """The settings around `parameters` and `controls` that can matter to some formulas."""

    def __init__(
        self, parameters: Parameters, controls: Controls, *, long_clauses: bool, soft_clauses: bool
    ) -> None:
        self._parameters, self._controls = parameters, controls
        machine, starts = parameters.machine, [parameters]
        tried: dict[str, Sequence[Any]] = {"max_steps": _STEP_LIMITS}
        tried |= _RULE if machine.has_rule else {}
        for owner in machine.owners:
            tried |= owner.tuned
        if machine.has_rule:
            tried |= _LONG_CLAUSES if long_clauses else {}
            tried |= _SOFT_CLAUSES if soft_clauses else {}
            starts += [replace(parameters, rule=rule) for rule in RULES.values()]
        if "gain" in tried:
            with suppress(InputError):  # not every core can have it
                starts.append(replace(parameters, gain="adaptive"))
        flat = [vars(each.rule) | values_run(each, controls) for each in dict.fromkeys(starts)]
        self.starts: list[Point] = [{key: each[key] for key in tried} for each in flat]
        self.values = {
            key: sorted({*values, *(start[key] for start in self.starts)})
            for key, values in tried.items()
        }

    def settings(self, point: Point) -> tuple[Parameters, Controls]:
        """The settings at a point. Raises InputError if its values do not go together."""
        parameters = {key: point[key] for key in point.keys() & set(PARAMETERS)}
        controls = {key: point[key] for key in point.keys() & set(CONTROLS)}
        if self._parameters.machine.has_rule:
            rule = {key: point[key] for key in point.keys() & options_of(Rule).keys()}
            rule |= {"jitter_limit": math.ceil(point["jitter"]), "default_pause": point["pause"]}
            parameters["rule"] = replace(self._parameters.rule, **rule)
            controls["pause"] = None
            if point.get("pull") == "ramped":
                controls |= {"shil_max": 1, "shil_ramp": point["max_steps"]}
        return replace(self._parameters, **parameters), replace(self._controls, **controls)

    def bits(self, point: Point) -> float:
        """A stand-in for area: the bits of a clause, and half those of a variable."""
        if not self._parameters.machine.has_rule:
            return 2 * (point.get("gain") == "adaptive") + math.log2(point.get("n_states", 1))
        peak = max(point["count_cap"] + bool(point["harder_short"]), point.get("soft_amplitude", 0))
        variable = point["phase_states"].bit_length() + point["velocity_limit"].bit_length()
        return peak.bit_length() + (variable + bool(point["jitter"])) / 2
