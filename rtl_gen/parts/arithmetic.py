"""Small integer circuits, each no wider than its values need."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, Mux, Shape, Signal, Value

from rtl_gen.names import TABLE
from rtl_gen.parts.wires import delayed, named, noted


@dataclass(frozen=True)
class Bounded:
    """A value that is known to lie from `low` to `high`."""

    value: Value
    low: int
    high: int

    @property
    def shape(self) -> Shape:
        return Shape.cast(range(self.low, self.high + 1))


def symmetric(bound: int) -> Shape:
    return Shape.cast(range(-bound, bound + 1))


class Table(NamedTuple):
    """A function in the Verilog, with `note` as its comment."""

    name: str
    note: str
    entries: Sequence[int]


def lookup(m: Module, table: Table, index: Value, name: str) -> Value:
    """A wire that has the table's entry at `index`, or 0 past its end."""
    shape = Shape.cast(range(min(table.entries), max(*table.entries, 1) + 1))
    wire = Signal(shape, name=name, attrs={TABLE: table.name} | noted(table.note))
    places = defaultdict(list)
    for place, entry in enumerate(table.entries[: 2 ** len(index)]):
        places[entry].append(place)
    with m.Switch(index):
        for entry, labels in places.items():
            with m.Case(*labels):
                m.d.comb += wire.eq(entry)
    return wire


def multiplexer(m: Module, choices: Sequence[Value], select: Value, name: str) -> Value:
    """`choices[select]` as a balanced tree. A select past the end gives one of the choices."""
    if len(choices) == 1:
        return choices[0]
    level = list(choices)
    for bit in select:
        pairs = [level[k : k + 2] for k in range(0, len(level), 2)]
        level = [Mux(bit, pair[1], pair[0]) if len(pair) == 2 else pair[0] for pair in pairs]
    return named(m, level[0], name)


def tree_depth(terms: int) -> int:
    return (terms - 1).bit_length()


def sum_tree(m: Module, terms: Sequence[Bounded], name: str, cuts: Collection[int] = ()) -> Bounded:
    """A balanced sum, with a register after as many levels of adders as each of `cuts` says."""
    level = list(terms)
    for depth in range(tree_depth(len(terms)) + 1):
        if depth:
            pairs = [level[k : k + 2] for k in range(0, len(level), 2)]
            level = [_added(m, pair, f"{name}_{depth}_{k}") for k, pair in enumerate(pairs)]
        clocks = sum(cut == depth for cut in cuts)
        level = [
            Bounded(delayed(m, term.value, clocks, f"{name}_{depth}_{k}"), term.low, term.high)
            for k, term in enumerate(level)
        ]
    return level[0]


def _added(m: Module, pair: Sequence[Bounded], name: str) -> Bounded:
    if len(pair) == 1:
        return pair[0]
    a, b = pair
    total = Bounded(a.value + b.value, a.low + b.low, a.high + b.high)
    return Bounded(named(m, total.value, name, total.shape), total.low, total.high)


def clamped(m: Module, value: Value, limit: int, prefix: str = "") -> Value:
    """Limit a value. Only its low bits are compared with the limit, which spares carry chains."""
    shape = symmetric(limit)
    low = named(m, value, f"{prefix}low_bits", shape)
    in_range = named(m, (value == low) & (low >= -limit) & (low <= limit), f"{prefix}in_range")
    bound = Mux(value[-1], Const(-limit, shape), Const(limit, shape))
    return named(m, Mux(in_range, low, bound), f"{prefix}clamped", shape)


def carry_save_levels(heights: Sequence[int]) -> int:
    """How often `carry_save` must be applied to leave at most two bits in each column."""
    if max(heights) <= 2:
        return 0
    carries = [0, *(height // 3 for height in heights)]
    pairs = zip(heights, carries, strict=False)
    return 1 + carry_save_levels([height - 2 * (height // 3) + carry for height, carry in pairs])


def carry_save(columns: Sequence[Value]) -> list[Value]:
    """One level of full adders. Column k holds the bits of weight 2^k, and the top carry is lost.

    Each full adder is two LUTs and removes a bit, which no adder of short numbers matches.
    """
    result, carries = [], Cat()
    for column in columns:
        third = len(column) // 3
        a, b, c = (column[k * third : (k + 1) * third] for k in range(3))
        result.append(Cat(column[3 * third :], carries, a ^ b ^ c if third else Cat()))
        carries = a & b | c & (a | b) if third else Cat()
    return result


def neighbours_together(items: Sequence[Any]) -> list[Any]:
    """An order for a column in which `carry_save` adds neighbours first, for short wires."""
    whole = len(items) - len(items) % 3
    threes = [items[first : first + 3] for first in range(0, whole, 3)]
    threes = neighbours_together(threes) if threes else []
    return [*(three[k] for k in range(3) for three in threes), *items[whole:]]


def carried(columns: Sequence[Value]) -> Value:
    """The sum of columns that `carry_save` has left with at most two bits each."""
    first, second = (Cat(Cat(bits, Const(0, 2))[row] for bits in columns) for row in (0, 1))
    return first + second


def carry_save_sum(m: Module, columns: Sequence[Value], cuts: Sequence[int]) -> Value:
    """The sum of columns of bits, with a register after as many levels as each of `cuts` says."""
    columns = list(columns)
    for level in range(carry_save_levels([len(column) for column in columns]) + 1):
        columns = carry_save(columns) if level else columns
        for k in (k for k, column in enumerate(columns) if len(column)):
            name = f"level{level}_bit{k}"
            columns[k] = delayed(m, named(m, columns[k], name), cuts.count(level), name)
    return named(m, carried(columns), "total", len(columns))
