"""The one parameters object that feeds every model and the RTL."""

from dataclasses import dataclass

from golden_model.options import check_options, option

N_STATES = tuple(2**bits for bits in range(4, 14))


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """What a LagONN machine is. A field left at None takes a default that suits the others."""

    arch: str = option(
        "hardwired", str, "architecture of the core", choices=("hardwired", "crossbar", "folded")
    )
    n_states: int = option(64, int, "phase states per turn", choices=N_STATES)
    gain: str = option("fixed", str, "clause gain", choices=("fixed", "adaptive"))
    lagrange_speed: float = option(
        1.0, float, "speed of the Lagrange oscillators, τ/τ_λ", low=0, high=64
    )

    dt: float = option(0.15, float, "float models: time step in cycles", low=1e-6, high=10)
    tolerance: float | None = option(
        None, float, "float model: adapt dt to this error ε, in rad/cycle", low=1e-9, high=100
    )
    precision: str = option(
        "single", str, "float models: arithmetic", choices=("single", "double")
    )
    walk_probability: float = option(
        0.5, float, "walksat: probability of a random flip", low=0, high=1
    )
    noise: float = option(
        0.5, float, "gnsat: standard deviation of the noise on the gain", low=0, high=100
    )

    def __post_init__(self) -> None:
        check_options(self)
