"""The Python driver that `generate` writes, run against the RTL."""

import ast
import runpy
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from boards.host.link import open_bus
from boards.host.python_source import python_source
from golden_model.controls import Controls
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.parity import with_parities
from golden_model.formulas.random_formula import random_formula
from golden_model.formulas.simplify import simplify
from golden_model.machines import run_digital
from golden_model.parameters import Parameters
from lagonn_hw import generate
from rtl_gen.control import registers
from rtl_gen.control.registers import Register
from rtl_gen.design import Design
from rtl_gen.tools import scratch_folder
from sim.simulators.compiled import CompiledBus
from sim.simulators.runner import run_cocotb

pytestmark = pytest.mark.xdist_group("virtual board")

CONTROLS = Controls(trials=3, max_steps=30)

AXI_BENCH = Path(__file__).parents[2] / "rtl_gen/control/axi_bench.py"
ON_AXI = f"""
import runpy

import cocotb
from cocotb.task import bridge, resume

@cocotb.test(timeout_time=1, timeout_unit="ms")
async def solves(dut):
    master = await runpy.run_path({str(AXI_BENCH)!r})["powered_up"](dut)

    class Mmio:
        read, write = resume(master.read_dword), resume(master.write_dword)

    core = Core(Mmio)
    await bridge(core.load)()
    result = await bridge(core.run)(seed=7)
    assert (result.solved, result.step, result.assignment) == EXPECTED
"""


