"""LagONN, an oscillator network that solves SAT: models, Verilog and FPGAs.

These names are the public API. Each loads on first use, so that the command starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from golden_model.continuous.phase_copying import CopyGraph as CopyGraph
    from golden_model.continuous.phase_copying import copy_phases as copy_phases
    from golden_model.controls import Controls as Controls
    from golden_model.dimacs import format_cnf as format_cnf
    from golden_model.dimacs import read_cnf as read_cnf
    from golden_model.errors import InputError as InputError
    from golden_model.errors import LagonnError as LagonnError
    from golden_model.formula import Formula as Formula
    from golden_model.network import Network as Network
    from golden_model.parameters import Parameters as Parameters
    from golden_model.random_formula import random_formula as random_formula
    from golden_model.trials import Trials as Trials
    from lagonn_hw.building import Report as Report
    from lagonn_hw.building import build as build
    from lagonn_hw.building import estimate as estimate
    from lagonn_hw.comparison import Comparison as Comparison
    from lagonn_hw.comparison import compare as compare
    from lagonn_hw.config import Settings as Settings
    from lagonn_hw.config import load_settings as load_settings
    from lagonn_hw.diagnosis import doctor as doctor
    from lagonn_hw.end_to_end import RunResult as RunResult
    from lagonn_hw.end_to_end import run as run
    from lagonn_hw.generation import GeneratedCore as GeneratedCore
    from lagonn_hw.generation import generate as generate
    from lagonn_hw.hardware_models import Device as Device
    from lagonn_hw.hardware_models import open_device as open_device
    from lagonn_hw.models import NamedModel as NamedModel
    from lagonn_hw.reproduce import run_experiment as run_experiment
    from lagonn_hw.solving import Solution as Solution
    from lagonn_hw.solving import solve as solve
    from lagonn_hw.sweeps.sweep import run_sweep as run_sweep
    from lagonn_hw.tracing import trace as trace
    from lagonn_hw.tracing import write_trace as write_trace
    from lagonn_hw.tts_plot import plot_comparison as plot_comparison
    from lagonn_hw.tts_table import format_comparison as format_comparison
    from lagonn_hw.verifying import Verified as Verified
    from lagonn_hw.verifying import junit_xml as junit_xml
    from lagonn_hw.verifying import regress as regress
    from lagonn_hw.verifying import verify as verify

_NAMES_BY_MODULE = {
    "golden_model.continuous.phase_copying": ["CopyGraph", "copy_phases"],
    "golden_model.controls": ["Controls"],
    "golden_model.dimacs": ["format_cnf", "read_cnf"],
    "golden_model.errors": ["InputError", "LagonnError"],
    "golden_model.formula": ["Formula"],
    "golden_model.network": ["Network"],
    "golden_model.parameters": ["Parameters"],
    "golden_model.random_formula": ["random_formula"],
    "golden_model.trials": ["Trials"],
    "lagonn_hw.building": ["Report", "build", "estimate"],
    "lagonn_hw.comparison": ["Comparison", "compare"],
    "lagonn_hw.config": ["Settings", "load_settings"],
    "lagonn_hw.diagnosis": ["doctor"],
    "lagonn_hw.end_to_end": ["RunResult", "run"],
    "lagonn_hw.generation": ["GeneratedCore", "generate"],
    "lagonn_hw.hardware_models": ["Device", "open_device"],
    "lagonn_hw.models": ["NamedModel"],
    "lagonn_hw.reproduce": ["run_experiment"],
    "lagonn_hw.solving": ["Solution", "solve"],
    "lagonn_hw.sweeps.sweep": ["run_sweep"],
    "lagonn_hw.tracing": ["trace", "write_trace"],
    "lagonn_hw.tts_plot": ["plot_comparison"],
    "lagonn_hw.tts_table": ["format_comparison"],
    "lagonn_hw.verifying": ["Verified", "junit_xml", "regress", "verify"],
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted(_MODULE_OF)
