// The engine may be ready and give checked states at will. The registers' proof shows that settings hold.
reg began = 0;
wire starts = start && !progress_busy;
wire counts = progress_busy && checked_state_valid;
wire meets_target = counts && checked_state_cost <= settings_target_cost;
always @* assume (checked_state_valid || !checked_state_improves);
always @* assume (settings_shil_level <= $most_shil_level);
always @(posedge clk) begin
  began <= 1;
  if (began && progress_busy)
    assume ($stable({settings_first_trial, settings_trials, settings_max_steps,
                     settings_target_cost, settings_freeze_step, settings_shil_start,
                     settings_shil_period, settings_shil_level, settings_leak_period}));
end

// The requests of a run, counted in numbers too wide to wrap. Unless it is endless, they are finitely
// many: `at` only rises, to the step limit, and then `left` falls.
reg live = 0, settled = 0;
reg signed [33:0] at, left;
reg [31:0] first;
reg [7:0] place;
wire no_limit = settings_trials == 0;
wire last_request = place == $requests - 1;
wire last_step = at == {2'b0, settings_max_steps};

always @(posedge clk) begin
  settled <= live;
  if (request_begins) place <= last_request ? 0 : place + 1;
  if (request_begins && last_request) at <= last_step ? -$seeding_steps : at + 1;
  if (request_begins && last_request && last_step) begin
    first <= first + $batch;
    if (!no_limit) left <= left - $batch;
    if (!no_limit && left <= $batch) live <= 0;
  end
  if (stop) live <= 0;
  if (starts) begin
    {live, settled, place, first} <= {2'b10, 8'd0, settings_first_trial};
    at <= -$seeding_steps;
    left <= settings_trials;
  end
  if (rst || meets_target) live <= 0;
end

always @* begin
  a_request_whenever_ready: assert (request_begins == (live && ready));
  steps_after_seeding: assert (request_stepping == (request_begins && at >= 0));
  if (live) begin
    within_the_step_limit: assert (-$seeding_steps <= at && at <= $signed({2'b0, settings_max_steps}));
    within_the_trials: assert (no_limit || 0 < left && left == {2'b0, remaining});
    trial_is_full_width: assert (request_trial == first + place);
    assert (progress_busy && running && position == place && place < $requests && seeding == (at < 0));
    if (at < 0) assert (row == -1 - at);
    if (at >= 0) step_is_full_width: assert (request_step == at && next_step == at[31:0] + 32'd1);
    if (at >= 0) assert (more_trials_d1 == (no_limit || remaining > $batch));
    if (settled) assert (endless_d1 == no_limit);
    else assert (at == -$seeding_steps && place == 0);
  end else the_run_is_over: assert (!running && !seeding);
  only_the_trials_asked_for_are_checked:
    assert (request_checked == (request_stepping && (no_limit || place < left)));
  if (request_stepping && $requests != $batch)
    so_too_in_step: assert ($trials == (no_limit || left > $batch ? $batch : left));
end

// What it reports, kept apart from the checked states that it was given.
reg [47:0] clocks = 0;
reg met = 0;
reg [63:0] latest = 0;
reg [64 + $cost_bits:0] best = 0;
always @(posedge clk) begin
  clocks <= clocks + progress_busy;
  if (meets_target) met <= 1;
  if (counts) latest <= {checked_state_trial, checked_state_step};
  if (counts && checked_state_improves) best <= {1'b1, checked_state_cost, checked_state_trial, checked_state_step};
  if (rst || starts) {clocks, met, latest, best} <= 0;

  if (began && !$past(rst || starts))
    it_ends_once_all_is_checked:
      assert (progress_busy == $past(progress_busy && !meets_target && (live || checking)));
  clocks_are_full_width: assert ((progress_stale ? 0 : progress_clocks) == clocks);
  solved_only_by_a_checked_cost: assert (progress_solved == met);
  latest_was_checked: assert ((progress_stale ? 0 : {progress_trial, progress_step}) == latest);
  best_was_checked: assert ((progress_stale ? 0 : {progress_best_trial, progress_best_step}) == best[63:0]
    && progress_has_best == best[64 + $cost_bits]
    && (!progress_has_best || progress_best_cost == best[64 +: $cost_bits]));
end

// The freeze and the ramp go by all 32 bits of their settings.
reg [32:0] at_this_level;
always @(posedge clk)
  if (at < 0) at_this_level <= 0;
  else if (request_stepping && last_request && at >= settings_shil_start && level < settings_shil_level)
    at_this_level <= at_this_level + 1 >= settings_shil_period ? 0 : at_this_level + 1;
always @* if (live && at >= 0) begin
  freeze_is_full_width: assert (frozen == (at >= settings_freeze_step));
  ramp_start_is_full_width: assert (ramping == (at >= settings_shil_start));
  ramp_period_is_full_width: assert (level_age == at_this_level + 1);
  level_stays_in_bounds: assert (level <= settings_shil_level);
end

// The engine gets every value of the small settings, and a leak in the last step of each period.
reg [7:0] since_leak;
always @(posedge clk)
  if (at < 0) since_leak <= 0;
  else if (request_stepping && last_request) since_leak <= request_leak ? 0 : since_leak + 1;
always @* begin
  settings_are_passed_on: assert ($passed_on);
  level_is_passed_on: assert (request_shil_level == level + $shil_floor);
  if (!$leaks) no_leak: assert (!request_leak);
  else if (live && at >= 0) begin
    leak_ends_each_period: assert (request_leak == (since_leak + 1 >= $leak_period));
    assert ($leak_age == since_leak + 1);
  end
end

// Seeding takes too many clocks to search freely. Fewer choices cannot reach more, so the search for
// the states below is given one short run, on an engine that never keeps it waiting.
`ifdef MODE_cover
reg just_began = 0;
always @(posedge clk) just_began <= request_begins;
always @* begin
  assume (!rst && start == !began && ready == !($second_clock && just_began));
  assume (live && at >= 0 || !stop && !checked_state_valid);
  assume (settings_first_trial == 0 && (settings_trials == 1 || no_limit));
  assume (settings_max_steps == 2 && settings_freeze_step == 1);
  assume (settings_shil_start == 0 && settings_shil_period == 1);
end
`endif

// The assumptions leave every way for a run to go on and to end.
always @(posedge clk) if (began && !$past(rst)) begin
  a_run_is_solved: cover (progress_solved && progress_has_best);
  a_run_is_stopped: cover ($past(stop && request_stepping) && !live);
  a_run_ends_unsolved: cover ($past(progress_busy) && !progress_busy && !met);
  the_trials_run_out: cover ($past(live && !stop && !meets_target) && !live);
  a_second_batch_begins: cover (live && first != settings_first_trial);
  a_run_freezes: cover (live && at > 0 && frozen && !$past(frozen));
  the_ramp_rises: cover (live && at > 0 && (level > 0 || $most_shil_level == 0));
end
