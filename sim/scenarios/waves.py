"""A directed scenario for the wave core."""

from itertools import count

from golden_model.machines.paper import step as dynamics
from golden_model.machines.paper.scheme import PaperScheme
from sim.bench.script import Script
from sim.bench.vectors import Vectors
from sim.scenarios.basic import ScenarioPlan
from sim.scenarios.corners import run


def counts_at_their_bounds(script: Script, plan: ScenarioPlan) -> Vectors:
    """Trials that start with every clause pushing its first literal as hard as it can, each way.

    The search for them takes long, unless the formula is a few unit clauses.
    """
    scheme, network, seed = (
        PaperScheme.of(script.design.parameters),
        plan.network,
        plan.controls.seed,
    )
    for force in (scheme.max_force, -scheme.max_force):
        for trial in count():
            state = dynamics.initial_state(scheme, network, seed, trial)
            literals = dynamics.literal_taps(scheme, network, state)
            if (dynamics.weighted_forces(scheme, literals, state)[0] == force).all():
                break
        yield from run(script, SEED=seed, FIRST_TRIAL=trial, FREEZE_STEP=0, MAX_STEPS=2)
