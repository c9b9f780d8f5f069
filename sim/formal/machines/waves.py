"""What the blocks of a wave core keep to: their delays, their timing and the room for counts."""

from collections.abc import Iterator

from golden_model.machines.paper.timing import STROBE_CLOCKS, WaveStep
from rtl_gen.machines.paper.oscillator import shil_bound
from rtl_gen.machines.paper.waves.clause import WaveClause
from rtl_gen.machines.paper.waves.oscillator import LagrangeOscillator
from rtl_gen.machines.paper.waves.sequencer import Sequencer
from rtl_gen.machines.paper.waves.summer import WaveSummer
from rtl_gen.machines.paper.waves.synapse import DelaySynapse
from sim.formal.prover import Claim
from sim.formal.source import Source, properties

_CLAUSE_REGISTERS = 4  # the literals, the phase of Z, a synapse's output and a force wire
_LONGEST_PERIOD = 8  # the proof of the force wires takes seconds at 4 clocks, and minutes at 8


def waves(source: Source) -> Iterator[Claim]:
    """Synapses delay, wires carry their terms, strobes come on time, and no count overflows."""
    step = WaveStep.of(source.design.parameters)
    text = properties("delay_synapse", period=step.period)
    yield source.claim({DelaySynapse.kind: text}, depth=step.period + 1, reach=step.period + 2)
    yield _sequencer(source, step)
    for block in source.blocks.values():
        if isinstance(block, WaveClause) and step.period <= _LONGEST_PERIOD:
            yield _force_wires(source, block)
        elif isinstance(block, WaveSummer):
            yield _summer(source, block)
        elif isinstance(block, LagrangeOscillator) and source.has_register(block.kind, "ascent"):
            yield _ascent(source, step)  # else the phase is its own count, and wraps on purpose


def _sequencer(source: Source, step: WaveStep) -> Claim:
    spans = {name: getattr(step, name) for name in ("climbing", "summing", "seeding")}
    numbers = ("period", "clocks", "sample", "lag", "clause_phase", "oscillator_phase")
    text = properties(
        "sequencer",
        relay_clocks=STROBE_CLOCKS - 1,
        **{name: f"{span.start} <= seen && seen < {span.stop}" for name, span in spans.items()},
        **{name: getattr(step, name) for name in numbers},
    )
    return source.claim({Sequencer.kind: text}, depth=step.period + 3, reach=step.clocks + 2)


def _force_wires(source: Source, block: WaveClause) -> Claim:
    """Half a period fills the delay lines. Z is read within one more, and the next is counted."""
    period = block.step.period
    settling = period // 2 + 2 * period + _CLAUSE_REGISTERS
    table = ", ".join(f"8'd{entry % 256}" for entry in reversed(block.scheme.table))
    text = properties(
        "force_wires", period=period, lag=block.step.lag, settling=settling, table=table
    )
    inside = {block.kind: text, DelaySynapse.kind: "", LagrangeOscillator.kind: ""}
    return source.claim(inside, depth=settling + 1, reach=settling + 2)


def _summer(source: Source, block: WaveSummer) -> Claim:
    step, inputs, shil = block.step, block.inputs, shil_bound(block.scheme)
    neutral, top = inputs * step.period // 2, inputs * step.sum_clocks - 1
    text = f"reg [{top}:0] earlier = 0;\nalways @(posedge clk) earlier <= {{earlier, forces}};\n"
    text += f"wire signed [31:0] high = $countones(earlier[{top} -: {inputs}]);\n"
    text += f"always @* assume (-{shil} <= shil_force && shil_force <= {shil});\n"
    start = {"first": f"shil_force - {neutral}", "least": -shil - neutral, "most": shil - neutral}
    gain = {"gain": "high", "least_gain": 0, "most_gain": inputs}
    text += properties(
        "pulse_count", count="net_force", counting="summing", period=step.period, **start, **gain
    )
    depth = step.sum_clocks + 2
    return source.claim({block.kind: text}, depth=depth, reach=depth + step.period)


def _ascent(source: Source, step: WaveStep) -> Claim:
    start = {"first": 0, "least": 0, "most": 0}
    gain = {"gain": "(&pulses ? 1 : |pulses ? 0 : -1)", "least_gain": -1, "most_gain": 1}
    text = properties(
        "pulse_count", count="ascent", counting="climbing", period=step.period, **start, **gain
    )
    return source.claim({LagrangeOscillator.kind: text}, depth=2, reach=step.period + 2)
