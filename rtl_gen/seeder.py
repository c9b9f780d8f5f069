"""Random initial phases, from the hash that `golden_model.digital.seeding` defines."""

from amaranth import Module, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.digital.scheme import Scheme
from golden_model.digital.seeding import TRIAL_SALT, phases_per_word
from rtl_gen.library import Block, Library
from rtl_gen.pipeline import named


class Hash(Block):
    """Bob Jenkins' seven-shift hash of 32 bits: a word on every clock, three clocks later."""

    kind = "hash"

    def __init__(self) -> None:
        super().__init__({"word": In(32), "hashed": Out(32)})

    def elaborate(self, library: Library | None) -> Module:
        m = Module()
        first = Signal(32)
        second = Signal(32)
        a = named(m, self.word - self.word.shift_left(6), "a", 32)
        m.d.sync += first.eq(a ^ a.shift_right(17))
        b = named(m, first - first.shift_left(9), "b", 32)
        m.d.sync += second.eq(b ^ b.shift_left(4))
        c = named(m, second - second.shift_left(3), "c", 32)
        d = named(m, c ^ c.shift_left(10), "d", 32)
        m.d.sync += self.hashed.eq(d ^ d.shift_right(15))
        return m


class Seeder:
    """Places the hashes of one engine. `key` follows the trial's number by six clocks."""

    def __init__(self, m: Module, library: Library, scheme: Scheme, seed: Value, trial: Value):
        self._m, self._library, self._scheme, self._hash = m, library, scheme, Hash()
        mixed = self._hashed("trial_hash", trial ^ TRIAL_SALT)
        self.key = self._hashed("key_hash", mixed ^ seed)

    def phases(self, name: str, keyed_index: Value) -> list[Value]:
        """The phases of one word, three clocks after the key XOR the word's index."""
        word, bits = self._hashed(name, keyed_index), self._scheme.phase_bits
        field = 32 // phases_per_word(bits)
        return [word[end - bits : end] for end in range(field, 33, field)]

    def _hashed(self, name: str, word: Value) -> Value:
        unit = self._library.place(self._m, name, self._hash)
        unit.connect(word=word)
        return unit.hashed
