"""The registers by which a core tells a host what it is. Those added since 0.2.0 read 0 there."""

import zlib
from collections.abc import Mapping, Sequence
from typing import Any

from golden_model.catalog import MACHINES
from golden_model.controls import WORD_MAX
from golden_model.core.scheme import Scheme
from golden_model.options import options_of
from golden_model.parameters import Parameters, synapse_settings
from golden_model.rule import Rule
from rtl_gen.control.registers import Register

ARCHITECTURES = options_of(Parameters)["arch"].choices

# The fields of a word and their widths, from bit 0 up.
CORE_FIELDS = {"arch": 4, "adaptive": 4, "phase_bits": 4, "interleave": 4, "clause_modules": 8}
CORE_FIELDS |= {"interleave_sixteens": 4, "lagrange": 4}
LAYOUT_FIELDS = {"weight_bits": 8, "further_row_variables": 8, "wave_tap_bits": 8}

_RULE_VALUES: dict[str, Sequence[Any]] = {
    name: option.choices or range(int(option.low), int(option.high) + 1)
    for name, option in options_of(Rule).items()
}
RULE_FIELDS = {name: (len(values) - 1).bit_length() for name, values in _RULE_VALUES.items()}
"""Each is the place of its value among those allowed, XOR that of the rule `random`."""

_RULE_WORDS = (Register.RULE_0, Register.RULE_1, Register.RULE_2)
DESCRIBING = (
    Register.CORE,
    Register.MAX_VARIABLES,
    Register.MAX_CLAUSES,
    Register.LAYOUT,
    *_RULE_WORDS,
)


def scheme_crc(scheme: Scheme) -> int:
    return zlib.crc32(repr(scheme.identity).encode())


def describing_words(parameters: Parameters) -> dict[Register, int]:
    """The words of the DESCRIBING registers, for parameters with the capacity filled in."""
    assert parameters.variables and parameters.clauses
    fields = {
        "arch": ARCHITECTURES.index(parameters.arch),
        "adaptive": int(parameters.gain == "adaptive"),
        "phase_bits": parameters.n_states.bit_length() - 1,
        "interleave": parameters.interleave % 16,
        "interleave_sixteens": parameters.interleave // 16,
        "lagrange": list(MACHINES).index(parameters.lagrange),
        "clause_modules": parameters.clause_modules,
        "weight_bits": parameters.weight_bits or 0,
        "further_row_variables": parameters.row_variables - 1,
        "wave_tap_bits": synapse_settings(parameters)[0] * (parameters.signals == "waves"),
    }
    rule = _rule_bits(parameters.rule) ^ _rule_bits(Rule())
    return {
        Register.CORE: _packed(fields, CORE_FIELDS),
        Register.MAX_VARIABLES: parameters.variables,
        Register.MAX_CLAUSES: parameters.clauses,
        Register.LAYOUT: _packed(fields, LAYOUT_FIELDS),
    } | {register: rule >> 32 * k & WORD_MAX for k, register in enumerate(_RULE_WORDS)}


def described_parameters(words: Mapping[Register, int]) -> dict[str, Any]:
    """The parameters that the DESCRIBING registers tell of."""
    fields = _unpacked(words[Register.CORE], CORE_FIELDS)
    fields |= _unpacked(words[Register.LAYOUT], LAYOUT_FIELDS)
    rule = sum(words[register] << 32 * k for k, register in enumerate(_RULE_WORDS))
    places = _unpacked(rule ^ _rule_bits(Rule()), RULE_FIELDS)
    of_any_core: dict[str, Any] = {
        "lagrange": list(MACHINES)[fields["lagrange"]],
        "arch": ARCHITECTURES[fields["arch"]],
        "signals": "waves" if fields["wave_tap_bits"] else "numbers",
        "gain": "adaptive" if fields["adaptive"] else "fixed",
        "n_states": 1 << fields["phase_bits"],
        "interleave": fields["interleave"] + 16 * fields["interleave_sixteens"],
        "clause_modules": fields["clause_modules"],
        "variables": words[Register.MAX_VARIABLES],
        "clauses": words[Register.MAX_CLAUSES],
    }
    if tap_bits := fields["wave_tap_bits"]:  # they set the clocks of a step
        return of_any_core | {"tap_bits": tap_bits, "table": "triangle"}
    if not MACHINES[of_any_core["lagrange"]].has_rule:
        return of_any_core
    return of_any_core | {
        "rule": Rule(**{name: _RULE_VALUES[name][place] for name, place in places.items()}),
        "weight_bits": fields["weight_bits"] or None,
        "row_variables": fields["further_row_variables"] + 1,
    }


def _rule_bits(rule: Rule) -> int:
    places = {name: _RULE_VALUES[name].index(value) for name, value in vars(rule).items()}
    return _packed(places, RULE_FIELDS)


def _packed(fields: Mapping[str, int], widths: Mapping[str, int]) -> int:
    word = 0
    for name in reversed(list(widths)):
        word = word << widths[name] | fields[name]
    return word


def _unpacked(word: int, widths: Mapping[str, int]) -> dict[str, int]:
    fields = {}
    for name, width in widths.items():
        word, fields[name] = divmod(word, 1 << width)
    return fields
