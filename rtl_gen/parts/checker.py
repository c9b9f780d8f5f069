"""The cost checker."""

from collections.abc import Sequence

from amaranth import Cat, Module, Signal, Value
from amaranth.lib.wiring import In, Out

from rtl_gen.parts.arithmetic import (
    Bounded,
    Table,
    carry_save_levels,
    carry_save_sum,
    lookup,
    sum_tree,
    tree_depth,
)
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import delayed, named, noted

_LUT_INPUTS = 3  # three flags fit a two-bit count
# As many levels of full adders take as long as gathering the flags, and as finishing the sum and
# comparing it.
_FLAG_LEVELS, _COMPARISON_LEVELS = 4, 7


def count_ones(m: Module, flags: Value, clocks: int, name: str) -> Value:
    """How many of `flags` were set `clocks` ago."""
    return summed(m, _group_sums(m, list(flags), [1] * len(flags), name), clocks, name)


def summed(m: Module, terms: Sequence[Bounded], clocks: int, name: str) -> Value:
    """The sum of `terms` as they were `clocks` ago."""
    depth = tree_depth(len(terms))
    cuts = [depth * stage // clocks for stage in range(1, clocks + 1)]
    return sum_tree(m, terms, name, cuts).value


def _group_sums(
    m: Module, flags: Sequence[Value], weights: Sequence[int], name: str
) -> list[Bounded]:
    """`flags` come one by one, since Amaranth goes through all of a Cat for each slice of it."""
    sums = []
    for first in range(0, len(flags), _LUT_INPUTS):
        group = slice(first, first + _LUT_INPUTS)
        table = [0]
        for weight in weights[group]:
            table += [each + weight for each in table]
        ones = Table(f"count_of_{len(flags[group])}", "How many of the flags are set.", table)
        if set(weights[group]) != {1}:
            listed = "_".join(map(str, weights[group]))
            ones = Table(f"weighed_{listed}", "The sum of the weights whose flags are set.", table)
        total = lookup(m, ones, Cat(flags[group]), f"{name}_group_{first // _LUT_INPUTS}")
        sums.append(Bounded(total, 0, table[-1]))
    return sums


def is_record(m: Module, cost: Value, checked: Value, busy: Value) -> Value:
    """Whether a checked cost is below all that were checked since the run began."""
    lowest = Signal(len(cost) + 1, reset_less=True, attrs=noted("above any cost, between runs"))
    record = named(m, checked & (cost < lowest), "record")
    with m.If(~busy):
        m.d.sync += lowest.eq(-1)
    with m.Elif(record):
        m.d.sync += lowest.eq(cost)
    return record


class CostChecker(Block):
    """The cost checker adds up the costs of the clauses that read FALSE, on every clock.

    Tables count the flags in threes, and full adders then work towards two numbers: level2_bit3
    holds the bits of weight 2^3 after two levels of them. A hard clause among soft ones has a cost
    of 0, and makes the sum all ones.

    Ports:
        is_false: a flag for each clause
        checked: the next clock's cost counts towards the run
        busy: a run is under way
        cost: of the flags of a few clocks ago
        improves: that cost is the run's lowest so far
    """

    kind = "cost_checker"

    def __init__(self, costs: Sequence[int], bits: int, clocks: int) -> None:
        self.costs, self.clocks = costs, clocks
        super().__init__(
            {"is_false": In(len(costs)), "checked": In(1), "busy": In(1)}
            | {"cost": Out(bits), "improves": Out(1)}
        )

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        soft = [flag for flag, cost in zip(self.is_false, self.costs, strict=True) if cost]
        hard = Cat(flag for flag, cost in zip(self.is_false, self.costs, strict=True) if not cost)
        cost = self._total(m, _group_sums(m, soft, [cost for cost in self.costs if cost], "count"))
        if len(hard):
            broken = delayed(m, hard.any(), self.clocks - 1, "broken")
            cost = named(m, cost | broken.replicate(len(self.cost)), "ranked_cost")
        m.d.sync += [
            self.cost.eq(cost),
            self.improves.eq(is_record(m, cost, self.checked, self.busy)),
        ]
        return m

    def _total(self, m: Module, terms: Sequence[Bounded]) -> Value:
        """Add terms by full adders, whose levels are one LUT deep and divide evenly among clocks.

        The last clock has the comparison, and whatever levels the others have no time for.
        """
        bits = sum(self.costs).bit_length()
        columns: list[Value] = [
            Cat(each.value[k] for each in terms if k < len(each.value)) for k in range(bits)
        ]
        depth = carry_save_levels([len(column) for column in columns])
        levels = _FLAG_LEVELS + depth + _COMPARISON_LEVELS
        shares = (round(levels * stage / self.clocks) for stage in range(1, self.clocks))
        cuts = [min(max(share - _FLAG_LEVELS, 0), depth) for share in shares]
        return carry_save_sum(m, columns, cuts)
