"""What the readers of CNF and WCNF share: comments, the header, limits and messages."""

import re
import warnings
from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import ClassVar, NoReturn

import numpy as np
from numpy.typing import NDArray

from golden_model.errors import InputError
from golden_model.formulas.formula import MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLES, Formula
from golden_model.formulas.other_formats import refuse_other_formats

# Long runs of comments or numbers are taken in one match, which is what makes reading fast.
_COMMENT_LINES = re.compile(r"^[^\S\n]*+[cC].*+(?:\s*+[cC].*+)*+", re.MULTILINE)
# In "1 c 3 0" the c is a slip and no comment: to skip the rest would merge two clauses.
_INLINE_COMMENT = re.compile(
    r"[cC](?<=\s.)(?!\S)(?!(?<!\s0\s.)(?:[ \t]++-?[1-9][0-9]*+)*+[ \t]++0[ \t]*+$).*", re.MULTILINE
)
_END_MARK = re.compile(r"[%\x1a][%\x1a\s0]*")  # SATLIB's, and the end-of-file character of DOS
# A line of clauses whose last number is not 0, and which no 0 follows.
_UNCLOSED_LINE = re.compile(
    r"^[^\S\n]*+(?![pP%])(?>.*\S)(?<=[0-9])(?<!(?<![^\sxX])0)(?!\s*+0(?!\S))", re.MULTILINE
)
_TOKEN = re.compile(r"\S{1,40}")
_REST_OF_LINE = re.compile(r"[^\n]*")
_SPACE = re.compile(r"\s*")


class CnfWarning(UserWarning):
    """A formula's file was read in full, but it may not say what its author meant.

    Example:
        >>> import warnings
        >>> _ = Path("short.cnf").write_text("p cnf 2 3\\n1 2 0\\n")
        >>> with warnings.catch_warnings(action="error", category=lagonn.CnfWarning):
        ...     lagonn.read_cnf("short.cnf")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        golden_model.formulas.scanner.CnfWarning: short.cnf: ...
    """


class UnclosedError(InputError):
    """A clause seems to lack the 0 that ends it."""


def _without_comments(block: str) -> str:
    """Blank the comments. Every line stays, so that line numbers hold."""
    if "c" not in block and "C" not in block:
        return block
    block = _COMMENT_LINES.sub(lambda lines: "\n" * lines.group().count("\n"), block)
    return _INLINE_COMMENT.sub("", block)


def _unclosed_lines(text: str) -> list[int]:
    """The numbers of the lines that have no closing 0."""
    ends = [0, *(line.end() for line in _UNCLOSED_LINE.finditer(text))]
    return list(accumulate((text.count("\n", *span) for span in pairwise(ends)), initial=1))[1:]


