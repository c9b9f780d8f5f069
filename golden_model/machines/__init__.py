"""A folder for each machine of `golden_model/catalog.py`, and the way to its parts."""

from typing import TYPE_CHECKING

from golden_model.controls import Controls
from golden_model.parameters import Parameters

if TYPE_CHECKING:
    from golden_model.core.engine import EngineModel
    from golden_model.core.scheme import Scheme
    from golden_model.core.timing import Timing
    from golden_model.formulas.network import Network
    from golden_model.trials import Trials


def scheme_of(parameters: Parameters) -> "Scheme":
    """The whole numbers that these parameters stand for."""
    return parameters.machine.load(parameters.machine.scheme).of(parameters)


def engine_of(parameters: Parameters) -> type["EngineModel"]:
    """The clock-exact model of their machine in their architecture."""
    architecture = parameters.machine.architectures[parameters.arch]
    wave_model = parameters.signals == "waves" and architecture.wave_model
    return parameters.machine.load(wave_model or architecture.model)


def timing_of(parameters: Parameters, network: "Network") -> "Timing":
    """The clocks that a core takes for the steps of this formula."""
    return engine_of(parameters).schedule_for(parameters, network)


def slowest_timing(parameters: Parameters, variables: int, clauses: int) -> "Timing":
    """The clocks that a core of this size takes for the slowest formula that it holds."""
    return engine_of(parameters).schedule(parameters, variables, clauses)


def run_digital(network: "Network", parameters: Parameters, controls: Controls) -> "Trials":
    """Run trials of the golden model."""
    return parameters.machine.load(parameters.machine.digital)(network, parameters, controls)


def run_float(network: "Network", parameters: Parameters, controls: Controls) -> "Trials":
    """Run trials of the float model."""
    return parameters.machine.load(parameters.machine.float)(network, parameters, controls)
