"""From a design to a bitstream."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from amaranth.build import ResourceError

from boards.catalog.area import Area
from boards.catalog.boards import Board
from boards.flow import repair
from boards.flow.estimate import AreaModel
from boards.flow.synthesis import synthesise
from boards.flow.vivado import with_timing_check
from boards.gateware.bridge import bridged_verilog
from boards.gateware.top import BoardTop, choose_pll
from boards.gateware.uart import BitRate, bit_rate
from boards.protocol import DEFAULT_BAUD, check_max_baud
from boards.toolchain import find_tool
from golden_model.errors import InputError, LagonnError
from golden_model.machines import DEEPEST_PIPELINE
from golden_model.parameters import Parameters
from rtl_gen.design import Design
from rtl_gen.tools import run_tool, scratch_folder

# Past this share of a device, an estimate is too far over to be worth checking by synthesis.
_HOPELESS_SHARE = 1.15
# Below this share of its clock, a design needs more than shorter wires.
_REPAIRABLE_SHARE = 0.7


class DoesNotFitError(InputError):
    pass


class ToolError(LagonnError):
    """`log` has what each tool of the build wrote, in order."""

    def __init__(self, message: str, log: str) -> None:
        super().__init__(message)
        self.log = log


class TimingError(LagonnError):
    """`placements` has each placer seed's routed MHz. `log` is nextpnr's of the fastest one."""

    def __init__(
        self, placements: Mapping[int, float], clock_mhz: float, log: str, parameters: Parameters
    ) -> None:
        self.routed_mhz, self.placements, self.log = max(placements.values()), placements, log
        # In a folded core, interleave counts trials side by side, and adds only wiring.
        deepens = parameters.arch != "folded" and parameters.interleave < DEEPEST_PIPELINE
        deeper = ", a higher --interleave" if deepens else ""
        super().__init__(
            f"timing is not met: the design routed at {self.routed_mhz:.1f} MHz, and its clock is"
            f" {clock_mhz:g} MHz. {describe_placements(placements)}\nAsk for a lower --clock-mhz"
            f"{deeper}, another --placer-seed or more --placer-tries."
        )


def describe_placements(placements: Mapping[int, float]) -> str:
    rates = (f"seed {seed} reached {mhz:.2f} MHz" for seed, mhz in placements.items())
    return f"Placer {', '.join(rates)}."


@dataclass(frozen=True)
class Build:
    """`routed_mhz` and `bitstream`, a key of `files`, are None where Vivado has yet to run.

    `placements` has the routed MHz of each placer seed that was tried. The last met the clock.
    """

    design: Design
    board: Board
    clock_mhz: float
    rate: BitRate
    area: Area
    files: dict[str, str | bytes]
    routed_mhz: float | None = None
    bitstream: str | None = None
    placements: Mapping[int, float] = field(default_factory=dict)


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
    tools = ["yosys", f"nextpnr-{family.name}", family.packer] if family.packer else ["yosys"]
    if any([find_tool(tool).name.startswith("yowasp") for tool in tools]):  # noqa: C419
        announce("using YoWASP, whose tools each take a minute or two to prepare on first use")

    announce("estimating the area")
    model = AreaModel.measure(design, board)
    _check_fit(model, model.area, "an estimated", _HOPELESS_SHARE)

    announce("synthesising")
    verilog, bridge = bridged_verilog(design, rate)
    platform, top = board.new_platform(), f"{design.name}__board"
    platform.add_file(f"{design.name}.v", verilog)
    try:
        plan = platform.prepare(BoardTop(board, bridge, pll), top, emit_src=False)
    except ResourceError as error:
        raise InputError(f"the pins of {board.name} clash: {error}") from error
    with _build_folder() as folder:
        plan.extract(folder)
        sources = [f"{design.name}.v", f"{top}.il" if family.packer else f"{top}.v"]
        area = synthesise(folder, family, top, sources, design, outputs=["write_json netlist.json"])
        _check_fit(model, area, "a synthesised")
        if not family.packer:
            return Build(design, board, clock_mhz, rate, area, with_timing_check(plan.files, top))

        build = Build(design, board, clock_mhz, rate, area, {f"{design.name}.v": verilog})
        return _implement(folder, top, build, model, placer_seeds, announce)


@contextmanager
def _build_folder() -> Iterator[Path]:
    """A scratch folder whose logs outlive it if a tool fails."""
    with scratch_folder() as folder:
        try:
            yield folder
        except (InputError, TimingError):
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
    """Route the netlist with one seed after another, and pack the first that meets the clock."""
    family, clock_mhz = build.board.family, build.clock_mhz
    assert family.packer
    placements: dict[int, float] = {}
    logs = {}
    announce(f"placing and routing {build.area.luts:,} LUTs for {clock_mhz:g} MHz")
    for seed in placer_seeds:
        if placements:
            announce(f"the best so far is {max(placements.values()):.1f} MHz; trying seed {seed}")
        mhz, log = _route(folder, top, build, model, seed)
        placements[seed], logs[mhz] = round(mhz, 2), log
        if mhz >= clock_mhz:
            break
    else:
        raise TimingError(placements, clock_mhz, logs[max(logs)], build.design.parameters)

    run_tool([find_tool(family.packer), *family.packer_options, "layout", "bitstream"], folder)
    name = f"{build.design.name}.{'bit' if family.name == 'ecp5' else 'bin'}"
    return replace(
        build,
        area=_packed(build.area, log),
        files=build.files | {"nextpnr.log": log, name: (folder / "bitstream").read_bytes()},
        routed_mhz=placements[seed],
        bitstream=name,
        placements=placements,
    )


def _route(folder: Path, top: str, build: Build, model: AreaModel, seed: int) -> tuple[float, str]:
    """Write the file `layout`, and return the MHz that it reaches and nextpnr's log."""
    family = build.board.family
    is_ecp5, log_file = family.name == "ecp5", folder / "nextpnr.log"
    pins = "lpf" if is_ecp5 else "pcf"
    options = f"--json netlist.json --{pins} {top}.{pins} --seed {seed} {family.nextpnr_options}"
    try:
        mhz, log = _nextpnr(folder, build, options + f" --write {repair.ROUTED}" * is_ecp5)
    except LagonnError:
        if log_file.exists():  # packing adds cells to what synthesis counted
            _check_fit(model, _packed(build.area, log_file.read_text()), "a packed")
        raise
    if is_ecp5 and _REPAIRABLE_SHARE * build.clock_mhz <= mhz < build.clock_mhz:
        return _repaired(folder, build, mhz, log)
    return mhz, log


