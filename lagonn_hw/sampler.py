"""The locked machine as a dimod sampler."""

import math
import secrets
import time
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from golden_model.catalog import RULE_MACHINE
from golden_model.controls import WORD_MAX, Controls
from golden_model.errors import InputError
from golden_model.formulas.formula import Costs, Formula
from golden_model.formulas.ising import ConstrainedModel, IsingFormula
from golden_model.formulas.network import Network
from golden_model.kernels.checkpoints import watched_by
from golden_model.options import options_of
from golden_model.parameters import SETTINGS, Parameters
from golden_model.rule import Rule
from lagonn_hw.recorded import RecordedControls, RecordedParameters
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.models import BATCH, resolve_model
from lagonn_hw.running.plan import Fields
from lagonn_hw.running.threads import TIME_LIMIT, DeadlineError
from rtl_gen.installation import install_extra

try:
    import dimod
except ImportError as error:
    raise InputError(f"the sampler needs dimod: {install_extra('dimod')}") from error

# With full momentum and a falling pull, this is close to discrete simulated bifurcation.
_RULE = Rule(
    phase_states=256,
    velocity_limit=63,
    end_velocity="lost",
    momentum=1,
    pull_divisor=2,
    pull="ramped",
)
_SHIL_MAX, _JITTER = 0.85, 5
_TYPICAL_FORCE = 28
_PILOT_STEPS = 500
_LOCKED = Parameters(lagrange=RULE_MACHINE.lagrange)

States = NDArray[np.bool_]
"""An assignment in each row."""


class LagonnSampler(dimod.Sampler, dimod.Initialized):
    """The locked machine as a sampler for dimod, which needs the extra of that name.

    Each read is the best state of one trial of the digital model, on one thread.

    Example:
        >>> samples = lagonn.LagonnSampler().sample_ising({"a": 1}, {("a", "b"): 1}, seed=0)
        >>> float(samples.first.energy)
        -2.0
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        names = ("num_reads", "seed", "initial_states", "time_limit", "max_steps")
        return {name: [] for name in names}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(
        self,
        bqm: Any,
        *,
        num_reads: int | None = None,
        seed: int | None = None,
        initial_states: Any = None,
        time_limit: float | None = None,
        max_steps: int = 1000,
        **unknown: Any,
    ) -> dimod.SampleSet:
        """Find states of low energy of a `BinaryQuadraticModel`.

        The energies are the model's own, and `info` has the `parameters` and `controls` that ran.
        The first reads start from `initial_states`, and are no worse than those. `num_reads`
        defaults to their number, or to 1, and each has `max_steps` steps. After `time_limit`
        seconds the reads under way give their best so far, and without `num_reads` they go on
        until then. Raises InputError for a bad model or argument.
        """
        self.remove_unknown_kwargs(**unknown)
        if isinstance(bqm, ConstrainedModel):
            raise InputError("a ConstrainedQuadraticModel goes to sample_cqm")
        deadline = _deadline(time_limit)
        ising = IsingFormula.from_model(bqm)
        starts = self._starts(bqm, initial_states, ising)
        controls = _controls(num_reads, seed, max_steps, time_limit, len(starts))
        setting = {"rule": _rule_for(ising.formula), "shil_max": _SHIL_MAX, "jitter": _JITTER}
        run = _with_setting(Network.from_formula(ising.formula), controls, setting)
        samples = ising.samples(_reads(run, deadline, starts[:num_reads]))
        info = _info(run, len(samples))
        return dimod.SampleSet.from_samples_bqm((samples, ising.labels), bqm, info=info)

    def sample_cqm(
        self,
        cqm: Any,
        *,
        num_reads: int | None = None,
        seed: int | None = None,
        time_limit: float | None = None,
        max_steps: int = 1000,
        **unknown: Any,
    ) -> dimod.SampleSet:
        """Find feasible states of low energy of a `ConstrainedQuadraticModel` of bits or spins.

        Its constraints must count variables, as one-hot and at most, at least or exactly k do.
        The arguments and `info` are those of `sample`, but for `initial_states`. A short run of
        each setting that `solve` tries picks the one for the reads. The energies, `is_satisfied`
        and `is_feasible` are the model's own. Raises InputError for any other variable or
        constraint, by its label.
        """
        if self.remove_unknown_kwargs(**unknown):
            raise InputError("sample_cqm takes no initial_states")
        if not isinstance(cqm, ConstrainedModel):
            raise InputError(f"cqm must be a ConstrainedQuadraticModel, not {type(cqm).__name__}")
        deadline = _deadline(time_limit)
        ising = IsingFormula.from_model(cqm)
        controls = _controls(num_reads, seed, max_steps, time_limit)
        network = Network.from_formula(ising.formula)
        setting, run, states = _best_pilot(network, controls, deadline)
        if time.monotonic() < deadline:
            run = _with_setting(network, controls, setting)
            states = _reads(run, deadline)
        samples = ising.samples(states[:num_reads])
        info = _info(run, len(samples))
        return dimod.SampleSet.from_samples_cqm((samples, ising.labels), cqm, info=info)

    def _starts(self, bqm: Any, initial_states: Any, ising: IsingFormula) -> States:
        if initial_states is None:
            return np.zeros((0, len(ising.labels)), bool)
        states = self.parse_initial_states(bqm, initial_states, copy_always=True).initial_states
        return states.record.sample[:, [states.variables.index(v) for v in ising.labels]] > 0


def _deadline(time_limit: float | None) -> float:
    """A time of `time.monotonic`. As in `solve`, loading the model is off the clock."""
    if time_limit is None:
        return math.inf
    seconds = TIME_LIMIT.checked("time_limit", time_limit)
    nothing = Network.from_formula(Formula.from_clauses([]))
    _states(Chunk(nothing, _LOCKED, Controls(trials=1)), math.inf)
    return time.monotonic() + seconds


def _controls(
    num_reads: int | None, seed: int | None, steps: int, time_limit: float | None, starts: int = 0
) -> Controls:
    if num_reads is None:
        num_reads = WORD_MAX if time_limit else starts or 1
    return Controls(
        seed=secrets.randbits(32) if seed is None else seed,
        trials=SETTINGS["trials"].checked("num_reads", num_reads),
        max_steps=steps,
    )


def _with_setting(network: Network, controls: Controls, setting: Fields) -> Chunk:
    """The run with a setting's rule and controls. Any ramp takes the whole of a trial."""
    chosen = {key: setting[key] for key in setting.keys() - {"rule", "trials", "max_steps"}}
    controls = replace(controls, shil_ramp=controls.max_steps, **chosen)
    rule = replace(setting["rule"], jitter_limit=math.ceil(controls.jitter))
    return Chunk(network, replace(_LOCKED, rule=rule), controls)


