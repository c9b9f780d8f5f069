import json

import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.formula import Formula
from lagonn_hw import Parameters, golden_trials, random_formula
from lagonn_hw.tracing.traces import trace, write_trace


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_the_files_hold_the_trace_in_the_users_own_terms(tmp_path):
    formula = Formula.from_clauses([[1, 2, 3, 4], [-1], [2, -2]], name="$a_$.cnf")
    result = trace(formula, controls=Controls(max_steps=30), stop_at_target=False)
    write_trace(result, tmp_path)

    cost, phases, z = (table(tmp_path / f"{name}.csv") for name in ("cost", "phases", "z"))
    assert phases.dtype.names[5:8] == ("phi_4", "phi_auxiliary_1", "phi_lambda_1")
    assignments = np.cos([phases[f"phi_{variable}"] for variable in range(1, 5)]).T > 0
    assert cost["cost"].tolist() == list(map(formula.cost, assignments))
    assert cost["cycles"] == pytest.approx(0.15 * np.arange(31))
    assert cost["kappa"] == pytest.approx(result.kappa, abs=1e-6)
    assert z["re_z_3"] + 1j * z["im_z_3"] == pytest.approx(result.z[:, 2], abs=1e-6)
    record = json.loads((tmp_path / "trace.json").read_text())
    assert (record["format"], record["version"], record["steps"]) == ("lagonn-trace", 1, 30)
    assert (tmp_path / "trace.png").read_bytes().startswith(b"\x89PNG")


def test_a_formula_without_clauses_has_one_state(tmp_path):
    write_trace(trace(Formula.from_clauses([])), tmp_path)
    assert (tmp_path / "cost.csv").read_text().split() == ["step,cycles,cost,kappa", "0,0.0,0,0.0"]


PLAIN, LONG = random_formula(20, 91, seed=1, satisfiable=True), random_formula(9, 99, 1, literals=4)
WEIGHTED = Formula.from_clauses(PLAIN.clauses(), weights=[None, *range(1, 91)])
LOCKED = {"lagrange": "locked", "rule": "general"}


@pytest.mark.parametrize(
    ("formula", "parameters", "controls"),
    [
        (PLAIN, {}, {}),
        (PLAIN, {"gain": "adaptive", "n_states": 128}, {"shil_max": 1, "freeze_step": 40}),
        (LONG, {}, {"target_cost": 3}),
        (PLAIN, LOCKED, {"leak_period": 3}),
        (LONG, LOCKED, {"pause": 0.25}),
        (WEIGHTED, LOCKED | {"weight_bits": 3}, {"target_cost": 70}),
    ],
)
def test_a_digital_trace_is_the_kernels_trial(formula, parameters, controls):
    parameters, controls = Parameters(**parameters), controls | {"seed": 5, "max_steps": 80}
    trials = golden_trials(formula, parameters=parameters, controls=Controls(trials=6, **controls))
    assert len(set(trials.steps)) > 1
    for number, best in enumerate(trials.best_assignment[:, : formula.num_variables]):
        given = Controls(first_trial=number, **controls)
        course = trace(formula, "digital", parameters=parameters, controls=given)
        assert course.steps.tolist() == list(range(trials.steps[number] + 1))
        assert course.cycles[-1] == trials.cycles[number]
        assert (course.assignments == best).all(axis=1).any()
        assert not trials.solved[number] or (course.assignments[-1] == best).all()
        # TRUE is the half turn from -π/2 up to, but without, π/2.
        reads_true = np.cos(course.phases[:, : formula.num_variables] + 1e-9) > 0
        assert (reads_true == course.assignments).all()


@pytest.mark.parametrize(
    ("lagrange", "phases"), [("paper", [1, -31, 0]), ("locked", [1.5, 30.5, 0.5])]
)
def test_a_digital_trace_starts_from_the_states_of_the_phases_given(lagrange, phases, tmp_path):
    """Both machines have 32 states to a half turn. The clause is true from the start."""
    how = {"parameters": Parameters(lagrange=lagrange), "initial_phases": [0.1, 3.25, 0]}
    assert len(trace([[1, 2, 3]], "digital", **how).steps) == 1
    controls = Controls(max_steps=9)
    course = trace(
        [[1, 2, 3]], "digital", controls=controls, samples=3, stop_at_target=False, **how
    )
    assert course.phases[0] == pytest.approx(np.pi / 32 * np.array(phases))
    assert course.steps.tolist() == [0, 8, 9]
    written = [path.name for path in write_trace(course, tmp_path)]
    assert ("amplitudes.csv" in written) == (lagrange == "locked")


def test_a_model_without_phases_is_refused():
    with pytest.raises(InputError, match=r"must be one of float, .*, digital, not 'walksat'"):
        trace([[1]], "walksat")
