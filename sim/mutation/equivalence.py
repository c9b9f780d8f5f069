"""Proves that no test could tell a mutant from the original, with the ABC in Yosys."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sim.formal.engines import run_abc
from sim.mutation.circuit import Circuit
from sim.mutation.replay import SELECT

_SECONDS = 3  # for each mutant; one that is not decided by then counts as a survivor
_FALSE, _TRUE = 0, 1


def proved_equivalent(
    folder: Path, yosys: Path, circuit: Circuit, mutants: Sequence[int]
) -> set[int]:
    """The mutants that change no output and no next state, in any state that can arise.

    ABC's `pdr` proves that by induction from power-up, for all inputs. A mutant that only changes
    a register while nothing reads it is not found to be equivalent.
    """
    differing = []
    for mutant in mutants:
        if miter := _miter(circuit, mutant):
            (folder / f"{mutant}.aig").write_bytes(miter)
            differing.append(mutant)
    commands = [f"read {k}.aig; pdr -T {_SECONDS}; write_status {k}.status" for k in differing]
    run_abc(yosys, folder, commands)
    unproved = {k for k in differing if "UNSAT" not in (folder / f"{k}.status").read_text()}
    return set(mutants) - unproved


def _miter(circuit: Circuit, mutant: int) -> bytes | None:
    """The original in AIGER, with one output: high when the mutant's logic would differ from it.

    It is None if the two have the very same gates, on which `pdr` gives no verdict.
    """
    graph = _Graph(circuit)
    original, faulty = graph.add_logic(0), graph.add_logic(mutant)
    agree = _TRUE
    for ours, theirs in zip(original, faulty, strict=True):
        for only_one in (graph.both(ours, theirs ^ 1), graph.both(ours ^ 1, theirs)):
            agree = graph.both(agree, only_one ^ 1)
    return None if agree == _TRUE else graph.aiger(original[: len(circuit.next_states)], agree ^ 1)


class _Graph:
    """New gates on a circuit's inputs and latches. Equal gates are one, and constants fold."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._first_gate = circuit.first_latch + len(circuit.next_states)
        self._gates: dict[tuple[int, int], int] = {}

    def both(self, first: int, second: int) -> int:
        high, low = (first, second) if first > second else (second, first)
        if low in (_FALSE, high ^ 1):
            return _FALSE
        if low in (_TRUE, high):
            return high
        return self._gates.setdefault((high, low), 2 * (self._first_gate + len(self._gates)))

    def add_logic(self, mutant: int) -> list[int]:
        """Copy the circuit's gates with one fault in force. Returns next states, then outputs."""
        circuit, nodes = self._circuit, list(range(0, 2 * self._first_gate, 2))
        for bit, literal in enumerate(circuit.inputs[SELECT]):
            nodes[literal >> 1] = mutant >> bit & 1
        for a, b in circuit.gates.tolist():
            nodes.append(self.both(nodes[a >> 1] ^ a & 1, nodes[b >> 1] ^ b & 1))
        results = np.concatenate([circuit.next_states, *circuit.outputs.values()])
        return [nodes[literal >> 1] ^ literal & 1 for literal in results.tolist()]

    def aiger(self, next_states: list[int], output: int) -> bytes:
        inputs, gates = self._circuit.first_latch - 1, len(self._gates)
        header = f"aig {self._first_gate - 1 + gates} {inputs} {len(next_states)} 1 {gates}"
        data = bytearray("".join(f"{line}\n" for line in (header, *next_states, output)), "ascii")
        for (high, low), gate in self._gates.items():
            for step in (gate - high, high - low):
                while step > 0x7F:
                    data.append(step & 0x7F | 0x80)
                    step >>= 7
                data.append(step)
        return bytes(data)
