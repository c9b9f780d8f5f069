"""What a core is made from: parameters, a capacity and perhaps a formula."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property

from golden_model.core.scheme import Scheme
from golden_model.core.timing import Timing
from golden_model.core.weights import MOST_COST_BITS, exact_weight_bits, weighed
from golden_model.errors import InputError
from golden_model.formulas.network import Network
from golden_model.machines import engine_of, scheme_of, slowest_timing
from golden_model.parameters import SETTINGS, Parameters, foreign_settings
from rtl_gen.names import DEFAULT_NAME, check_module_name

# Far past any FPGA, and a few minutes of generation.
MAX_HARDWIRED_CLAUSES = 20_000
MAX_CROSSPOINTS = 300_000

_MOST_VARIABLES = int(SETTINGS["variables"].high)
_MOST_CLAUSES = int(SETTINGS["clauses"].high)
_QUICK_SIZE = 5_000  # so many variables and clauses are laid out in a fraction of a second


@dataclass(frozen=True)
class Design:
    """What a core is made from.

    `parameters` has the capacity filled in. `network` is compiled in if hardwired. Only a stored
    core from before release 0.4.0 lacks `waves_show_solution`, and lets its waves run on.
    """

    parameters: Parameters
    network: Network | None
    name: str
    waves_show_solution: bool = True

    @classmethod
    def of(
        cls, parameters: Parameters, network: Network | None = None, name: str = DEFAULT_NAME
    ) -> "Design":
        """A core for these parameters, as large as the formula where they give no capacity."""
        check_module_name(name)
        parameters = _without_foreign_settings(parameters)
        variables, clauses = parameters.variables, parameters.clauses
        if network is not None:
            needed = _room_for(network, parameters, variables, clauses)
            variables, clauses = variables or needed[0], clauses or max(1, needed[1])
            if parameters.arch == "hardwired":
                variables, clauses = needed[0], max(1, needed[1])
            parameters = replace(parameters, weight_bits=_weight_bits(parameters, network, clauses))
            _check_weights(network, parameters.weight_bits)
        elif parameters.arch == "hardwired":
            raise InputError(
                "a hardwired core needs a formula; for one that is loaded at run time,"
                " choose the crossbar or the folded architecture"
            )
        if variables is None or clauses is None:
            raise InputError(f"a {parameters.arch} core needs a formula, or variables and clauses")
        _check_size(parameters.arch, variables, clauses)
        if (parameters.weight_bits or 0) > (most := _most_weight_bits(clauses)):
            raise InputError(
                f"weight_bits must be at most {most} in a core of {clauses} clauses, whose cost"
                f" has {MOST_COST_BITS} bits"
            )
        return cls(replace(parameters, variables=variables, clauses=clauses), network, name)

    @property
    def variables(self) -> int:
        assert self.parameters.variables is not None
        return self.parameters.variables

    @property
    def clauses(self) -> int:
        assert self.parameters.clauses is not None
        return self.parameters.clauses

    @property
    def programmable(self) -> bool:
        return self.parameters.arch != "hardwired"

    @property
    def has_waves(self) -> bool:
        """The folded architecture keeps its phases in RAM, where nothing oscillates."""
        return self.parameters.arch != "folded"

    @property
    def title(self) -> str:
        p = self.parameters
        parts = [f"{p.arch} {self.variables}/{self.clauses}", self.scheme.summary]
        if p.signals == "waves":
            parts.append("waves")
        elif p.arch != "folded" or p.interleave > 1:
            parts.append(f"interleave {p.interleave}")
        if p.arch == "folded":
            parts.append(f"clause modules {p.clause_modules}")
        if p.row_variables > 1:
            parts.append(f"{p.row_variables} variables a row")
        return ", ".join(parts)

    @cached_property
    def scheme(self) -> Scheme:
        return scheme_of(self.parameters)

    @cached_property
    def timing(self) -> Timing:
        """The timing with a formula that fills the core."""
        return slowest_timing(self.parameters, self.variables, self.clauses)


def check_fits(network: Network, parameters: Parameters, variables: int, clauses: int) -> None:
    """Raise InputError unless a core holds the formula, and warn if it rounds the weights."""
    _room_for(network, parameters, variables, clauses)
    _check_weights(network, parameters.weight_bits)


def _check_weights(network: Network, bits: int | None) -> None:
    name = network.formula.name
    if not (wanted := exact_weight_bits(network.unsplit)):
        return
    if bits is None:
        raise InputError(f"{name} has soft clauses, and the core was built without weight_bits")
    if (scale := weighed(network.unsplit, bits)).rounded:
        warnings.warn(
            f"{name}: its weights need {wanted} bits and the core has {bits}, so the core's are"
            f" rounded up to multiples of {scale.unit}; the costs that the host reports are exact",
            stacklevel=1,
        )


def _weight_bits(parameters: Parameters, network: Network, clauses: int) -> int | None:
    """The bits of a weight: those given, or else those needed. Hardwired, none go unused."""
    wanted, given = exact_weight_bits(network.unsplit), parameters.weight_bits
    if given and parameters.arch != "hardwired":
        return given
    return wanted and min(wanted, given or _most_weight_bits(clauses))


def _most_weight_bits(clauses: int) -> int:
    return MOST_COST_BITS - clauses.bit_length()


def _room_for(
    network: Network, parameters: Parameters, variables: int | None, clauses: int | None
) -> tuple[int, int]:
    """The variables and clauses that a formula needs. Where none is given, the limit is any core's.

    The exact need takes seconds to work out, so a formula far too large is refused by a bound.
    """
    engine, formula = engine_of(parameters), network.formula
    needed = engine.least_capacity_for(parameters, network)
    room = variables or _MOST_VARIABLES, clauses or _MOST_CLAUSES
    is_exact = all(need <= max(most, _QUICK_SIZE) for need, most in zip(needed, room, strict=True))
    if is_exact:
        needed = engine.capacity_for(parameters, network)
    if needed[0] <= room[0] and needed[1] <= room[1]:
        return needed
    if variables or clauses:
        held = variables or min(needed[0], room[0]), clauses or min(needed[1], room[1])
        limit = f"the core holds {held[0]} and {held[1]}"
    else:
        limit = f"no core holds more than {room[0]} and {room[1]}"
    more = "" if is_exact else " or more"
    why = "" if needed[1] <= formula.num_clauses else ", as a long clause takes several"
    raise InputError(
        f"{formula.name} needs {needed[0]} variables and {needed[1]} clauses of room{more}{why},"
        f" and {limit}"
    )


def _without_foreign_settings(parameters: Parameters) -> Parameters:
    """Reset the settings that do not shape a core, which its registers and manifest would show."""
    foreign = foreign_settings(parameters)
    if parameters.arch != "folded":
        foreign.add("row_variables")
    kept = {name: value for name, value in vars(parameters).items() if name not in foreign}
    return Parameters(**kept)


def _check_size(arch: str, variables: int, clauses: int) -> None:
    if arch == "hardwired" and clauses > MAX_HARDWIRED_CLAUSES:
        limit = f"{MAX_HARDWIRED_CLAUSES:,} clauses"
    elif arch == "crossbar" and variables * clauses > MAX_CROSSPOINTS:
        limit = f"{MAX_CROSSPOINTS:,} for variables × clauses"
    else:
        return
    size = f"{variables} variables and {clauses} clauses"
    raise InputError(f"a {arch} core of {size} is past the limit of {limit}; use --arch folded")
