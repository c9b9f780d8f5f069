"""Amounts of FPGA fabric."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass


@dataclass(frozen=True)
class Area:
    """An amount of fabric. LUTs include carry cells and LUT RAM, and RAM is in blocks."""

    luts: int = 0
    flip_flops: int = 0
    ram_blocks: int = 0

    def __add__(self, other: "Area") -> "Area":
        return Area(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __mul__(self, count: float) -> "Area":
        return Area(*(round(amount * count) for amount in astuple(self)))

    def share_of(self, capacity: "Area") -> float:
        """How full the scarcest resource is."""
        return max(a / b for a, b in zip(astuple(self), astuple(capacity), strict=True))

    def describe(self, capacity: "Area") -> str:
        rows = zip(
            ("LUTs", "flip-flops", "RAM blocks"), astuple(self), astuple(capacity), strict=True
        )
        return "".join(
            f"{name:<12}{used:>9,} of {most:>7,}  {used / most:4.0%}\n" for name, used, most in rows
        )


def area_of_cells(cells: Mapping[str, int], costs: Mapping[str, Area]) -> Area:
    """Add up the area of cells, each by the first key of `costs` that its type starts with."""
    total = Area()
    for cell, count in cells.items():
        total += (
            next((cost for start, cost in costs.items() if cell.startswith(start)), Area()) * count
        )
    return total
