"""The body of a DIMACS CNF file, with the `x` lines of CryptoMiniSat."""

import re
from itertools import compress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from golden_model.errors import InputError
from golden_model.formulas.formula import MAX_VARIABLES, Formula
from golden_model.formulas.parity import with_parities
from golden_model.formulas.scanner import Scanner, UnclosedError

_TALK_OF_WEIGHTS = re.compile(r"(?<![a-z])(wcnf|weight|n?soft|max.?sat)", re.IGNORECASE)
_OPENING_CHARACTERS = 4096
_PARITY = re.compile(r"[xX](?=\s*+[-+]?0*[1-9])")
_EMPTY_PARITY = re.compile(r"[xX]\s*+0(?!\S)")


class WeightedError(Exception):
    """Raised when a file turns out to be WCNF. `sure` is False if it only looks so."""

    def __init__(self, *, sure: bool) -> None:
        self.sure = sure


class CnfScanner(Scanner):
    NUMBERS = re.compile(r"(?:(?:-(?!0)|\+)?[0-9]{1,9}+(?!\S)\s*+){1,65536}+")
    HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,30})\s+([0-9]{1,30})\s*", re.IGNORECASE)
    HEADER_FORM = "'p cnf VARIABLES CLAUSES'"

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.empty_clause_line = 0  # of the first
        self.has_empty_parity = False
        self.opening = ""
        self.parity_numbers: list[int] = []  # how many zeros come before each x line

    def scan(self, first_line: int, block: str) -> None:
        self.opening = self.opening or block[:_OPENING_CHARACTERS]
        super().scan(first_line, block)

    def formula(self) -> Formula:
        self._check_name()
        if self.header is None and not self.numbers:
            raise InputError(f"{self.name}: no 'p cnf' header and no clauses: the file is empty")
        has_zeros = self.num_zeros > 0
        self._close()
        literals, offsets = self._clauses()
        is_parity = np.isin(np.arange(self.num_zeros), self.parity_numbers)
        is_lone = (np.diff(offsets) == 0) & ~is_parity
        if is_lone[-1:].any() and self._final_zero_is_trailer(len(is_lone)):
            offsets, is_parity, is_lone = offsets[:-1], is_parity[:-1], is_lone[:-1]
        if self.header is not None:
            if self._lone_zeros_are_slips(is_lone, self.header[1]):
                offsets, is_parity = offsets[np.append(True, ~is_lone)], is_parity[~is_lone]
        elif not has_zeros:
            self._warn("there is no header and no 0, so all numbers were read as one clause")
        elif is_lone.any():
            self._warn(f"{self._first_empty_clause} was read as an empty clause")
        elif not self.parity_numbers:
            self._check_for_weights(literals, offsets)
        formula = Formula(self._variables(literals, len(offsets) - 1), literals, offsets, self.name)
        return self._with_parities(formula, is_parity) if self.parity_numbers else formula

    @property
    def _inside_clause(self) -> bool:
        return bool(self.numbers) and self.numbers[-1] != 0

    @property
    def _first_empty_clause(self) -> str:
        return f"line {self.empty_clause_line}: a 0 with no literal before it"

    def _take_numbers(self, run: str) -> None:
        self._check_name()
        # str.split knows the Unicode spaces, and NumPy's parser does not.
        numbers = np.fromstring(run if run.isascii() else " ".join(run.split()), np.int32, sep=" ")
        if self.ended:
            if numbers.any():
                self._move_to_number(run, int(np.flatnonzero(numbers)[0]))
                self._fail_after_end()
            return
        for index in np.flatnonzero(np.abs(numbers) > MAX_VARIABLES)[:1]:
            self.numbers.frombytes(numbers[:index].tobytes())
            self._move_to_number(run, int(index))
            self._take_word(str(numbers[index]))
        if not self.empty_clause_line:
            zeros = np.concatenate(([not self._inside_clause], numbers == 0))
            for index in np.flatnonzero(zeros[1:] & zeros[:-1])[:1]:
                self._move_to_number(run, int(index))
                self.empty_clause_line = self._line
        self.numbers.frombytes(numbers.tobytes())
        self.num_zeros += len(numbers) - int(np.count_nonzero(numbers))
        self._check_limits()

    def _move_to_number(self, run: str, index: int) -> None:
        self.position += len(run) - len(run.split(maxsplit=index)[-1])

    def _take_header(self, line: str) -> None:
        if line.lower().split(maxsplit=2)[1:2] == ["wcnf"] and not (self.header or self.numbers):
            raise WeightedError(sure=True)
        super()._take_header(line)

    def _take_word(self, token: str) -> None:
        if not self._inside_clause and self._skip(_PARITY):
            self.parity_numbers.append(self.num_zeros)
            return
        if not (self._inside_clause or self.ended) and self._skip(_EMPTY_PARITY):
            self._take_empty_parity()
            return
        if self._at_line_start and re.fullmatch(r"[xX]([-+]?[0-9]+)?", token):
            if self._inside_clause:
                self._fail("the clause before this x line has no 0 to end it", UnclosedError)
            self._fail("an x line needs a literal, as in 'x1 -2 3 0'")
        if self.header is None:
            self._check_name()
            if token.lower() == "h":
                raise WeightedError(sure=True)
            if (
                self._at_line_start
                and re.fullmatch(r"\+?[1-9][0-9]*", token)
                and self._may_have_weights()
            ):
                raise WeightedError(sure=False)  # too large for a variable
        elif self._at_line_start and token.lower() == "h":
            self._fail("'h' marks a hard clause of a WCNF file, but the header says 'p cnf'")
        super()._take_word(token)

    def _take_empty_parity(self) -> None:
        """Note a parity of no literals, which can never hold. Only the first gets a warning."""
        if not self.has_empty_parity:
            self._warn(
                f"line {self._line}: an x line with no literal is false, as in CryptoMiniSat, so "
                "the formula has no solution; older versions of that solver skip such a line"
            )
        self.has_empty_parity = True
        self.parity_numbers.append(self.num_zeros)
        self.numbers.append(0)
        self.num_zeros += 1
        self._check_limits()

    def _may_have_weights(self) -> bool:
        literals, offsets = self._clauses()
        return not self.parity_numbers and bool(
            (literals[offsets[offsets < len(literals)]] > 0).all()
        )

    def _check_name(self) -> None:
        if self.header is None and ".wcnf" in Path(self.name.lower()).suffixes:
            raise WeightedError(sure=True)

    def _with_parities(self, formula: Formula, is_parity: NDArray[np.bool_]) -> Formula:
        lengths = np.diff(formula.offsets)
        literals = formula.literals[np.repeat(~is_parity, lengths)]
        offsets = np.concatenate(([0], np.cumsum(lengths[~is_parity])), dtype=np.int64)
        plain = Formula(formula.num_variables, literals, offsets, self.name)
        return with_parities(plain, compress(formula.clauses(), is_parity))

    def _final_zero_is_trailer(self, num_clauses: int) -> bool:
        """Whether a lone last 0 is the rest of SATLIB's '%' and '0', and so is no clause."""
        if self.header is not None:
            return num_clauses > self.header[1]
        if num_clauses == 1 or self.ended:
            return False
        self._warn("the lone final 0 was read as an end mark; an empty clause there needs a header")
        return True

    def _lone_zeros_are_slips(self, is_lone: NDArray[np.bool_], clauses: int) -> bool:
        """Whether to skip lone zeros. An empty clause counts only if the header vouches for it."""
        if len(is_lone) == clauses or not is_lone.any():
            return False
        if np.count_nonzero(~is_lone) != clauses:
            raise InputError(
                f"{self.name}: {self._first_empty_clause} is an empty clause or a slip, and the "
                f"header's {clauses} clauses fit neither; remove the 0, or correct the header"
            )
        more = len(is_lone) - clauses - 1
        self._warn(
            f"{self._first_empty_clause}{f', and {more} more like it,' if more else ''} was "
            f"skipped, as the header's {clauses} clauses leave no room for an empty one"
        )
        return True

    def _check_for_weights(self, literals: NDArray[np.int32], offsets: NDArray[np.int64]) -> None:
        """Tell whether a file with no header is WCNF of 2022, whose clauses start with weights."""
        firsts, lengths = literals[offsets[:-1]], np.diff(offsets)
        if (firsts < 0).any() or (lengths == 1).all():
            return
        # Read as a literal, a weight often names a variable that its clause has already.
        repeats = np.count_nonzero(np.abs(literals) == np.repeat(firsts, lengths)) - len(firsts)
        if repeats > 1 or _TALK_OF_WEIGHTS.search(f"{Path(self.name).name}\n{self.opening}"):
            raise WeightedError(sure=False)
        self._warn(
            "every clause starts with a positive number, which was read as a literal, but would "
            "be a weight in a WCNF file; give it a 'p cnf' header, or a name that ends in .wcnf"
        )
