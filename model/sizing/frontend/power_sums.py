"""The configuration of the syndrome unit's second step: the power sums."""

from dataclasses import dataclass
from math import ceil

from ...codes.code import Code
from ...codes.progression import progression
from ...decoding.weights import Weights
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below

#: A choice, which bounds the area and the search for a width. Past it, the power sums set the pace.
MAX_SUM_LANES = 256
#: The sums of all lanes reach their RAM through registered ORs: of 8 lanes each, then of all those.
GATHER_FAN_IN = (8, MAX_SUM_LANES // 8)


@dataclass(frozen=True)
class PowerSumsConfig:
    """The power sums P[u][i] of each family of `Weights`, for u < `powers` and i < `length`.

    A run is the sums of one family and one u. A pass over the word makes `lanes` sums of a run.
    """

    weights: Weights
    powers: int
    length: int
    lanes: int = 1

    @property
    def code(self) -> Code:
        return self.weights.code

    @property
    def ratio(self) -> int | None:
        """beta, if in their `order` the locators are ..., beta^2, beta, 1; else None.

        Power sum i is then Horner's rule with the constant beta^i, which in GF(2^m) is far
        smaller than a general multiplier.
        """
        return progression(self.code)[0]

    @property
    def order(self) -> range:
        """The positions of the word, in the order in which a pass takes them."""
        return progression(self.code)[1]

    @property
    def passes_per_run(self) -> int:
        return ceil(self.length / self.lanes)

    @property
    def lane_latency(self) -> int:
        """Cycles by which each lane follows the one before it."""
        return multiply_latency(self.code.field)

    @property
    def term_latency(self) -> int:
        """Cycles from a position to its term in the first lane, and back in its RAM."""
        return READ + 1 + self.lane_latency

    @property
    def period(self) -> int:
        """Cycles from a pass to the next. The lanes deliver their sums one after another."""
        return max(self.code.n + 1, self.lanes * self.lane_latency, self.term_latency + 1)

    @property
    def drain(self) -> int:
        """Cycles from a pass's last position until its last sum is written."""
        return self.term_latency + 1 + (self.lanes - 1) * self.lane_latency + len(GATHER_FAN_IN)

    @property
    def named_memories(self) -> dict[str, Memory]:
        name, n, bits = "syndrome unit", self.code.n, self.code.field.bits
        table, sums = Memory(name, bits, n, writable=False), self.passes_per_run * self.lanes
        memories = {"terms": Memory(name, 2 * bits, n)}
        for family in range(self.weights.families):
            memories[f"sums{family}"] = Memory(name, bits, self.powers << 1 + bits_below(sums))
        if self.passes_per_run > 1:
            memories["strides"] = table
        if self.lanes > 1 and self.ratio is None:
            memories["locators"] = table
        return memories

    @property
    def cycles(self) -> int:
        """From one word to the next."""
        return 1 + self.weights.families * self.powers * self.passes_per_run * self.period

    @property
    def latency(self) -> int:
        """From a word's points to its sums."""
        return self.cycles - self.period + self.code.n + self.drain
