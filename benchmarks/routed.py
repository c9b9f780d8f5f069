"""Place and route the designs of docs/performance.md, and project time to solution from them.

A design whose report is already in the output folder is not built again.
"""

import json
import statistics
from pathlib import Path

from satlib import find, first_twenty, measure, parser

from lagonn_hw import Parameters
from lagonn_hw.cli import main as lagonn

FAST = "--board ecpix-5 --gain adaptive --interleave 8 --clock-mhz 90"
FOLDED = "--arch folded --gain adaptive"
# The formula, if any, and the flags of `lagonn build`.
DESIGNS = {
    "uf50-01": ("uf50-01", FAST),
    "uf50-02": ("uf50-02", FAST),
    "uf50-03": ("uf50-03", FAST),
    "uf100-01": ("uf100-01", "--board ulx3s-85f"),
    "crossbar": (
        None,
        "--board ulx3s-85f --arch crossbar --variables 20 --clauses 91 --interleave 5"
        " --clock-mhz 25",
    ),
    "folded-250": (None, f"--board icebreaker {FOLDED} --variables 250 --clauses 1065"),
    "folded-2000": (
        None,
        f"--board ulx3s-85f {FOLDED} --variables 2000 --clauses 8600 --clause-modules 8"
        " --clock-mhz 50",
    ),
}
HEADLINE = ("uf50-01", "uf50-02", "uf50-03")


def report_of(name: str, satlib: Path, output: Path) -> dict:
    formula, flags = DESIGNS[name]
    report = output / name / "report.json"
    files = [str(find(satlib, formula))] if formula else []
    if not report.exists() and lagonn(["build", *files, *flags.split(), "-o", str(report.parent)]):
        raise SystemExit(f"{name} failed")
    return json.loads(report.read_text())


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("-o", "--output", type=Path, required=True)
    arguments.add_argument("designs", nargs="*", help=f"of {', '.join(DESIGNS)} (default: all)")
    args = arguments.parse_args()
    reports = {name: report_of(name, args.satlib, args.output) for name in args.designs or DESIGNS}
    for name, report in reports.items():
        figures = ("board", "luts", "flip_flops", "ram_blocks", "routed_mhz")
        print(name, *(f"{key}={report[key]}" for key in figures))

    if reports.keys() >= set(HEADLINE):
        mhz = min(reports[name]["routed_mhz"] for name in HEADLINE)
        parameters = Parameters(**reports[HEADLINE[0]]["parameters"])
        results = measure(first_twenty(args.satlib, 50), "digital", parameters, 4096, 5000)
        clocks = statistics.median(result.mean_clocks for result in results)
        print(f"uf50: {clocks:.0f} clocks to a solution, or {clocks / mhz:.2f} µs at {mhz} MHz")


if __name__ == "__main__":
    main()
