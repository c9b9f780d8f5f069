"""`--config` and one flag per setting, shared by the commands."""

import argparse
import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from golden_model.controls import WORD_MAX
from golden_model.errors import InputError
from golden_model.options import Option, OptionError
from golden_model.owners import CORE
from golden_model.parameters import SETTINGS
from golden_model.rule import Rule
from lagonn_hw.files.config import (
    CONTROLS,
    DEFAULTS,
    OPTIONS,
    PARAMETERS,
    Settings,
    load_settings,
    parse_option,
)
from lagonn_hw.running.relevance import why_ignored

Result = TypeVar("Result")


def add_settings(
    parser: argparse.ArgumentParser,
    keys: Iterable[str] = (*PARAMETERS, *CONTROLS),
    defaults: Mapping[str, Any] | None = None,
) -> None:
    """Add `--config` and a flag for each key: parameters, controls, "name" or "bus".

    `defaults` are the command's own. One that is None shows no default in the help.
    """
    keys, defaults = tuple(keys), defaults or {}
    parser.set_defaults(setting_keys=keys, setting_defaults=defaults)
    parser.add_argument(
        "--config", type=Path, metavar="FILE", help="YAML file of settings; flags override it"
    )
    owners = dict.fromkeys(setting.owner for setting in SETTINGS.values())
    groups = {owner: parser.add_argument_group(owner.title) for owner in owners}
    for key in keys:
        if key == "name":
            details: dict[str, Any] = {"help": "name of the top module"}
        else:
            option = OPTIONS[key]
            details = {
                "help": option.help.replace("%", "%%"),
                "type": partial(_parsed, parse_option, key),
                "metavar": _metavar(option),
            }
        if (default := defaults.get(key, DEFAULTS[key])) is not None:
            details["help"] += f" (default: {default})"
        groups[SETTINGS[key].owner if key in SETTINGS else CORE].add_argument(_flag(key), **details)


def settings_from(args: argparse.Namespace, defaults: Mapping[str, Any] | None = None) -> Settings:
    """Merge, from weakest to strongest: the command's defaults, `defaults`, the file, the flags."""
    flags = {key: getattr(args, key) for key in args.setting_keys}
    return load_settings(
        args.config,
        overrides=_without_none(flags),
        defaults={**_without_none(args.setting_defaults), **(defaults or {})},
    )


def checked_settings(args: argparse.Namespace, models: Sequence[str] = ("digital",)) -> Settings:
    """A command's settings, after a warning of each flag that none of these models reads."""
    settings = settings_from(args)
    warn_of_ignored_flags(args, settings, models)
    return settings


def warn_of_ignored_flags(
    args: argparse.Namespace,
    settings: Settings | Sequence[Settings],
    models: Sequence[str] = ("digital",),
) -> None:
    """Warn of each flag that has no effect under any of the settings.

    A configuration file may serve several models, so only flags count.
    """
    variants = [settings] if isinstance(settings, Settings) else settings
    for key in args.setting_keys:
        if getattr(args, key) is not None:
            reasons = [why_ignored(key, each, models) for each in variants]
            if all(reasons):
                warnings.warn(f"{_flag(key)} {reasons[0]}", stacklevel=1)


def bound(
    function: Callable[..., Result], args: argparse.Namespace, settings: Settings | None = None
) -> Callable[..., Result]:
    """A function of the API, given those of its keywords that a flag or a setting names."""
    given = _without_none(vars(args)) | (vars(settings) if settings else {})
    given["progress"] = vars(args).get("progress")  # its None means "on a terminal"
    listed = inspect.signature(function).parameters.values()
    names = {each.name for each in listed if each.kind is each.KEYWORD_ONLY}
    return partial(function, **{name: given[name] for name in names & given.keys()})


def add_option(
    parser: "argparse._ActionsContainer",
    flag: str,
    values: Option,
    help: str,
    metavar: str | None = None,
    default: float | None = None,
) -> None:
    """Add a flag for a number that is no setting, with the same spellings and errors."""
    parser.add_argument(
        flag,
        type=partial(_parsed, values.parsed, flag),
        default=default,
        metavar=metavar or _metavar(values),
        help=help + ("" if default is None else f" (default: {default})"),
    )


def flag_type(kind: type, low: float, high: float) -> Any:
    """An argparse `type` for a number in a range."""
    return partial(_parsed, Option(kind, "", low, high).parsed, "")


def whole(low: int = 0, high: int = WORD_MAX) -> Option:
    return Option(int, "a whole number", low, high)


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _parsed(parse: Callable[[str, str], Any], key: str, text: str) -> Any:
    try:
        return parse(key, text)
    except OptionError as error:
        raise argparse.ArgumentTypeError(error.problem) from error
    except InputError as error:  # in the file of a rule
        raise argparse.ArgumentTypeError(str(error)) from error


def _metavar(option: Option) -> str:
    if option.kind is Rule:
        return "RULE"
    if option.kind is str:
        return "{" + ",".join((*option.aliases, *option.choices)) + "}"
    return "N" if option.kind is int else "X"


def _without_none(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
