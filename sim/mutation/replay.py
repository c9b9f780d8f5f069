"""Plays a case's vectors on a circuit whose lanes hold different mutants."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sim.bench.vectors import Vector
from sim.mutation.circuit import LANES, UNCHECKED, Circuit, Literals, Words

SELECT, SELECT_BITS = "mutant", 12
"""The input that holds the number of the fault in force, or 0 for none."""


def failing(circuit: Circuit, vectors: Sequence[Vector], mutants: Sequence[int]) -> set[int]:
    """The mutants that show a bit which the vectors do not expect."""
    ports = {port: circuit.inputs[port] for port in vectors[0].inputs}
    stimulus = np.hstack(
        [
            _bits([int(each.inputs[port]) for each in vectors], len(bits))
            for port, bits in ports.items()
        ]
    )
    wires, expected = _expectations(circuit, vectors)
    driven, checked = (np.concatenate(list(each.values())) for each in (ports, wires))
    skipping = [clock for clock, vector in enumerate(vectors) if vector.skips]

    failed: set[int] = set()
    for first in range(0, len(mutants), LANES):
        lanes, state, wrong = mutants[first : first + LANES], circuit.new_state(), 0
        _store(state, circuit.inputs[SELECT], lanes)
        for start, end in pairwise([0, *skipping, len(vectors)]):
            for path, skip in vectors[start].skips.items():
                latches = _latches_behind(circuit, circuit.outputs[path])
                _store(state, latches, [value + skip for value in _numbers(state, latches)])
            wrong |= circuit.run(state, driven, stimulus[start:end], checked, expected[start:end])
        failed |= {mutant for lane, mutant in enumerate(lanes) if wrong >> lane & 1}
    return failed


def _expectations(
    circuit: Circuit, vectors: Sequence[Vector]
) -> tuple[dict[str, Literals], NDArray[np.uint8]]:
    """The wires that are checked, and a column for each of their bits."""
    wires = {
        each.wire: circuit.outputs[each.wire] for vector in vectors for each in vector.expected
    }
    values, masks = ({wire: [0] * len(vectors) for wire in wires} for _ in range(2))
    for clock, vector in enumerate(vectors):
        for each in vector.expected:
            values[each.wire][clock] |= each.value & each.mask
            masks[each.wire][clock] |= each.mask
    columns = [
        np.where(_bits(masks[wire], len(bits)), _bits(values[wire], len(bits)), np.uint8(UNCHECKED))
        for wire, bits in wires.items()
    ]
    return wires, np.hstack(columns)


def _latches_behind(circuit: Circuit, wire: Literals) -> Literals:
    """A fault may stand between a register and its name, so they are told apart by their values."""
    state, first = circuit.new_state(), circuit.first_latch
    nodes = np.arange(first, first + len(circuit.next_states))
    state[nodes] = nodes
    circuit.settle(state)
    return 2 * (state[wire >> 1].astype(np.int32) ^ -(wire & 1))


def _numbers(state: Words, literals: Literals) -> list[int]:
    words = state[literals >> 1].tolist()
    return [sum((word >> lane & 1) << k for k, word in enumerate(words)) for lane in range(LANES)]


def _store(state: Words, literals: Literals, numbers: Sequence[int]) -> None:
    for k, literal in enumerate(literals):
        state[literal >> 1] = sum((number >> k & 1) << lane for lane, number in enumerate(numbers))
    state[0] = 0  # in place of a bit that Yosys found to be constant


def _bits(numbers: Sequence[int], width: int) -> NDArray[np.uint8]:
    """A row for each number, with its low bit first."""
    size, mask = -(-width // 8), (1 << width) - 1
    data = b"".join((number & mask).to_bytes(size, "little") for number in numbers)
    rows = np.frombuffer(data, np.uint8).reshape(-1, size)
    return np.unpackbits(rows, axis=1, count=width, bitorder="little")
