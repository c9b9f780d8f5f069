"""Keep routed.json, which has the flags of each design on the page of performance, and its figures.

    routed.py outdated FILES        say which designs today's generator writes differently
    routed.py build FILES -o DIR    build and record those, and any that were never routed
    routed.py record FOLDER...      record builds that are finished

FILES is a folder that holds the formulas, at any depth. Beside a build's folder NAME, NAME.cmd has
its arguments and NAME.time its processor seconds. Record a build with the tools that made it, as
their versions are asked for then. Recording also writes the tables and the plot of the docs again.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from boards.gateware.bridge import bridged_verilog
from boards.gateware.uart import BitRate
from boards.toolchain import find_tool
from lagonn_hw import Network, Settings, format_cnf, read_cnf
from lagonn_hw.cli import build as build_command
from lagonn_hw.cli.settings import settings_from
from rtl_gen.design import Design
from rtl_gen.tools import run_tool

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "benchmarks/routed.json"
FIGURES = ("board", "luts", "flip_flops", "ram_blocks", "routed_mhz", "clock_mhz", "placer_seed")
FIGURES += ("placements", "baud", "fast_baud", "package_version", "parameters")


def designs() -> dict[str, dict]:
    """Each design's `formula` and `flags`, and under `routed` its figures, if it has any."""
    return json.loads(DATA.read_text())


def parsed(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="lagonn build")
    build_command.add_arguments(parser)
    return parser.parse_args([*arguments, "-o", "unused"])


def settings_of(design: dict) -> Settings:
    args = parsed(shlex.split(design["flags"]))
    args.config = args.config and ROOT / args.config
    return settings_from(args)


def formula_path(design: dict, files: Path) -> Path | None:
    if not (name := design["formula"]):
        return None
    paths = sorted(files.rglob(name))
    if (count := len({format_cnf(read_cnf(path)) for path in paths})) != 1:
        raise SystemExit(f"{files} holds {count} different formulas named {name}, and not one")
    return paths[0].resolve()


def verilog_hash(verilog: str) -> str:
    """SHA-256 of all but the first line, which names the release."""
    return hashlib.sha256(verilog.partition("\n")[2].encode()).hexdigest()


def state_of(design: dict, files: Path) -> str:
    """Whether the design is "current", "outdated" or "not routed"."""
    if not (routed := design.get("routed")):
        return "not routed"
    settings, path = settings_of(design), formula_path(design, files)
    network = Network.from_formula(read_cnf(path)) if path else None
    rate = BitRate(routed["clock_mhz"] * 1e6, routed["baud"], routed["fast_baud"])
    verilog, _ = bridged_verilog(Design.of(settings.parameters, network, settings.name), rate)
    return "current" if verilog_hash(verilog) == routed["verilog_sha256"] else "outdated"


def tool_versions(bitstream: str) -> dict[str, str]:
    versions = {"amaranth": version("amaranth")}
    for name in ("yosys", "nextpnr-ice40" if bitstream.endswith(".bin") else "nextpnr-ecp5"):
        tool = find_tool(name)
        number = re.search(r"\d+\.\d+[^\s)]*", run_tool([tool, "-V"], ROOT))
        packaged = tool.name.startswith("yowasp")
        versions[tool.name] = version(tool.name) if packaged else number[0]
    return versions


def beside(folder: Path, ending: str) -> Path:
    return folder.with_name(folder.name + ending)


def design_in(folder: Path) -> dict | None:
    """The entry for a build, or None unless it made a bitstream that was read back."""
    path = folder / "report.json"
    report = json.loads(path.read_text()) if path.exists() else {}
    if not report.get("read_back"):
        return None
    try:
        arguments = shlex.split(beside(folder, ".cmd").read_text())
        seconds = sum(map(float, beside(folder, ".time").read_text().split()))
    except (OSError, ValueError) as error:
        raise SystemExit(f"{folder}: cannot read its .cmd and .time: {error}") from error
    if not seconds:
        raise SystemExit(f"{beside(folder, '.time')} has no seconds")
    formula = parsed(arguments).file
    # No folder of this computer goes into the data.
    flags = [re.sub(r"[^=]*/(?=examples/)", "", each) for each in arguments if each != formula]
    verilog = (folder / report["bitstream"]).with_suffix(".v").read_text()
    return {
        "formula": formula and Path(formula).name,
        "flags": shlex.join(flags),
        "routed": {
            "verilog_sha256": verilog_hash(verilog),
            "tools": tool_versions(report["bitstream"]),
            "processor_minutes": round(seconds / 60, 1),
            **{key: report[key] for key in FIGURES},
        },
    }


def record(folders: list[Path]) -> None:
    for folder in folders:
        if design := design_in(folder):
            DATA.write_text(json.dumps(designs() | {folder.name: design}, indent=1) + "\n")
        print(f"{folder.name}:", "recorded" if design else "no checked bitstream", flush=True)


def build(design: dict, files: Path, folder: Path) -> None:
    path = formula_path(design, files)
    arguments = [str(path)] * bool(path) + shlex.split(design["flags"])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "report.json").unlink(missing_ok=True)  # or a failure would record the last build
    beside(folder, ".cmd").write_text(shlex.join(arguments) + "\n")
    before = os.times()
    command = [sys.executable, "-m", "lagonn_hw", "build", *arguments, "-o", folder.resolve()]
    subprocess.run(command, cwd=ROOT)
    after = os.times()
    user = after.children_user - before.children_user
    system = after.children_system - before.children_system
    beside(folder, ".time").write_text(f"{user:.1f} {system:.1f}\n")


def command_line() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("outdated").add_argument("files", type=Path)
    actions.add_parser("record").add_argument("folders", type=Path, nargs="+")
    building = actions.add_parser("build")
    building.add_argument("files", type=Path)
    building.add_argument("-o", "--output", type=Path, required=True)
    building.add_argument("--only", nargs="+", choices=designs(), metavar="NAME")
    return parser.parse_args()


def main() -> int:
    args = command_line()
    if args.action == "outdated":
        states = {name: state_of(design, args.files) for name, design in designs().items()}
        print("\n".join(f"{name:24}{state}" for name, state in states.items()))
        return int("outdated" in states.values())
    if args.action == "record":
        record(args.folders)
    else:
        for name, design in designs().items():
            if name in args.only if args.only else state_of(design, args.files) != "current":
                build(design, args.files, args.output / name)
                record([args.output / name])
    return subprocess.run([sys.executable, "-m", "docs.scripts.write"], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
