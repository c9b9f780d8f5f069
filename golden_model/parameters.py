"""The one parameters object that feeds every model and the RTL."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from golden_model.catalog import DEFAULT_MACHINE, MACHINES, RULE_MACHINE, Machine
from golden_model.controls import Controls
from golden_model.options import OptionError, check_options, documents_options, options_of
from golden_model.owners import (
    BASELINES,
    CONTINUOUS_MODELS,
    CORE,
    CORE_MODELS,
    INTEGRATOR,
    LAGRANGE_MODELS,
    LOCKED,
    MACHINE_MODELS,
    PAPER,
    Condition,
    Setting,
    SettingGroup,
)
from golden_model.rule import Rule

N_STATES = tuple(2**bits for bits in range(4, 14))

_FOLDED = Condition("arch is folded", lambda values: values["arch"] == "folded")
_ADAPTIVE = Condition("gain is adaptive", lambda values: values["gain"] == "adaptive")


def _gain_counter(default: int, meaning: str, low: int, high: int) -> Any:
    return PAPER.setting(default, meaning, low=low, high=high, needs=_ADAPTIVE)


@documents_options
@dataclass(frozen=True, kw_only=True)
class Parameters(SettingGroup):
    """What a machine is: the settings that are fixed when its core is generated.

    One object feeds both the models and the Verilog. A setting left at None is off, or takes a
    default that suits the others.

    Raises:
        InputError: A value is out of range, or does not go with the others.

    Example:
        >>> parameters = lagonn.Parameters(arch="folded", variables=50, clauses=218)
        >>> parameters.n_states, parameters.machine.title
        (64, "the paper's machine")
    """

    lagrange: str = CORE.setting(
        DEFAULT_MACHINE.lagrange,
        "the machine: the paper's, whose Lagrange oscillators run free, or the locked one",
        choices=tuple(MACHINES),
        aliases={each.name: key for key, each in MACHINES.items() if each.name != key},
        models=MACHINE_MODELS,
    )
    arch: str = CORE.setting(
        "hardwired",
        "architecture of the core",
        choices=("hardwired", "crossbar", "folded"),
        timing_only=True,
    )
    signals: str = CORE.setting(
        "numbers",
        "what a core's wires carry: phases as numbers, or oscillating waves as in the paper",
        choices=("numbers", "waves"),
        timing_only=True,
    )
    variables: int | None = CORE.setting(
        None, "capacity N of a programmable core", low=1, high=2**15 - 1
    )
    clauses: int | None = CORE.setting(None, "capacity M of a programmable core", low=1, high=2**17)
    interleave: int = CORE.setting(
        1,
        "trials in flight, which is the pipeline's depth unless folded",
        low=1,
        high=64,
        timing_only=True,
    )
    clause_modules: int = CORE.setting(
        1, "folded: clauses scanned per clock", low=1, high=64, needs=_FOLDED, timing_only=True
    )

    rule: Rule = LOCKED.setting(
        Rule(), "random, general, or a YAML file of changes; implies --lagrange locked"
    )
    weight_bits: int | None = LOCKED.setting(
        None, "bits of a soft clause's weight in a core", low=1, high=30, models=CORE_MODELS
    )
    row_variables: int = LOCKED.setting(
        1,
        "folded: variables ended per clock",
        choices=(1, 2, 4),
        models=CORE_MODELS,
        needs=_FOLDED,
        timing_only=True,
    )

    n_states: int = PAPER.setting(
        64,
        "phase states per turn",
        choices=N_STATES,
        models=(*CORE_MODELS, "quantized", "truncated"),
        more_models=lambda values: CONTINUOUS_MODELS if values["start_phases"] == "digital" else (),
    )
    tap_bits: int | None = PAPER.setting(None, "top phase bits that synapses see", low=2, high=5)
    table: str | None = PAPER.setting(None, "coupling table", choices=("triangle", "sine"))
    amplitude: int | None = PAPER.setting(None, "peak of the coupling table", low=1, high=15)
    step_size: float | None = PAPER.setting(
        None, "phase states moved per unit of force", low=1 / 256, high=1024
    )
    slew_limit: int | None = PAPER.setting(
        None, "most phase states that a variable moves per step", low=1, high=4095
    )
    lagrange_speed: float = PAPER.setting(
        1.0,
        "speed of the Lagrange oscillators, τ/τ_λ",
        low=0,
        high=64,
        models=(*CORE_MODELS, *LAGRANGE_MODELS),
    )
    lagrange_slew_limit: int | None = PAPER.setting(
        None, "most phase states that a Lagrange phase moves per step", low=1, high=4096
    )
    shil_floor: int | None = PAPER.setting(
        None, "SHIL level that is always on, in force quanta", low=0, high=16
    )
    gain: str = PAPER.setting(
        "fixed",
        "clause gain",
        choices=("fixed", "adaptive"),
        models=(*CORE_MODELS, *CONTINUOUS_MODELS),
    )
    gain_start: int = _gain_counter(0, "gain counter at the start of a trial", low=0, high=254)
    gain_cap: int = _gain_counter(24, "highest value of a gain counter", low=1, high=254)
    gain_leak: int = _gain_counter(12, "steps per count that gain counters leak", low=1, high=4096)
    gain_2x: int = _gain_counter(1, "count at which a clause's gain rises to 2", low=0, high=255)
    gain_4x: int = _gain_counter(8, "count at which it rises to 4", low=0, high=255)
    gain_8x: int = _gain_counter(255, "count at which it rises to 8", low=0, high=255)

    dt: float = INTEGRATOR.setting(0.15, "time step in cycles", low=1e-6, high=10)
    tolerance: float | None = INTEGRATOR.setting(
        None, "adapt dt to this error ε, in rad/cycle", low=1e-9, high=100
    )
    precision: str = INTEGRATOR.setting(
        "single", "floating-point format", choices=("single", "double")
    )
    start_phases: str = INTEGRATOR.setting(
        "own", "whose phases a trial starts from", choices=("own", "digital")
    )

    walk_probability: float = BASELINES.setting(
        0.5, "walksat: probability of a random flip", low=0, high=1, models=("walksat",)
    )
    noise: float = BASELINES.setting(
        2.0,
        "gnsat: standard deviation of the noise on the gain",
        low=0,
        high=100,
        models=("gnsat",),
    )

    def __post_init__(self) -> None:
        check_options(self)
        if self.tap_bits is not None and 2**self.tap_bits > self.n_states:
            widest = self.n_states.bit_length() - 1
            self._refuse("tap_bits", f"from 2 to {widest} with n_states {self.n_states}")
        if self.slew_limit is not None and self.slew_limit >= self.n_states // 2:
            self._refuse("slew_limit", f"from 1 to {self.n_states // 2 - 1}, below half a turn")
        if self.gain_start > self.gain_cap:
            self._refuse("gain_start", f"from 0 to gain_cap, {self.gain_cap}")
        if not self.gain_2x <= self.gain_4x <= self.gain_8x:
            self._refuse("gain_4x", f"from gain_2x to gain_8x, {self.gain_2x} to {self.gain_8x}")
        if self.rule != Rule() and not self.machine.has_rule:
            needed = f"lagrange {RULE_MACHINE.lagrange}"
            raise OptionError("rule", f"is for {RULE_MACHINE.title}, so needs {needed}")
        if 1 < self.row_variables >= self.clause_modules and self.arch == "folded":
            self._refuse("row_variables", f"1, or below clause_modules, {self.clause_modules}")
        self._check_architecture()
        if self.signals == "waves":
            self._check_waves()

    @property
    def machine(self) -> Machine:
        """The machine that `lagrange` names, which says what it can do."""
        return MACHINES[self.lagrange]

    def as_record(self) -> dict[str, Any]:
        """Return the fields as plain data, with those that do not shape this machine last."""
        others = foreign_settings(self)
        others |= {key for key, setting in SETTINGS.items() if setting.owner is BASELINES}
        return dict(sorted(asdict(self).items(), key=lambda item: item[0] in others))

    def _check_architecture(self) -> None:
        architectures = self.machine.architectures
        if self.arch not in architectures:
            self._refuse("arch", f"{' or '.join(architectures)} with lagrange {self.lagrange}")
        for name in ("interleave", "clause_modules"):
            allowed = getattr(architectures[self.arch], name)
            if getattr(self, name) not in allowed:
                core = f"a {self.arch} core with lagrange {self.lagrange}"
                self._refuse(name, f"{_described(allowed)} in {core}")

    def _check_waves(self) -> None:
        tap_bits, table, amplitude = synapse_settings(self)
        peak = triangle_peak(tap_bits)
        if not any(each.wave_model for each in self.machine.architectures.values()):
            needs = f"lagrange {DEFAULT_MACHINE.name}: {self.machine.title} has no delay synapses"
        elif not self.machine.architectures[self.arch].wave_model:
            needs = f"arch hardwired or crossbar: a {self.arch} core keeps its phases in RAM"
        elif self.gain != "fixed":
            needs = "gain fixed: a wire that is high or low has no amplitude to raise"
        elif table != "triangle":
            needs = f"table triangle, not {table}: the overlap of two square waves is a triangle"
        elif amplitude != peak:
            needs = f"amplitude {peak}, not {amplitude}: a synapse's peak is a quarter period"
        elif self.interleave != 1:
            needs = "interleave 1: a wire carries the wave of one trial"
        else:
            return
        raise OptionError("signals", f"waves needs {needs}")

    def _refuse(self, name: str, allowed: str) -> None:
        raise OptionError(name, f"must be {allowed}, not {getattr(self, name)}")


SETTINGS: dict[str, Setting] = options_of(Parameters) | options_of(Controls)


def foreign_settings(parameters: Parameters) -> set[str]:
    """The names of the parameters and controls that only other machines read."""
    return {key for key, setting in SETTINGS.items() if parameters.machine.ignores(setting.owner)}


def synapse_settings(parameters: Parameters) -> tuple[int, str, int]:
    """The tap bits, the table and its amplitude, each with its default where it is not given."""
    p = parameters
    # Finer phases are of use only to finer synapses, and those only with fixed gain.
    tap_bits = p.tap_bits or (4 if p.n_states > 64 and p.gain == "fixed" else 3)
    table = p.table or ("triangle" if tap_bits <= 3 else "sine")
    amplitude = p.amplitude or (triangle_peak(tap_bits) if table == "triangle" else tap_bits - 1)
    return tap_bits, table, amplitude


def triangle_peak(tap_bits: int) -> int:
    """The peak of a triangle table that rises by one from each tap to the next."""
    return int(2 ** (tap_bits - 2))


def _described(values: Sequence[int]) -> str:
    if isinstance(values, range):
        return f"from {values[0]} to {values[-1]}"
    return "one of " * (len(values) > 1) + ", ".join(map(str, values))
