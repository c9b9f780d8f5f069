"""The software models by name, imported on first use because Numba is slow to load."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from golden_model.controls import Controls
from golden_model.parameters import Parameters

if TYPE_CHECKING:
    from golden_model.formulas.network import Network
    from golden_model.trials import Trials

Model = Callable[["Network", Parameters, Controls], "Trials"]
"""Runs every trial of the controls to its own end, on one thread, with the GIL released."""

MODELS = {
    "digital": "golden_model.machines:run_digital",
    "float": "golden_model.machines:run_float",
    "quantized": "golden_model.machines.paper.floating.simulation:run_quantized",
    "truncated": "golden_model.machines.paper.floating.simulation:run_truncated",
    "onn": "golden_model.machines.paper.floating.simulation:run_onn",
    "sasat": "golden_model.baselines.solvers:run_sasat",
    "walksat": "golden_model.baselines.solvers:run_walksat",
    "probsat": "golden_model.baselines.solvers:run_probsat",
    "gnsat": "golden_model.baselines.solvers:run_gnsat",
}


def load_model(name: str) -> Model:
    return resolve_name(MODELS[name])
