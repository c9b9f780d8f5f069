"""SATLIB's files, and the measure of steps to solution."""

import statistics
from pathlib import Path

from lagonn_hw import Controls, Parameters, compare
from lagonn_hw.comparing.results import FileResult


def find(satlib: Path, name: str) -> Path:
    for path in sorted(satlib.rglob(f"{name}.cnf")):
        return path
    raise SystemExit(f"{satlib} holds no {name}.cnf")


def first_twenty(satlib: Path, variables: int) -> list[Path]:
    return [find(satlib, f"uf{variables}-0{number}") for number in range(1, 21)]


def measure(
    files: list, model: str, parameters: Parameters, trials: int, max_steps: int
) -> tuple[FileResult, ...]:
    controls = Controls(trials=trials, max_steps=max_steps)
    return compare(files, model, parameters=parameters, controls=controls).results


def geometric_mean_steps(files: list, parameters: Parameters, trials: int, max_steps: int) -> float:
    """Of the digital model, for tuning. A formula that no trial solved counts half a success."""
    results = measure(files, "digital", parameters, trials, max_steps)
    return statistics.geometric_mean(each.total_steps / max(each.solved, 0.5) for each in results)
