"""The values that a run has, where a setting was left to a default that follows the others."""

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any

from golden_model.controls import Controls
from golden_model.machines import scheme_of
from golden_model.owners import PAPER
from golden_model.parameters import Parameters, synapse_settings
from lagonn_hw.files.config import Settings
from lagonn_hw.running.relevance import why_ignored


def values_run(parameters: Parameters, controls: Controls) -> dict[str, Any]:
    """Every setting by name. One stays None if it is off, another machine's, or each formula's."""
    given, defaults = vars(parameters) | vars(controls), _defaults(parameters)
    return {key: defaults.get(key) if value is None else value for key, value in given.items()}


def values_read(model: str, parameters: Parameters, controls: Controls) -> dict[str, Any]:
    """The value of each setting that the model reads."""
    settings = Settings(parameters=parameters, controls=controls)
    values = values_run(parameters, controls)
    return {key: value for key, value in values.items() if not why_ignored(key, settings, [model])}


def run_key(model: str, parameters: Parameters, controls: Controls) -> Hashable:
    """A key that is equal for runs with the same trials and times, so only one need be made."""
    return model, *values_read(model, parameters, controls).items()


def settings_record(parameters: Parameters, controls: Controls) -> dict[str, dict[str, Any]]:
    """The fields `parameters` and `controls` of a document of results."""
    values = values_run(parameters, controls) | {"rule": asdict(parameters.rule)}
    return {
        "parameters": {key: values[key] for key in parameters.as_record()},
        "controls": {key: values[key] for key in vars(controls)},
    }


def _defaults(parameters: Parameters) -> dict[str, Any]:
    defaults = dict[str, Any]()
    if parameters.machine.has_rule:
        defaults["pause"] = parameters.rule.default_pause
    if PAPER in parameters.machine.owners:
        scheme: Any = scheme_of(parameters)
        defaults |= zip(
            ("tap_bits", "table", "amplitude"), synapse_settings(parameters), strict=True
        )
        for key in ("slew_limit", "lagrange_slew_limit", "shil_floor"):
            defaults[key] = getattr(scheme, key)
        halves = 2 if scheme.gain else 1  # adaptive gain counts forces in halves
        defaults["step_size"] = float(scheme.variable_step) * halves
    return defaults
