import pytest

from boards.flow import repair
from boards.toolchain import find_tool
from rtl_gen.tools import run_tool

LAYOUT = """.device LFE5U-25F

.tile R2C2:PLC2
arc: A0 H02E0501
word: SLICEA.K0.INIT 1110000011101111

.tile CIB_R25C4:CIB_EBR
arc: JA0 H02E0701
enum: CIB.JCE1MUX 1
enum: CIB.JB6MUX 0
"""

MEMORY = """module top(input clk, write, input [8:0] address, input [3:0] data, output reg [3:0] q);
  reg [3:0] words [0:511], word;
  always @(posedge clk) begin
    if (write) words[address] <= data;
    else word <= words[address];
    q <= q + word;
  end
endmodule
"""


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        ("H02E0", "V02N0", True),
        ("INIT 1110", "INIT 1011", True),
        ("JCE1MUX 1\nenum: CIB.JB6MUX 0", "JB6MUX 0\nenum: CIB.JCE1MUX 1", True),
        (".device LFE5U-25F\n", ".device LFE5U-25F\n\n.tile R3C4:CIB\narc: JA0 H02E0701\n", True),
        ("enum: CIB.JB6MUX 0\n", "", False),
        ("JCE1MUX 1", "JCE1MUX 0", False),
        ("R25C4", "R25C5", False),
    ],
)
def test_only_wiring_may_change(old, new, is_same):
    assert old in LAYOUT
    changed = repair.fixed_settings(LAYOUT.replace(old, new))
    assert (changed == repair.fixed_settings(LAYOUT)) == is_same


def test_nextpnr_reroutes_a_reopened_design_and_keeps_its_rams_constants(tmp_path):
    def nextpnr(options):
        options += " --25k --package CABGA381 --freq 900 --timing-allow-fail --textcfg layout"
        log = run_tool([find_tool("nextpnr-ecp5"), *options.split()], tmp_path)
        return log, repair.fixed_settings((tmp_path / "layout").read_text())

    (tmp_path / "top.v").write_text(MEMORY)
    run_tool([find_tool("yosys"), "-p", "synth_ecp5 -json top.json", "top.v"], tmp_path)
    first = f"--json top.json --router router2 --write {repair.ROUTED} --report report.json"
    _, settings = nextpnr(first)
    assert any("CIB_EBR" in tile and "MUX" in line for tile, line in settings)
    repair.reopen(tmp_path)
    log, new_settings = nextpnr(repair.OPTIONS)
    assert "arcs ripped up due to negative slack" in log and "Running router2" not in log
    assert new_settings == settings
