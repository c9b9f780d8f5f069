// A register that counts for at most a period in a row, and not at power-up, as the sequencer's
// proof shows. Beside it is a count that is too wide to wrap.
reg signed [31:0] exact = 0;
reg signed [7:0] counted_for = $period;
always @(posedge clk) begin
  counted_for <= $counting ? counted_for + 1 : 0;
  exact <= $counting ? exact + $gain : $first;
end
always @* begin
  assume (counted_for < $period || !$counting);
  count_is_exact: assert ($count == exact);
  assert (0 <= counted_for && counted_for <= $period);
  assert ($least + counted_for * $least_gain <= exact && exact <= $most + counted_for * $most_gain);
  lowest_count: cover (exact == $least + $period * $least_gain);
  highest_count: cover (exact == $most + $period * $most_gain);
end
