"""Simulate the clocks to a solution of the designs in routed.json, and time the software.

The results go to times.json, and from there into the docs, where each is divided by the clock rate
of its design. FILES holds the folders satlib, structured, maxsat and xorsat.
"""

import csv
import json
import math
import statistics
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import astuple, replace
from functools import cache
from pathlib import Path

import probsat
import xorsat
from common import parser
from model_speed import seconds_per_step
from published import AMOEBASAT
from routed import ROOT, designs, settings_of
from satlib import find, first_twenty, measure

from golden_model.core.timing import Timing
from golden_model.kernels.lanes import LANES
from golden_model.machines import timing_of
from golden_model.statistics import estimates
from golden_model.statistics.tts_clocks import clocks_to_solution
from lagonn_hw import (
    Controls,
    Formula,
    InputError,
    Network,
    Parameters,
    Trials,
    compare,
    read_cnf,
    simplify,
)
from rtl_gen.design import Design

DATA = ROOT / "benchmarks/times.json"
MAX_STEPS = 10_000  # as after a reset
# Whole batches of every core.
TRIALS, PAPER_TRIALS, PROBLEM_TRIALS = 2880, 960, 1920
SIZES = (20, 50, 100, 150, 200)
SOFTWARE_STEPS = 2000
LAST_EIGHTY = range(921, 1001)
LONG_PREFIX = "MaxSATQueriesinInterpretableClassifiers_wt-"  # which the docs leave out of a name

Runs = list[tuple[Trials, Timing]]
Results = Iterator[tuple[str, dict[str, object]]]
"""The name of each formula or set, with its `mean`, and perhaps its `tts99` with bounds."""


@cache
def satlib_twenty(files: Path, size: int) -> list[Formula]:
    return [read_cnf(file) for file in first_twenty(files / "satlib", size)]


@cache
def satlib_file(files: Path, name: str) -> Formula:
    return read_cnf(find(files / "satlib", name))


@cache
def trials_of(formula: Formula, lagrange: str) -> Trials:
    """Every core of a machine takes the same steps, with its default numbers."""
    count = TRIALS if lagrange == "locked" else PAPER_TRIALS
    return measure([formula], "digital", Parameters(lagrange=lagrange), count, MAX_STEPS)[
        0
    ].outcomes


def runs_of(parameters: Parameters, formulas: list[Formula]) -> Runs:
    return [
        (trials_of(each, parameters.lagrange), timing_of(parameters, Network.from_formula(each)))
        for each in formulas
    ]


def summary(runs: Runs, max_steps: int = MAX_STEPS, scale: float = 1) -> dict[str, object]:
    """Medians over the formulas, in clocks times `scale`."""
    means = (timing.mean_clocks_to_solution(trials, max_steps) for trials, timing in runs)
    tts99 = estimates.median(clocks_to_solution(runs, max_steps)[1]).scaled(scale)
    return {
        "mean": stored(statistics.median(means) * scale),
        "tts99": [*map(stored, astuple(tts99))],
    }


def stored(value: float) -> float | None:
    return float(f"{value:.5g}") if math.isfinite(value) else None


def on_satlib(files: Path, parameters: Parameters, sizes: tuple[int, ...]) -> Results:
    for size in sizes:
        yield f"uf{size}", summary(runs_of(parameters, satlib_twenty(files, size)))


def beside_others(
    files: Path, parameters: Parameters, sizes: tuple[int, ...], named: list
) -> Results:
    """On the formulas for which KLIMA and AmoebaSAT have published times."""
    yield from on_satlib(files, parameters, sizes)
    for size in (size for size in sizes if size <= 100):
        formulas = [satlib_file(files, f"uf{size}-0{number}") for number in LAST_EIGHTY]
        yield f"uf{size}, last 80", summary(runs_of(parameters, formulas))
    for name in named:
        yield name, summary(runs_of(parameters, [satlib_file(files, name)]))


def mean_of(formula: Formula, parameters: Parameters, controls: Controls) -> dict[str, object]:
    controls = replace(controls, trials=PROBLEM_TRIALS)
    (result,) = compare(formula, "digital", parameters=parameters, controls=controls).results
    return {"mean": stored(result.mean_clocks)}


