"""The engine of each machine in each architecture. This is where one plugs into the RTL."""

from golden_model.parameters import Parameters
from rtl_gen.control.formula import FormulaLayout
from rtl_gen.control.interfaces import Engine
from rtl_gen.machines.locked.folded import LockedFoldedEngine
from rtl_gen.machines.locked.hardwired import LockedHardwiredEngine
from rtl_gen.machines.paper.crossbar import PaperCrossbarEngine
from rtl_gen.machines.paper.folded import PaperFoldedEngine
from rtl_gen.machines.paper.hardwired import PaperHardwiredEngine
from rtl_gen.machines.paper.waves.crossbar import WaveCrossbarEngine
from rtl_gen.machines.paper.waves.hardwired import WaveHardwiredEngine

ENGINES: dict[tuple[str, str], type[Engine]] = {
    ("free", "hardwired"): PaperHardwiredEngine,
    ("free", "crossbar"): PaperCrossbarEngine,
    ("free", "folded"): PaperFoldedEngine,
    ("locked", "hardwired"): LockedHardwiredEngine,
    ("locked", "folded"): LockedFoldedEngine,
}
WAVE_ENGINES: dict[tuple[str, str], type[Engine]] = {
    ("free", "hardwired"): WaveHardwiredEngine,
    ("free", "crossbar"): WaveCrossbarEngine,
}


def engine_for(parameters: Parameters) -> type[Engine]:
    engines = WAVE_ENGINES if parameters.signals == "waves" else ENGINES
    return engines[parameters.lagrange, parameters.arch]


def formula_layout(parameters: Parameters) -> FormulaLayout:
    """How a formula is written into a core, whose capacity `parameters` must give."""
    return engine_for(parameters).layout(parameters)
