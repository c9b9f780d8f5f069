"""WalkSAT (Selman, Kautz and Cohen): repair a false clause, breaking as few others as may be."""

import math

from golden_model import splitmix
from golden_model.baselines.search import Run, Search, draw, flip, inlined, next_step, run_search
from golden_model.controls import Controls
from golden_model.kernel_cache import cached_kernel
from golden_model.network import ABSENT, Network
from golden_model.parameters import Parameters
from golden_model.trials import Trials


def run_walksat(network: Network, parameters: Parameters, controls: Controls) -> Trials:
    """A step is one flip."""
    return run_search(_walk, network, controls, parameters.walk_probability)


@cached_kernel(splitmix, _nrt=False)
def _walk(search: Search, run: Run, walk_probability: float, steps: int) -> None:
    for _ in range(steps):
        if not next_step(search, run):
            return
        clause = search.false_clauses[int(draw(search) * search.tally[0].cost)]
        variable = _pick(search, clause, 1.0)
        if variable == ABSENT:  # an empty clause
            continue
        if search.breaks[variable] > 0 and draw(search) < walk_probability:
            variable = _pick(search, clause, 0.0)
        flip(search, variable)


@inlined
def _pick(search: Search, clause: int, greed: float) -> int:
    """With a greed of 1, a variable that breaks the fewest clauses. With 0, any of the clause."""
    choice, lowest = ABSENT, math.inf
    for port in range(3):
        variable = search.variables[clause, port]
        if variable != ABSENT:
            score = greed * search.breaks[variable] + draw(search)  # the draw settles ties
            if score < lowest:
                choice, lowest = variable, score
    return choice