def sudokus(files: Path, parameters: Parameters) -> Results:
    for path in (ROOT / "examples/sudoku.cnf", files / "structured/sudoku-9.cnf.xz"):
        simplified = simplify(read_cnf(path)).formula
        yield path.name.partition(".")[0], mean_of(simplified, parameters, Controls())


def optima(files: Path, parameters: Parameters, only: str | None = None) -> Results:
    """On each file with weights that the core holds."""
    controls = settings_of(designs()["maxsat"]).controls
    for row in csv.DictReader((files / "maxsat/optima.csv").read_text().splitlines()):
        path = files / "maxsat" / row["file"]
        formula = read_cnf(path)
        if formula.weights is None or only not in (None, path.name):
            continue
        try:
            Design.of(parameters, Network.from_formula(formula))
        except InputError:
            continue
        to_optimum = replace(controls, target_cost=int(row["optimum"]))
        yield path.stem.removeprefix(LONG_PREFIX), mean_of(formula, parameters, to_optimum)


def parities(files: Path, parameters: Parameters) -> Results:
    for size, by_formula in xorsat.trials_by_size(files / "xorsat").items():
        runs = [
            (trials, timing_of(parameters, Network.from_formula(formula)))
            for formula, trials in by_formula.items()
        ]
        yield str(size), summary(runs, xorsat.SETTINGS.controls.max_steps)


# What each design is timed on, from the folder of formulas and the design's parameters.
WORK = {
    "default-uf50-01": lambda *given: on_satlib(*given, (50,)),
    "crossbar": lambda *given: on_satlib(*given, (20,)),
    "waves-crossbar": lambda *given: on_satlib(*given, (20,)),
    "locked-uf100-0285": lambda *given: beside_others(*given, (100,), ["uf100-0285"]),
    "locked-folded": lambda *given: beside_others(*given, SIZES, list(AMOEBASAT)),
    "locked-folded-250": lambda *given: on_satlib(*given, SIZES),
    "general-folded": sudokus,
    "maxsat": lambda *given: optima(*given, designs()["maxsat"]["formula"]),
    "maxsat-folded": optima,
    "xorsat-80": parities,
}


def locked_model(formulas: list[Formula]) -> dict[str, object]:
    """Microseconds of the digital model, until the first trial of a vector succeeds.

    Its steps are counted as a core's are, and each is given the time that a step of a full vector
    is measured to take. That leaves out setting up the run, as a core's time leaves out loading.
    """
    locked = Parameters(lagrange="locked")
    run = Controls(trials=100 * LANES, max_steps=SOFTWARE_STEPS)
    seconds = statistics.median(
        seconds_per_step("digital", locked, Network.from_formula(each), run)
        for each in formulas[:5]
    )
    vector = Timing(LANES, 1, 0, 0, 0, in_step=True)
    runs = [(trials_of(each, "locked"), vector) for each in formulas]
    return summary(runs, scale=1e6 * LANES * seconds)


def local_search(formulas: list[Formula]) -> dict[str, object]:
    timed = probsat.timed(formulas, probsat.TRIALS[formulas[0].num_variables])
    return {"mean": stored(timed.mean_us), "tts99": [stored(timed.tts99_us), None, None]}


SOFTWARE = {"locked": locked_model, "probsat": local_search}


def main() -> int:
    arguments = parser(__doc__, "files")
    names = [*SOFTWARE, *WORK]
    arguments.add_argument("--only", nargs="+", choices=names, default=names, metavar="NAME")
    args = arguments.parse_args()
    data = json.loads(DATA.read_text())
    for name in args.only:
        if name in SOFTWARE:
            times = {f"uf{size}": SOFTWARE[name](satlib_twenty(args.files, size)) for size in SIZES}
            data["microseconds"][name] = times
        else:
            parameters = settings_of(designs()[name]).parameters
            clocks = dict(WORK[name](args.files, parameters))
            data["cores"][name] = {"parameters": parameters.as_record(), "clocks": clocks}
        DATA.write_text(json.dumps(data, indent=1) + "\n")
        print(name, flush=True)
    return subprocess.run([sys.executable, "-m", "docs.scripts.write"], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
