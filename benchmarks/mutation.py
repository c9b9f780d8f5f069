"""Plant faults in the regression's cores and bridges, and count how many it catches.

Each machine is judged by itself, on all its draws pooled, so that no verdict hangs on one seed.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields
from pathlib import Path

from boards.regression.cases import CASES
from boards.toolchain import find_tool
from lagonn_hw.files.output import format_csv, write_file
from lagonn_hw.running.threads import in_threads, job_count
from sim.mutation.mutants import FAULTS_PER_DRAW, Mutant, mutate

GOAL = 0.98
FATES = ("caught", "equivalent", "survived")


def main() -> int:
    machines = ", ".join(dict.fromkeys(case.machine for case in CASES.values()))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{machines}, or else a case")
    parser.add_argument("--seed", type=int, default=2, help="of the choice of faults")
    parser.add_argument("--draws", type=int, default=3, help=f"of {FAULTS_PER_DRAW} in each case")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("-o", "--output", type=Path, default=Path("build/mutants.csv"))
    args = parser.parse_args()
    names = [case for name in args.names or machines.split(", ") for case in cases_of(name)]
    if unknown := [name for name in names if name not in CASES]:
        parser.error(f"{unknown[0]} is neither a case nor one of {machines}")
    yosys = find_tool("yosys")

    def mutants_of(name: str) -> list[Mutant]:
        return mutate(CASES[name], yosys, [f"{args.seed + k} {name}" for k in range(args.draws)])

    print(row("", [*FATES, "share"]))
    rows, pooled = [], defaultdict(list)
    for name, mutants in in_threads(mutants_of, names, job_count(args.jobs)):
        report(name, mutants)
        rows += [(name, *astuple(mutant)) for mutant in mutants]
        pooled[CASES[name].machine] += mutants
    write_file(args.output, format_csv(["case", *(each.name for each in fields(Mutant))], rows))

    print()
    shares = {machine: report(f"all of {machine}", each) for machine, each in pooled.items()}
    print(f"A share is of those not proved equivalent. {args.output} lists every fault.")
    if short := [machine for machine, share in shares.items() if share <= GOAL]:
        print(f"Not above {GOAL:.0%}: {', '.join(short)}")
    return int(bool(short))


def cases_of(name: str) -> list[str]:
    """The marked cases of the machine of that name, or else the name itself."""
    return [each for each, case in CASES.items() if case.mutated and case.machine == name] or [name]


def report(label: str, mutants: Iterable[Mutant]) -> float:
    """Prints their fates, and returns the share caught of those not proved equivalent."""
    fates = Counter(mutant.fate for mutant in mutants)
    share = fates["caught"] / (fates["caught"] + fates["survived"])
    print(row(label, [*(fates[fate] for fate in FATES), f"{share:.1%}"]), flush=True)
    return share


def row(label: str, cells: Sequence[object]) -> str:
    return f"{label:<26}" + "".join(f"{cell:>12}" for cell in cells)


if __name__ == "__main__":
    sys.exit(main())
