"""The bounds that the blocks of the locked machine keep."""

from collections.abc import Callable
from typing import Any

from golden_model.machines.locked.timing import COST_TREE_CLOCKS, Stage
from rtl_gen.machines.locked.column import OWN_STAGE, SUMMER_PIPELINE, TrialColumn
from rtl_gen.machines.locked.datapath import CHANCE_BITS, Datapath
from rtl_gen.machines.locked.oscillator import LockedOscillator
from rtl_gen.machines.locked.summer import LockedSummer
from rtl_gen.machines.locked.trial import TrialCost
from sim.formal.flags import nothing_lost
from sim.formal.prover import Claim
from sim.formal.source import Source, properties


def _own_terms(datapath: Datapath, wire: str) -> list[str]:
    return [f"{wire}[{term.stop - 1}:{term.start}]" for term in datapath.own_slices]


def _own_forces(datapath: Datapath, wire: str, **kick_from: str) -> str:
    """`kick_from` names the `draw` and the `jitter` in step with `wire`, and when it is `given`."""
    pull, momentum, *terms = _own_terms(datapath, wire)
    peaks = {name: getattr(datapath, name) for name in ("own_peak", "pull_peak", "momentum_peak")}
    kick = f"({' + '.join(terms) or 0})"
    text = properties("own_forces", pull=pull, momentum=momentum, kick=kick, **peaks)
    if not terms:
        return text
    sizes = {"raised": 2**datapath.kick_bits, "limit": datapath.scheme.rule.jitter_limit}
    return text + properties("kick", kick=kick, chance_bits=CHANCE_BITS, **sizes, **kick_from)


def _oscillator(source: Source, block: LockedOscillator) -> Claim:
    text = _own_forces(block.datapath, "own", draw="draw", jitter="jitter", given="1")
    return nothing_lost(source, block.kind, beside=text)


def _summer(source: Source, block: LockedSummer) -> Claim:
    clocks, datapath = block.clocks, block.datapath
    peaks = {"own_peak": datapath.own_peak, "peak_push": datapath.peak_push}
    own = " + ".join(_own_terms(datapath, "own"))
    sizes = {
        "inputs": len(block.gates),
        "push_bits": datapath.amplitude_bits,
        "push_shift": datapath.amplitude_shift,
        "total_bits": len(block.total),
    }
    text = properties("carry_save", clocks=clocks, own=own, **peaks, **sizes)
    return source.claim({block.kind: text}, depth=clocks + 1, reach=clocks + 2)


def _trial_column(source: Source, block: TrialColumn) -> Claim:
    datapath, clauses = block.datapath, source.design.clauses
    most = clauses * datapath.peak_push + datapath.own_peak
    waits = len(SUMMER_PIPELINE.cuts) < Stage.TOTAL - Stage.AMPLITUDES
    row = {"total": f"total_at{Stage.TOTAL}" if waits else "summer_total", "stage": Stage.TOTAL}
    text = properties("row_sums", most=most, bits=most.bit_length() + 1, **row)
    text += f"(* hierconn *) wire [{len(block.summer.own) - 1}:0] \\summer.own ;\n"
    if datapath.kick_bits:
        text += "reg [$bits(draw) - 1:0] last_draw;\nreg [$bits(jitter) - 1:0] last_jitter;\n"
        text += "always @(posedge clk) {last_draw, last_jitter} <= {draw, jitter};\n"
    given = f"ends_at{OWN_STAGE + 1}"
    text += _own_forces(
        datapath, "\\summer.own ", draw="last_draw", jitter="last_jitter", given=given
    )
    return source.claim({block.kind: text}, depth=2, reach=clauses + Stage.TOTAL)


def _trial_cost(source: Source, block: TrialCost) -> Claim:
    bits, clauses, clocks = block.weight_bits, source.design.clauses, COST_TREE_CLOCKS + 1
    text = properties(
        "trial_cost",
        clocks=clocks,
        clauses=clauses,
        cost_of_k=f"costs[k * {bits} +: {bits}]" if bits else 1,
        heaviest=2 ** (bits or 1) - 1,
        weighted=int(bool(bits)),
    )
    if bits:
        text += "always @* total_is_exact: assert (total == exact && broken == hard);\n"
        text += "always @* a_false_hard_clause: cover (hard);\n"
    return source.claim({block.kind: text}, depth=clocks + 1, reach=clauses + clocks + 2)


PROOFS: dict[type, Callable[[Source, Any], Claim]] = {
    LockedOscillator: _oscillator,
    LockedSummer: _summer,
    TrialColumn: _trial_column,
    TrialCost: _trial_cost,
}
