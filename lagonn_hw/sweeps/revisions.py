"""Which stored trials this version would not repeat.

A release that changes what a model does for some seed raises that model's revision here.
"""

from golden_model.formulas.network import Network
from golden_model.trials import Trials

_CONTINUOUS = ("float", "quantized", "onn")
_BASELINES = ("sasat", "walksat", "gnsat")


def revision(model: str, network: Network) -> int:
    """A model's revision, whose trials are the same in every release. Those of 0.1.0 have 1."""
    if model in _CONTINUOUS:
        return 2  # a trial ends at a fixed point
    if model in _BASELINES and network.num_variables > network.unsplit.num_variables:
        return 2  # long clauses are not split
    return 1


def is_current(model: str, network: Network, stored_revision: int, trials: Trials) -> bool:
    if model in _CONTINUOUS and stored_revision == 1 and trials.flagged.all():
        stored_revision = 2  # none of these can have met a fixed point
    return stored_revision == revision(model, network)
