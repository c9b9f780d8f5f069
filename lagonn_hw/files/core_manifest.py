"""Find and read the manifest that `lagonn generate` wrote beside a core's Verilog."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from golden_model.errors import InputError
from golden_model.parameters import Parameters
from lagonn_hw.files.core_document import read_core_document, simplification_beside

_FORMAT, _VERSION, _SUFFIX = "lagonn-core-manifest", 1, ".manifest.json"


@dataclass(frozen=True)
class Manifest:
    """A core's manifest, as read. `formula` describes any that the core was generated for.

    `registers` are the names of those that it has.
    """

    path: Path
    name: str
    bus: str
    parameters: Parameters
    formula: dict[str, Any]
    registers: frozenset[str]
    waves_show_solution: bool
    simplification: Path | None = None

    def check_settings(self, parameters: Parameters | None, name: str | None) -> None:
        """Refuse any that the core was not generated with."""
        own = vars(self.parameters) | {"name": self.name}
        given = (vars(parameters) if parameters else {}) | {"name": name}
        for key, value in given.items():
            if value not in (own[key], None):
                raise InputError(f"{self.path}: the core has {key} = {own[key]}, not {value}")


def manifest_of(verilog: str | os.PathLike[str]) -> Manifest:
    """The one named after the file, or else after a module in it, as for an edited copy."""
    path = Path(verilog)
    names = [path.stem, *module_names(path.read_text("utf-8", "replace"))]
    for name in names:
        if (found := path.with_name(name + _SUFFIX)).is_file():
            return read_manifest(found)
    raise InputError(
        f"{path} has no manifest: keep the {names[0]}{_SUFFIX} that came with it beside it"
    )


def module_names(verilog: str) -> list[str]:
    return re.findall(r"(?m)^\s*module\s+(\w+)", verilog)


def read_manifest(path: Path) -> Manifest:
    document = read_core_document(path, _FORMAT, _VERSION, "manifest", "generate")
    name, bus, formula = (document.get(key) for key in ("name", "bus", "formula"))
    if not (isinstance(name, str) and isinstance(bus, str) and isinstance(formula, dict | None)):
        raise InputError(f"{path}: the manifest's name, bus or formula is missing or damaged")
    parameters = Parameters(**document["parameters"])
    try:
        registers = frozenset(each["name"] for each in document["registers"])
    except (KeyError, TypeError) as error:
        raise InputError(f"{path}: the manifest's registers are missing or damaged") from error
    simplification = simplification_beside(path, document)
    shows = document.get("waves_show_solution") is True
    return Manifest(path, name, bus, parameters, formula or {}, registers, shows, simplification)
