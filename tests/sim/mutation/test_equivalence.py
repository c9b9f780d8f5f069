from boards.toolchain import find_tool
from sim.formal.engines import run_yosys
from sim.mutation.circuit import Circuit
from sim.mutation.equivalence import proved_equivalent

# A counter that stops at 200. Mutant k goes wrong if it is at 100 × k, and mutant 4 never does.
COUNTER = """
module counter(input clk, input up, input [2:0] mutant, output reg [8:0] count = 0);
  wire wrong = mutant != 0 && mutant != 4 && count == 100 * mutant;
  always @(posedge clk) count <= wrong ? 0 : count + (up && count != 200);
endmodule
"""


def test_only_a_fault_in_a_state_that_cannot_arise_is_equivalent(tmp_path):
    yosys = find_tool("yosys")
    (tmp_path / "counter.v").write_text(COUNTER)
    script = "read_verilog counter.v; proc; techmap; aigmap; write_aiger -zinit -symbols c.aig"
    run_yosys(yosys, tmp_path, script)
    circuit = Circuit.from_aiger((tmp_path / "c.aig").read_bytes())
    assert proved_equivalent(tmp_path, yosys, circuit, [1, 2, 3, 4]) == {3, 4}
