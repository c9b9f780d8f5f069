"""What is proved of a core."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from golden_model.core.weights import cost_bits
from rtl_gen.control.axi import AxiLite
from rtl_gen.control.controller import Controller
from rtl_gen.control.interfaces import passed_on
from rtl_gen.control.register_file import RegisterFile
from rtl_gen.control.registers import Register
from sim.bench.core_model import setting_limits, setting_resets
from sim.formal.machines.waves import waves
from sim.formal.prover import Claim
from sim.formal.source import Source, properties
from sim.formal.sums import sums

_COUNTERS = {
    Register.STEP: "progress_step",
    Register.TRIAL: "progress_trial",
    Register.BEST_STEP: "progress_best_step",
    Register.BEST_TRIAL: "progress_best_trial",
    Register.CLOCKS_LOW: "progress_clocks[31:0]",
    Register.CLOCKS_HIGH: "progress_clocks[47:32]",
}


def controller(source: Source) -> Iterator[Claim]:
    """A run ends, reports only what was checked, and counts at full width."""
    design, timing = source.design, source.design.timing
    second_clock = timing.clocks_per_step > timing.requests_per_step  # the controller counts on it
    scheme = design.scheme
    leaks = bool(scheme.fixed_leak_period or scheme.max_leak_period)
    copies = (f"request_{name} == settings_{name}" for name in passed_on(design))
    text = properties(
        "controller",
        second_clock=int(second_clock),
        batch=timing.interleave,
        requests=timing.requests_per_step,
        seeding_steps=timing.seeding_steps,
        trials="request_trials" if timing.in_step else 0,
        cost_bits=cost_bits(design.parameters),
        most_shil_level=scheme.max_shil_level,
        shil_floor=scheme.shil_floor,
        passed_on=" && ".join(copies) or 1,
        leaks=int(leaks),
        leak_age="leak_age" if leaks else 0,
        leak_period=scheme.fixed_leak_period or "settings_leak_period",
    )
    if second_clock:
        text += "always @(posedge clk) if (began && $past(request_begins)) assume (!ready);"
    reach = (timing.seeding_steps + 4) * timing.requests_per_step * (1 + second_clock) + 4
    yield replace(source.claim({Controller.kind: text}, depth=3, reach=reach), afresh=True)


def registers(source: Source) -> Iterator[Claim]:
    """Each setting holds all that is written to it while idle, and each counter reads in full."""
    texts = []
    readable = {register: f"progress_stale ? 0 : {wire}" for register, wire in _COUNTERS.items()}
    readable[Register.BEST_COST] = "progress_has_best ? progress_best_cost : 32'hFFFFFFFF"
    for register, most in setting_limits(source.design).items():
        name, reset = register.name.lower(), setting_resets(source.design)[register]
        texts.append(
            properties(
                "setting", name=name, address=register.address, most=most, reset=f"32'd{reset}"
            )
        )
        readable[register] = f"held_{name}"
    for register, value in readable.items():
        texts.append(
            properties(
                "readback", name=register.name.lower(), address=register.address, value=value
            )
        )
    yield source.claim({RegisterFile.kind: "".join(texts)}, depth=3, reach=4)


def axi(source: Source) -> Iterator[Claim]:
    """The AXI4-Lite wrapper keeps the protocol's rules, whatever its core does."""
    yield source.claim({AxiLite.kind: properties("axi")}, depth=8, reach=12)


PROOFS: dict[str, Callable[[Source], Iterator[Claim]]] = {
    proof.__name__: proof for proof in (controller, registers, axi, sums, waves)
}
