"""Plants faults in a case with Yosys's `mutate`, and finds which of them the case catches."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from random import Random

from golden_model.errors import LagonnError
from rtl_gen.parts.library import Library
from rtl_gen.tools import scratch_folder
from sim.bench.vectors import Vector
from sim.formal.engines import run_abc, run_yosys
from sim.mutation.circuit import LANES, Circuit
from sim.mutation.equivalence import proved_equivalent
from sim.mutation.replay import SELECT, SELECT_BITS, failing
from sim.regression import Case

FAULTS_PER_DRAW = LANES - 1

_DEEPEST_HIERARCHY = 6
# A graph has no clock pins, and a RAM's read port has pins that only a clocked one uses.
_NO_DATA_PIN = re.compile(r"-port (clk|\w*CLK|RD_EN|RD_[AS]RST) ")


@dataclass(frozen=True)
class Mutant:
    """A planted fault, whose `fate` is caught, equivalent or survived."""

    draw: int
    module: str
    fault: str
    statement: str
    fate: str


def mutate(case: Case, yosys: Path, seeds: Sequence[str]) -> list[Mutant]:
    """Plant a draw of faults for each seed, and find their fates. No fault is drawn twice.

    Behind a bridge, the core is left to the other cases.
    """
    verilog, vectors = case.verilog(), list(case.vectors())
    name = case.design.name
    top, watched = Library(name).module_name(case.script.top), chain(*_wires(vectors))
    bridge = f" * {name}{' %s' * _DEEPEST_HIERARCHY} %d" if case.script.top else ""
    with scratch_folder() as folder:
        (folder / "design.v").write_text(verilog, "utf-8")
        run_yosys(
            yosys,
            folder,
            f"read_verilog design.v; hierarchy -top {top}; proc; memory_collect",
            f"setattr -set keep 1 {' '.join('w:' + path.split('.')[-1] for path in watched)}",
            # A fault on a register's output would part it from an initial value other than 0.
            "opt -fine; wreduce; opt -fine; zinit -all; write_rtlil design.il",
            *(
                f"mutate -list {2 * LANES} -seed {Random(seed).getrandbits(31)} -o {k}.ys{bridge}"
                for k, seed in enumerate(seeds)
            ),
        )
        draws: dict[str, int] = {}
        for draw in range(len(seeds)):
            listed = (folder / f"{draw}.ys").read_text().splitlines()
            new = [line for line in listed if not (_NO_DATA_PIN.search(line) or line in draws)]
            draws |= dict.fromkeys(new[:FAULTS_PER_DRAW], draw + 1)
        circuit, live = _planted(yosys, folder, draws, top, vectors)
        numbers = range(1, len(draws) + 1)
        caught = failing(circuit, vectors, [0, *numbers])
        if 0 in caught:
            raise LagonnError(f"{case.design.title} fails with no fault planted")
        missed = [number for number in numbers if number not in caught]
        equivalent = proved_equivalent(folder, yosys, live, missed)
    fates = dict.fromkeys(missed, "survived") | dict.fromkeys(equivalent, "equivalent")
    return [
        Mutant(draw, *_described(fault, verilog, name), fates.get(number, "caught"))
        for number, (fault, draw) in enumerate(draws.items(), start=1)
    ]


def _planted(
    yosys: Path, folder: Path, faults: Iterable[str], top: str, vectors: Sequence[Vector]
) -> list[Circuit]:
    """The core with all these faults: whole, and then with only what can reach a compared wire."""
    compared, skipped = (" ".join(f"{top}/w:{path}" for path in each) for each in _wires(vectors))
    run_yosys(
        yosys,
        folder,
        "read_rtlil design.il",
        *(f"{fault} -ctrl {SELECT} {SELECT_BITS} {k}" for k, fault in enumerate(faults, start=1)),
        "memory_map; dffunmap; aigmap; techmap; aigmap; opt_clean -purge; flatten -noscopeinfo",
        f"setundef -undriven -zero -init; expose {compared}; write_aiger -zinit -symbols live.aig",
        f"expose {compared} {skipped}; write_aiger -zinit -symbols whole.aig",
    )
    # ABC folds the constants of tables as it reads, which may leave an eighth of the gates.
    commands = ["read whole.aig; write_aiger -s whole.aig"]
    commands += ["read live.aig; scleanup; write_aiger -s live.aig"]
    run_abc(yosys, folder, commands)
    return [Circuit.from_aiger((folder / name).read_bytes()) for name in ("whole.aig", "live.aig")]


def _wires(vectors: Sequence[Vector]) -> tuple[list[str], list[str]]:
    """Those that are compared, and the counters that are skipped."""
    compared = {each.wire for vector in vectors for each in vector.expected}
    return sorted(compared), sorted({path for vector in vectors for path in vector.skips})


def _described(command: str, verilog: str, name: str) -> tuple[str, str, str]:
    """The kind of module, the fault, and the statement that it is in."""
    words = command.split()
    options = dict(zip(words[1::2], words[2::2], strict=True))  # the cell's own -src comes last
    fault = f"{options['-mode']} on {options['-port']}[{options['-portbit']}]"
    if "-wire" in options:
        fault += f", {options['-wire']}[{options['-wirebit']}],"
    fault += " of " + re.sub(r".*[$]([a-z_]+)[$].*", r"\1", options["-cell"])
    lines = re.match(r"design\.v:(\d+)\.\d+-(\d+)", options.get("-src", ""))
    statement = verilog.split("\n")[int(lines[2]) - 1].strip() if lines else ""
    kind = options["-module"].removeprefix(name).strip("_") or "core"
    return kind, fault, statement
