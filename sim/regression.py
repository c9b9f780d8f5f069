"""The regression: small cores that between them take every path through the generators."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product
from typing import Any

from golden_model.catalog import MACHINES
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.random_formula import random_formula
from golden_model.parameters import Parameters
from golden_model.rule import Rule
from rtl_gen.design import Design
from sim.bench.axi_script import AxiScript
from sim.bench.ram_bounds import with_bounds_checked
from sim.bench.script import Script
from sim.bench.vectors import Vectors
from sim.scenarios.basic import SCENARIOS, Scenario, ScenarioPlan, power_up, solve
from sim.scenarios.corners import (
    CORNERS,
    first_states,
    interruptions,
    register_map,
    stray_addresses,
)
from sim.scenarios.every_value import EVERY_VALUE
from sim.scenarios.locked import LOCKED_CORNERS
from sim.scenarios.random_runs import random_runs
from sim.scenarios.waves import counts_at_their_bounds
from sim.verification import Verification, verify_verilog

SEED, RANDOM_RUNS = 1, 6

_amaranth = threading.Lock()  # it numbers its signals from one counter


@dataclass(frozen=True)
class Case:
    """A core of the regression. The mutation run plants faults in those that are `mutated`."""

    parameters: Parameters
    formula: str = "random"
    script: type[Script] = Script
    scenarios: tuple[Scenario, ...] = (
        *SCENARIOS,
        *CORNERS,
        *LOCKED_CORNERS,
        random_runs,
        first_states,
    )
    mutated: bool = False

    @cached_property
    def design(self) -> Design:
        return Design.of(self.parameters, Network.from_formula(FORMULAS[self.formula]()))

    @property
    def machine(self) -> str:
        """What its faults count towards: a machine, the wave core, or the bridges."""
        if self.script.top:
            return "bridges"
        return "waves" if self.parameters.signals == "waves" else self.parameters.machine.name

    @property
    def group(self) -> str:
        """The cases of a group must between them reach all of their functional bins."""
        kind = "waves" if self.machine == "waves" else self.parameters.lagrange
        return self.script.top or f"{kind} {self.parameters.arch}"

    def verilog(self) -> str:
        with _amaranth:
            return self.script.verilog(self.design)

    def plan(self, seed: int = SEED, runs: int = RANDOM_RUNS) -> ScenarioPlan:
        assert self.design.network is not None
        controls = Controls(seed=seed, trials=2, max_steps=30)
        clocks = 2 * self.design.timing.clocks_to_reach(controls.max_steps + 1)
        return ScenarioPlan(self.design.network, controls, clocks, runs)

    def vectors(self) -> Vectors:
        """All that `verify` drives and checks by default."""
        script, plan = self.script(self.design), self.plan()
        return chain.from_iterable(scenario(script, plan) for scenario in self.scenarios)

    def verify(
        self,
        simulator: str | None,
        seed: int = SEED,
        runs: int = RANDOM_RUNS,
        *,
        coverage: bool = False,
    ) -> Verification:
        verification = verify_verilog(
            with_bounds_checked(self.verilog()),
            self.design,
            self.plan(seed, runs),
            simulator,
            script=self.script,
            scenarios=self.scenarios,
            coverage=coverage,
        )
        if not (coverage and self.script.top):
            return verification
        core = replace(self, script=Script).verilog()  # it is left to the other cases
        own = [each for each in verification.points if f"module {each.module} (" not in core]
        return replace(verification, points=own)


FORMULAS = {
    "random": lambda: random_formula(8, 34, seed=1),
    # All eight clauses on three variables.
    "unsatisfiable": lambda: Formula.from_clauses(product((1, -1), (2, -2), (3, -3))),
    # Clauses of one to five literals, a tautology, and an unused variable.
    "ragged": lambda: Formula.from_clauses(
        [[1], [-2, 3], [2, -2], [-1, 2, -3, 4, 5], [-4, -5, 6], [-6, -3], [4, 2, 2], [-5, 3, 6]], 7
    ),
    # Units that keep clauses of each class of length false, so that their counts reach the cap.
    "long": lambda: Formula.from_clauses(
        [*[[-k] for k in range(1, 9)] * 2, *(range(1, k + 1) for k in (3, 4, 5, 6, 8))]
    ),
    # Unsatisfiable, at costs from 1 to 4.
    "contrary": lambda: Formula.from_clauses(
        [[1], [-1], [-2], [2, -1, 3], [-3], [-2, -3, 1], [-3, -1]]
    ),
    # Unsatisfiable, with an assignment of two words.
    "two words": lambda: Formula.from_clauses([[1], [-1], [-33], [-34, 2], [17, 33, 34], [-2]]),
    # Unsatisfiable, with a clause of six literals.
    "long clause": lambda: Formula.from_clauses(
        [[1, 2, -3, 4, 5, -6], [-1, 3], [-2, 6], [-4], [-5], [4, 5], [1, 2], [-3, -6]]
    ),
    # Every clause of a variable pushes it the same way, so that its force reaches the bound.
    "crowded": lambda: Formula.from_clauses([[], *[[-1]] * 15]),
    "one-sided": lambda: Formula.from_clauses(
        [*[[1], [-2]] * 10, *[[3]] * 5], weights=[*[None] * 20, 7, 7, 7, 7, 6]
    ),
    # Unsatisfiable, and so small that some trial starts with all its forces at their bounds.
    "units": lambda: Formula.from_clauses([[1], [1], [-1]]),
    # Soft clauses that contradict each other and the hard ones, and one that is empty.
    "weighted": lambda: Formula.from_clauses(
        [[1, 2], [-1, -2], [1], [2], [-3, 4], [3], [-4, 5, -1], [-5], [], [3, -4, 5, 6], [-6, 1]],
        weights=[None, None, 7, 5, 2, 3, None, 6, 1, 4, 1],
    ),
}

# Rules that are unlike the named ones and each other, with every number at an end of its range.
COARSE = Rule(
    phase_states=16,
    velocity_limit=63,
    momentum=1,
    pull_divisor=1,
    pull="ramped",
    count_cap=1,
    harder_short=0,
    harder_medium=0,
    amplitude_scale=8,
    soft_amplitude=5,
    jitter_limit=1,
)
FINE = Rule(
    phase_states=256,
    velocity_limit=40,
    end_velocity="lost",
    momentum=0.375,
    pull_divisor=5,
    pull_limit=20,
    pull="ramped",
    count_cap=63,
    leak="decrement",
    harder_short=3,
    harder_long=2,
    soft_amplitude=9,
    soft_clauses="counted",
    jitter_limit=31,
)
BARE = Rule(velocity_limit=1, momentum=0, pull_limit=0, count_cap=14)

# With these, a wave core counts a Lagrange oscillator's pulses apart from its phase.
_ODD_STEPS = {"step_size": 0.75, "lagrange_speed": 1.7, "lagrange_slew_limit": 5}
# With these, no level of SHIL is lost in the slew limit.
_SMALL_STEPS: dict[str, Any] = {"n_states": 1024, "tap_bits": 3, "step_size": 1}
_TO_THE_BOUNDS = (power_up, counts_at_their_bounds)


def _locked(rule: Rule | str, **shape: Any) -> Parameters:
    return Parameters(lagrange="locked", rule=Rule.of(rule), **shape)


def _waves(**settings: Any) -> Parameters:
    return Parameters(signals="waves", table="triangle", **settings)


def _every_value(parameters: Parameters) -> Case:
    return Case(parameters, "long clause", scenarios=(power_up, *EVERY_VALUE))


CASES = {
    "hardwired": Case(Parameters()),
    "hardwired-adaptive-8": Case(Parameters(gain="adaptive", interleave=8)),
    "hardwired-16-states": Case(Parameters(n_states=16, interleave=2), "unsatisfiable"),
    "hardwired-2-bit-taps": Case(Parameters(n_states=32, tap_bits=2, interleave=7), "ragged"),
    "hardwired-8192-states": Case(Parameters(n_states=8192, tap_bits=5, interleave=3), "ragged"),
    "hardwired-odd-steps": Case(
        Parameters(gain="adaptive", gain_8x=12, gain_leak=3, step_size=0.75, lagrange_speed=1.7),
        "contrary",
        mutated=True,
    ),
    "hardwired-two-words": Case(Parameters(interleave=4), "two words", mutated=True),
    "hardwired-crowded": Case(Parameters(n_states=256), "crowded"),
    "crossbar": Case(Parameters(arch="crossbar")),
    "crossbar-adaptive-6": Case(
        Parameters(arch="crossbar", gain="adaptive", interleave=6, variables=11, clauses=12),
        "ragged",
        mutated=True,
    ),
    "crossbar-256-states": Case(
        Parameters(arch="crossbar", n_states=256, interleave=4), "unsatisfiable"
    ),
    "crossbar-16-states": Case(
        Parameters(arch="crossbar", n_states=16, tap_bits=4, table="triangle", interleave=5),
        "ragged",
    ),
    "crossbar-crowded": Case(Parameters(arch="crossbar", n_states=256), "crowded"),
    "folded": Case(Parameters(arch="folded"), "unsatisfiable", mutated=True),
    "folded-adaptive-4": Case(
        Parameters(arch="folded", gain="adaptive", clause_modules=4, variables=40, clauses=70),
        mutated=True,
    ),
    "folded-1024-states": Case(Parameters(arch="folded", n_states=1024, clause_modules=8)),
    "folded-16-states": Case(
        Parameters(arch="folded", n_states=16, gain="adaptive", clause_modules=2), "ragged"
    ),
    "waves": Case(_waves()),
    "waves-2-bit-taps": Case(_waves(n_states=16, tap_bits=2), "ragged"),
    "waves-5-bit-taps": Case(_waves(n_states=8192, tap_bits=5), "ragged"),
    "waves-long-clause": Case(_waves(), "long clause", mutated=True),
    "waves-odd-steps": Case(_waves(n_states=256, **_ODD_STEPS), "contrary", mutated=True),
    "waves-bounds": Case(_waves(), "units", scenarios=_TO_THE_BOUNDS),
    "waves-crossbar-bounds": Case(_waves(arch="crossbar"), "units", scenarios=_TO_THE_BOUNDS),
    "waves-crossbar": Case(
        _waves(arch="crossbar", variables=11, clauses=12), "ragged", mutated=True
    ),
    "waves-crossbar-2-bit-taps": Case(
        _waves(arch="crossbar", n_states=32, tap_bits=2, **_ODD_STEPS), "contrary", mutated=True
    ),
    "waves-crossbar-4-bit-taps": Case(
        _waves(arch="crossbar", n_states=16, tap_bits=4, clauses=13), "ragged"
    ),
    "locked": Case(Parameters(lagrange="locked")),
    "locked-2": Case(Parameters(lagrange="locked", interleave=2), "contrary", mutated=True),
    "locked-3": Case(Parameters(lagrange="locked", interleave=3), "long"),
    "locked-5": Case(Parameters(lagrange="locked", interleave=5), "ragged"),
    "locked-7": Case(Parameters(lagrange="locked", interleave=7), "long clause", mutated=True),
    "locked-8": Case(Parameters(lagrange="locked", interleave=8)),
    "locked-one-sided": Case(Parameters(lagrange="locked", interleave=2), "one-sided"),
    "locked-folded": Case(Parameters(lagrange="locked", arch="folded", clauses=15), "ragged"),
    "locked-folded-long": Case(
        Parameters(lagrange="locked", arch="folded", interleave=2, clause_modules=5), "long"
    ),
    "locked-folded-3": Case(
        Parameters(
            lagrange="locked",
            arch="folded",
            interleave=3,
            clause_modules=3,
            variables=34,
            clauses=15,
        ),
        "ragged",
        mutated=True,
    ),
    "locked-folded-13": Case(
        Parameters(lagrange="locked", arch="folded", interleave=13, variables=6, clauses=15),
        "contrary",
        mutated=True,
    ),
    "general-5": Case(_locked("general", interleave=5), "long clause", mutated=True),
    "bare-6": Case(_locked(BARE, interleave=6), "long"),
    "coarse-weighted": Case(_locked(COARSE), "weighted"),
    "fine-weighted-4": Case(_locked(FINE, interleave=4), "weighted", mutated=True),
    "general-folded-2-columns": Case(
        _locked("general", arch="folded", interleave=2, clause_modules=4, row_variables=2), "long"
    ),
    "locked-folded-4-columns": Case(
        _locked(
            "random", arch="folded", clause_modules=7, row_variables=4, variables=34, clauses=15
        ),
        "ragged",
        mutated=True,
    ),
    "locked-folded-wide": Case(
        _locked("random", arch="folded", clause_modules=26, row_variables=2), "random"
    ),
    "coarse-weighted-folded": Case(
        _locked(COARSE, arch="folded", interleave=3, clause_modules=3, row_variables=2),
        "weighted",
        mutated=True,
    ),
    "fine-weighted-folded": Case(
        _locked(FINE, arch="folded", interleave=2, clause_modules=2, weight_bits=5), "weighted"
    ),
    "crossbar-every-value": _every_value(Parameters(arch="crossbar", **_SMALL_STEPS)),
    "folded-every-value": _every_value(Parameters(arch="folded", **_SMALL_STEPS)),
    "waves-every-value": _every_value(_waves(arch="crossbar", **_SMALL_STEPS)),
    "locked-every-value": _every_value(_locked(FINE)),
    "locked-folded-every-value": _every_value(_locked(COARSE, arch="folded", clause_modules=6)),
    "axi4lite": Case(
        Parameters(arch="folded"),
        "unsatisfiable",
        AxiScript,
        (power_up, solve, register_map, stray_addresses, interruptions, random_runs),
        mutated=True,
    ),
}

# A new machine is in the regression from the start, in each architecture with a formula that it
# solves and one that it cannot. Between them they reach the functional bins that all machines have.
CASES |= {
    f"{machine.name}-{arch}-{formula}": Case(
        Parameters(lagrange=lagrange, arch=arch), formula, mutated=formula == "contrary"
    )
    for lagrange, machine in MACHINES.items()
    for arch in machine.architectures
    if all(case.group != f"{lagrange} {arch}" for case in CASES.values())
    for formula in ("random", "contrary")
}
