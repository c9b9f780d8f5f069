"""What a core is made from: parameters, a capacity and perhaps a formula."""

from dataclasses import dataclass, replace
from functools import cached_property

from golden_model.digital.scheme import Scheme
from golden_model.digital.timing import Timing
from golden_model.errors import InputError
from golden_model.network import Network
from golden_model.options import options_of
from golden_model.parameters import Parameters
from rtl_gen.names import DEFAULT_NAME, check_module_name

# Far past any FPGA, and a few minutes of generation.
MAX_HARDWIRED_CLAUSES = 20_000
MAX_CROSSPOINTS = 300_000


@dataclass(frozen=True)
class Design:
    """`parameters` has the capacity filled in. `network` is compiled in if hardwired."""

    parameters: Parameters
    network: Network | None
    name: str

    @classmethod
    def of(
        cls, parameters: Parameters, network: Network | None = None, name: str = DEFAULT_NAME
    ) -> "Design":
        """A core for these parameters, as large as the formula where they give no capacity."""
        check_module_name(name)
        variables, clauses = parameters.variables, parameters.clauses
        if parameters.arch == "hardwired":
            if network is None:
                raise InputError(
                    "a hardwired core needs a formula; for one that is loaded at run time,"
                    " choose the crossbar or the folded architecture"
                )
            check_fits(network, variables or network.num_variables, clauses or network.num_clauses)
            variables = clauses = None
        if network is not None:
            variables = variables or network.num_variables
            clauses = clauses or max(1, network.num_clauses)
        if variables is None or clauses is None:
            raise InputError(f"a {parameters.arch} core needs a formula, or variables and clauses")
        _check_size(parameters.arch, variables, clauses)
        if network is not None:
            check_fits(network, variables, clauses)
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
        width = (
            f"clause modules {p.clause_modules}"
            if p.arch == "folded"
            else f"interleave {p.interleave}"
        )
        return (
            f"{p.arch} {self.variables}/{self.clauses}, {p.n_states} states,"
            f" {self.scheme.tap_bits}-bit taps, {p.gain} gain, {width}"
        )

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme.of(self.parameters)

    @cached_property
    def timing(self) -> Timing:
        """With a formula that fills the core."""
        return Timing.for_size(self.parameters, self.variables, self.clauses)


def check_fits(network: Network, variables: int, clauses: int) -> None:
    if network.num_variables > variables or network.num_clauses > clauses:
        raise InputError(
            f"{network.formula.name} needs {network.num_variables} variables and"
            f" {network.num_clauses} clauses as 3-CNF, and the core holds {variables} and {clauses}"
        )


def _check_size(arch: str, variables: int, clauses: int) -> None:
    options = options_of(Parameters)
    most_variables, most_clauses = options["variables"].high, options["clauses"].high
    size = f"{variables} variables and {clauses} clauses"
    if variables > most_variables or clauses > most_clauses:
        raise InputError(
            f"no core holds {size}: the limits are {most_variables} and {most_clauses}"
        )
    if arch == "hardwired" and clauses > MAX_HARDWIRED_CLAUSES:
        limit = f"{MAX_HARDWIRED_CLAUSES:,} clauses"
    elif arch == "crossbar" and variables * clauses > MAX_CROSSPOINTS:
        limit = f"{MAX_CROSSPOINTS:,} for variables × clauses"
    else:
        return
    raise InputError(f"a {arch} core of {size} is past the limit of {limit}; use --arch folded")
