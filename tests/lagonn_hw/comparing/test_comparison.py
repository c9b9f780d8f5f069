import math
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.dimacs import read_cnf
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.machines import timing_of
from golden_model.models import load_model
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from lagonn_hw.comparing.comparison import compare, format_comparison
from lagonn_hw.comparing.plot import plot_comparison
from lagonn_hw.running.models import NamedModel


def nine_in_ten(network, parameters, controls):
    """Sets all variables true in 10 steps per variable, but fails every tenth trial."""
    solved = (controls.first_trial + np.arange(controls.trials)) % 10 != 0
    steps = np.where(solved, 10 * network.num_variables, controls.max_steps)
    assignments = np.repeat(solved[:, np.newaxis], network.num_variables, axis=1)
    return Trials(steps, solved, (~solved).astype(np.int32), assignments, cycles=0.25 * steps)


def test_figures_per_file_and_per_size():
    formulas = [
        Formula.from_clauses([[n]], name=name) for n, name in [(3, "a"), (1, "b"), (3, "c")]
    ]
    comparison = compare(
        formulas, NamedModel("own", nine_in_ten), controls=Controls(max_steps=900), clock_mhz=50
    )
    a, b, _ = comparison.results
    assert (a.file, a.model, a.trials, a.solved, a.total_steps) == ("a", "own", 100, 90, 11_700)
    assert (a.mean_steps, a.cutoff_steps, b.cutoff_steps) == (130, 30, 10)
    assert a.success_probability.value == 0.9
    assert (a.tts99.steps.value, a.tts99.cycles.value) == pytest.approx((60, 15))
    assert (a.tts99.clocks, a.tts99.microseconds, a.mean_clocks) == (None, None, None)
    assert [(size.variables, size.files) for size in comparison.sizes] == [(1, 1), (3, 2)]


def timed(times_of, name="own", cycles_per_step=1.0):
    """A model for formulas of positive literals, with the run times `times_of(name, trials)`."""

    def run(network, parameters, controls):
        times = times_of(network.formula.name, controls.trials)
        solved = times <= controls.max_steps
        steps = np.minimum(np.ceil(times), controls.max_steps).astype(np.int64)
        assignments = np.repeat(solved[:, np.newaxis], network.num_variables, axis=1)
        return Trials(steps, solved, ~solved, assignments, cycles_per_step * steps)

    return NamedModel(name, run)


def formulas_named(*names):
    return [Formula.from_clauses([[1]], name=str(name)) for name in names]


def test_a_files_row_does_not_depend_on_its_neighbours():
    model = timed(lambda name, trials: np.random.default_rng(0).exponential(int(name), trials))
    (alone,) = compare(formulas_named(20), model, jobs=1).results
    together = compare(formulas_named(2000, 20, 3000), model, jobs=1)
    assert together.results[1] == alone
    assert together.sizes[0].cutoff_steps > alone.tts99.steps.value


@pytest.mark.parametrize(
    ("draw", "truth"),
    [
        (lambda generator, size: generator.exponential(100, size), 100 * math.log(100)),
        # The best cut-off is the 99% quantile, so the easier files are held at it.
        (lambda generator, size: 50 + generator.exponential(100, size), 50 + 100 * math.log(100)),
    ],
    ids=["exponential", "delayed"],
)
def test_the_median_of_a_size_is_that_of_the_files_it_was_drawn_from(draw, truth):
    generator = np.random.default_rng(0)
    model = timed(lambda _, trials: generator.lognormal(0, 0.5) * draw(generator, trials))
    medians = [
        compare(formulas_named(*range(9)), model, jobs=1).sizes[0].tts99.steps for _ in range(60)
    ]
    assert np.median([each.value for each in medians]) == pytest.approx(truth, rel=0.1)
    assert np.mean([each.low <= truth <= each.high for each in medians]) >= 0.92


def test_ratios_are_in_cycles_and_pair_the_files():
    def times(name, trials):
        return np.random.default_rng(0).exponential(int(name), trials)

    models = [timed(times, "digital", 0.75), timed(times, "float", 0.25)]
    comparison = compare(formulas_named(30, 30, 100, 200, 200), models)
    assert [ratio.file for ratio in comparison.ratios] == ["30", "30", "100", "200", "200"]
    for ratio in (*comparison.ratios, *comparison.size_ratios):
        cycles = ratio.tts99_cycles
        assert (ratio.model, cycles.value) == ("digital", pytest.approx(3))
        assert 0.5 < cycles.low < 3 < cycles.high < 18
    assert compare(formulas_named(10), models[0]).ratios == ()


