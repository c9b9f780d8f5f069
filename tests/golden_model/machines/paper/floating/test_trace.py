import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.core.tracing import TraceRequest
from golden_model.errors import InputError
from golden_model.machines.paper.floating.simulation import run_float
from golden_model.machines.paper.trace import trace_trial
from golden_model.parameters import Parameters


@pytest.mark.parametrize("parameters", [Parameters(), Parameters(tolerance=0.3)])
def test_a_trace_is_the_models_own_trial(network, parameters):
    trials = run_float(network, parameters, Controls(trials=12))
    trace = trace_trial(TraceRequest(network, parameters, Controls(first_trial=11)))
    assert trace.steps.tolist() == list(range(trials.steps[11] + 1))
    assert trace.cycles[-1] == trials.cycles[11]
    assert (trace.assignments[-1] == trials.best_assignment[11]).all()
    assert (trace.assignments == (np.cos(trace.phases) > 0)).all()
    assert np.flatnonzero(trace.cost == 0).tolist() == [trials.steps[11]]


def test_kappa_below_an_eighth_implies_a_solution(network):
    trace = trace_trial(
        TraceRequest(network, Parameters(), Controls(max_steps=1000), stop_at_target=False)
    )
    assert set(trace.cost[trace.kappa < 0.125]) == {0}


@pytest.mark.parametrize(
    ("samples", "steps"), [(2, [0, 21]), (5, [0, 8, 16, 21]), (8, [0, 4, 8, 12, 16, 20, 21])]
)
def test_a_long_trial_is_thinned_evenly(unsatisfiable, samples, steps):
    whole, thinned = (
        trace_trial(
            TraceRequest(unsatisfiable, Parameters(), Controls(max_steps=21), samples=count)
        )
        for count in (22, samples)
    )
    assert thinned.steps.tolist() == steps
    assert (thinned.phases == whole.phases[steps]).all()


def test_more_samples_than_memory_should_hold_are_refused(network):
    with pytest.raises(InputError, match="samples must be a whole number from 2 to 90090"):
        trace_trial(TraceRequest(network, Parameters(), Controls(), samples=10**9))
