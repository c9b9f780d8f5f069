"""What the benchmark scripts share: their command lines, and the way that they print figures."""

import argparse
import math
from pathlib import Path


def parser(description: str | None, *paths: str) -> argparse.ArgumentParser:
    """A command line that requires these paths. One that starts with `--` is a flag."""
    parser = argparse.ArgumentParser(description=description)
    for name in paths:
        required = {"required": True} if name.startswith("--") else {}
        parser.add_argument(name, type=Path, help=_HELP.get(name), **required)
    return parser


_HELP = {
    "--satlib": "folder that holds SATLIB's files, at any depth",
}


def print_row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def rounded(value: float) -> str:
    """Three significant figures, which is more than sampling noise allows."""
    if math.isinf(value):
        return "unsolved"
    return f"{float(f'{value:.3g}'):,g}" if value < 1000 else f"{int(float(f'{value:.3g}')):,}"