def _repaired(folder: Path, build: Build, mhz: float, log: str) -> tuple[float, str]:
    """A repair counts only if it is faster, and has changed nothing but the wiring."""
    settings = repair.fixed_settings((folder / "layout").read_text())
    repair.reopen(folder)
    new_mhz, new_log = _nextpnr(folder, build, repair.OPTIONS)
    if repair.fixed_settings((folder / "layout").read_text()) != settings:
        return mhz, f"{log}\nA repair was dropped, since this nextpnr changed more than wires.\n"
    return (new_mhz, f"{log}\n{new_log}") if new_mhz > mhz else (mhz, log)


def _nextpnr(folder: Path, build: Build, options: str) -> tuple[float, str]:
    board, family = build.board, build.board.family.name
    options += f" {board.nextpnr_options} --{'textcfg' if family == 'ecp5' else 'asc'} layout"
    options += f" --freq {build.clock_mhz} --timing-allow-fail"
    options += " --report report.json --log nextpnr.log --quiet"
    run_tool([find_tool(f"nextpnr-{family}"), *options.split()], folder)
    rates = json.loads((folder / "report.json").read_text())["fmax"].values()
    return min(rate["achieved"] for rate in rates), (folder / "nextpnr.log").read_text()


def _packed(synthesised: Area, log: str) -> Area:
    """LUT sites as nextpnr counts them, with those that only feed a carry chain or a flip-flop."""
    found = re.search(r"(?:TRELLIS_COMB|ICESTORM_LC): +(\d+)/", log)
    return replace(synthesised, luts=int(found[1])) if found else synthesised


def _check_fit(model: AreaModel, area: Area, kind: str, most_share: float = 1) -> None:
    board = model.board
    if area.share_of(board.capacity) > most_share:
        raise DoesNotFitError(
            f"the design does not fit {board.name}, with {kind} area of\n"
            f"{area.describe(board.capacity)}{model.advice()}"
        )
