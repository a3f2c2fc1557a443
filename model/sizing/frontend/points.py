"""The configuration of the syndrome unit's first step: a word's points, and their weights."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

from ...codes.code import Code
from ...decoding.weights import Weights
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below
from ..pace import narrowest

#: A choice, which bounds the area and the search for a width. Past it, words with about n/2
#: erasures are slower than the others.
MAX_ERASURES_PER_PASS = 64


@dataclass(frozen=True)
class PointsConfig:
    """Fractional weights are made anew for each word, in passes that each take some erasures."""

    weights: Weights
    #: The positions of the word, in the order of their addresses.
    order: range
    erasures_per_pass: int = 1

    @property
    def code(self) -> Code:
        return self.weights.code

    @property
    def lanes(self) -> int:
        """The multipliers for the weights: one for each of an erasure's factors in a pass."""
        return self.erasures_per_pass * self.weights.families * self.weights.fractional

    @property
    def store_latency(self) -> int:
        """Cycles from a symbol's arrival until its y_j is written."""
        return READ + multiply_latency(self.code.field)

    @property
    def weight_latency(self) -> int:
        """Cycles from asking for a position to writing its weight: two reads, then the lanes."""
        return 2 * READ + 1 + self.lanes * multiply_latency(self.code.field)

    @property
    def turns(self) -> int:
        """A pass begins with a turn for each erasure, of a cycle for each family.

        Where k is small, it idles for some more, until the last pass's first weight is back.
        """
        back = ceil((self.weight_latency + 1 - READ) / self.weights.families)
        return max(self.erasures_per_pass, back - self.code.k)

    def cycles_with(self, erasures: int) -> int:
        """From one word with so many erasures to the next."""
        loading = self.code.n + 3  # a cycle each to claim a bank, for the end, and in a register
        if not self.weights.fractional:
            return loading + self.store_latency - 1
        passes = max(1, ceil(erasures / self.erasures_per_pass))
        each = (self.turns + self.code.n - erasures) * self.weights.families
        return loading + passes * each + self.weight_latency

    @cached_property
    def cycles(self) -> int:
        """The most, for any number of erasures: a last pass that takes just one is the dearest."""
        counts = range(1, self.code.n - self.code.k + 1, self.erasures_per_pass)
        return max(map(self.cycles_with, [0, *counts]))

    def within(self, cycles: int) -> "PointsConfig":
        """On the fewest lanes that take at most so many cycles a word, or else nearly fastest."""

        def share(count: int) -> float:
            return replace(self, erasures_per_pass=count).cycles / cycles

        most = min(self.code.n - self.code.k, MAX_ERASURES_PER_PASS)
        return replace(self, erasures_per_pass=narrowest(most, share))

    @property
    def named_memories(self) -> dict[str, Memory]:
        name, n, bits = "syndrome unit", self.code.n, self.code.field.bits
        table, count = Memory(name, bits, n, writable=False), self.weights.families << bits_below(n)
        memories = {
            "points": Memory(name, bits + 1, 2 << bits_below(n)),
            "scales": table,
            "fixed": replace(table, depth=count),
        }
        if self.weights.fractional:
            memories["positions"] = Memory(name, bits_below(n), n)
            memories["poles"] = table
            memories["partial"] = Memory(name, bits, count)
            memories["weights"] = Memory(name, bits, 2 * count)
        return memories
