"""Run the cocotb regression over machines, architectures and bridges.

Each core goes through directed scenarios and constrained-random runs. A failure prints the command
that repeats it. Exit status: 0 if every core agrees with the model, 1 otherwise.
"""

import argparse
from pathlib import Path

from lagonn_hw.cli.hardware import add_simulator
from lagonn_hw.cli.settings import add_option, whole
from lagonn_hw.files.junit_report import errors_reported_in
from lagonn_hw.files.output import check_writable, write_file
from lagonn_hw.running.threads import JOBS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", nargs="*", metavar="CASE", help="cases to run (default: all)")
    parser.add_argument("--list", action="store_true", help="list the cases, and run none")
    add_simulator(parser)
    add_option(parser, "--seed", whole(), "seed of all that is random (default: 1)")
    add_option(
        parser, "--random-runs", whole(), "constrained-random runs of each core (default: 6)"
    )
    add_option(
        parser, "--jobs", JOBS, "cores to simulate at once (default: one per processor core)"
    )
    parser.add_argument("--junit", type=Path, metavar="FILE", help="write JUnit XML")
    parser.add_argument(
        "--coverage", action="store_true", help="measure functional, line and toggle coverage"
    )
    parser.add_argument(
        "--coverage-report",
        type=Path,
        metavar="FILE",
        help="where to list what was not covered (default: coverage.txt); implies --coverage",
    )


def run(args: argparse.Namespace) -> int:
    from lagonn_hw.hardware.regressing import case_titles, coverage_report, regress
    from lagonn_hw.hardware.verifying import junit_xml

    if args.list:
        for name, title in case_titles(args.cases).items():
            print(f"{name:<26}{title}")
        return 0
    drawn = {
        key: value for key in ("seed", "random_runs") if (value := getattr(args, key)) is not None
    }
    flags = "".join(f" --{key.replace('_', '-')} {value}" for key, value in drawn.items())
    coverage = args.coverage or args.coverage_report is not None
    report_path = args.coverage_report or Path("coverage.txt")
    check_writable(args.junit, report_path if coverage else None)
    verifications = {}
    with errors_reported_in(args.junit):
        for name, each in regress(
            args.cases, simulator=args.sim, coverage=coverage, jobs=args.jobs, **drawn
        ):
            result = "ok" if each.agrees else f"MISMATCH in {each.mismatch}"
            print(f"{name:<26}{each.clocks:>7,} clocks  {result}", flush=True)
            if not each.agrees:
                command = f"lagonn regress {name} --sim {each.simulator}{flags}"
                print(f"  repeat it with: {command}", flush=True)
            verifications[name] = each
    if args.junit:
        write_file(args.junit, junit_xml(verifications.values()))
    if coverage:
        report = coverage_report(verifications)
        print(f"\n{report.summary()}")
        path = write_file(report_path, report.details())
        print(f"{path} lists what was not reached.")
    return int(not all(each.agrees for each in verifications.values()))
