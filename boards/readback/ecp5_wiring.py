"""The wires and settings of an ECP5, from the text that ecpunpack makes of its bitstream."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from boards.catalog import ecp5_database
from boards.readback.circuit import HIGH

Place = tuple[int, int]
"""A tile's row and column."""
ChipWire = tuple[int, int, str]
"""A wire's row, column and name."""

_PLACE = re.compile(r"R(\d+)C(\d+)")
# A tile names a wire of another by the way to it, and may name one for a single size of device.
_WIRE = re.compile(r"(?:(\d\dK)_)?(?:(?=[NSEW]\d)(?:([NS])(\d+))?(?:([EW])(\d+))?_)?(.*)")
_CLOCK_BRANCHES = ("G_HPBX", "G_VPTX", "G_HPRX")
_WHOLE_CHIP = (0, 0)


class Ecp5Wiring:
    """The wires and the settings of a chip.

    `settings` has those of each tile that differ from their defaults, by the tile's place and
    kind. `unknown_bits` has the bits that no setting explains, and `contents` each RAM's words.
    """

    def __init__(self, layout: str) -> None:
        self.faults: list[str] = []
        self.settings: dict[Place, dict[str, dict[str, str]]] = defaultdict(dict)
        self.unknown_bits: dict[tuple[Place, str], list[str]] = defaultdict(list)
        self.contents: dict[int, list[int]] = {}
        self._sources: dict[ChipWire, ChipWire] = {}
        self._fixed: dict[str, list[tuple[str, int, int, str]]] = defaultdict(list)
        for section in re.split(r"(?m)^\.", layout)[1:]:
            title, _, body = section.partition("\n")
            keyword, _, subject = title.partition(" ")
            if keyword == "device":
                self._read_device(subject)
            elif keyword == "tile":
                self._read_tile(subject, body)
            elif keyword == "bram_init":
                self.contents[int(subject)] = [int(word, 16) for word in body.split()]

    def source(self, wire: ChipWire) -> ChipWire | None:
        """The wire that is connected to this one, by the bitstream or for good."""
        if wire in self._sources:
            return self._sources[wire]
        row, column, name = wire
        if name.startswith(_CLOCK_BRANCHES):
            return self._clock_source(wire)
        for kind, down, right, source in self._fixed.get(name, ()):
            if kind in self.settings.get((row - down, column - right), ()):
                return _seen_from((row - down, column - right), source)
        return None

    def setting(self, place: Place, kind: str, name: str) -> str:
        return self.settings[place][kind].get(name) or ecp5_database.tile_kind(kind).defaults[name]

    def tie(self, wire: ChipWire) -> str | None:
        """The constant, if any, that is put on an input of a RAM, a pad or a PLL."""
        row, column, name = wire
        tiles = self.settings.get((row, column), {}).values()
        tied = next(filter(None, (tile.get(f"CIB.{name}MUX") for tile in tiles)), None)
        # The one constant of a clock or a reset is called 0, but is high, as nextpnr has it too.
        return HIGH if tied and name.startswith(("JCLK", "JLSR")) else tied

    def quadrant(self, place: Place) -> str:
        row, column = place
        return next(
            quadrant
            for quadrant, area in self._clock_tree["quadrants"].items()
            if area["x0"] <= column <= area["x1"] and area["y0"] <= row <= area["y1"]
        )

    def _read_device(self, device: str) -> None:
        self._clock_tree = ecp5_database.clock_tree(device)
        places = defaultdict(list)
        for tile in ecp5_database.tiles(device):
            place, kind = _place_and_kind(tile)
            self.settings[place][kind] = {}
            places[kind].append(place)
        size = device[-3:-1].replace("12", "25") + "K"  # the two smallest are one die
        for kind in places:
            for sink, source in self._fixed_wires(kind, size):
                _, down, right, name = _parsed(sink)
                if name.startswith("G_"):
                    for place in places[kind]:
                        self._sources[_seen_from(place, sink)] = _seen_from(place, source)
                else:
                    self._fixed[name].append((kind, down, right, source))

    @staticmethod
    def _fixed_wires(kind: str, size: str) -> Iterator[tuple[str, str]]:
        for pair in ecp5_database.tile_kind(kind).fixed:
            is_for_factory_test = pair[1].endswith("_CIBTEST")
            if not is_for_factory_test and all(_parsed(wire)[0] in (None, size) for wire in pair):
                yield pair

    def _read_tile(self, tile: str, body: str) -> None:
        place, kind = _place_and_kind(tile)
        settings = self.settings[place][kind]
        for keyword, *words in map(str.split, filter(None, body.splitlines())):
            if keyword == "arc:":
                sink, source = _seen_from(place, words[0]), _seen_from(place, words[1])
                if self._sources.setdefault(sink, source) != source:
                    self.faults.append(f"the wire {wire_name(sink)} has two drivers")
            elif keyword == "unknown:":
                self.unknown_bits[place, kind].append(words[0])
            else:
                settings[words[0]] = words[1]

    def _clock_source(self, wire: ChipWire) -> ChipWire | None:
        """Follow a global clock back a stage: from a tile's row to a tap, a spine, a quadrant."""
        row, column, name = wire
        tree, number = self._clock_tree, name[-4:]
        if name.startswith("G_HPBX"):
            for tap, reach in tree["taps"].items():
                for side in "lr":
                    if reach[f"{side}x0"] <= column <= reach[f"{side}x1"]:
                        return row, int(tap[1:]), f"{side.upper()}_HPBX{number}"
        quadrant = self.quadrant((row, column))
        if name.startswith("G_HPRX"):
            return *_WHOLE_CHIP, f"G_{quadrant}PCLK{int(number[:2])}"
        spine = tree["spines"].get(f"{quadrant}{column}")
        return spine and self._sources.get((spine["y"], spine["x"], name))


def wire_name(wire: ChipWire) -> str:
    row, column, name = wire
    return f"X{column}/Y{row}/{name}"


def _place_and_kind(tile: str) -> tuple[Place, str]:
    found = _PLACE.search(tile)
    assert found
    return (int(found[1]), int(found[2])), tile.partition(":")[2]


def _seen_from(place: Place, text: str) -> ChipWire:
    _, down, right, name = _parsed(text)
    if name.startswith("G_") and not name.startswith(_CLOCK_BRANCHES):
        return *_WHOLE_CHIP, name
    return place[0] + down, place[1] + right, name


@cache
def _parsed(text: str) -> tuple[str | None, int, int, str]:
    """A wire's size of device, if it names one, its rows down and columns right, and its name."""
    found = _WIRE.fullmatch(text)
    assert found
    size, vertical, rows, horizontal, columns, name = found.groups()
    down = int(rows or 0) * (-1 if vertical == "N" else 1)
    return size, down, int(columns or 0) * (-1 if horizontal == "W" else 1), name