def test_stalled_trials_are_counted_and_charged_their_own_steps():
    def stalls(network, parameters, controls):
        trials = nine_in_ten(network, parameters, controls)
        return replace(trials, steps=np.minimum(trials.steps, 100))

    comparison = compare(formulas_named("a", "b"), NamedModel("own", stalls))
    result = comparison.results[0]
    assert (result.stalled, comparison.sizes[0].stalled) == (10, 20)
    assert result.mean_steps == (90 * 10 + 10 * 100) / 90
    assert "ended at a fixed point" in format_comparison(comparison)


def test_a_time_with_a_cutoff_of_one_step_is_marked_as_guessing():
    generator, seen = np.random.default_rng(0), set()
    for lucky in np.linspace(0, 0.6, 13):

        def times(_, trials, lucky=lucky):
            searched = 2 + generator.exponential(30, trials)
            return np.where(generator.random(trials) < lucky, 0, searched)

        comparison = compare(formulas_named("a", "b"), timed(times), jobs=1)
        for each in (*comparison.results, *comparison.sizes):
            assert each.guessing or each.cutoff_steps > 1
            assert lucky or not each.guessing
        marked = any(each.guessing for each in (*comparison.results, *comparison.sizes))
        assert marked == ("measures guessing" in format_comparison(comparison))
        seen.add(marked)
    assert seen == {False, True}


def test_clocks_count_only_the_solutions_that_the_core_flags():
    formula, controls = Formula.from_clauses([range(1, 301)]), Controls(trials=8, max_steps=2)
    (result,) = compare(formula, "digital", controls=controls).results
    assert (result.solved, result.flagged, result.tts99.steps.value) == (8, 0, 2)
    assert result.tts99.clocks.value == result.mean_clocks == math.inf


def test_hardware_models_get_clocks_and_microseconds():
    formula = Formula.from_clauses([[3]])
    model = NamedModel("device", nine_in_ten, hardware=True)
    (result,) = compare(formula, model, clock_mhz=50).results
    timing = timing_of(Parameters(), Network.from_formula(formula))
    clocks = timing.clocks_per_batch(30) + timing.clocks_to_reach(30)  # two chances of 0.9
    assert (result.core_max_steps, result.tts99.clocks.value) == (30, clocks)
    assert result.tts99.microseconds.value == pytest.approx(clocks / 50)
    assert result.mean_microseconds == pytest.approx(result.mean_clocks / 50)


@pytest.mark.parametrize("model", ["digital", "float"])
@pytest.mark.parametrize("jobs", [1, 5])
def test_chunks_and_threads_change_no_trial(examples, model, jobs):
    formula = read_cnf(examples / "random-20-91.cnf")
    controls = Controls(seed=3, first_trial=7, trials=150, max_steps=300)
    whole = load_model(model)(Network.from_formula(formula), Parameters(), controls)
    (result,) = compare(formula, model, controls=controls, jobs=jobs).results
    assert result.solved > 0
    assert result.outcomes.steps.tolist() == whole.steps.tolist()


def test_an_unsatisfiable_formula_has_a_cost_and_no_time():
    controls = Controls(trials=10, max_steps=20)
    (result,) = compare(Formula.from_clauses([[1], [-1]]), "digital", controls=controls).results
    assert (result.solved, result.total_steps, result.best_cost) == (0, 200, 1)
    assert result.tts99.clocks.value == result.mean_steps == math.inf


def test_a_notebook_shows_the_cells_of_the_text_with_names_escaped():
    formulas = [Formula.from_clauses([[1]], name=name) for name in ("<img src=x>&", "b")]
    comparison = compare(formulas, NamedModel("<script>", nine_in_ten))
    page = ElementTree.fromstring(comparison._repr_html_().replace("<br>", "<br/>"))
    assert [each.text for each in page.iter("td")][:3] == ["<img src=x>&", "<script>", "90/100"]
    assert len(page.findall("table")) == 2
    assert " ".join(page.itertext()).split() == format_comparison(comparison).split()


def test_a_plot_needs_no_path_and_shows_in_a_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure = plot_comparison(compare([[1]], NamedModel("own", nine_in_ten)))
    assert [axes.get_title() for axes in figure.axes] == ["All trials at 1/1", "Time to solution"]
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert not list(tmp_path.iterdir())


def test_a_formula_too_large_for_a_real_core_is_refused_before_any_other_model_runs(monkeypatch):
    monkeypatch.setattr("golden_model.machines.run_digital", lambda *_: pytest.fail("it ran"))
    parameters = Parameters(lagrange="locked", arch="folded", variables=2, clauses=2)
    with pytest.raises(InputError, match="the core holds 2 and 2"):
        compare([[1, 2, 3]], ["digital", "rtl"], parameters=parameters)
