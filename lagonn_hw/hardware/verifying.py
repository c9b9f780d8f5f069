"""Verify generated Verilog against the golden model."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.formulas.simplify import Simplified
from golden_model.machines import run_digital, timing_of
from golden_model.parameters import Parameters
from lagonn_hw.files.sources import Source, load_for_core
from lagonn_hw.hardware.generation import design_of
from lagonn_hw.hardware.stored_core import StoredCore, open_core
from lagonn_hw.siblings import own_packages
from lagonn_hw.solving import Solution
from rtl_gen.control.registers import Register
from rtl_gen.design import Design
from rtl_gen.emit.verilog import core_verilog
from rtl_gen.names import DEFAULT_NAME

with own_packages():
    from sim.bench.axi_script import AxiScript
    from sim.scenarios import formulas
    from sim.scenarios.basic import ScenarioPlan, power_up, target_cost
    from sim.scenarios.identity import mismatched_identity
    from sim.simulators.choice import choose_simulator
    from sim.verification import Verification, junit_xml, verify_verilog

__all__ = ["Verification", "Verified", "junit_xml", "verify"]

# Some tens of seconds in Icarus, for 50 variables.
_PARALLEL_CLOCKS, _FOLDED_CLOCKS = 800, 20_000
_STRETCH_TO_A_SOLUTION = 10
_MOST_CANDIDATES = 256


@dataclass(frozen=True)
class Verified:
    """How a core compared with the golden model, as `verify` returns it.

    Attributes:
        verification: The clocks of each scenario, and the first mismatch, if any.
        solution: The best assignment that was read from the RTL, checked against the formula.
    """

    verification: Verification
    solution: Solution

    @property
    def agrees(self) -> bool:
        """Whether the RTL equalled the model on every clock."""
        return self.verification.agrees


def verify(
    source: Source | None,
    *,
    verilog: str | os.PathLike[str] | None = None,
    parameters: Parameters | None = None,
    controls: Controls | None = None,
    simulator: str | None = None,
    max_clocks: int | None = None,
    name: str = DEFAULT_NAME,
    waves: bool = False,
    simplify: bool = False,
) -> Verified:
    """Simulate a core on a formula, and compare it with the golden model on every clock.

    Args:
        source: The formula. A core in the file `verilog` needs none.
        verilog: The file of a core that was generated earlier, whose manifest then gives the
            parameters and the name. By default a new core is made.
        parameters: The machine, by default the paper's.
        controls: The main run. Without `max_clocks`, it starts at the first of these trials that
            the model solves soon.
        simulator: "verilator" or "icarus". It defaults to the first of them that is installed.
        max_clocks: Makes the main run just the one that `controls` describe, stopped after so many
            clocks.
        name: The name of the top Verilog module.
        waves: Whether to record waveforms, which the verification then holds.
        simplify: Whether the core gets a smaller formula, as it does if it was generated so. The
            solution is still in the user's variables.

    Returns:
        The verification and the core's solution. A mismatch is reported there, and not raised.

    Raises:
        InputError: The formula, the file or a setting is wrong, or no simulator is installed.

    Example:
        >>> verified = lagonn.verify([[1, 2], [-1]], simulator="icarus")
        >>> verified.agrees, verified.solution.literals
        (True, [-1, 2])
    """
    simulator = choose_simulator(simulator)
    if verilog is not None:
        core = open_core(verilog)
        core.manifest.check_settings(parameters, None if name == DEFAULT_NAME else name)
        simplified = load_for_core(source, simplify, core.manifest.simplification)
        return _verify_stored(core, simplified, controls, simulator, max_clocks, waves)
    simplified = load_for_core(source, simplify)
    design = design_of(simplified, parameters, name)
    return verify_design(
        design, core_verilog(design), controls, simulator, simplified, max_clocks, waves
    )


def verify_design(
    design: Design,
    verilog: str,
    controls: Controls | None,
    simulator: str,
    simplified: Simplified | None,
    max_clocks: int | None = None,
    waves: bool = False,
    origin: Path | None = None,
    pausing: bool = True,
) -> Verified:
    if design.network is None:
        design = replace(design, network=formulas.typical(design))
    assert design.network is not None
    controls, formula = controls or Controls(), design.network.formula
    plan = (
        ScenarioPlan(design.network, controls, max_clocks)
        if max_clocks
        else _short_plan(design, controls)
    )
    plan = replace(plan, pausing=pausing)
    verification = verify_verilog(verilog, design, plan, simulator, waves=waves, origin=origin)
    for outcome in verification.outcomes:
        if outcome.name == "solve" and outcome.assignment is not None:
            read = np.array([outcome.assignment[: formula.num_variables]], bool)
            simplified = simplified or Simplified.unchanged(formula)
            rows, costs = simplified.restore_checked(read)
            assignment, cost = tuple(rows[0].tolist()), int(costs[0])
            if cost == simplified.original.top:  # what breaks a hard clause is no answer
                break
            found = Solution("UNKNOWN", assignment, cost, outcome.trial, outcome.step)
            return Verified(verification, found if cost else replace(found, status="SATISFIABLE"))
    return Verified(verification, Solution("UNKNOWN"))


def _verify_stored(
    core: StoredCore,
    simplified: Simplified | None,
    controls: Controls | None,
    simulator: str,
    max_clocks: int | None,
    waves: bool,
) -> Verified:
    verilog, path = core.verilog, core.path
    pausing = Register.PAUSE.name in core.manifest.registers
    if controls and controls.pause and not pausing:
        raise InputError(
            f"{path} is from an earlier release and has no PAUSE register;"
            " generate it again, or leave the pause out"
        )
    design = replace(core.design(simplified), waves_show_solution=core.manifest.waves_show_solution)
    verified = verify_design(
        design, verilog, controls, simulator, simplified, max_clocks, waves, path, pausing
    )
    if not verified.agrees and (found := mismatched_identity(verilog, path, design, simulator)):
        raise core.mismatch(found)
    if not verified.agrees or core.manifest.bus != AxiScript.top:
        return verified
    plan = ScenarioPlan(design.network or formulas.typical(design), Controls(), 0)
    scenarios = power_up, target_cost
    wrapped = verify_verilog(
        verilog, design, plan, simulator, script=AxiScript, scenarios=scenarios, origin=path
    )
    through_bus = (replace(each, name=f"AXI {each.name}") for each in wrapped.outcomes)
    outcomes = (*verified.verification.outcomes, *through_bus)
    return replace(verified, verification=replace(verified.verification, outcomes=outcomes))


def _short_plan(design: Design, controls: Controls) -> ScenarioPlan:
    """Most trials take too long to watch clock by clock, so let the fast model pick one."""
    network = design.network
    assert network is not None
    timing = timing_of(design.parameters, network)
    budget = _FOLDED_CLOCKS if design.parameters.arch == "folded" else _PARALLEL_CLOCKS
    steps = max(3, budget // timing.clocks_per_step)
    survey = replace(
        controls,
        trials=min(controls.trials, _MOST_CANDIDATES),
        max_steps=min(controls.max_steps, _STRETCH_TO_A_SOLUTION * steps),
    )
    trials = run_digital(network, design.parameters, survey)
    if trials.solved.any():
        needed = np.where(trials.solved, np.maximum(trials.steps, steps), np.inf)
        skipped, steps = int(needed.argmin()), int(needed.min())
        controls = replace(
            controls, first_trial=controls.first_trial + skipped, trials=controls.trials - skipped
        )
    return ScenarioPlan(network, controls, timing.clocks_to_reach(steps))
