"""The bounds that the blocks of the paper's machine keep."""

from collections.abc import Callable
from typing import Any

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.timing import scan_rows
from rtl_gen.machines.paper.clause import ClauseModule, ScannedClauseModule, force_bound
from rtl_gen.machines.paper.oscillator import Oscillator, shil_bound
from rtl_gen.machines.paper.section import Section
from rtl_gen.machines.paper.summer import Summer
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.machines.paper.waves.oscillator import WaveOscillator
from rtl_gen.parts.arithmetic import symmetric
from sim.formal.flags import nothing_lost
from sim.formal.prover import Claim
from sim.formal.source import Source, properties


def _within(force: str, bound: int) -> str:
    return f"(-{bound} <= $signed({force}) && $signed({force}) <= {bound});"


def _clause(source: Source, block: ClauseModule) -> Claim:
    bound = force_bound(block.scheme)
    kept = (f"{port}_in_bounds: assert {_within(f'force_{port}', bound)}" for port in FORCES)
    pushes = (f"cover ($signed(force_x) {sign} 0);" for sign in "<>")
    return nothing_lost(source, block.kind, *kept, *pushes)


def _oscillator(source: Source, block: Oscillator | WaveOscillator) -> Claim:
    bound = shil_bound(block.scheme)
    ways = sorted(set(block.scheme.shil_table))  # with 2-bit taps it never pushes
    kept = f"shil_in_bounds: assert {_within('shil_force', bound)}"
    extremes = (f"cover ($signed(shil_force) == {way * bound});" for way in ways)
    given = f"assume (shil_level <= {bound});"
    return nothing_lost(source, block.kind, given, kept, *extremes)


def _summer(source: Source, block: Summer) -> Claim:
    width = symmetric(block.bound).width
    given = [_within(f"forces[{k * width} +: {width}]", block.bound) for k in range(block.inputs)]
    given.append(_within("shil_force", shil_bound(block.scheme)))
    extremes = (
        f"cover (forces == {{{block.inputs}{{{width}'d{each % 2**width}}}}});"
        for each in (-block.bound, block.bound)
    )
    return nothing_lost(source, block.kind, *(f"assume {each}" for each in given), *extremes)


def _section(source: Source, block: Section) -> Claim:
    design = source.design
    sizes = {"variable_bits": len(block.variable), "sum_bits": len(block.sums) // 3}
    sizes["rows"] = scan_rows(design.parameters, design.clauses)
    sizes["force_bound"] = force_bound(PaperScheme.of(design.parameters))
    ports = "".join(properties("accumulator", port=port, **sizes) for port in FORCES)
    watch = properties("watched_word", variables=design.variables, **sizes)
    return source.claim({block.kind: ports, "sum_ram": watch}, depth=2, reach=sizes["rows"] + 12)


PROOFS: dict[type, Callable[[Source, Any], Claim]] = {
    ClauseModule: _clause,
    ScannedClauseModule: _clause,
    Oscillator: _oscillator,
    WaveOscillator: _oscillator,
    Summer: _summer,
    Section: _section,
}