def _info(run: Chunk, reads: int) -> dict[str, Any]:
    return {
        "parameters": RecordedParameters(**vars(run.parameters)),
        "controls": RecordedControls(**vars(run.controls) | {"trials": reads}),
    }


def _best_pilot(
    network: Network, controls: Controls, deadline: float
) -> tuple[Fields, Chunk, States]:
    """Try each setting of `solve`'s first round briefly, and return the one that gets lowest."""
    short = replace(controls, trials=BATCH, max_steps=min(controls.max_steps, _PILOT_STEPS))
    pilots = []
    for setting in next(RULE_MACHINE.load(RULE_MACHINE.rounds)(network, math.inf, BATCH)):
        run = _with_setting(network, short, setting)
        pilots.append((setting, run, _states(run, deadline)))
        if time.monotonic() >= deadline:
            break
    return min(pilots, key=lambda pilot: sorted(network.formula.costs(pilot[-1]).tolist()))


def _rule_for(formula: Formula) -> Rule:
    """The rule, scaled to give the median spin a typical force when the others are random."""
    if formula.weights is None or not formula.num_clauses:
        return _RULE
    lengths = np.diff(formula.offsets)
    # An edge is two clauses, of which one pushes.
    squares = np.repeat((formula.weights / formula.weights.max()) ** 2 / lengths, lengths)
    by_spin = np.bincount(np.abs(formula.literals), squares)
    amplitude = _TYPICAL_FORCE / math.sqrt(np.median(by_spin[by_spin > 0]))
    most = int(options_of(Rule)["soft_amplitude"].high)
    return replace(_RULE, soft_amplitude=min(max(round(amplitude), 1), most))


def _reads(run: Chunk, deadline: float, starts: Iterable[States] = ()) -> States:
    """The best state of each trial that begins before the deadline, and always of the first."""
    starts = list(starts)
    batches = (_from_state(_part(run, k, 1), start, deadline) for k, start in enumerate(starts))
    rest = run.controls.trials - len(starts)
    chunks = _part(run, len(starts), rest).split(BATCH) if rest else ()
    reads = []
    for batch in chain(batches, (_states(chunk, deadline) for chunk in chunks)):
        reads.append(batch)
        if time.monotonic() >= deadline:
            break
    return np.concatenate(reads)


def _states(run: Chunk, deadline: float) -> States:
    """The best state of each trial, or at the deadline, the best so far of those that began."""

    def watch(_steps: Any, costs: Costs, states: States) -> None:
        if time.monotonic() >= deadline:
            raise DeadlineError(states[costs < np.iinfo(costs.dtype).max])

    try:
        with watched_by(watch):
            return run.run(resolve_model("digital")).best_assignment
    except DeadlineError as stop:
        return stop.args[0][:, : run.network.formula.num_variables]


def _from_state(run: Chunk, start: States, deadline: float) -> States:
    """Run a trial that begins at `start`.

    A trial draws its own initial state, so negate the variables in which that is not `start`.
    """
    formula = run.network.formula
    at_once = replace(run.controls, target_cost=formula.top - 1)
    negated = _states(replace(run, controls=at_once), deadline)[0] != start
    signs = np.where(negated[np.abs(formula.literals) - 1], -1, 1).astype(np.int32)
    network = Network.from_formula(replace(formula, literals=signs * formula.literals))
    return _states(replace(run, network=network), deadline) ^ negated


def _part(run: Chunk, first_trial: int, trials: int) -> Chunk:
    return replace(run, controls=replace(run.controls, first_trial=first_trial, trials=trials))
