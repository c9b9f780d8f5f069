"""An ECP5's block RAM as a bitstream configures it.

A setting's bits are spread over up to three tiles, and ecpunpack reads each tile alone. So its
reading is turned back into bits, and the setting is read from them all.
"""

from collections.abc import Mapping

from boards.catalog.ecp5_database import Bits, TileKind, tile_kind
from boards.readback.circuit import HIGH, LOW, UNUSED, Cell, Wire
from boards.readback.ecp5_netlist import (
    RAM_ROWS,
    RAM_SETTINGS,
    through_mux,
    with_chip_selects,
)
from boards.readback.ecp5_wiring import Ecp5Wiring, Place

_MOST_TILES = 3
_WIDEST_PORT = "36"
_WORDS_IN_ROW = 32
_PINS = [
    f"{name}{port}{bit}"
    for port in "AB"
    for name, bits in {"AD": range(14), "DI": range(18), "CS": range(3)}.items()
    for bit in bits
] + [name + port for port in "AB" for name in ("CLK", "CE", "OCE", "WE", "RST")]


def block_ram(wiring: Ecp5Wiring, place: Place, name: str) -> Cell:
    """The RAM at a place. `name` is EBR0 to EBR3, which is how its tiles' settings begin."""
    ram = _Settings(wiring, place, name)
    mode = ram.choice("MODE")
    if mode not in ("DP16KD", "PDPW16KD"):
        return UNUSED
    settings = {
        key: ram.choice(f"DP16KD.{key}" if key.startswith(("DATA", "WRITE")) else key)
        for key in RAM_SETTINGS
    }
    settings |= _rows(wiring.contents.get(int(ram.word("WID"), 2), []))
    inputs: dict[str, Wire] = {
        pin: through_mux((*place, f"J{pin}_EBR"), ram.choice(f"{pin}MUX")) for pin in _PINS
    }
    if mode == "PDPW16KD":  # port A only writes, with the data pins of both ports, and B only reads
        settings["DATA_WIDTH_A"] = _WIDEST_PORT
        settings["DATA_WIDTH_B"] = ram.choice("PDPW16KD.DATA_WIDTH_R")
        inputs |= {"WEA": HIGH, "WEB": LOW, "ADA4": LOW}
    decodes = {port: ram.word(f"CSDECODE_{port}")[::-1] for port in "AB"}
    return Cell("DP16KD", settings, with_chip_selects(inputs, decodes))


def ram_name(wiring: Ecp5Wiring, place: Place) -> str:
    """The name of the RAM whose pins are at a place, which is the last that has settings there."""
    names = (name for kind in wiring.settings[place] for name in tile_kind(kind).choices)
    return max(name.partition(".")[0] for name in names if name.startswith("EBR"))


def _rows(words: list[int]) -> dict[str, str]:
    """The contents as a netlist has them: pairs of nine-bit words, each pair in twenty bits."""
    words = words or [0] * RAM_ROWS * _WORDS_IN_ROW
    pairs = [f"00{high:09b}{low:09b}" for low, high in zip(words[::2], words[1::2], strict=True)]
    size = _WORDS_IN_ROW // 2
    return {
        f"INITVAL_{row:02X}": "".join(reversed(pairs[row * size : (row + 1) * size]))
        for row in range(RAM_ROWS)
    }


class _Settings:
    """The settings of one RAM, each read from the bits of all its tiles."""

    def __init__(self, wiring: Ecp5Wiring, place: Place, name: str) -> None:
        row, first = place
        self._name = name
        self._tiles = [
            (tile_kind(kind), _set_bits(tile_kind(kind), settings))
            for column in range(first, first + _MOST_TILES)
            for kind, settings in wiring.settings.get((row, column), {}).items()
        ]

    def choice(self, setting: str) -> str:
        """The value whose bits all agree. Where several do, the one that names the most bits."""
        tiles = [
            (kind.choices[name], bits)
            for kind, bits in self._tiles
            if (name := f"{self._name}.{setting}") in kind.choices
        ]
        sizes = {
            value: sum(len(choices.get(value, ())) for choices, _ in tiles)
            for value in {value for choices, _ in tiles for value in choices}
            if all(_agree(choices.get(value, Bits()), bits) for choices, bits in tiles)
        }
        return max(sorted(sizes), key=sizes.__getitem__, default="none")

    def word(self, setting: str) -> str:
        """The bits of a setting that is a number, in the order of the database."""
        parts = [
            [_agree(each, bits) for each in kind.words[name]]
            for kind, bits in self._tiles
            if (name := f"{self._name}.{setting}") in kind.words
        ]
        return "".join(str(int(all(bit))) for bit in zip(*parts, strict=True))


def _set_bits(kind: TileKind, settings: Mapping[str, str]) -> set[str]:
    bits: set[str] = set()
    for name, value in settings.items():
        if name in kind.words:
            for digit, group in zip(reversed(value), kind.words[name], strict=True):
                bits |= {bit.lstrip("!") for bit in group if (digit == "1") != bit.startswith("!")}
        else:
            bits |= kind.choices[name].get(value, Bits())
    return bits


def _agree(wanted: Bits, bits: set[str]) -> bool:
    return all((bit.lstrip("!") in bits) != bit.startswith("!") for bit in wanted)
