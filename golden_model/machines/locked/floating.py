"""The locked machine in floating point: the rule of `step.py` with nothing rounded.

Phases, velocities, counts and amplitudes are real, the pull is a straight line, and counts leak a
little in every step. A literal still reads TRUE or FALSE, as that is what makes the machine. The
pauses and the kicks are those of the digital trial of the same number.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from golden_model import rule
from golden_model.controls import Controls
from golden_model.core.weights import clause_costs, core_controls
from golden_model.formulas.network import Network
from golden_model.kernels.cache import cached_kernel
from golden_model.kernels.checkpoints import checkpoint
from golden_model.machines.locked import seeding
from golden_model.machines.locked.scheme import LockedScheme, length_class
from golden_model.machines.locked.seeding import DRAW_TAPS, FEEDBACK_TAP, KEY_BITS, SIGN_TAP
from golden_model.parameters import Parameters
from golden_model.rule import CHANCES
from golden_model.trials import Trials

Reals = NDArray[np.float64]

_LITERALS_PER_CALL = 10_000_000  # then Python can act on Ctrl-C
_LEAST_COUNT = 1e-9  # without a floor, a count would decay into slow subnormal numbers

_next_key: Any = njit(seeding.next_key)


class Clauses(NamedTuple):
    """The clauses as arrays. `soft` is the amplitude of a soft clause, and 0 for a hard one."""

    literals: NDArray[np.int32]
    offsets: NDArray[np.int64]
    harder_from: NDArray[np.int64]
    soft: Reals
    costs: NDArray[np.uint64]
    top: np.uint64


class Dynamics(NamedTuple):
    """A run's numbers. Each step, a true clause's count keeps `count_kept`, less `count_lost`."""

    clauses: Clauses
    half_turn: int
    velocity_limit: int
    stops_at_ends: bool
    momentum: float
    pull_slope: float
    pull_limit: int
    count_cap: int
    count_kept: float
    count_lost: float
    amplitude_scale: int
    soft_counted: bool
    freeze_step: int
    shil: tuple[int, int, int]
    pause: int
    jitter: int
    max_steps: int
    target_cost: np.uint64
    stops_at_target: bool = True


class Trial(NamedTuple):
    """A trial's state. Phases are in states, up to π. `progress` is the step and the key."""

    phases: Reals
    velocities: Reals
    forces: Reals
    counts: Reals
    amplitudes: Reals
    is_false: NDArray[np.bool_]
    progress: NDArray[np.int64]
    best_cost: NDArray[np.uint64]
    best_assignment: NDArray[np.bool_]


def dynamics_of(network: Network, scheme: LockedScheme, controls: Controls) -> Dynamics:
    rule, formula, stabilisers = scheme.rule, network.unsplit, scheme.stabilisers(controls)
    costs, halves = clause_costs(formula), rule.leak == "halve"
    soft = rule.soft_amplitude * (costs / costs.max(initial=1)) * ~formula.is_hard
    harder_from = np.array(scheme.harder_from)[length_class(np.diff(formula.offsets))]
    totals = costs.astype(np.uint64), np.uint64(formula.top)
    return Dynamics(
        clauses=Clauses(formula.literals, formula.offsets, harder_from, soft, *totals),
        half_turn=rule.phase_states,
        velocity_limit=rule.velocity_limit,
        stops_at_ends=rule.end_velocity == "lost",
        momentum=rule.momentum,
        pull_slope=1 / rule.pull_divisor,
        pull_limit=rule.pull_limit,
        count_cap=rule.count_cap,
        count_kept=0.5 ** (1 / controls.leak_period) if halves else 1.0,
        count_lost=0.0 if halves else 1 / controls.leak_period,
        amplitude_scale=rule.amplitude_scale,
        soft_counted=rule.soft_clauses == "counted",
        freeze_step=stabilisers.freeze_step,
        shil=(stabilisers.shil_start, stabilisers.shil_period, stabilisers.shil_level),
        pause=stabilisers.pause,
        jitter=stabilisers.jitter,
        max_steps=controls.max_steps,
        target_cost=np.uint64(core_controls(network, None, controls).target_cost),
    )


def start_trial(network: Network, scheme: LockedScheme, seed: int, trial: int) -> Trial:
    """Start a trial in the middle of the states that the digital one of its number starts from."""
    n, m = network.unsplit.num_variables, network.unsplit.num_clauses
    key = seeding.first_key(seed, trial)
    return Trial(
        phases=seeding.initial_phases(key, n, scheme.threshold).astype(np.float64) + 0.5,
        velocities=np.zeros(n),
        forces=np.zeros(n),
        counts=np.zeros(m),
        amplitudes=np.zeros(m),
        is_false=np.zeros(m, np.bool_),
        progress=np.array([0, key]),
        best_cost=np.zeros(1, np.uint64),
        best_assignment=np.zeros(n, np.bool_),
    )


