// A square wave is the inverse of itself half a period ago. `square` counts the clocks that it was.
reg [$period - 1:0] earlier = 0;
reg [7:0] square = 0;
reg [$bits(delay) - 1:0] last_delay = 0;
always @(posedge clk) begin
  earlier <= {earlier, wave};
  square <= wave == earlier[$period / 2 - 1] ? 0 : square + (square < $period);
  last_delay <= delay;
end
always @* if (square >= $period) begin
  delays_by_its_tap: assert (delayed == earlier[last_delay]);
  the_longest_delay: cover (last_delay == $period - 1 && delayed);
end
