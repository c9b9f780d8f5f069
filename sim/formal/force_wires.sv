// The literals are square waves of any phases. `steady` counts the clocks for which they and the
// sequencer's signals have been, while the Lagrange phase stood still.
localparam TAP = $bits(counter);
(* anyconst *) reg [TAP - 1:0] tap_x, tap_y, tap_z;
wire [TAP - 1:0] tap_lagrange = phase[$bits(phase) - 1 -: TAP];
reg [TAP - 1:0] next_counter = 0;
reg [7:0] steady = 0;

function automatic level(input [TAP - 1:0] angle);
  level = angle[TAP - 1];
endfunction
wire in_step = counter == next_counter && sample == (counter == $period / 4)
  && reference_wave == level(counter - $lag) && x == level(counter + 1 + tap_x)
  && y == level(counter + 1 + tap_y) && z == level(counter + 1 + tap_z);
always @(posedge clk) begin
  next_counter <= counter + 1;
  steady <= in_step && !climbing && !seeding ? steady + (steady < $settling) : 0;
end

// The terms of the clause's energy, from the golden model's table.
function automatic signed [7:0] term(input [TAP - 1:0] angle);
  term = {$table} >> {angle - tap_lagrange, 3'd0};
endfunction
wire signed [7:0] of_xy = term(tap_x - tap_y), of_xz = term(tap_x - tap_z);
wire signed [7:0] of_zy = term(tap_z - tap_y), of_xyz = -term(tap_x - tap_y + tap_z);
wire signed [7:0] of_x = -term(tap_x), of_y = -term(tap_y), of_z = -term(tap_z), of_ref = term(0);

// A period's pulses, less the half that stand for no force, are half of the wire's terms.
reg [$period - 1:0] on_x = 0, on_y = 0, on_z = 0, on_rest = 0;
always @(posedge clk) begin
  on_x <= {on_x, force_x};
  on_y <= {on_y, force_y};
  on_z <= {on_z, force_z};
  on_rest <= {on_rest, rest};
end
function automatic signed [7:0] carried(input [$period - 1:0] pulses);
  carried = 2 * $countones(pulses) - $period;
endfunction
always @* if (steady >= $settling) begin
  x_carries_its_terms: assert (carried(on_x) == of_xy + of_xz + of_x + of_xyz);
  y_carries_its_terms: assert (carried(on_y) == of_y - of_xy - of_zy - of_xyz);
  z_carries_its_terms: assert (carried(on_z) == of_zy - of_xz + of_z + of_xyz);
  rest_carries_its_terms: assert (carried(on_rest) == of_ref + of_z + of_zy + of_y);
  the_hardest_push: cover (&on_x);
end