def run_float(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    scheme, clauses = LockedScheme.of(parameters), network.unsplit
    dynamics = dynamics_of(network, scheme, controls)
    cost_type: Any = np.int32 if clauses.weights is None else np.uint64
    steps = np.zeros(controls.trials, np.int64)
    best_cost = np.full(controls.trials, np.iinfo(cost_type).max, cost_type)
    best_assignment = np.zeros((controls.trials, clauses.num_variables), np.bool_)
    steps_per_call = _LITERALS_PER_CALL // (len(clauses.literals) + clauses.num_variables) + 1
    for row in range(controls.trials):
        trial = start_trial(network, scheme, controls.seed, controls.first_trial + row)
        running = True
        while running:
            running = advance(dynamics, trial, steps_per_call)
            steps[row], best_cost[row] = trial.progress[0], trial.best_cost[0]
            best_assignment[row] = trial.best_assignment
            checkpoint(steps, best_cost, best_assignment)
    solved = best_cost <= dynamics.target_cost
    return Trials(steps, solved, best_cost, best_assignment, scheme.cycles(steps))


@cached_kernel(rule)
def advance(dynamics: Dynamics, trial: Trial, most_steps: int) -> bool:
    """Take some steps, and tell whether the trial goes on. Amplitudes are of the state reached."""
    progress = trial.progress
    while True:
        cost = _push(dynamics, trial)
        if progress[0] == 0 or cost < trial.best_cost[0]:
            trial.best_cost[0] = cost
            for i in range(len(trial.phases)):
                trial.best_assignment[i] = trial.phases[i] < dynamics.half_turn / 2
        succeeded = dynamics.stops_at_target and cost <= dynamics.target_cost
        if succeeded or progress[0] == dynamics.max_steps:
            return False
        if most_steps == 0:
            return True
        if progress[0] < dynamics.freeze_step:
            _count(dynamics, trial)
        _move(dynamics, trial)
        progress[0] += 1
        most_steps -= 1


@njit
def _push(k: Dynamics, trial: Trial) -> np.uint64:
    """Find the false clauses, the amplitudes and the forces. Returns the cost."""
    literals, offsets, harder_from, soft, costs, top = k.clauses
    phases, forces, counts, threshold = trial.phases, trial.forces, trial.counts, k.half_turn / 2
    forces.fill(0)
    cost, broken = np.uint64(0), False
    for clause in range(len(counts)):
        start, end = offsets[clause], offsets[clause + 1]
        true_literals = last_true = 0
        for place in range(start, end):
            is_true = (phases[abs(literals[place]) - 1] < threshold) == (literals[place] > 0)
            true_literals += is_true
            last_true = literals[place] if is_true else last_true
        amplitude = max(counts[clause], 1)
        if true_literals == 0:
            amplitude = min(counts[clause] + 1, k.count_cap)
            amplitude += amplitude >= harder_from[clause]
            cost, broken = cost + costs[clause], broken or costs[clause] == 0
        if soft[clause]:
            amplitude = min(amplitude, soft[clause]) if k.soft_counted else soft[clause]
        if true_literals == 0:
            for place in range(start, end):
                forces[abs(literals[place]) - 1] -= math.copysign(amplitude, literals[place])
        else:
            forces[abs(last_true) - 1] -= math.copysign(amplitude * (true_literals == 1), last_true)
        trial.amplitudes[clause], trial.is_false[clause] = amplitude, true_literals == 0
    return top if broken else cost


@njit
def _count(k: Dynamics, trial: Trial) -> None:
    counts = trial.counts
    for clause in range(len(counts)):
        risen = min(counts[clause] + 1, k.count_cap)
        fallen = max(counts[clause] * k.count_kept - k.count_lost, _LEAST_COUNT)
        counts[clause] = risen if trial.is_false[clause] else fallen


@njit
def _move(k: Dynamics, trial: Trial) -> None:
    phases, velocities = trial.phases, trial.velocities
    shil_start, shil_period, shil_level = k.shil
    # The last level leaves no pull at all, as in the digital form.
    level = min(max(trial.progress[0] - shil_start, 0) / shil_period, shil_level)
    level *= k.half_turn / (k.half_turn - 2)
    trial.progress[1] = window = _next_key(trial.progress[1])
    for i in range(len(phases)):
        offset = k.half_turn / 2 - phases[i]
        pull = min(k.pull_slope * max(abs(offset) - level, 0), k.pull_limit)
        velocity = k.amplitude_scale * trial.forces[i] + math.copysign(pull, offset)
        velocity += k.momentum * velocities[i]
        if k.pause or k.jitter:
            draw = 0
            for bit, tap in enumerate(DRAW_TAPS):
                draw += (window >> tap & 1) << bit
            kick = k.jitter // CHANCES + (draw < k.jitter % CHANCES)
            velocity += -kick if window >> SIGN_TAP & 1 else kick
            velocity *= draw + k.pause < CHANCES
            window = window >> 1 | ((window ^ window >> FEEDBACK_TAP) & 1) << (KEY_BITS - 1)
        velocity = min(max(velocity, -k.velocity_limit), k.velocity_limit)
        unstopped = phases[i] + velocity
        phases[i] = min(max(unstopped, 0), k.half_turn)
        velocities[i] = 0 if k.stops_at_ends and phases[i] != unstopped else velocity
