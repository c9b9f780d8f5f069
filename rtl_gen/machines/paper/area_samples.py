"""The area of a core with a module for each oscillator, from one block of each kind."""

import math

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.seeding import phases_per_word
from golden_model.machines.paper.timing import CHECKER_CLOCKS
from rtl_gen.area_samples import SAMPLE_INPUTS, AreaSamples
from rtl_gen.design import Design
from rtl_gen.machines.paper.clause import force_bound
from rtl_gen.machines.paper.oscillator import Oscillator
from rtl_gen.machines.paper.pipeline import Pipeline
from rtl_gen.machines.paper.summer import Summer
from rtl_gen.parts.checker import CostChecker
from rtl_gen.parts.library import Block


class BlockAreaSamples(AreaSamples):
    most_summer_inputs = SAMPLE_INPUTS

    def groups(self) -> list[dict[str, Block | Design]]:
        blocks = self.blocks()
        for role, block in blocks.items():
            block.kind = f"one_{role}"
        return [{**blocks, "control": self.smallest}]

    def blocks(self) -> dict[str, Block]:
        parameters = self.design.parameters
        scheme, pipeline = (
            PaperScheme.of(parameters),
            Pipeline.for_interleave(parameters.interleave),
        )
        return {
            "oscillator": Oscillator(scheme, pipeline),
            "summer": Summer(scheme, pipeline, self._summer_inputs, force_bound(scheme)),
            "checker": CostChecker(
                [1] * SAMPLE_INPUTS, SAMPLE_INPUTS.bit_length(), CHECKER_CLOCKS - 1
            ),
        }

    def forces(self, variables: int, clauses: int) -> int:
        """How many inputs all summers have together."""
        return 3 * clauses

    def counts(self, variables: int, clauses: int) -> dict[str, float]:
        design = self.design
        chain = design.timing.seeding_rows * phases_per_word(design.scheme.phase_bits)
        return {
            "control": 1,
            "clause": clauses - 1,
            "hash": math.ceil(variables / chain) + math.ceil(clauses / chain) - 2,
            "oscillator": variables,
            # The square wave of each variable, and its value on the way to the best assignment.
            "lut": 2 * variables,
            "flip_flop": (CHECKER_CLOCKS + 1) * variables,
            "checker": clauses / SAMPLE_INPUTS,
            "summer": self.forces(variables, clauses) / self._summer_inputs,
        }

    @property
    def _summer_inputs(self) -> int:
        degree = self.forces(self.design.variables, self.design.clauses) / self.design.variables
        return max(1, min(round(degree), self.most_summer_inputs))
