import sys
from dataclasses import replace

import pytest

from golden_model.catalog import MACHINES
from golden_model.formulas.dimacs import format_cnf
from golden_model.owners import CORE_MODELS, Owner
from lagonn_hw import Controls, InputError, Parameters, load_settings, random_formula, tune
from lagonn_hw.cli import main
from lagonn_hw.hardware.building import Report
from lagonn_hw.tuning.measure import Meter
from lagonn_hw.tuning.space import Space
from lagonn_hw.tuning.study import Study

FORMULAS = [random_formula(30, 128, seed, satisfiable=True) for seed in range(3)]
QUIET = {"board": None, "jobs": 1}


@pytest.fixture
def ending(monkeypatch):
    """Ends the search after so many points, whatever the time, by returning or with an error."""

    def ending(points, error=None):
        def run(study, deadline, show):
            for _ in range(points):
                study._try_one(deadline)
            if error:
                raise error

        monkeypatch.setattr(Study, "run", run)

    return ending


def test_a_poor_start_is_bettered_on_a_formula_that_was_kept_back(ending, monkeypatch, tmp_path):
    ending(12)
    measured, measure = [], Meter.measure

    def noting(meter, tasks, *arguments):
        measured.append([task.network.formula for task in tasks])
        return measure(meter, tasks, *arguments)

    monkeypatch.setattr(Meter, "measure", noting)
    slow = Parameters(lagrange="locked", rule={"velocity_limit": 1}, interleave=2)
    tuned = tune(FORMULAS, tmp_path / "t.yaml", parameters=slow, **QUIET)
    assert tuned.steps[1] < tuned.steps[0] / 2
    assert measured == [FORMULAS[:2]] * (len(measured) - 2) + [FORMULAS[2:]] * 2
    assert tuned.judged_on == (FORMULAS[2].name,)
    written = load_settings(tmp_path / "t.yaml")
    assert (written.parameters, written.controls) == (tuned.parameters, tuned.controls)
    assert written.parameters.interleave == 2


def test_the_papers_machine_is_tuned_and_its_area_given(ending, monkeypatch, tmp_path):
    ending(8)
    monkeypatch.setattr(
        "lagonn_hw.tuning.tune.estimate",
        lambda *_, parameters: Report("", {"luts": parameters.slew_limit}),
    )
    tuned = tune(FORMULAS[0], tmp_path / "t.yaml", parameters=Parameters(slew_limit=1), jobs=1)
    assert tuned.parameters.lagrange == "free"
    assert tuned.luts == (1, tuned.parameters.slew_limit)
    assert "on new seeds" in tuned.text
    assert load_settings(tmp_path / "t.yaml").parameters == tuned.parameters


def space_of(parameters):
    return Space(parameters, Controls(), long_clauses=True, soft_clauses=True)


def test_a_machine_is_tuned_in_the_settings_that_its_owners_list(monkeypatch):
    owner = Owner("another machine", CORE_MODELS, tuned={"lagrange_speed": (2, 3)})
    monkeypatch.setitem(MACHINES, "free", replace(MACHINES["free"], owners=(owner,)))
    space = space_of(Parameters())
    assert list(space.values) == ["max_steps", "lagrange_speed"]
    assert space.values["lagrange_speed"] == [1, 2, 3]
    assert space.settings(point := {"max_steps": 9, "lagrange_speed": 3})[0].lagrange_speed == 3
    assert space.bits(point) == 0


def test_what_a_wave_core_cannot_have_is_passed_over(ending):
    assert [start["gain"] for start in space_of(Parameters()).starts] == ["fixed", "adaptive"]
    ending(12)
    tuned = tune(FORMULAS[0], parameters=Parameters(signals="waves"), **QUIET)
    assert (tuned.parameters.signals, tuned.parameters.gain) == ("waves", "fixed")
    assert "Tried 12" not in tuned.text


def test_a_weighted_formula_is_tuned_for_the_best_cost_known(ending, examples):
    ending(4)
    file = examples / "vertex-cover.wcnf"
    assert "the lowest cost that solve found" in tune(file, time_limit=5, **QUIET).text
    tuned = tune(file, controls=Controls(target_cost=10**6), **QUIET)
    assert "target_cost: 1000000" in tuned.config and tuned.steps[1] < 100


def test_ctrl_c_keeps_the_best_for_other_commands(ending, tmp_path, capsys):
    ending(3, KeyboardInterrupt)
    file, config = str(tmp_path / "f.cnf"), str(tmp_path / "t.yaml")
    (tmp_path / "f.cnf").write_text(format_cnf(FORMULAS[0]))
    assert main(["tune", file, "-o", config, "--jobs", "1"]) == 130
    assert "Tried 3 settings" in capsys.readouterr().out
    assert main(["tts", file, "--config", config, "--model", "digital", "--trials", "4"]) == 0


def test_the_time_limit_ends_a_search_that_cannot_succeed():
    with pytest.raises(InputError, match="too short"):
        tune(random_formula(50, 500, seed=0), time_limit=0.001, **QUIET)


def test_without_optuna_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    with pytest.raises(InputError, match="tuning needs Optuna"):
        tune(FORMULAS)
