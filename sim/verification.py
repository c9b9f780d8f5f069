"""Checks Verilog against the golden model, and reports how it went."""

import json
import os
import pickle
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from golden_model.errors import InputError, LagonnError
from rtl_gen.design import Design
from rtl_gen.parts.library import Library
from rtl_gen.tools import scratch_folder
from sim.bench.player import JOB_FILE, OUTCOME_FILE
from sim.bench.script import Script
from sim.coverage.code import Point, read_points
from sim.save_file import save_file
from sim.scenarios.basic import SCENARIOS, Scenario, ScenarioPlan, solve
from sim.simulators.choice import choose_simulator
from sim.simulators.runner import COVERAGE_FILE, WAVES_FILE, run_cocotb


@dataclass(frozen=True)
class Outcome:
    """One scenario. `trial`, `step` and `assignment` are the best of its last run."""

    name: str
    clocks: int
    mismatch: str | None = None
    trial: int | None = None
    step: int | None = None
    assignment: Sequence[bool] | None = None


@dataclass(frozen=True)
class Verification:
    """The scenarios that ran, up to the first mismatch, and the waveform if it was asked for.

    `bins` counts the functional coverage, and `points` the lines and toggles if they were measured.
    """

    title: str
    simulator: str
    outcomes: tuple[Outcome, ...]
    vcd: bytes | None = None
    bins: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)
    points: Sequence[Point] = field(default=(), repr=False, compare=False)

    @property
    def mismatch(self) -> str | None:
        last = self.outcomes[-1]
        return last.mismatch and f"{last.name}, {last.mismatch}"

    @property
    def agrees(self) -> bool:
        return self.mismatch is None

    @property
    def clocks(self) -> int:
        return sum(outcome.clocks for outcome in self.outcomes)

    def save_file(self, vcd_path: str | os.PathLike[str]) -> str:
        """Return a GTKWave save file for the waveform, once that is stored at `vcd_path`.

        It opens at the mismatch if there is one, and else at the end of the main run.
        """
        if self.vcd is None:
            raise InputError("no waveform was recorded: verify with waves=True")
        names = [outcome.name for outcome in self.outcomes]
        shown = names.index(solve.__name__) + 1 if self.agrees and solve.__name__ in names else None
        last_clock = sum(outcome.clocks for outcome in self.outcomes[:shown])
        return save_file(self.vcd, Path(vcd_path), last_clock)


def verify_verilog(
    verilog: str,
    design: Design,
    plan: ScenarioPlan,
    simulator: str | None = None,
    *,
    script: type[Script] = Script,
    scenarios: Iterable[Scenario] = SCENARIOS,
    probes: bool = True,
    waves: bool = False,
    coverage: bool = False,
    origin: Path | None = None,
) -> Verification:
    """Simulate `verilog`, which should be the core of `design`. `power_up` must come first.

    Without `probes`, as for a netlist, only the ports are compared. `origin` is the file that
    `verilog` was read from, if any.
    """
    simulator, module_name = choose_simulator(simulator), Library(design.name).module_name
    # Our classes travel by name, since a user's own sim.py would hide them from pickle.
    job = design, vars(plan), _path(script), list(map(_path, scenarios)), probes
    with scratch_folder() as folder:
        (folder / JOB_FILE).write_bytes(pickle.dumps(job))
        passed, log = run_cocotb(
            folder,
            simulator,
            verilog,
            module_name(script.top),
            "from sim.bench.player import agrees_with_the_model\n",
            widest_bits=13 * max(design.variables, design.clauses) * design.has_waves,
            visible=[module_name(script.counting)],
            waves=waves,
            coverage=coverage,
            origin=origin,
        )
        written = folder / OUTCOME_FILE
        result = json.loads(written.read_text()) if written.exists() else {"outcomes": []}
        rows = [row for row in result["outcomes"] if row["clocks"] or "mismatch" in row]
        if not passed and not any("mismatch" in row for row in rows):
            raise LagonnError(f"the bench failed in {simulator}:\n{log[-3000:]}")
        vcd = (folder / WAVES_FILE).read_bytes() if waves else None
        points = read_points((folder / COVERAGE_FILE).read_text(), verilog) if coverage else ()
    title = f"{design.title}, through {script.top}" if script.top else design.title
    outcomes = tuple(Outcome(**row) for row in rows)
    return Verification(title, simulator, outcomes, vcd, result["bins"], points)


def junit_xml(verifications: Iterable[Verification]) -> str:
    """Turn verifications into a JUnit report, for a CI server to show.

    Args:
        verifications: Each is the `verification` of a `Verified`, or comes from `regress`.

    Returns:
        XML text, with a test suite for each verification and a test case for each scenario.

    Example:
        >>> verified = lagonn.verify([[1, 2], [-1]], simulator="icarus")
        >>> 'failures="0"' in lagonn.junit_xml([verified.verification])
        True
    """
    root = ElementTree.Element("testsuites")
    for each in verifications:
        name = f"{each.title}, {each.simulator}"
        counts = {"tests": str(len(each.outcomes)), "failures": str(int(not each.agrees))}
        suite = ElementTree.SubElement(root, "testsuite", counts, name=name)
        for outcome in each.outcomes:
            case = ElementTree.SubElement(suite, "testcase", name=outcome.name, classname=name)
            if outcome.mismatch:
                ElementTree.SubElement(case, "failure", message=outcome.mismatch)
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode", xml_declaration=True) + "\n"


def _path(named: Any) -> str:
    return f"{named.__module__}:{named.__name__}"
