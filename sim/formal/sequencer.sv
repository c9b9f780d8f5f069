// The controller makes a request only while it is busy and the sequencer is ready.
always @* begin
  assume (!begins || busy && ready);
  assume (begins || !stepping && !loading);
  assume (!(stepping && loading) && (stepping || !adapting));
end

// `age` is the clocks since a request began, while its step is under way.
reg [7:0] age = 0;
reg [2:0] kind = 0;
always @(posedge clk) begin
  age <= rst || !busy || age == $clocks - 1 ? 0 : age + (age > 0 || begins);
  if (begins) kind <= {loading, adapting, stepping};
end

// The clock of the step on which a block sees the strobes, past the relays.
wire [7:0] seen = age + $relay_clocks;
wire [$bits(clause_counter) - 1:0] at_oscillators = seen + $oscillator_phase;
wire [$bits(clause_counter) - 1:0] at_clauses = seen + $clause_phase, at_gates = at_clauses - $lag;
always @* begin
  assert (age < $clocks && clock < $clocks);
  if (age > 0) assert (clock == age && {held_loading, held_adapting, held_stepping} == kind);
  if (age > 0) not_ready_within_a_step: assert (!ready);
  if (age > 1) begin
    climbs_on_time: assert (climbing == (kind[1] && $climbing));
    sums_on_time: assert (summing == ($summing));
    moves_on_time: assert (moving == (kind[0] && seen == $clocks - 1));
    seeds_on_time: assert (seeding == (kind[2] && $seeding));
    samples_each_period: assert (sample == (seen % $period == $sample % $period));
    counters_keep_their_phase: assert (oscillator_counter == at_oscillators
      && clause_counter == at_clauses && reference_wave == (at_gates >= $period / 2));
  end
end

// What the proofs of the counts assume, also across a reset, a stop or a start.
reg [$period - 1:0] climbed = -1, summed = -1;
reg ended = 0;
always @(posedge clk) begin
  climbed <= {climbed, climbing};
  summed <= {summed, summing};
  ended <= age == $clocks - 1;
end
always @* begin
  counts_last_a_period_at_most: assert (!(&{climbed, climbing}) && !(&{summed, summing}));
  if (ended) ready_after_a_step: assert (ready);
  a_step_ends: cover (ended && kind[1]);
  phases_are_seeded: cover (seeding);
end
