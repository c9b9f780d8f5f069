"""What a reviewer or a linter looks for. `make sign-off` looks in every regression case."""

import os
import re
from functools import cache

import pyslang
import pytest

from boards.regression.cases import CASES
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.parameters import Parameters
from rtl_gen.design import Design
from rtl_gen.emit.verilog import VERILATOR_CONTROL, core_verilog
from rtl_gen.tools import run_tool
from sim.simulators.choice import find_icarus, find_verilator

QUICK = ["hardwired", "hardwired-odd-steps", "crossbar-adaptive-6", "fine-weighted-4"]
QUICK += ["coarse-weighted-folded", "waves-crossbar-2-bit-taps", "axi4lite", "serial"]
NAMES = list(CASES) if os.environ.get("LAGONN_LONG_TESTS") else QUICK

USER = """\
`default_nettype none
module user (
  input  wire clk, rst, rx,
  output wire tx, busy, solved
);
  lagonn_core__serial solver (rst, rx, tx, busy, solved, clk);
endmodule
"""
PLAIN_PORTS = "rst address write write_data read_data busy solved cost"
RELEASED_PORTS = {
    ("hardwired", "lagonn_core"): f"{PLAIN_PORTS} reference_wave waves clk",
    ("serial", "lagonn_core"): f"{PLAIN_PORTS} clk",
    ("serial", "lagonn_core__serial"): "rst rx tx busy solved clk",
    ("axi4lite", "lagonn_core__axi4lite"): """rst awaddr awvalid wdata wstrb wvalid bready araddr
        arvalid rready awready wready bresp bvalid arready rdata rresp rvalid busy solved clk""",
}


@cache
def verilog_of(case):
    return CASES[case].verilog()


def modules_of(case):
    found = re.finditer(r"(?ms)^module (\w+) \(\n(.*?)^\);\n(.*?)^endmodule", verilog_of(case))
    return {each[1]: (each[2], each[3]) for each in found}


def ports_of(header):
    return re.findall(
        r"(?m)^  (?:input|output) (?:wire|reg) +(?:signed )?(?:\[\d+:0\] )?(\w+)", header
    )


def complaints(folder, *files, defines=()):
    """What Verilator, Icarus and slang say of some files, with slang's optional warnings too."""
    macros = [f"-D{name}" for name in defines]
    linting = [find_verilator().path, "--lint-only", "-Wall", "-Wno-fatal", *macros, *files]
    found = re.findall(r"%Warning.*", run_tool(linting, folder))
    found += run_tool([find_icarus().path, "-Wall", "-g2005", *macros, *files], folder).splitlines()
    compilation, defined = (
        pyslang.ast.Compilation(),
        "".join(f"`define {each}\n" for each in defines),
    )
    for file in files:
        compilation.addSyntaxTree(
            pyslang.syntax.SyntaxTree.fromText(defined + (folder / file).read_text())
        )
    return found + [f"slang: {each.code}" for each in compilation.getAllDiagnostics()]


@pytest.mark.parametrize("case", NAMES)
def test_no_linter_warns_of_a_core_without_its_waivers(case, tmp_path):
    beside_other_files = "/* verilator lint_off TIMESCALEMOD */"
    verilog = verilog_of(case).replace(beside_other_files, "")
    (tmp_path / "lagonn_core.v").write_text(verilog)
    assert complaints(tmp_path, "lagonn_core.v") == []
    assert re.findall(r"lint_off.*", verilog) == ["lint_off DECLFILENAME */"]


def test_each_linter_would_warn(tmp_path):
    edited = verilog_of("serial").replace(".data(receiver_data)", ".data(receiver_data[6:0])", 1)
    (tmp_path / "lagonn_core.v").write_text(edited)
    found = "\n".join(complaints(tmp_path, "lagonn_core.v"))
    assert "%Warning-WIDTH" in found and "warning: Port" in found and "slang" in found


@pytest.mark.parametrize("files", [("lagonn_core.v", "user.v"), ("user.v", "lagonn_core.v")])
@pytest.mark.parametrize("timescale", ["`timescale 1ns / 1ns\n", ""])
def test_nor_beside_a_users_file(files, timescale, tmp_path):
    (tmp_path / "lagonn_core.v").write_text(verilog_of("serial"))
    (tmp_path / "user.v").write_text(timescale + USER)
    assert complaints(tmp_path, *files, defines=[] if timescale else ["LAGONN_NO_TIMESCALE"]) == []


@pytest.mark.parametrize("files", [("lagonn_core.v", "user.v"), ("user.v", "lagonn_core.v")])
@pytest.mark.parametrize("timescale", ["`timescale 1ns / 1ns\n", ""])
@pytest.mark.parametrize("control", [["lagonn_core.vlt"], []])
def test_a_released_script_for_verilator_needs_no_macro(files, timescale, control, tmp_path):
    (tmp_path / "lagonn_core.v").write_text(verilog_of("serial"))
    (tmp_path / "lagonn_core.vlt").write_text(VERILATOR_CONTROL)
    (tmp_path / "user.v").write_text(timescale + USER)
    linting = [find_verilator().path, "--lint-only", "-Wall", *control, *files]
    assert "%Warning" not in run_tool(linting, tmp_path)


