"""An argument parser whose errors are short, and that loses no value in silence."""

import argparse
import difflib
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

EXIT_USAGE = 2


class Parser(argparse.ArgumentParser):
    """A parser that suggests the nearest flag for a mistyped one, and notes repeated flags."""

    def __init__(self, **details: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **details)
        self.register("action", None, _Store)
        self._words: list[str] = []

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Parse, and refuse unknown arguments here, where the nearest flag can be suggested."""
        self._words = list(args)
        namespace, rest = super().parse_known_args(args, namespace)
        if rest:
            self.error(f"unrecognized arguments: {' '.join(rest)}")
        return namespace, rest

    def error(self, message: str) -> NoReturn:
        """Exit with the message and any suggestions, which the long usage would bury."""
        lines = [f"{self.prog}: error: {message}", *self._suggestions()]
        self.exit(EXIT_USAGE, "\n".join([*lines, f"Try '{self.prog} --help'.\n"]))

    def _suggestions(self) -> Iterable[str]:
        flags = [flag for action in self._actions for flag in action.option_strings]
        for word in self._words:
            typed = word.partition("=")[0]
            if typed.startswith("-") and typed not in flags:
                begun = [
                    flag for flag in flags if len(typed) > len("--x") and flag.startswith(typed)
                ]
                near = begun or difflib.get_close_matches(typed.lower(), flags, n=1, cutoff=0.7)
                if near:
                    yield f"For {typed}, did you mean {' or '.join(near)}?"


class _Store(argparse.Action):
    """Keeps a flag's last value as usual, and all its values for `repeated_flags`."""

    def __call__(
        self, _: Any, args: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        setattr(args, self.dest, value)
        if flag:
            values = vars(args).setdefault("flag_values", {}).setdefault(self.dest, [])
            values += [value] * (value not in values)


def repeated_flags(args: argparse.Namespace) -> dict[str, Sequence[Any]]:
    """The different values of each flag that was given more than one, by its name in `args`."""
    return {key: each for key, each in vars(args).get("flag_values", {}).items() if len(each) > 1}
