"""The cost checker."""

from amaranth import Module, Value
from amaranth.lib.wiring import In, Out

from golden_model.digital.timing import CHECKER_CLOCKS
from rtl_gen.arithmetic import Bounded, lookup, sum_tree, tree_depth
from rtl_gen.library import Block, Library

_LUT_INPUTS = 3  # three flags fit a two-bit count


def count_ones(m: Module, flags: Value, clocks: int, name: str) -> Value:
    """How many of `flags` were set `clocks` ago."""
    groups = [flags[k : k + _LUT_INPUTS] for k in range(0, len(flags), _LUT_INPUTS)]
    counts = []
    for k, group in enumerate(groups):
        table = [pattern.bit_count() for pattern in range(1 << len(group))]
        counts.append(Bounded(lookup(m, table, group, f"{name}_group_{k}"), 0, len(group)))
    depth = tree_depth(len(counts))
    cuts = [depth * stage // clocks for stage in range(1, clocks + 1)]
    return sum_tree(m, counts, name, cuts).value


class CostChecker(Block):
    """Counts the clauses that read FALSE, on every clock, three clocks after their flags."""

    kind = "checker"

    def __init__(self, clauses: int) -> None:
        super().__init__({"is_false": In(clauses), "cost": Out(range(clauses + 1))})

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        # The clause modules have spent one clock on their flags.
        m.d.comb += self.cost.eq(count_ones(m, self.is_false, CHECKER_CLOCKS - 1, "count"))
        return m
