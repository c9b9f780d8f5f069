"""Time and memory of `lagonn generate`, as ratios to the smallest core in the same run."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from lagonn_hw import format_cnf, random_formula

CORES = [("hardwired", 20, 91), ("hardwired", 200, 860), ("crossbar", 50, 218)]


def cost(arch: str, variables: int, clauses: int) -> tuple[float, float]:
    """Processor seconds, and the megabytes of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "formula.cnf")
        file.write_text(format_cnf(random_formula(variables, clauses, seed=0)))
        command = [
            sys.executable,
            "-m",
            "lagonn_hw",
            "generate",
            file,
            "--arch",
            arch,
            "-o",
            folder,
        ]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit(f"generating the {arch} core failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    costs = [cost(*core) for core in CORES]
    for (arch, variables, clauses), (seconds, megabytes) in zip(CORES, costs, strict=True):
        print(
            f"{arch} {variables}/{clauses}: {seconds:.1f} s ({seconds / costs[0][0]:.1f}×),"
            f" {megabytes:.0f} MB ({megabytes / costs[0][1]:.1f}×)"
        )


if __name__ == "__main__":
    main()
