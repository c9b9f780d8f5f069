"""The experiments of the paper, each a module with `run(study)` and the scales QUICK and FULL.

Importing this package loads no numerical library, so that the command's help comes at once.
"""

import os
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from golden_model.errors import InputError

if TYPE_CHECKING:
    from golden_model.machines.paper.floating.phase_copying import CopyGraph
    from lagonn_hw.reproduce.reproduction import Reproduction

EXPERIMENTS = {
    "one-clause": "one clause, without and with its Lagrange oscillator",
    "onn-vs-lagonn": "a 20-variable formula, without and with Lagrange oscillators",
    "cost-traces": "the cost of LagONN and simulated annealing from all-TRUE, at 100 variables",
    "energy-snapshot": "every Z_m of a 100-variable formula, at the start and at a solution",
    "scaling-variables": "time to solution against N, for LagONN and simulated annealing",
    "scaling-clauses": "time to solution against M, and against N at two clauses per variable",
    "solvers": "LagONN beside SASAT, WalkSAT, GNSAT and probSAT",
    "tolerance": "the tolerance ε of the adaptive-step solver",
    "lagrange-speed": "the time constant τ_λ of the Lagrange oscillators",
    "n-states": "phases rounded to N_states, beside the digital model",
    "stability": "an unsatisfiable formula: free, with SHIL, with a freeze, and with both",
    "phase-copying": "copy constraints in an Ising graph: a penalty against Lagrange oscillators",
}


def run_experiment(
    name: str,
    *,
    satlib: str | os.PathLike[str] | None = None,
    full: bool = False,
    seed: int = 0,
    instances: int | None = None,
    trials: int | None = None,
    max_variables: int | None = None,
    max_steps: int | None = None,
    graph: "CopyGraph | None" = None,
    jobs: int | None = None,
    progress: bool | None = False,
    folder: str | os.PathLike[str] | None = None,
) -> "Reproduction":
    """Repeat one of the paper's experiments.

    Args:
        name: The experiment, as `lagonn reproduce --help` lists them.
        satlib: A folder with SATLIB's files, at any depth. Without it, formulas are generated.
        full: Whether to take the paper's counts, and not those that need about a minute.
        seed: The seed of the trials.
        instances: The number of formulas of each size, in place of the experiment's own.
        trials: The number of trials of each formula, likewise.
        max_variables: The largest size, likewise.
        max_steps: A cap on the step limit of the oscillator models, where times are measured.
        graph: The graph for "phase-copying".
        jobs: The number of threads, by default one for each processor core. It changes no result.
        progress: Whether to show a progress bar. None shows one on a terminal only.
        folder: Where to store the trials as they end, so that the same call resumes them.

    Returns:
        The `findings`, with a `write` method for their plot, data and record.

    Raises:
        InputError: A name or a count is wrong, or another run is using the stored trials.

    Example:
        >>> reproduction = lagonn.run_experiment("one-clause", trials=1)
        >>> reproduction.as_record()["experiment"]
        'one-clause'
    """
    from lagonn_hw.reproduce.findings import explain_marks
    from lagonn_hw.reproduce.instances import Instances
    from lagonn_hw.reproduce.reproduction import Reproduction
    from lagonn_hw.reproduce.study import Study

    if name not in EXPERIMENTS:
        raise InputError(f"the experiment must be one of {', '.join(EXPERIMENTS)}, not {name!r}")
    if graph is not None and name != "phase-copying":
        raise InputError(f"a graph and its couplings are for phase-copying, not for {name}")
    experiment = import_module(f"{__name__}.{name.replace('-', '_')}")
    scale = (experiment.FULL if full else experiment.QUICK).overridden(
        instances=instances, trials=trials, max_variables=max_variables, max_steps=max_steps
    )
    kept_in = None if folder is None else Path(folder)
    study = Study(name, Instances(satlib), scale, seed, graph, jobs, progress, kept_in)
    findings = experiment.run(study)
    explain_marks(findings.plot)
    if guessed := sum(row.get("guessing", False) for row in findings.rows):
        findings.summary.append(
            f"In {guessed} of {len(findings.rows)} rows, most successes within the cut-off took one"
            " step or none, so TTS99 measures guessing; the column 'guessing' says which"
        )
    return Reproduction(name, study, findings)
