"""The boards, and the FPGA families that they carry."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from boards.catalog import pll
from boards.catalog.adapters import FT231X, FT2232H, Adapter
from boards.catalog.area import Area
from boards.catalog.platforms import find_platform, new_platform
from golden_model.errors import InputError
from rtl_gen.parts.ram import RamShape

LONE_FLIP_FLOP = "lone flip-flop"
"""Counted beside a netlist's cells, for a family that `shares_cells`."""

_LUT, _FLIP_FLOP, _RAM = Area(luts=1), Area(flip_flops=1), Area(ram_blocks=1)
_18_KBIT_SHAPES = ((36, 512), (18, 1024), (9, 2048), (4, 4096), (2, 8192), (1, 16384))


@dataclass(frozen=True)
class OpenTools:
    """The open programs that turn a family's netlist into a bitstream, and read that back.

    `pins` and `layout` are nextpnr's flags for its file of pins and for its result. `suffix` is
    the bitstream's. `placer` and `router` are the flags that choose others than nextpnr's own.
    `repairs` says that a design which nearly meets its clock is routed again.
    """

    nextpnr: str
    packer: str
    unpacker: str
    pins: str
    layout: str
    suffix: str
    placer: str = ""
    router: str = ""
    packer_options: tuple[str, ...] = ()
    repairs: bool = False


