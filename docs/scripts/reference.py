"""The reference of commands, settings, public names and registers, from their declarations."""

import argparse
import inspect
import re
from importlib import import_module

import lagonn_hw
from docs.scripts.markdown_text import table
from golden_model.catalog import MACHINES
from golden_model.options import Option
from golden_model.parameters import SETTINGS
from golden_model.rule import Rule
from lagonn_hw.cli import COMMANDS
from lagonn_hw.files.config import CONTROLS, DEFAULTS
from rtl_gen.control import registers
from rtl_gen.control.registers import Register


def commands() -> str:
    modules = {name: import_module(f"lagonn_hw.cli.{name}") for name in COMMANDS}
    summaries = [(f"[`{name}`](#lagonn-{name})", _first_line(m)) for name, m in modules.items()]
    parts = [table(["Command", "What it does"], summaries)]
    for name, module in modules.items():
        parser = argparse.ArgumentParser(add_help=False)
        module.add_arguments(parser)
        keys = [key for key in parser.get_default("setting_keys") or () if key in SETTINGS]
        actions = [each for each in parser._actions if each.dest not in keys]
        parts += [f"## lagonn {name}", _plain(inspect.getdoc(module))]
        if actions:
            parts += [table(["Argument", "Meaning"], map(_argument_row, actions))]
        if parser.epilog:
            parts += [f"```text\n{parser.epilog.strip()}\n```"]
        if keys:
            parts += [_settings_taken(keys, parser.get_default("setting_defaults"))]
    return "\n\n".join(parts)


def _argument_row(action: argparse.Action) -> tuple[str, str]:
    choices = action.choices and "{" + ",".join(map(str, action.choices)) + "}"
    value = action.metavar or choices or action.dest.upper()
    words = [", ".join(action.option_strings)]
    if action.nargs != 0:
        words += value if isinstance(value, tuple) else [value]
    words += ["..."] * (action.nargs in ("*", "+"))
    required = " (required)" * (action.required and bool(action.option_strings))
    meaning = _plain((action.help or "") % vars(action))
    return f"`{' '.join(words).strip()}`", " ".join(meaning.split()) + required


def _settings_taken(keys: list[str], defaults: dict) -> str:
    flags = ", ".join(f"`--{key.replace('_', '-')}`" for key in keys)
    own = [
        f"`{key}` {value}" for key, value in defaults.items() if value not in (None, DEFAULTS[key])
    ]
    text = f"It takes these [settings](settings.md): {flags}."
    return text + f" Its own defaults are {', '.join(own)}." * bool(own)


def _plain(text: str) -> str:
    """Help text as Markdown: a flag is code, and nothing else outside code is markup."""
    pieces = text.split("`")
    for index in range(0, len(pieces), 2):
        escaped = re.sub(r"[*|<]", r"\\\g<0>", pieces[index])
        pieces[index] = re.sub(r"(?<![\w-])--[a-z][\w-]*", r"`\g<0>`", escaped)
    return "`".join(pieces)


def _first_line(thing: object) -> str:
    return inspect.getdoc(thing).splitlines()[0]


def settings() -> str:
    parts = []
    for owner in dict.fromkeys(setting.owner for setting in SETTINGS.values()):
        parts += [f"## {owner.title[0].upper()}{owner.title[1:]}"]
        for machine in MACHINES.values():
            if machine.ignores(owner):
                parts += [f"With `lagrange: {machine.name}`, the machine ignores these."]
            elif need := machine.needs.get(owner):
                parts += [f"With `lagrange: {machine.name}`, these act only if {need.text}."]
        rows = [_setting_row(key, each) for key, each in SETTINGS.items() if each.owner is owner]
        parts += [table(["Setting", "Kind", "Meaning", "Values", "Default", "Read by"], rows)]
    return "\n\n".join(parts)


def _setting_row(key: str, setting: Option) -> list[object]:
    allowed = "[a rule](locked.md#the-rule)" if setting.kind is Rule else setting.allowed
    models = ", ".join(setting.models or ["all"])
    needs = f", if {setting.needs.text}" if setting.needs else ""
    default = "" if DEFAULTS[key] is None else DEFAULTS[key]
    kind = "control" if key in CONTROLS else "parameter"
    return [f"`{key}`", kind, setting.help, allowed, default, models + needs]


def public_names() -> str:
    rows = [(f"`{name}`", _first_line(getattr(lagonn_hw, name))) for name in lagonn_hw.__all__]
    return table(["Name", "What it is or does"], rows)


def reset_value(register: Register) -> int | str:
    """What a register holds after a reset, or a word for what decides that."""
    constants = {Register.IDENTITY: registers.IDENTITY, Register.VERSION: registers.MAP_VERSION}
    if register in constants:
        return constants[register]
    if register.address < Register.COMMAND.address or register.name.startswith("RULE"):
        return "fixed"
    if register in (Register.VARIABLES, Register.CLAUSES, Register.ROWS):
        return "kept"
    return registers.NO_COST if register is Register.BEST_COST else register.reset


def register_map() -> str:
    rows = []
    for each in Register:
        reset = reset_value(each)
        if isinstance(reset, int):
            reset = f"{reset:,}" if reset < 2**16 else f"`0x{reset:X}`"
        rows += [
            (f"`0x{each.address:02X}`", f"`{each.name}`", each.access, reset, each.description)
        ]
    return table(["Address", "Name", "Access", "Reset", "Meaning"], rows)


PARTS = {
    "commands": commands,
    "settings": settings,
    "public-names": public_names,
    "registers": register_map,
}
