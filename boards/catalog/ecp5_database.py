"""Project Trellis's description of the ECP5: its packages, tiles, fixed wires and settings."""

import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from boards.toolchain import chip_data

Bits = frozenset[str]
"""The bits of a tile that make a choice, such as F5B10. One that must be clear starts with `!`."""


@dataclass(frozen=True)
class TileKind:
    """What the bits of one kind of ECP5 tile mean.

    `fixed` has the (sink, source) pairs that are connected when no bit says otherwise.
    `choices` has the bits for each value of a setting. `words` has those for each bit of a number,
    the lowest first. `defaults` has the values that ecpunpack leaves out.
    """

    fixed: list[tuple[str, str]] = field(default_factory=list)
    choices: dict[str, dict[str, Bits]] = field(default_factory=dict)
    words: dict[str, list[Bits]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)


def packages(device: str) -> dict[str, Any]:
    """The pins of each package of a device, by nextpnr's name of the package."""
    return _read_json(device, "iodb")["packages"]


def tiles(device: str) -> list[str]:
    """The names of a device's tiles, each with its place and kind, as in R2C3:PLC2."""
    return list(_read_json(device, "tilegrid"))


def clock_tree(device: str) -> dict[str, Any]:
    """Which quadrant, spine and tap bring the global clocks to each tile."""
    return _read_json(device, "globals")


@cache
def tile_kind(name: str) -> TileKind:
    kind = TileKind()
    for record in (_folder() / "tiledata" / name / "bits.db").read_text().split("\n.")[1:]:
        (keyword, subject, *rest), *rows = (
            line.split() for line in record.splitlines() if line and not line.startswith("#")
        )
        if keyword == "fixed_conn":
            kind.fixed.append((subject, rest[0]))
        elif keyword == "mux":
            kind.fixed.extend((subject, source) for source, *bits in rows if not _bits(bits))
        elif keyword == "config_enum":
            kind.choices[subject] = {value: _bits(bits) for value, *bits in rows}
        else:
            kind.words[subject] = [_bits(bits) for bits in rows]
        if keyword.startswith("config") and rest:
            kind.defaults[subject] = rest[0]
    return kind


def _bits(words: list[str]) -> Bits:
    return frozenset(words) - {"-"}


def _read_json(device: str, name: str) -> dict[str, Any]:
    return json.loads((_folder() / device / f"{name}.json").read_bytes())


def _folder() -> Path:
    return chip_data("ecp5") / "trellis" / "database" / "ECP5"