class Scanner(ABC):
    """Collects the numbers of a file, block by block, and holds them against its header."""

    NUMBERS: ClassVar[re.Pattern[str]]
    HEADER: ClassVar[re.Pattern[str]]
    HEADER_FORM: ClassVar[str]

    def __init__(self, name: str) -> None:
        self.name = name
        self.numbers = array("i")  # the literals, with a 0 after each clause
        self.num_zeros = 0
        self.header: tuple[int, ...] | None = None
        self.header_line = 0
        self.ended = False
        self.scanned: list[str] = []  # the blocks so far, without comments
        self.block = ""
        self.first_line = 1
        self.position = 0

    def read(self, blocks: Iterator[tuple[int, str]]) -> Formula:
        """The formula of a file. A line ends a clause if the header's count shows that it must."""
        try:
            for block in blocks:
                self.scan(*block)
            return self.formula()
        except UnclosedError:
            if self.header is None:
                raise
            text = "".join([*self.scanned, *(_without_comments(block) for _, block in blocks)])
            by_lines = type(self)(self.name)
            by_lines.scan(1, _UNCLOSED_LINE.sub(r"\g<0> 0", text))
            if by_lines.num_zeros != self.header[1]:
                raise
        self._warn(
            f"line {_unclosed_lines(text)[0]} has no closing 0; each such line was read as the end "
            f"of a clause, which gives the header's {self.header[1]} clauses"
        )
        return by_lines.formula()

    def scan(self, first_line: int, block: str) -> None:
        block = _without_comments(block).replace("\N{MINUS SIGN}", "-")  # as copied from a paper
        if first_line == 1:
            refuse_other_formats(self.name, block)
        self.scanned.append(block)
        self.first_line, self.block, self.position = first_line, block, 0
        self._skip(_SPACE)
        while self.position < len(block):
            if run := self.NUMBERS.match(block, self.position):
                self._take_numbers(run.group())
                self.position = run.end()
            elif self._skip(_END_MARK):
                self.ended = True
            elif self._peek(_TOKEN).lower() == "p":
                self._take_header(self._peek(_REST_OF_LINE))
            else:
                self._take_word(self._peek(_TOKEN))
            self._skip(_SPACE)

    @abstractmethod
    def formula(self) -> Formula:
        """What was read, once every block has been scanned."""

    @abstractmethod
    def _take_numbers(self, run: str) -> None: ...

    @property
    @abstractmethod
    def _inside_clause(self) -> bool: ...

    @property
    def _line(self) -> int:
        return self.first_line + self.block.count("\n", 0, self.position)

    @property
    def _at_line_start(self) -> bool:
        start = self.block.rfind("\n", 0, self.position) + 1
        return start == self.position or self.block[start : self.position].isspace()

    def _peek(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.block, self.position)
        return match.group() if match else ""

    def _skip(self, pattern: re.Pattern[str]) -> bool:
        match = pattern.match(self.block, self.position)
        if match:
            self.position = match.end()
        return match is not None

    def _clauses(self) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        """The literals and the offsets of the clauses so far."""
        numbers = np.frombuffer(self.numbers, np.int32)
        ends = np.flatnonzero(numbers == 0)
        offsets = np.concatenate(([0], ends - np.arange(len(ends))), dtype=np.int64)
        return numbers[numbers != 0], offsets

    def _close(self) -> None:
        """End the last clause, which needs no 0, and see that no other has lost its own."""
        if last_is_open := self._inside_clause:
            self.numbers.append(0)
            self.num_zeros += 1
        clauses, has_zeros = self.num_zeros, self.num_zeros > last_is_open
        if self.header is None:
            self._check_without_header(_unclosed_lines("".join(self.scanned)), last_is_open)
        elif clauses < self.header[1] or (clauses > self.header[1] and not has_zeros):
            for line in _unclosed_lines("".join(self.scanned))[:1]:
                raise UnclosedError(
                    f"{self.name}: line {line} has no closing 0, and the header's {self.header[1]} "
                    f"clauses are not the {clauses} that the zeros give, nor one to a line; the "
                    "file is cut short, or lacks a 0, or its header is wrong"
                )

    def _check_without_header(self, unclosed: list[int], last_is_open: bool) -> None:
        """Check that text with no header looks like clauses.

        A clause may go on in the next line, but few do, and they name no variable twice.
        """
        if (joins := len(unclosed) - last_is_open) <= 0:
            return
        literals, offsets = self._clauses()
        clause = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        repeats = len(np.unique(clause * (MAX_VARIABLES + 1) + np.abs(literals))) < len(literals)
        problem = f"line {unclosed[0]} has no closing 0"
        if repeats or joins > self.num_zeros - last_is_open:
            raise UnclosedError(
                f"{self.name}: {problem}, and no header tells whether its clause goes on; end each "
                f"clause with 0, or add the header {self.HEADER_FORM}"
            )
        self._warn(f"{problem}, so its clause was read on into the next line")

    def _check_limits(self, clauses: int | None = None) -> None:
        """Check the sizes so far. Until `clauses` is known, one 0 may yet be a trailer."""
        if (self.num_zeros - 1 if clauses is None else clauses) > MAX_CLAUSES:
            self._fail(f"the formula is past the limit of {MAX_CLAUSES:,} clauses")
        if len(self.numbers) - self.num_zeros > MAX_LITERALS:
            self._fail(f"the formula is past the limit of {MAX_LITERALS:,} literals")

    def _take_header(self, line: str) -> None:
        if self.header is not None:
            self._fail(f"a second header; the first is on line {self.header_line}")
        if self.numbers:
            self._fail("the header must come before the clauses")
        fields = self.HEADER.fullmatch(line)
        if fields is None:
            self._fail(f"the header must be {self.HEADER_FORM}, not {line[:60].strip()!r}")
        variables, clauses, *more = map(int, filter(None, fields.groups()))
        if variables > MAX_VARIABLES:
            self._fail(
                f"the header's {variables:,} variables are past the limit of {MAX_VARIABLES:,}"
            )
        if clauses > MAX_CLAUSES:
            self._fail(f"the header's {clauses:,} clauses are past the limit of {MAX_CLAUSES:,}")
        self.header, self.header_line = (variables, clauses, *more), self._line
        self._skip(_REST_OF_LINE)

    def _take_word(self, token: str) -> None:
        """Refuse a word that is no number, header or end mark. A subclass may know more."""
        if "\0" in self.block or re.search("[\x01-\x08\x0e-\x1f]", token):
            self._fail(
                "binary data, not DIMACS text (unpack archives other than gzip, bzip2 and xz)"
            )
        if re.fullmatch(r"[-+]?[1-9][0-9]*", token):
            self._fail(f"variable {token.lstrip('+-')} is past the limit of {MAX_VARIABLES:,}")
        if self._at_line_start and token.lower() in ("a", "e"):
            self._fail("this is a quantified (QDIMACS) file, which is not supported")
        self._fail(
            f"stray token {token!r}: expected a literal such as 7 or -7, or 0 to end the clause"
        )

    def _variables(self, literals: NDArray[np.int32], clauses: int) -> int:
        """How many there are, by the body and by the header, which is held against it."""
        self._check_limits(clauses)
        variables = int(np.abs(literals).max(initial=0))
        if (header := self.header) is None:
            return variables
        says = f"line {self.header_line}: the header says"
        if variables > header[0]:
            self._warn(f"{says} {header[0]} variables, but variable {variables} occurs; using it")
        if clauses != header[1]:
            self._warn(f"{says} {header[1]} clauses, but the file has {clauses}; using those")
        return max(variables, header[0])

    def _fail_after_end(self) -> NoReturn:
        self._fail("a clause follows the end mark '%'; remove one or the other")

    def _warn(self, problem: str) -> None:
        warnings.warn(f"{self.name}: {problem}", CnfWarning, stacklevel=2)

    def _fail(self, cause: str, kind: type[InputError] = InputError) -> NoReturn:
        raise kind(f"{self.name}: line {self._line}: {cause}")
