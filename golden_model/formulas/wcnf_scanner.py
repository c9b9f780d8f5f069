"""The body of a weighted (WCNF) file: the old format with a header, or that of 2022."""

import re

import numpy as np

from golden_model.formulas.formula import (
    HARD,
    MAX_TOTAL_WEIGHT,
    MAX_VARIABLES,
    MAX_WEIGHT,
    Formula,
)
from golden_model.formulas.scanner import Scanner, UnclosedError


class WcnfScanner(Scanner):
    """A clause starts with its weight. It is hard if that is `h`, or the header's top or more."""

    NUMBERS = re.compile(r"(?:(?:(?:-(?!0)|\+)?[0-9]{1,30}+|[hH])(?!\S)\s*+){1,65536}+")
    HEADER = re.compile(
        r"p\s+wcnf\s+([0-9]{1,30})\s+([0-9]{1,30})(?:\s+([0-9]{1,30}))?\s*", re.IGNORECASE
    )
    HEADER_FORM = "'p wcnf VARIABLES CLAUSES TOP', where TOP is optional"

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.weights: list[int] = []
        self.total_weight = 0
        self.lone_zero_line = 0

    def formula(self) -> Formula:
        if self.header is None and not self.weights:
            self._warn("the file has no clauses")
        self._close()
        literals, offsets = self._clauses()
        variables = self._variables(literals, len(self.weights))
        return Formula(variables, literals, offsets, self.name, np.array(self.weights, np.int64))

    @property
    def _inside_clause(self) -> bool:
        return len(self.weights) > self.num_zeros

    def _take_numbers(self, run: str) -> None:
        inside = self._inside_clause
        for line in run.split("\n"):
            tokens = line.split()
            for place, token in enumerate(tokens, start=1):
                if self.ended or self.lone_zero_line:
                    self._take_trailer(token)
                elif inside:
                    inside = self._take_literal(token)
                elif token == "0" and place == len(tokens) and self._ends_line(line):
                    self.lone_zero_line = self._line
                else:
                    self._take_weight(token)
                    inside = True
            self._check_limits()
            self.position += len(line) + 1

    def _ends_line(self, line: str) -> bool:
        """Whether this part of a run of numbers reaches the end of its line."""
        end = self.position + len(line)
        return self.block[end : end + 1] in ("", "\n")

    def _take_trailer(self, token: str) -> None:
        if token.strip("0") and self.ended:
            self._fail_after_end()
        if token.strip("0"):
            self._fail(
                f"the 0 that ends line {self.lone_zero_line} is a slip, or the weight of this "
                "clause; remove it, or put it on the line of its clause"
            )

    def _take_literal(self, token: str) -> bool:
        """Take a literal or a closing 0, and return whether the clause goes on."""
        if token in "hH":
            self._fail("the clause before this 'h' has no 0 to end it", UnclosedError)
        literal = int(token)
        if abs(literal) > MAX_VARIABLES:
            self._fail(
                f"variable {abs(literal)} is past the limit of {MAX_VARIABLES:,}; if it is a "
                "weight, the clause before it has no 0 to end it",
                UnclosedError,
            )
        self.numbers.append(literal)
        self.num_zeros += literal == 0
        return literal != 0

    def _take_weight(self, token: str) -> None:
        top = self.header[2:] if self.header else ()
        if token in "hH" or (top and int(token) >= top[0]):
            self.weights.append(HARD)
            return
        weight = int(token)
        if not 0 <= weight <= MAX_WEIGHT:
            self._fail(self._bad_weight(token))
        self.weights.append(weight)
        self.total_weight += weight
        if self.total_weight > MAX_TOTAL_WEIGHT:
            self._fail(f"the weights add up to more than {MAX_TOTAL_WEIGHT:,}")

    def _take_word(self, token: str) -> None:
        if not self._inside_clause and re.match(r"[-+.]?[0-9]", token):
            self._fail(self._bad_weight(token))
        if self._at_line_start and re.fullmatch(r"[xX]([-+]?[0-9]+)?", token):
            self._fail("a WCNF file cannot have x lines")
        super()._take_word(token)

    @staticmethod
    def _bad_weight(token: str) -> str:
        return (
            f"a clause of a WCNF file starts with 'h', or a whole weight from 0 to {MAX_WEIGHT:,}, "
            f"not {token!r}"
        )
