"""The speed of the software models on one core, as ratios to this package's probSAT in one run.

The unit of work is a clause-step: one clause, in one step of one trial.
"""

import time
import tracemalloc

import numpy as np

from golden_model.kernels.lanes import LANES
from golden_model.models import load_model
from lagonn_hw import Controls, Network, Parameters, random_formula

MODELS = {
    "paper, digital": ("digital", Parameters()),
    "paper, digital, adaptive gain": ("digital", Parameters(gain="adaptive")),
    "paper, float": ("float", Parameters()),
    "locked, digital, rule random": ("digital", Parameters(lagrange="locked")),
    "locked, digital, rule general": ("digital", Parameters(lagrange="locked", rule="general")),
}
CLAUSE_STEPS = {"digital": 4e8, "float": 2e7}
SMALL, LARGE = 100, 4000
BEYOND_THE_CACHE, VARIABLE_STEPS = (20_000, 200_000), 8_000_000
FLIPS, REPEATS = 1_000_000, 5


def unsatisfiable(variables: int) -> Network:
    """At six clauses a variable no trial succeeds, so every lane stays busy."""
    return Network.from_formula(random_formula(variables, 6 * variables, seed=0))


def seconds_per_step(model: str, parameters: Parameters, network: Network, run: Controls) -> float:
    """The least of several runs, the first of which may compile."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        steps = load_model(model)(network, parameters, run).steps.sum()
        times.append((time.process_time() - start) / steps)
    return min(times)


def seconds_per_clause_step(model: str, parameters: Parameters, network: Network) -> float:
    steps = int(CLAUSE_STEPS[model] / LANES / network.num_clauses)
    run = Controls(trials=LANES, max_steps=steps)
    return seconds_per_step(model, parameters, network, run) / network.num_clauses


def bytes_per_clause(model: str, parameters: Parameters, network: Network) -> float:
    tracemalloc.start()
    load_model(model)(network, parameters, Controls(trials=LANES, max_steps=1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / network.num_clauses


def seconds_beyond_the_cache(parameters: Parameters) -> list[float]:
    """The time of a step of all lanes at each size, less that to begin and end the trials."""
    formulas = (random_formula(size, round(4.26 * size), seed=0) for size in BEYOND_THE_CACHE)
    networks = list(map(Network.from_formula, formulas))
    steps = [VARIABLE_STEPS // size for size in BEYOND_THE_CACHE]

    def seconds(network: Network, max_steps: int) -> float:
        start = time.process_time()
        load_model("digital")(network, parameters, Controls(trials=LANES, max_steps=max_steps))
        return time.process_time() - start

    repeats = [
        [(seconds(each, 1), seconds(each, 1 + n)) for each, n in zip(networks, steps, strict=True)]
        for _ in range(REPEATS)
    ]
    short, long = np.min(repeats, axis=0).T
    return ((long - short) / steps).tolist()


def main() -> None:
    small, large = unsatisfiable(SMALL), unsatisfiable(LARGE)
    flip = seconds_per_step("probsat", Parameters(), small, Controls(trials=1, max_steps=FLIPS))
    print(f"{LANES} trials to a vector; a flip of probSAT takes {flip * 1e9:.0f} ns")
    for name, model in MODELS.items():
        at_small, at_large = (seconds_per_clause_step(*model, each) for each in (small, large))
        print(
            f"{name}: {flip / at_small:.0f} clause-steps a flip; at {LARGE:,} variables each takes"
            f" {at_large / at_small:.2f} times as long as at {SMALL},"
            f" and a clause takes {bytes_per_clause(*model, large):.0f} bytes",
            flush=True,
        )
    fewer, more = BEYOND_THE_CACHE
    for name, (model, parameters) in MODELS.items():
        if model == "digital":
            at_fewer, at_more = seconds_beyond_the_cache(parameters)
            print(
                f"{name}: a step at {more:,} variables takes {at_more / at_fewer:.1f} times as long"
                f" as at {fewer:,}, which is {at_more * 1e3:.1f} ms for all lanes",
                flush=True,
            )


if __name__ == "__main__":
    main()
