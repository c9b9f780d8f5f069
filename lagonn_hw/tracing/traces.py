"""Follow one trial, and write its phases, κ and Z_m."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from golden_model.catalog import DEFAULT_MACHINE
from golden_model.controls import Controls
from golden_model.core.trace import Trace
from golden_model.core.tracing import TraceRequest
from golden_model.formulas.network import Network
from golden_model.options import Option
from golden_model.owners import MACHINE_MODELS, TRACED_MODELS
from golden_model.parameters import Parameters
from lagonn_hw.files.output import document_header, format_csv, format_json, printable, write_files
from lagonn_hw.files.sources import Source, load_formula
from lagonn_hw.running.as_run import settings_record

__all__ = ["Trace", "trace", "write_trace"]

TRACE_FORMAT = "lagonn-trace"
TRACE_VERSION = 1

_MODEL = Option(str, "model to follow", choices=TRACED_MODELS)
_DECIMALS = {"single": 6, "double": 14}


def trace(
    source: Source,
    model: str = "float",
    *,
    parameters: Parameters | None = None,
    controls: Controls | None = None,
    samples: int | None = None,
    initial_phases: ArrayLike = (),
    stop_at_target: bool = True,
) -> Trace:
    """Follow the phases of one trial, in a float model or in the digital one.

    Args:
        source: The formula, as a path, a `Formula` or a list of clauses.
        model: "float", "digital", "quantized", "truncated" or "onn".
        parameters: The machine, by default the paper's.
        controls: The seed and the step limit. The trial is number `first_trial`.
        samples: The most states to keep, which are evenly spaced but for the last.
        initial_phases: Phases in radians to replace the random ones: the variables first, and then
            the Lagrange oscillators. The digital model rounds them to its states.
        stop_at_target: Whether to stop at the target cost, and not run on to the step limit.

    Returns:
        The steps, cycles, phases, assignments and costs, with a row for each state kept.

    Raises:
        InputError: The formula, the model or an argument is wrong.

    Example:
        >>> course = lagonn.trace([[1, 2], [-1]], initial_phases=[0.1, 3])
        >>> int(course.cost[0]), int(course.cost[-1])
        (1, 0)
    """
    parameters, model = parameters or Parameters(), _MODEL.checked("model", model)
    # The other models are variants of the paper's machine.
    machine = parameters.machine if model in MACHINE_MODELS else DEFAULT_MACHINE
    network, controls = Network.from_formula(load_formula(source)), controls or Controls()
    return machine.load(machine.trace)(
        TraceRequest(network, parameters, controls, model, samples, initial_phases, stop_at_target)
    )


def write_trace(trace: Trace, folder: str | os.PathLike[str]) -> list[Path]:
    """Write a trace as cost.csv, phases.csv, z.csv and trace.png, with its settings in trace.json.

    The locked machine also has amplitudes.csv. With weights, cost.csv also has the number of false
    hard clauses and the weight of the false soft ones.

    Args:
        trace: What `trace` returned.
        folder: Where to write. It is made if it is missing.

    Returns:
        The paths of the files.

    Raises:
        OSError: The folder cannot be written.

    Example:
        >>> [path.name for path in lagonn.write_trace(lagonn.trace([[1, 2], [-1]]), "trace")]
        ['cost.csv', 'phases.csv', 'z.csv', 'trace.png', 'trace.json']
    """
    from lagonn_hw.tracing.plot import png, trace_figure

    network, controls = trace.network, trace.controls
    own_variables, clauses = network.formula.num_variables, trace.lagrange_phases.shape[1]
    phase_names = [
        *_numbered("phi", own_variables),
        *_numbered("phi_auxiliary", trace.phases.shape[1] - own_variables),
        *_numbered("phi_lambda", clauses),
    ]
    z_names = [*_numbered("re_z", clauses), *_numbered("im_z", clauses)]
    record = {
        **document_header(TRACE_FORMAT, TRACE_VERSION),
        "file": network.formula.name,
        "model": trace.model,
        **settings_record(trace.parameters, controls),
        "steps": int(trace.steps[-1]),
        "cycles": float(trace.cycles[-1]),
        "final_cost": int(trace.cost[-1]),
    }
    costs: dict[str, NDArray] = {"cost": trace.cost, "kappa": trace.kappa}
    if network.formula.weights is not None:
        hard, soft = network.formula.hard_and_soft_costs(trace.assignments)
        costs |= {"hard_cost": hard, "soft_cost": soft}
        record |= {"final_hard_cost": int(hard[-1]), "final_soft_cost": int(soft[-1])}
    amplitudes = {}
    if trace.amplitudes is not None:
        amplitudes["amplitudes.csv"] = _table(trace, _numbered("r", clauses), trace.amplitudes)
    name = printable(Path(network.formula.name).name)
    title = f"{name}: {trace.model}, seed {controls.seed}, trial {controls.first_trial}"
    return write_files(
        folder,
        {
            "cost.csv": _table(trace, list(costs), *(each[:, None] for each in costs.values())),
            "phases.csv": _table(trace, phase_names, trace.phases, trace.lagrange_phases),
            "z.csv": _table(trace, z_names, trace.z.real, trace.z.imag),
            **amplitudes,
            "trace.png": png(trace_figure(trace, title)),
            "trace.json": format_json(record),
        },
    )


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}_{number}" for number in range(1, count + 1)]


def _table(trace: Trace, names: Sequence[str], *blocks: NDArray) -> str:
    decimals = _DECIMALS[trace.parameters.precision]
    blocks = (trace.steps[:, None], trace.cycles[:, None], *blocks)
    # As objects, whole numbers stay whole beside the floats.
    rows = np.hstack([block.round(decimals).astype(object) for block in blocks])
    return format_csv(["step", "cycles", *names], rows.tolist())
