"""The paper's integrator: Heun's predictor and Simpson's corrector, in three evaluations."""

import math

from numba.extending import register_jitable

from golden_model.kernels.lanes import load, nearest_integer, store
from golden_model.machines.paper.floating.dynamics import find_slopes
from golden_model.machines.paper.floating.phasor import wrapped
from golden_model.machines.paper.floating.state import Batch, Circuit

# The paper's rule has no bounds, and at a fixed point it would divide by an error of 0.
MAX_GROWTH = 5.0
MAX_DT = 10.0


@register_jitable
def fehlberg_step(circuit: Circuit, batch: Batch) -> None:
    """Advance each lane by its dt, unless its error is past the tolerance.

    Sets `stepped`, and counts in `astir` the oscillators that are not at rest.
    """
    phase, probe, f1, f2, f3 = batch.phase, batch.probe, batch.f1, batch.f2, batch.f3
    turns = load(batch.dt, 0) / math.tau

    # One call for all three, because each would be compiled anew.
    for stage, slope in enumerate((f1, f2, f3)):
        if stage == 1:
            for row in range(len(phase)):
                store(probe, row, load(phase, row) + turns * load(f1, row))
        elif stage == 2:
            for row in range(len(phase)):
                store(probe, row, load(phase, row) + turns / 4 * (load(f1, row) + load(f2, row)))
        find_slopes(circuit, batch, probe if stage else phase, slope)

    store(batch.stepped, 0, 1)
    if circuit.tolerance:
        _judge_error(circuit, batch)
    weight = load(batch.stepped, 0) * turns / 6
    astir = 1 - load(batch.stepped, 0)
    least = turns * circuit.rest_slope * turns * circuit.rest_slope
    for row in range(len(phase)):
        change = weight * (load(f1, row) + load(f2, row) + 4 * load(f3, row))
        moved = load(phase, row) + change
        if circuit.n_states:
            nearest = nearest_integer(moved * circuit.n_states) * (1 / circuit.n_states)
            moved = nearest - (moved < nearest) * (circuit.round_down / circuit.n_states)
            change = moved - load(phase, row)
        astir = astir + (change * change >= least)
        store(phase, row, wrapped(moved))
    store(batch.astir, 0, astir)


@register_jitable
def next_dt(dt: float, squared_error: float, tolerance: float) -> float:
    """The paper's 0.9 dt Γ, where Γ² is the tolerance over the error per cycle."""
    margin = math.sqrt(tolerance / max(math.sqrt(squared_error), 1e-300))
    return min(dt * min(0.9 * margin, MAX_GROWTH), MAX_DT)


@register_jitable
def _judge_error(circuit: Circuit, batch: Batch) -> None:
    """Set `error` to the mean square of predictor minus corrector, per cycle."""
    store(batch.error, 0, 0)
    total = load(batch.error, 0)
    for row in range(len(batch.phase)):
        gap = load(batch.f1, row) + load(batch.f2, row) - 2 * load(batch.f3, row)
        total = total + gap * gap
    error = total / (9 * len(batch.phase))
    store(batch.error, 0, error)
    store(batch.stepped, 0, error < circuit.tolerance * circuit.tolerance)