def test_nets_must_be_declared_in_it_and_need_not_be_after_it(tmp_path):
    relaxed = "module relaxed(output y); assign hidden = 1'b1; assign y = hidden; endmodule\n"
    (tmp_path / "after.v").write_text(verilog_of("serial") + relaxed)
    assert run_tool([find_icarus().path, "after.v"], tmp_path) == ""
    assert verilog_of("serial").index("`default_nettype none") < verilog_of("serial").index(
        "\nmodule"
    )


@pytest.mark.parametrize("case", NAMES)
def test_every_net_has_a_name_from_the_source_and_every_line_is_short(case):
    verilog = verilog_of(case)
    assert re.findall(r"unnamed_\w+|\b_\d+_\b|\\\S+|always @\*|\.py\b", verilog) == []
    assert max(map(len, verilog.splitlines())) <= 120
    assert verilog.isascii()


@pytest.mark.parametrize("case", NAMES)
def test_every_module_and_port_has_a_comment(case):
    assert re.findall(r"(?m)^(?!//).*\nmodule (\w+)", verilog_of(case)) == []
    for module, (header, _) in modules_of(case).items():
        commented = re.findall(
            r"(?m)^  // .*\n  (?:in|out)put .*|^  (?:in|out)put .*  // \S", header
        )
        assert len(commented) == len(ports_of(header)) > 0, module


@pytest.mark.parametrize(("case", "module"), RELEASED_PORTS)
def test_a_top_module_has_its_ports_in_the_released_order(case, module):
    ports = [port.removeprefix("s_axi_") for port in ports_of(modules_of(case)[module][0])]
    assert ports == RELEASED_PORTS[case, module].split()


@pytest.mark.parametrize("case", NAMES)
def test_an_inner_module_has_its_clock_and_reset_first(case):
    tops = {module for _, module in RELEASED_PORTS}
    for module, (header, _) in modules_of(case).items():
        ports = ports_of(header)
        first = [port for port in ("clk", "rst") if port in ports]
        assert module in tops or ports[: len(first)] == first


def test_the_default_core_leaves_only_these_bits_unread():
    """The printer names unread bits for the linters, which so cannot find a forgotten signal."""
    unread = {
        module.removeprefix("lagonn_core"): {
            re.sub(r"\d+", "", name) for name in re.findall(r"\bunused_(\w+)", body)
        }
        for module, (_, body) in modules_of("hardwired").items()
        if "unused_" in body
    }
    assert unread == {
        "": {"probe_variable_phases", "probe_lagrange_phases"},
        # The ends of the chains of seeds, and the bits of a hash that no phase takes.
        "__engine": {"c_outgoing", "x_outgoing", "c_hash_hashed", "x_hash_hashed"}
        # A fixed gain has no count to leak, and eight variables take one word.
        | {"request_leak", "best_index"},
        # The engine takes the seed itself, and the rest are the locked machine's.
        "__controller": {f"settings_{name}" for name in ("seed", "leak_period", "pause", "jitter")},
        "__clause": {f"terms_{name}" for name in ("x", "y", "z", "rest")},  # always even
        "__waves": {"angle_x"},
    }


def test_the_controller_is_a_case_on_named_states():
    body = modules_of("hardwired")["lagonn_core__controller"][1]
    assert "case (state)" in body
    assert re.findall(r"(?m)^ +([A-Z]+):", body) == ["IDLE", "SEEDING", "STEPPING", "DRAINING"]


def test_the_serial_line_passes_a_marked_synchroniser():
    body = modules_of("serial")["lagonn_core__uart_rx"][1]
    assert '(* ASYNC_REG = "TRUE" *)\n  reg [1:0] synchroniser;' in body
    assert re.findall(r"\w+ <=.*\brx\b.*", body) == ["synchroniser <= {synchroniser[0], rx};"]


def test_each_ram_is_written_and_read_in_one_block():
    rams = {
        name: body
        for name, (_, body) in modules_of("coarse-weighted-folded").items()
        if "words [" in body
    }
    assert {"lagonn_core__single_port_ram", "lagonn_core__own_value_sweep_ram"} <= rams.keys()
    assert {body.count("always") for body in rams.values()} == {1}


def test_the_longest_names_fit_the_lines():
    formula = Formula.from_clauses([[1, -2, 3]], name="verilator lint_off " * 20)
    design = Design.of(Parameters(lagrange="locked"), Network.from_formula(formula), "n" * 64)
    lines = core_verilog(design).splitlines()
    assert max(map(len, lines)) <= 120
    assert lines[2].startswith('// Formula: "verilator?') and lines[3] == ""
