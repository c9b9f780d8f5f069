"""Place and route with nextpnr."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from boards.catalog.boards import Board
from boards.flow import repair
from boards.toolchain import find_tool
from golden_model.catalog import DEEPEST_PIPELINE
from golden_model.errors import LagonnError
from golden_model.parameters import Parameters
from rtl_gen.tools import run_tool

NETLIST, LAYOUT, LOG = "netlist.json", "layout", "nextpnr.log"

# Below this share of its clock, a design needs more than shorter wires.
_REPAIRABLE_SHARE = 0.7
# nextpnr's report has only the longest paths. Those that are too short are in its log.
_HOLD_VIOLATION = "Hold/min time violation"
# The placer `static` takes some 500 iterations at any size, or else never ends, as when it cannot
# part the RAM blocks of a small design.
_STATIC_PLACER_IS_STUCK = b"iter=1000 "


class _PlacerIsStuck(Exception):
    pass


@dataclass(frozen=True)
class Placement:
    """The outcome of one placer seed: the fastest clock that it allows, and nextpnr's log.

    It does not `hold` if a signal can change too soon after a clock edge, which no rate cures.
    """

    mhz: float
    holds: bool
    log: str

    def meets(self, clock_mhz: float) -> bool:
        return self.holds and self.mhz >= clock_mhz


class TimingError(LagonnError):
    """No placer seed met the timing. `log` is nextpnr's of the fastest one."""

    def __init__(
        self, placements: Mapping[int, Placement], clock_mhz: float, parameters: Parameters
    ) -> None:
        fastest = max(placements.values(), key=lambda each: each.mhz)
        self.log = fastest.log
        if fastest.mhz >= clock_mhz:
            problem, cure = "the design has a hold violation, and would fail at any clock rate", ""
        else:
            problem = (
                f"the design routed at {fastest.mhz:.1f} MHz, and its clock is {clock_mhz:g} MHz"
            )
            # In a folded core, interleave counts trials side by side, and adds only wiring.
            deepens = parameters.arch != "folded" and parameters.interleave < DEEPEST_PIPELINE
            cure = f"a lower --clock-mhz, {'a higher --interleave, ' if deepens else ''}"
        super().__init__(
            f"timing is not met: {problem}. {describe_placements(placements)}\n"
            f"Ask for {cure}another --placer-seed or more --placer-tries."
        )


def describe_placements(placements: Mapping[int, Placement]) -> str:
    rates = (
        f"seed {seed} reached {each.mhz:.2f} MHz{'' if each.holds else ' with a hold violation'}"
        for seed, each in placements.items()
    )
    return f"Placer {', '.join(rates)}."


def route(folder: Path, top: str, board: Board, clock_mhz: float, seed: int) -> Placement:
    """Turn the file NETLIST into LAYOUT, and into a placed netlist, `repair.ROUTED`."""
    tools = board.family.tools
    assert tools
    options = f"--json {NETLIST} --{tools.pins} {top}.{tools.pins} --write {repair.ROUTED}"
    options += f" --seed {seed}"
    try:
        first = _nextpnr(folder, board, clock_mhz, f"{options} {tools.placer} {tools.router}")
    except _PlacerIsStuck:
        first = _nextpnr(folder, board, clock_mhz, f"{options} {tools.router}")
    if not (tools.repairs and _REPAIRABLE_SHARE * clock_mhz <= first.mhz < clock_mhz):
        return first
    # A repair counts only if it is faster, and has changed nothing but the wiring.
    settings = repair.fixed_settings((folder / LAYOUT).read_text())
    repair.reopen(folder)
    repaired = _nextpnr(folder, board, clock_mhz, repair.OPTIONS)
    if repair.fixed_settings((folder / LAYOUT).read_text()) != settings:
        remark = "A repair was dropped, since this nextpnr changed more than wires."
        return replace(first, log=f"{first.log}\n{remark}\n")
    if repaired.mhz <= first.mhz:
        return first
    return replace(repaired, log=f"{first.log}\n{repaired.log}")


def _nextpnr(folder: Path, board: Board, clock_mhz: float, options: str) -> Placement:
    tools = board.family.tools
    assert tools
    options += f" {board.nextpnr_options} --{tools.layout} {LAYOUT}"
    options += f" --freq {clock_mhz} --timing-allow-fail --report report.json --log {LOG} --quiet"
    log_file = folder / LOG
    log_file.write_text("")

    def watch() -> None:
        if _STATIC_PLACER_IS_STUCK in log_file.read_bytes():
            raise _PlacerIsStuck

    run_tool([find_tool(tools.nextpnr), *options.split()], folder, watch=watch)
    rates = json.loads((folder / "report.json").read_text())["fmax"].values()
    log = log_file.read_text()
    return Placement(min(rate["achieved"] for rate in rates), _HOLD_VIOLATION not in log, log)
