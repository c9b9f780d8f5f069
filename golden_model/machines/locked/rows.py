"""A formula as the folded core scans it: in the order of the variables, a row of slots a clock.

A slot is one occurrence of a variable, with two of the clause's other literals and its own copy of
the clause's count. A longer clause goes on in the same slot of the next rows, and a variable with
more occurrences than slots takes more rows.

The variables are dealt out to `columns`, each of which can end one in a row. So they form
groups, one from each column. A column may be a variable ahead of the slowest, and neighbouring
columns share slots, so that few stay idle.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from golden_model.formulas.formula import Formula
from golden_model.machines.locked.scheme import occurrence_rows
from golden_model.parameters import Parameters

NO_CLAUSE = -1


class Slot(IntEnum):
    """What a slot holds. PLAIN and NEGATED end an occurrence, and say how the variable occurs.

    The first occurrence of each clause is COUNTED towards the cost. An EMPTY clause always is.
    """

    IDLE = 0
    GOES_ON = 1
    EMPTY = 2
    PLAIN = 4
    NEGATED = 5
    PLAIN_COUNTED = 6
    NEGATED_COUNTED = 7


@dataclass(frozen=True)
class RowShape:
    """A row's slots, in one zone more than it has columns. Column k reaches zones k and k + 1."""

    slots: int
    columns: int = 1

    @classmethod
    def of(cls, parameters: Parameters) -> "RowShape":
        return cls(parameters.clause_modules, parameters.row_variables)

    def zone(self, slot: int) -> int:
        return slot * (self.columns + 1) // self.slots

    def reach(self, column: int) -> list[int]:
        return [slot for slot in range(self.slots) if 0 <= self.zone(slot) - column <= 1]

    def columns_of(self, slot: int) -> list[int]:
        return [column for column in range(self.columns) if slot in self.reach(column)]

    def groups(self, variables: int) -> int:
        return -(-variables // self.columns)

    @property
    def least_reach(self) -> int:
        """A row that ends no group has at least this many slots in use."""
        return min(len(self.reach(column)) for column in range(self.columns))

    def capacity(self, variables: int, clauses: int) -> int:
        """Rows enough for any formula of this size whose clauses have at most three literals."""
        return self.groups(variables) + 3 * clauses // self.least_reach


@dataclass(frozen=True, eq=False)
class Rows:
    """A formula as the folded core's RAM holds it.

    By row and slot, `others` are two DIMACS literals, 0 for none, `columns` says whose variable
    occurs there, and `clauses` in which. By group and column, `last_rows` is the row that ends it.
    """

    kinds: NDArray[np.int64]
    others: NDArray[np.int64]
    clauses: NDArray[np.int64]
    columns: NDArray[np.int64]
    last_rows: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.kinds)


Entry = tuple[int, int, int, int]
"""What a slot holds in one row: its kind, two other literals, and the clause."""


@lru_cache(maxsize=8)
def rows_of(formula: Formula, shape: RowShape) -> Rows:
    """Lay a formula out in rows. No clause may name a variable twice."""
    columns, groups = range(shape.columns), shape.groups(formula.num_variables)
    waiting = _occurrences(formula, (groups + 1) * shape.columns)
    reaches = [shape.reach(column) for column in columns]
    last_rows: list[list[int]] = [[] for _ in columns]
    free_from, busy_until = [0] * shape.slots, [0] * shape.columns
    entries, row = [], 0
    while (group := min(map(len, last_rows))) < groups:
        queues = [waiting[len(last_rows[column]) * shape.columns + column] for column in columns]
        ahead = [len(ended) > group for ended in last_rows]
        free = [[slot for slot in reach if free_from[slot] <= row] for reach in reaches]
        shares = _shares(free, [len(queue) for queue in queues], ahead)
        for column in columns:
            for slot in [each for each in free[column] if free_from[each] <= row][: shares[column]]:
                occurrence = queues[column].popleft()
                entries += [(row + k, slot, *each, column) for k, each in enumerate(occurrence)]
                free_from[slot] = row + len(occurrence)
                busy_until[column] = max(busy_until[column], free_from[slot])

        done = [not queues[column] and busy_until[column] <= row + 1 for column in columns]
        group_ends = all(done[column] or ahead[column] for column in columns)
        for column in columns:
            if done[column] and (not ahead[column] or (group_ends and group + 1 < groups)):
                last_rows[column].append(row)
        row += 1

    table = np.tile([Slot.IDLE, 0, 0, NO_CLAUSE, 0], (row, shape.slots, 1))
    placed = np.array(entries, np.int64).reshape(-1, 2 + table.shape[-1])
    table[placed[:, 0], placed[:, 1]] = placed[:, 2:]
    kinds, others, clauses, owners = table[..., 0], table[..., 1:3], table[..., 3], table[..., 4]
    return Rows(kinds, others, clauses, owners, np.array(last_rows).T)


def fewest_rows(formula: Formula, shape: RowShape) -> int:
    """A bound that `rows_of` cannot beat, without laying the rows out."""
    lengths, size = np.diff(formula.offsets), shape.groups(formula.num_variables) * shape.columns
    variables, rows = np.abs(formula.literals) - 1, np.repeat(occurrence_rows(lengths), lengths)
    total, longest = np.bincount(variables, rows, size), np.ones(size, np.int64)
    np.maximum.at(longest, variables, rows)
    reaches = [len(shape.reach(column)) for column in range(shape.columns)]
    by_group = np.ceil(total.reshape(-1, shape.columns) / reaches)
    by_column = np.maximum(by_group, longest.reshape(-1, shape.columns)).sum(axis=0)
    return int(max(by_column.max(), np.ceil(total.sum() / shape.slots)))


def _shares(free: list[list[int]], wanted: list[int], ahead: list[bool]) -> list[int]:
    """How many slots each column gets: first those behind, then those nearest to their end.

    No run of neighbours can have more than the free slots that they reach together.
    """
    count = len(free)
    shares = [0] * count
    for column in sorted(range(count), key=lambda each: (ahead[each], wanted[each])):
        runs = (slice(a, b + 1) for a in range(column + 1) for b in range(column, count))
        room = min(len(set().union(*free[run])) - sum(shares[run]) for run in runs)
        shares[column] = min(wanted[column], room)
    return shares


def _occurrences(formula: Formula, variables: int) -> list[deque[list[Entry]]]:
    """The occurrences of each variable, with those in the longest clauses first."""
    occurrences: list[deque[list[Entry]]] = [deque() for _ in range(variables)]
    for number, clause in sorted(enumerate(formula.clauses()), key=lambda each: -len(each[1])):
        rows = int(occurrence_rows(len(clause)))
        for place, literal in enumerate(clause or [1]):
            occurrences[abs(literal) - 1].append(list(_occurrence(clause, number, place, rows)))
    return occurrences


def _occurrence(clause: list[int], number: int, place: int, rows: int) -> Iterator[Entry]:
    """What the literal at `place` puts in its slot, in each of its `rows`."""
    if not clause:
        yield Slot.EMPTY, 0, 0, number
        return
    others, last = [*clause[:place], *clause[place + 1 :], 0, 0], 2 * (rows - 1)
    for first in range(0, last, 2):
        yield Slot.GOES_ON, others[first], others[first + 1], NO_CLAUSE
    kind = (Slot.PLAIN if place else Slot.PLAIN_COUNTED) + (clause[place] < 0)
    yield kind, others[last], others[last + 1], number
