"""The area of a wave core, from one block of each kind."""

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.timing import WaveStep
from rtl_gen.area_samples import SAMPLE_INPUTS
from rtl_gen.machines.paper.area_samples import BlockAreaSamples
from rtl_gen.machines.paper.waves.checker import WaveCostChecker
from rtl_gen.machines.paper.waves.oscillator import WaveOscillator
from rtl_gen.machines.paper.waves.summer import WaveSummer
from rtl_gen.parts.library import Block
from rtl_gen.parts.relay import BLOCKS_PER_RELAY

_RELAYED_BITS = 8  # about so many go to each clause module, and to each variable


class WaveAreaSamples(BlockAreaSamples):
    most_summer_inputs = 256  # an input is one wire, and a small summer is mostly its accumulator

    def blocks(self) -> dict[str, Block]:
        scheme, step = PaperScheme.of(self.design.parameters), WaveStep.of(self.design.parameters)
        checker = WaveCostChecker(SAMPLE_INPUTS, SAMPLE_INPUTS.bit_length())
        checker.counter.kind = "one_counter"  # the sample of the control logic has its own
        return {
            "oscillator": WaveOscillator(scheme),
            "summer": WaveSummer(scheme, step, self._summer_inputs),
            "checker": checker,
        }

    def counts(self, variables: int, clauses: int) -> dict[str, float]:
        relays = _RELAYED_BITS * (variables + clauses) / BLOCKS_PER_RELAY
        # A variable's value is kept while its cost is counted, and then perhaps as the best.
        return super().counts(variables, clauses) | {"hash": 0, "flip_flop": 2 * variables + relays}
