"""Clauses of any length as words."""

import numpy as np
from amaranth.lib import data
from numpy.typing import NDArray

from golden_model.core.weights import clause_costs
from golden_model.errors import InputError
from golden_model.formulas.formula import HARD, Formula
from golden_model.formulas.network import Network
from golden_model.machines.locked.rows import RowShape, Slot, rows_of
from golden_model.machines.locked.scheme import LockedScheme
from golden_model.parameters import Parameters
from rtl_gen.control.formula import FormulaLayout
from rtl_gen.control.registers import FORMULA_WORDS, Register

_KIND_BITS = max(Slot).bit_length()


class LiteralWords(FormulaLayout):
    """The DIMACS numbers, each clause with its closing 0. They only identify a hardwired core.

    In a core with weights, each clause begins with its own, or with -1 if it is hard.
    """

    def words(self, network: Network) -> dict[int, int]:
        clauses = LockedScheme.of(self.parameters).wired(network)
        numbers = np.insert(clauses.literals, clauses.offsets[1:], 0)
        if clauses.weights is not None:
            starts = clauses.offsets[:-1] + np.arange(clauses.num_clauses)
            numbers = np.insert(numbers, starts, clauses.weights)
        return dict(enumerate(numbers.astype(np.uint32).tolist()))

    def formula_of(self, words: NDArray[np.uint32]) -> Formula:
        numbers = words.view("<i4")
        lines = [line[:-1].tolist() for line in np.split(numbers, np.flatnonzero(numbers == 0) + 1)]
        if not self.parameters.weight_bits:
            return Formula.from_clauses(lines[:-1], self.variables)
        weights = [None if weight == HARD else weight for weight, *_ in lines[:-1]]
        clauses = (line[1:] for line in lines[:-1])
        return Formula.from_clauses(clauses, self.variables, weights=weights)


class RowWords(FormulaLayout):
    """Rows with a slot for each clause module, as words. Word k of row r is at k × `stride` + r.

    From bit 0, a row is a flag for each column, which ends its variable, and then the slots. A slot
    is its kind, then two literals. A literal is its variable's address, or 0 for none, then its
    sign. With several columns, a flag follows that gives the slot to the second of the two that
    reach it. With weights, the amplitude of a soft clause follows, and then the clause's cost.
    """

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.scheme, self.shape = LockedScheme.of(parameters), RowShape.of(parameters)
        columns, self.groups = self.shape.columns, self.shape.groups(self.variables)
        self.rows = self.shape.capacity(self.variables, self.clauses)
        self.stride = 1 << max(1, (self.rows - 1).bit_length())
        # Group 0 is never written, and reads FALSE for an absent literal.
        self.address_bits = ((self.groups + 1) * columns - 1).bit_length()
        literal = data.StructLayout({"variable": self.address_bits, "negated": 1})
        weight_bits = parameters.weight_bits or 0
        self.slot = data.StructLayout(
            {"kind": _KIND_BITS, "others": data.ArrayLayout(literal, 2), "second": int(columns > 1)}
            | {"soft": weight_bits and parameters.rule.soft_amplitude.bit_length()}
            | {"cost": weight_bits}
        )
        slots = data.ArrayLayout(self.slot, self.shape.slots)
        self.row = data.StructLayout({"ends": columns, "slots": slots})
        self.words_per_row = -(-self.row.size // 32)
        self.window = self.words_per_row * self.stride
        if self.window > FORMULA_WORDS:
            raise InputError(
                f"a locked folded core of {self.variables} variables and {self.clauses} clauses"
                f" needs {self.window:,} words for its formula, of at most {FORMULA_WORDS:,}"
            )

    def sizes(self, network: Network) -> dict[Register, int]:
        return super().sizes(network) | {Register.ROWS: len(rows_of(network.unsplit, self.shape))}

    def words(self, network: Network) -> dict[int, int]:
        shape, clauses = self.shape, self.scheme.wired(network)
        rows = rows_of(network.unsplit, shape)
        addresses = np.where(rows.others, np.abs(rows.others) + shape.columns - 1, 0)
        literals = addresses | (rows.others < 0) << self.address_bits
        fields = {
            "kind": rows.kinds,
            "others": literals[..., 0] | literals[..., 1] << self.address_bits + 1,
            "second": rows.columns > [shape.columns_of(slot)[0] for slot in range(shape.slots)],
            "soft": np.append(self.scheme.soft_amplitudes(clauses), 0)[rows.clauses],
            "cost": np.append(clause_costs(clauses), 0)[rows.clauses],
        }
        slot_bits = [
            fields[name][..., np.newaxis] >> np.arange(field.width) & 1 for name, field in self.slot
        ]
        bits = np.zeros((len(rows), 32 * self.words_per_row), np.uint8)
        bits[rows.last_rows, np.arange(shape.columns)] = 1
        bits[:, shape.columns : self.row.size] = np.dstack(slot_bits).reshape(len(rows), -1)
        words = np.packbits(bits, axis=1, bitorder="little").view("<u4")
        return {
            k * self.stride + row: word
            for k, column in enumerate(words.T.tolist())
            for row, word in enumerate(column)
        }
