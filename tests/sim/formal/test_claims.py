"""Each proof holds, and a planted fault breaks it. `make proofs` proves them of more cores."""

import os
import re
from dataclasses import replace
from functools import cache

import pytest

from sim.formal.claims import PROOFS
from sim.formal.prover import failures
from sim.formal.source import Source
from sim.regression import CASES

QUICK = [("locked-2", proof) for proof in ("controller", "registers", "axi")]
QUICK += [(name, "sums") for name in ("coarse-weighted-folded", "folded-16-states")]
QUICK += [("waves-crossbar-2-bit-taps", "waves")]
EVERY = [
    (name, proof)
    for name, case in CASES.items()
    for proof in PROOFS
    if case.mutated and not case.script.top and (proof != "axi" or name == "folded")
    if proof != "waves" or case.machine == "waves"
]

# A case, a proof, what to replace in its Verilog and with what, and an assertion that then fails.
FAULTS = {
    "a run with no end": (
        *("locked-2", "controller"),
        *(r"batch_ends && !more_trials_d1", "1'b0"),
        "the_run_is_over",
    ),
    "solved by an unchecked cost": (
        *("locked-2", "controller"),
        *(
            r"solving(\) progress_solved <= )",
            r"progress_busy && checked_state_cost <= settings_target_cost\1",
        ),
        "solved_only_by_a_checked_cost",
    ),
    "a clock counter of 47 bits": (
        *("locked-2", "controller"),
        *(r"progress_clocks \+ ", "progress_clocks[46:0] + "),
        "clocks_are_full_width",
    ),
    "a leak period of 37 that acts as 36": (
        *("locked-2", "controller"),
        *(r"leak_age >= settings_leak_period", r"\g<0> - (settings_leak_period == 37)"),
        "leak_ends_each_period",
    ),
    "a step limit of 31 bits": (
        *("locked-2", "registers"),
        *(r"(settings_max_steps <= .*)write_data", r"\1write_data[30:0]"),
        "max_steps_",
    ),
    "a response that does not wait": (
        *("locked-2", "axi"),
        *(r"if \(s_axi_bready\) (s_axi_bvalid <= )", r"\1"),
        "b_holds",
    ),
    "an adder a bit too narrow": (
        *("folded-16-states", "sums"),
        *(
            r"(?s)(signed \[)(\d+)(:0\] sum_1_0 =.*exact_sum_1_0_\d+: assert)",
            lambda wire: f"{wire[1]}{int(wire[2]) - 1}{wire[3]}",
        ),
        "exact_sum_1_0",
    ),
    "a RAM of sums a bit too narrow": (
        *("folded-16-states", "sums"),
        r"(?s)(module \w+__sum_ram\b.*?words\[write_address\] <= write_data)(;.*watched_word)",
        r"\1 << 1 >> 1\2",
        "_is_exact",
    ),
    "a locked total a bit too narrow": (
        *("locked-folded-3", "sums"),
        *(r"(?s)signed \[5:0\] total( .*total_has_room)", r"signed [4:0] total\1"),
        "total_has_room",
    ),
    "a locked force a bit too narrow": (
        *("locked-folded-3", "sums"),
        *(r"(?s)(net_force <=)(.*?)(;.*force_is_exact)", r"\1$signed(7'(\2))\3"),
        "force_is_exact",
    ),
    "a kick that is rounded up once too often": (
        *("coarse-weighted-folded", "sums"),
        *(r"(?s)(draw\[3:0\]) < (jitter\[3:0\]\) \^.*kick_is_exact)", r"\1 <= \2"),
        "kick_is_exact",
    ),
    "a pull past its peak": (
        *("coarse-weighted", "sums"),
        *(r"(?s)(pull_of_phase = )(.*own_forces_are_in_bounds)", r"\g<1>1'h1 | \2"),
        "own_forces_are_in_bounds",
    ),
    "a row's weights added a bit too narrow": (
        *("coarse-weighted-folded", "sums"),
        *(r"(?s)wire \[3:0\] found_1_0( .*cost_is_exact)", r"wire [2:0] found_1_0\1"),
        "total_is_exact",
    ),
    "a hard clause that costs nothing": (
        *("coarse-weighted", "sums"),
        *(r"(?s)(broken_d1 <= ).*?(;.*cost_is_exact)", r"\g<1>1'h0\2"),
        "cost_is_exact",
    ),
}

WAVE_FAULTS = {
    "a synapse that taps a clock late": (
        r"(?s)(delayed <= )tapped\S*(.*delays_by_its_tap)",
        r"\1line[1]\2",
        "delays_by_its_tap",
    ),
    "a term that pushes Z the wrong way": (
        r"(?s)(minus_xz_or_z = reference_wave \? )!(.*z_carries)",
        r"\1\2",
        "z_carries_its_terms",
    ),
    "a pulse that is not carried over": (
        r"(?s)\bodd <= \{(.*x_carries)",
        r"odd <= 4'd14 & {\1",
        "x_carries_its_terms",
    ),
    "a climb that is a clock late": (
        r"(?s)(climbing <= [^;]*clock >)=(.*climbs_on_time)",
        r"\1\2",
        "climbs_on_time",
    ),
    "a summer a bit too narrow": (
        r"(?s)(net_force <= )(net_force \+[^;]*)(;.*count_is_exact)",
        r"\1$signed(4'(\2))\3",
        "count_is_exact",
    ),
    "an ascent a bit too narrow": (
        r"(?s)(ascent <= )(ascent \+[^;]*)(;.*count_is_exact)",
        r"\1$signed(3'(\2))\3",
        "count_is_exact",
    ),
}
FAULTS |= {
    name: ("waves-crossbar-2-bit-taps", "waves", *each) for name, each in WAVE_FAULTS.items()
}


@cache
def claims(name, proof):
    return list(PROOFS[proof](Source(CASES[name].design)))


@pytest.mark.parametrize(("name", "proof"), EVERY if os.environ.get("LAGONN_LONG_TESTS") else QUICK)
def test_the_proof_holds(name, proof):
    assert claims(name, proof)
    for claim in claims(name, proof):
        assert failures(claim) == []


@pytest.mark.parametrize(
    "fault",
    [pytest.param(each, marks=[pytest.mark.long] * (each in WAVE_FAULTS)) for each in FAULTS],
)
def test_a_planted_fault_breaks_it(fault):
    name, proof, pattern, replacement, assertion = FAULTS[fault]
    faulty = [
        replace(claim, verilog=re.sub(pattern, replacement, claim.verilog, count=1))
        for claim in claims(name, proof)
        if re.search(pattern, claim.verilog)
    ]
    assert assertion in " ".join(failures(faulty[0]))