@dataclass(frozen=True)
class Family:
    """A family of FPGAs. Where it has no open `tools`, Vivado makes its bitstreams.

    `single_port_ram` is what it has beside its blocks: room for one RAM with no initial contents.
    Where it `shares_cells`, a flip-flop takes a LUT's place unless that LUT feeds it alone.
    `usable_share` is how much of its logic an estimate can fill, and still be placed and routed.
    """

    name: str
    synthesis: str
    cell_costs: Mapping[str, Area]
    pll_settings: Callable[[float], Iterator[pll.Pll]]
    pll_primitive: Callable[..., Any]
    tools: OpenTools | None
    ram_shapes: tuple[tuple[int, int], ...]
    shortest_carry_chain: int = 0
    single_port_ram: RamShape | None = None
    shares_cells: bool = False
    usable_share: float = 0.85

    def ram_blocks(self, width: int, depth: int, single_port: bool = False) -> int:
        """The blocks that a RAM takes, in the best of the widths and depths that they offer.

        A `single_port` one is written 32 bits at a time, so no byte of a block holds two words.
        """
        large = self.single_port_ram
        if single_port and large and width <= large.width and depth <= large.depth:
            return 0

        def columns(bits: int) -> int:
            padded = width // 32 * 36 if single_port and bits % 9 == 0 else width
            return -(-padded // bits)

        return min(columns(bits) * -(-depth // words) for bits, words in self.ram_shapes)


ECP5 = Family(
    "ecp5",
    # Wide LUTs take a third more room, and shorten no path that routing does not dominate.
    "synth_ecp5 -nowidelut",
    {"LUT4": _LUT, "CCU2C": _LUT * 2, "TRELLIS_DPR": _LUT * 6, "TRELLIS_FF": _FLIP_FLOP}
    | {"DP16KD": _RAM, "PDPW16KD": _RAM},
    pll.ecp5_settings,
    pll.ecp5_primitive,
    OpenTools(
        "nextpnr-ecp5",
        "ecppack",
        "ecpunpack",
        pins="lpf",
        layout="textcfg",
        suffix="bit",
        # The default placer and router do not converge on a design that fills most of the device.
        placer="--placer static",
        router="--router router2",
        # At the default 2.4 MHz an ECP5-85 takes over 6 s to boot. Any flash can be read this fast.
        packer_options=("--compress", "--freq", "19.4"),
        repairs=True,
    ),
    _18_KBIT_SHAPES,
    # nextpnr spends three or four more LUTs on the ends of each chain.
    shortest_carry_chain=11,
)
ICE40 = Family(
    "ice40",
    "synth_ice40",
    {"SB_LUT4": _LUT, LONE_FLIP_FLOP: _LUT, "SB_DFF": _FLIP_FLOP, "SB_RAM40": _RAM},
    pll.ice40_settings,
    pll.ice40_primitive,
    OpenTools("nextpnr-ice40", "icepack", "iceunpack", pins="pcf", layout="asc", suffix="bin"),
    ((16, 256), (8, 512), (4, 1024), (2, 2048)),
    shares_cells=True,
    usable_share=0.94,
)
ICE40_ULTRAPLUS = replace(ICE40, single_port_ram=RamShape(64, 16384))
XC7 = Family(
    "xc7",
    "synth_xilinx -flatten -noiopad -noclkbuf",
    {"LUT": _LUT, "INV": _LUT, "SRL": _LUT, "FD": _FLIP_FLOP, "RAMB36": _RAM * 2, "RAMB18": _RAM}
    | {"RAM": _LUT * 4},
    pll.xc7_settings,
    pll.xc7_primitive,
    None,
    _18_KBIT_SHAPES,
)


@dataclass(frozen=True)
class Board:
    """An FPGA board that a bitstream can be built for.

    `platform` is an Amaranth class with a clock and a UART, or its name in amaranth-boards.

    `default_mhz` is a clock rate that cores of any size reach without pipelining. `loader` has the
    options that tell openFPGALoader of the board. `held_high` names pins to drive high, each by its
    resource and signal.
    """

    name: str
    platform: str | type
    family: Family
    capacity: Area
    default_mhz: float
    loader: Mapping[str, str] = field(default_factory=dict)
    nextpnr_options: str = ""
    has_pll: bool = True
    pll_on_clock_pad: bool = False
    adapter: Adapter = FT2232H
    held_high: tuple[tuple[str, str], ...] = ()
    revision_loaders: Mapping[int, Mapping[str, str]] = field(default_factory=dict)

    def new_platform(self) -> Any:
        named = self.platform
        return new_platform(find_platform(named) if isinstance(named, str) else named)


_ECP5_85 = Area(83_640, 83_640, 208)

BOARDS = {
    board.name: board
    for board in (
        Board(
            "ulx3s-85f",
            "ulx3s.ULX3S_85F_Platform",
            ECP5,
            _ECP5_85,
            default_mhz=12.5,
            loader={"board": "ulx3s"},
            nextpnr_options="--85k --package CABGA381 --speed 6",
            adapter=FT231X,
            held_high=(("esp32", "gpio0"),),  # or the ESP32 may reload the FPGA
        ),
        Board(
            "ecpix-5",
            "ecpix5.ECPIX585Platform",
            ECP5,
            _ECP5_85,
            default_mhz=20,
            loader={"board": "ecpix5"},
            nextpnr_options="--um5g-85k --package CABGA554 --speed 8",
            # By its cable, since only openFPGALoader 0.12 and later know revision 3 by name.
            revision_loaders={2: {"board": "ecpix5"}, 3: {"cable": "ft4232"}},
        ),
        Board(
            "icebreaker",
            "icebreaker.ICEBreakerPlatform",
            ICE40_ULTRAPLUS,
            Area(5280, 5280, 30),
            default_mhz=12,
            loader={"board": "ice40_generic"},
            nextpnr_options="--up5k --package sg48",
            pll_on_clock_pad=True,
        ),
        Board(
            "ice40-hx8k-evn",
            "ice40_hx8k_b_evn.ICE40HX8KBEVNPlatform",
            ICE40,
            Area(7680, 7680, 32),
            default_mhz=12,
            loader={"board": "ice40_generic"},
            nextpnr_options="--hx8k --package ct256",
        ),
        Board(
            "arty-a7",
            "arty_a7.ArtyA7_35Platform",
            XC7,
            Area(20_800, 41_600, 100),
            default_mhz=25,
        ),
        Board(
            "arty-a7-100",
            "arty_a7.ArtyA7_100Platform",
            XC7,
            Area(63_400, 126_800, 270),
            default_mhz=25,
        ),
    )
}


def plain_name(text: str) -> str:
    """A name without its case and its punctuation, which do not matter."""
    return "".join(filter(str.isalnum, text.lower()))


def built_in_board(name: str) -> Board | None:
    """The board with this name, or the only one whose name starts so."""
    matches = [
        each for each in BOARDS.values() if plain_name(each.name).startswith(plain_name(name))
    ]
    exact = [each for each in matches if plain_name(each.name) == plain_name(name)]
    return (exact or matches)[0] if len(exact or matches) == 1 else None


def find_board(name: str) -> Board:
    if board := built_in_board(name):
        return board
    raise InputError(f"the board must be one of {', '.join(BOARDS)}, or a .yaml file, not {name!r}")
