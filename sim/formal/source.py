"""A core's modules, made ready for properties to go inside them."""

import re
from pathlib import Path
from string import Template
from typing import Any

from amaranth import Fragment, Signal

from golden_model.errors import LagonnError
from rtl_gen.control.axi import AxiLite
from rtl_gen.core import Core
from rtl_gen.design import Design
from rtl_gen.emit.verilog import emit_verilog
from rtl_gen.names import PROBE
from rtl_gen.parts.library import Block, Library
from sim.formal.prover import Claim

_FLAG = f"{PROBE}exact_"

# Forces are signed, and phases and counters, which may wrap, are not. Nor are some adder trees.
_TREE_NODE = re.compile(r"\w+_\d+_\d+")
_CUT_ON_PURPOSE = "low_bits"  # by a clamp, which looks at the high bits apart


class Source(Library):
    """Verilog for proofs, with a flag beside each narrowed sum and a clock in each module."""

    def __init__(self, design: Design) -> None:
        super().__init__(design.name)
        self.design = design
        self.define(AxiLite(design, Core(design)))
        self._texts = emit_verilog(self)

    def define(self, block: Block) -> str:
        if self.module_name(block.kind) not in self.blocks:
            block.has_clock = True
            elaborate = block.elaborate
            block.__dict__["elaborate"] = lambda _: _flagged(Fragment.get(elaborate(self), self))
        return super().define(block)

    def flags(self, kind: str) -> list[str]:
        """The module's wires that are high while a narrowed force or sum loses nothing."""
        return re.findall(rf"wire ({_FLAG}\w+) =", self._texts[self.module_name(kind)])

    def has_register(self, kind: str, name: str) -> bool:
        return f" {name} <= " in self._texts[self.module_name(kind)]

    def claim(self, properties: dict[str, str], *, depth: int, reach: int) -> Claim:
        """About the first of these kinds. A module that is not among them may do anything."""
        inside = {self.module_name(kind): text for kind, text in properties.items()}
        if missing := inside.keys() - self._texts.keys():
            raise LagonnError(f"a proof is about {', '.join(missing)}, which the core has not")
        texts = (
            text.replace("endmodule", f"{inside[name]}\nendmodule")
            if name in inside
            else hollow(text)
            for name, text in self._texts.items()
        )
        # As a ROM, a table could hold anything in a step of induction.
        script = f"proc -norom; prep -flatten -top {next(iter(inside))}; setundef -undriven -anyseq"
        return Claim("".join(texts), script, depth, reach)


def properties(file: str, **values: object) -> str:
    """A file beside this one, with `values` in place of its $names."""
    return Template(Path(__file__).with_name(f"{file}.sv").read_text()).safe_substitute(values)


def hollow(module: str) -> str:
    """The module's ports, with nothing behind them."""
    header = module.partition("\n);\n")[0].replace("  output reg ", "  output wire ")
    return f"{header}\n);\nendmodule\n"


def _flagged(fragment: Fragment) -> Fragment:
    narrowing = filter(_narrows_a_sum, list(fragment.statements.get("comb", ())))
    for number, statement in enumerate(narrowing):
        flag = Signal(name=f"{_FLAG}{statement.lhs.name}_{number}")
        fragment.add_statements("comb", flag.eq(statement.lhs == statement.rhs))
    return fragment


def _narrows_a_sum(statement: Any) -> bool:
    target = getattr(statement, "lhs", None)
    if not isinstance(target, Signal) or len(target) >= len(statement.rhs):
        return False
    is_sum = target.shape().signed or _TREE_NODE.fullmatch(target.name)
    return bool(is_sum) and not target.name.endswith(_CUT_ON_PURPOSE)