class Mmio:
    """Byte offsets, as in pynq.MMIO. `faults` are registers that read as given."""

    def __init__(self, bus, faults=()):
        self.bus, self.faults = bus, dict(faults)

    def read(self, offset=0, length=4):
        if offset == 4 * Register.CLOCKS_LOW.address:  # a simulated core stands still otherwise
            self.bus.wait()
        return self.faults.get(offset // 4, self.bus.read([offset // 4])[0])

    def write(self, offset, data):
        assert type(data) is int
        self.bus.write([(offset // 4, data)])


@pytest.fixture
def driver_for(tmp_path):
    def driver_for(parameters, formula, controls=CONTROLS, simplified=None):
        design = Design.of(parameters, formula and Network.from_formula(formula))
        (tmp_path / "driver.py").write_text(python_source(design, controls, simplified))
        return runpy.run_path(str(tmp_path / "driver.py"))

    return driver_for


def result_of(driver, bus, faults=(), formula=None, **settings):
    core = driver["Core"](Mmio(bus, faults))
    core.load(formula)
    return core.run(**settings)


def literals(values):
    return [variable if value else -variable for variable, value in enumerate(values, 1)]


def test_the_generated_file_drives_the_generated_core_through_axi(small_network, tmp_path):
    parameters, controls = Parameters(arch="folded"), Controls(seed=7, trials=1)
    core = generate(small_network.formula, tmp_path, parameters=parameters, bus="axi4lite")
    source = (tmp_path / "python/lagonn_core_driver.py").read_text()
    tree = ast.parse(source, feature_version=(3, 8))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {node.names[0].name for node in ast.walk(tree) if isinstance(node, ast.Import)}
    assert imported <= sys.stdlib_module_names

    model = run_digital(small_network, parameters, controls)
    source += f"{ON_AXI}\nEXPECTED = True, {model.steps[0]}, {literals(model.best_assignment[0])}\n"
    with scratch_folder() as folder:
        verilog = core.verilog.read_text()
        passed, log = run_cocotb(folder, "icarus", verilog, "lagonn_core__axi4lite", source)
    assert passed, log


def test_it_solves_as_the_model_does(
    driver_for, compiled_bus, compiled_parameters, example_network
):
    formula, outcomes = example_network.formula, set()
    driver = driver_for(compiled_parameters, formula)
    for seed in range(8):
        result = result_of(driver, compiled_bus, seed=seed)
        model = run_digital(example_network, compiled_parameters, replace(CONTROLS, seed=seed))
        assert result.solved == model.solved.any()
        assert result.assignment == literals(model.best_assignment[result.trial])
        assert result.false_clauses == formula.cost(result.assignment) == model.best_cost.min()
        outcomes.add(result.solved)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("faults", "message"),
    [
        ({Register.IDENTITY.address: 0}, "IDENTITY reads 0x0, not 0x4c4f4e4e"),
        ({Register.MAX_CLAUSES.address: 92}, "MAX_CLAUSES reads 0x5c, not 0x5b"),
        ({Register.STATUS.address: registers.BUSY}, "stands still"),
        ({registers.ASSIGNMENT_BASE: 0}, "worse than the cost"),
        ({Register.BEST_COST.address: registers.NO_COST}, "worse than the cost"),
    ],
)
def test_it_notices_a_wrong_or_broken_core(
    driver_for, compiled_bus, compiled_parameters, example_network, faults, message
):
    driver = driver_for(compiled_parameters, example_network.formula)
    with pytest.raises(driver["CoreError"], match=message):
        result_of(driver, compiled_bus, faults)


def test_a_core_with_no_formula_takes_that_of_another_file(
    driver_for, compiled_bus, compiled_parameters
):
    formula = with_parities(Formula.from_clauses([[1]], 5), [range(1, 6), [-1], [2, -3]])
    other, bare = (driver_for(compiled_parameters, each) for each in (formula, None))
    with pytest.raises(ValueError, match="generated with no formula"):
        result_of(bare, compiled_bus)
    result = result_of(bare, compiled_bus, formula=other["FORMULA"])
    assert (result.solved, result.false_clauses) == (False, formula.cost(result.assignment))
    with pytest.raises(TypeError, match="sead is no setting; choose from seed, "):
        result_of(other, compiled_bus, sead=1)
    with pytest.raises(ValueError, match="seed must be a whole number of 32 bits, not -1"):
        result_of(other, compiled_bus, seed=-1)


def test_an_interrupt_stops_the_core(driver_for, compiled_bus, compiled_parameters, monkeypatch):
    driver = driver_for(compiled_parameters, Formula.from_clauses([[1], [-1]]))
    core, interrupts = driver["Core"](Mmio(compiled_bus)), [KeyboardInterrupt]
    core.load()

    def sleep(_):
        if interrupts:
            raise interrupts.pop()

    monkeypatch.setattr(driver["time"], "sleep", sleep)
    with pytest.raises(KeyboardInterrupt):
        core.run(trials=0)
    assert compiled_bus.read([Register.STATUS.address]) == [0]


def test_it_answers_in_the_variables_of_a_formula_that_was_simplified(
    driver_for, locked_board, locked_parameters
):
    chain = [[sign * v, -sign * (v + 1)] for v in range(12, 33) for sign in (1, -1)]
    clauses = [*random_formula(12, 80, seed=1, satisfiable=True, literals=4).clauses(), *chain]
    formula = with_parities(Formula.from_clauses([*clauses, [34]], 36), [[*range(14, 34), 36]])
    simplified = simplify(formula)
    assert simplified.repairs.num_clauses and not simplified.is_settled
    driver = driver_for(locked_parameters, simplified.formula, Controls(), simplified)
    with locked_board.port() as port, open_bus(port, timeout=30) as bus:
        result = result_of(driver, bus)
    assert (result.solved, result.false_clauses, formula.cost(result.assignment)) == (True, 0, 0)


@pytest.mark.filterwarnings("ignore:.*rounded up")
def test_it_gives_the_exact_cost_of_weights_that_the_core_has_rounded(driver_for):
    light, heavy = 2**61 + 1, 2**63 - 1
    formula = Formula.from_clauses([[1, 2], [-1], [-2], []], weights=[None, light, heavy, 5])
    parameters = Parameters(lagrange="locked", rule="general", weight_bits=3)
    driver = driver_for(parameters, formula, replace(CONTROLS, target_cost=2**62))
    bus = CompiledBus(Design.of(parameters, Network.from_formula(formula)))
    assert result_of(driver, bus)[:4] == (True, [1, -2], 0, light + 5)
    for worse in (0b00, 0b10):
        with pytest.raises(driver["CoreError"]):
            result_of(driver, bus, {registers.ASSIGNMENT_BASE: worse})
