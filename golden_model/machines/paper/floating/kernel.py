"""Trials side by side, one to a lane. A lane takes the next trial as soon as its own ends."""

import math

from numba.extending import register_jitable

from golden_model.kernels import lanes, splitmix
from golden_model.kernels.cache import cached_kernel
from golden_model.kernels.lanes import FLOAT_LANES, load, store
from golden_model.kernels.splitmix import trial_stream, uniform
from golden_model.machines.paper.floating.dynamics import check_cost
from golden_model.machines.paper.floating.fehlberg import fehlberg_step, next_dt
from golden_model.machines.paper.floating.gain import next_counter, will_change
from golden_model.machines.paper.floating.state import IDLE, Batch, Circuit, Outcomes, TrialSetup

_INITIAL_STATES = 2.0**24  # exact in single precision, so both precisions start alike


@cached_kernel(lanes, splitmix)
def advance(
    circuit: Circuit, plan: TrialSetup, batch: Batch, outcomes: Outcomes, attempts: int
) -> bool:
    """Attempt at most this many steps, and tell whether any trial is unfinished."""
    while True:
        check_cost(circuit, batch)
        running = refilled = False
        for lane in range(FLOAT_LANES):
            if batch.outcome[lane] != IDLE and _record(plan, batch, outcomes, lane):
                running = True
            elif outcomes.started[0] < len(outcomes.steps):
                _start_trial(circuit, plan, batch, outcomes, lane)
                refilled = True
            else:
                batch.outcome[lane] = IDLE
                batch.dt[lane] = 0  # or its phases could decay into slow subnormal numbers
        if refilled:
            continue  # an initial state may be a solution already
        if not running or attempts == 0:
            return running
        _step(circuit, batch, outcomes)
        attempts -= 1


@register_jitable
def _record(plan: TrialSetup, batch: Batch, outcomes: Outcomes, lane: int) -> bool:
    """Keep the lane's state if it is its trial's best, and tell whether the trial goes on."""
    row, cost = batch.outcome[lane], batch.cost[lane]
    if cost < outcomes.best_cost[row]:
        outcomes.best_cost[row] = cost
        for variable in range(outcomes.best_assignment.shape[1]):
            is_true = batch.literal_is_false[2 * variable, lane] == 0
            outcomes.best_assignment[row, variable] = is_true
    at_rest = batch.astir[lane] == 0 and outcomes.steps[row] > plan.rest_from
    return cost > plan.target_cost and outcomes.steps[row] < plan.max_steps and not at_rest


@register_jitable
def _start_trial(
    circuit: Circuit, plan: TrialSetup, batch: Batch, outcomes: Outcomes, lane: int
) -> None:
    row = outcomes.started[0]
    outcomes.started[0] += 1
    batch.outcome[lane] = row
    batch.dt[lane] = circuit.dt
    for clause in range(len(circuit.literals)):
        batch.gain_counter[clause, lane] = circuit.gain_rule.start

    stream = trial_stream(plan.seed, plan.first_trial + row)
    given = plan.given_phases[row % len(plan.given_phases)]
    for oscillator in range(len(batch.phase)):
        if oscillator < len(given):
            phase = given[oscillator]
        elif oscillator >= circuit.num_variables and plan.zero_lagrange_phases:
            phase = 0.0
        else:
            phase = math.floor(uniform(stream, oscillator) * _INITIAL_STATES) / _INITIAL_STATES
        if circuit.n_states:
            phase = round(phase * circuit.n_states) / circuit.n_states
        batch.phase[oscillator, lane] = phase - round(phase)


@register_jitable
def _step(circuit: Circuit, batch: Batch, outcomes: Outcomes) -> None:
    for lane in range(FLOAT_LANES):
        if batch.outcome[lane] != IDLE:
            step = outcomes.steps[batch.outcome[lane]]
            batch.lagrange_speed[lane] = circuit.lagrange_speed * (step < circuit.freeze_step)
            batch.shil[lane] = _shil_amplitude(circuit, step)

    fehlberg_step(circuit, batch)

    if circuit.adaptive_gain:
        stepped, astir = load(batch.stepped, 0), load(batch.astir, 0)
        for clause in range(len(circuit.literals)):
            counter = load(batch.gain_counter, clause)
            is_false = load(batch.clause_is_false, clause)
            astir = astir + will_change(circuit.gain_rule, counter, is_false)
            counter = next_counter(circuit.gain_rule, counter, is_false, stepped)
            store(batch.gain_counter, clause, counter)
        store(batch.astir, 0, astir)

    for lane in range(FLOAT_LANES):
        row, dt = batch.outcome[lane], batch.dt[lane]
        if row != IDLE and batch.stepped[lane]:
            outcomes.steps[row] += 1
            if circuit.tolerance:
                outcomes.cycles[row] += dt
            else:
                outcomes.cycles[row] = outcomes.steps[row] * circuit.dt
        if circuit.tolerance:
            batch.dt[lane] = next_dt(dt, batch.error[lane], circuit.tolerance)


@register_jitable
def _shil_amplitude(circuit: Circuit, step: int) -> float:
    elapsed = step - circuit.shil_start
    if elapsed >= circuit.shil_ramp:
        return circuit.shil_max
    return circuit.shil_max * elapsed / circuit.shil_ramp if elapsed > 0 else 0.0
