"""From a design to a bitstream."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from boards.catalog.area import Area
from boards.catalog.boards import Board, Family
from boards.flow.estimate import AreaModel
from boards.flow.repair import ROUTED
from boards.flow.routing import LAYOUT, LOG, NETLIST, Placement, TimingError, route
from boards.flow.synthesis import synthesise
from boards.flow.vivado import with_timing_check
from boards.gateware.bridge import bridged_verilog
from boards.gateware.top import BoardTop, choose_pll
from boards.gateware.uart import BitRate, bit_rate
from boards.protocol import DEFAULT_BAUD, check_max_baud
from boards.readback.check import differences, read_bitstream, read_netlist
from boards.toolchain import chip_data, find_tool, prepare_tool
from golden_model.errors import InputError, LagonnError
from rtl_gen.design import Design
from rtl_gen.tools import run_tool, scratch_folder

# Past this share of a device, an estimate is too far over to be worth checking by synthesis.
_HOPELESS_SHARE = 1.15
_SHOWN_DIFFERENCES = 3

READING_BACK = "reading the bitstream back"


class ToolError(LagonnError):
    """A tool of the build has failed. `log` has what each one wrote, in order."""

    def __init__(self, message: str, log: str) -> None:
        super().__init__(message)
        self.log = log


class MismatchError(ToolError):
    """The bitstream does not hold the design. `log` has every difference, and then nextpnr's."""

    def __init__(self, bitstream: str, differences: Sequence[str], log: str) -> None:
        shown = "".join(f"\n    {each}" for each in differences[:_SHOWN_DIFFERENCES])
        more = len(differences) - _SHOWN_DIFFERENCES
        super().__init__(
            f"the bitstream does not compute what its design does, and is not kept:{shown}"
            + f"\n    and {more:,} more" * (more > 0)
            + "\nThat is a fault of the tools, which another --placer-seed may avoid.",
            "\n".join([*differences, "", log]),
        )
        self.bitstream = bitstream


@dataclass(frozen=True)
class Build:
    """The files of a build, and its figures. A bitstream among them has passed its check.

    `routed_mhz` and `bitstream`, a key of `files`, are None where Vivado has yet to run.
    `placements` has the outcome of each placer seed that was tried. The last met the timing.
    """

    design: Design
    board: Board
    clock_mhz: float
    rate: BitRate
    area: Area
    files: dict[str, str | bytes]
    routed_mhz: float | None = None
    bitstream: str | None = None
    placements: Mapping[int, Placement] = field(default_factory=dict)


def build_bitstream(
    design: Design,
    board: Board,
    *,
    clock_mhz: float | None = None,
    baud: int = DEFAULT_BAUD,
    max_baud: int | None = None,
    placer_seeds: Iterable[int] = (1,),
    announce: Callable[[str], None] = lambda _: None,
) -> Build:
    family, clock_mhz = board.family, clock_mhz or board.default_mhz
    pll = choose_pll(board, clock_mhz)
    clock_mhz = round(pll.mhz, 6) if pll else clock_mhz
    check_max_baud(baud, max_baud)
    board.adapter.check(baud, board.name)
    fastest = board.adapter.fastest_baud
    rate = bit_rate(clock_mhz * 1e6, baud, min(fastest, max_baud or fastest))
    if tools := family.tools:
        # What the last steps need is best missed before the long ones.
        chip_data(family.name)
        find_tool(tools.packer)
        find_tool(tools.unpacker)
        prepare_tool(tools.nextpnr, announce)
    prepare_tool("yosys", announce)

    announce("estimating the area")
    model = AreaModel.measure(design, board)
    _check_fit(model, model.area, "an estimated", _HOPELESS_SHARE)

    announce("synthesising")
    verilog, bridge = bridged_verilog(design, rate)
    top = f"{design.name}__board"
    plan = BoardTop(board, bridge, pll).project(top, {f"{design.name}.v": verilog})
    with _build_folder() as folder:
        plan.extract(folder)
        sources = [f"{design.name}.v", f"{top}.il" if family.tools else f"{top}.v"]
        area = synthesise(folder, family, top, sources, design, outputs=[f"write_json {NETLIST}"])
        _check_fit(model, area, "a synthesised")
        if not family.tools:
            return Build(design, board, clock_mhz, rate, area, with_timing_check(plan.files, top))

        build = Build(design, board, clock_mhz, rate, area, {f"{design.name}.v": verilog})
        return _implement(folder, top, build, model, placer_seeds, announce)


@contextmanager
def _build_folder() -> Iterator[Path]:
    """A scratch folder whose logs outlive it if a tool fails."""
    with scratch_folder() as folder:
        try:
            yield folder
        except (InputError, TimingError, MismatchError):
            raise
        except LagonnError as error:
            logs = sorted(folder.glob("*.log"), key=lambda log: log.stat().st_mtime)
            parts = [f"==> {log.name} <==\n{log.read_text(errors='replace')}" for log in logs]
            raise ToolError(str(error), "\n".join([*parts, f"{error}\n"])) from error


def _implement(
    folder: Path,
    top: str,
    build: Build,
    model: AreaModel,
    placer_seeds: Iterable[int],
    announce: Callable[[str], None],
) -> Build:
    """Route the netlist with one seed after another, and pack the first that meets the timing."""
    board, clock_mhz = build.board, build.clock_mhz
    placements: dict[int, Placement] = {}
    announce(f"placing and routing {build.area.luts:,} LUTs for {clock_mhz:g} MHz")
    for seed in placer_seeds:
        if placements:
            best = max(each.mhz for each in placements.values())
            announce(f"the best so far is {best:.1f} MHz; trying seed {seed}")
        try:
            placement = placements[seed] = route(folder, top, board, clock_mhz, seed)
        except LagonnError:
            if (folder / LOG).exists():  # packing adds cells to what synthesis counted
                _check_fit(model, _packed(build.area, (folder / LOG).read_text()), "a packed")
            raise
        if placement.meets(clock_mhz):
            break
    else:
        raise TimingError(placements, clock_mhz, build.design.parameters)

    assert board.family.tools
    name = f"{build.design.name}.{board.family.tools.suffix}"
    bitstream = pack(folder, board.family)
    announce(READING_BACK)
    netlist = read_netlist(board.family, folder / NETLIST, folder / ROUTED)
    if found := differences(netlist, read_bitstream(board.family, bitstream)):
        raise MismatchError(name, found, placement.log)
    return replace(
        build,
        area=_packed(build.area, placement.log),
        files=build.files | {LOG: placement.log, name: bitstream.read_bytes()},
        routed_mhz=round(placement.mhz, 2),
        bitstream=name,
        placements=placements,
    )


def pack(folder: Path, family: Family) -> Path:
    """Make a bitstream of the file LAYOUT."""
    assert family.tools
    packer = find_tool(family.tools.packer)
    run_tool([packer, *family.tools.packer_options, LAYOUT, "bitstream"], folder)
    return folder / "bitstream"


def _packed(synthesised: Area, log: str) -> Area:
    """LUT sites as nextpnr counts them, with those that only feed a carry chain or a flip-flop."""
    found = re.search(r"(?:TRELLIS_COMB|ICESTORM_LC): +(\d+)/", log)
    return replace(synthesised, luts=int(found[1])) if found else synthesised


def _check_fit(model: AreaModel, area: Area, kind: str, most_share: float = 1) -> None:
    board = model.board
    if area.share_of(board.capacity) > most_share:
        raise InputError(
            f"the design does not fit {board.name}, with {kind} area of\n"
            f"{area.describe(board.capacity)}{model.corrected(area).advice()}"
        )
