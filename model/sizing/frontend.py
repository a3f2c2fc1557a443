"""The configurations of the stages before the FIA: the intake and the syndrome unit."""

from dataclasses import dataclass, replace
from math import ceil

from ..codes.code import Code
from ..codes.progression import progression
from ..decoding.syndromes import power_sum_period
from ..decoding.weights import Weights
from .latency import READ, multiply_latency
from .memory import Memory, bits_below
from .pace import narrowest
from .points import PointsConfig

#: A choice, which bounds the area and the search for a width. Past it, the power sums set the pace.
MAX_SUM_LANES = 256
#: The sums of all lanes reach their RAM through registered ORs: of 8 lanes each, then of all those.
GATHER_FAN_IN = (8, MAX_SUM_LANES // 8)


@dataclass(frozen=True)
class IntakeConfig:
    code: Code
    #: The words that it keeps until their lists have left. A power of two.
    slots: int
    #: The bits that it stores of each received symbol.
    kept_bits: int

    @property
    def memory(self) -> Memory:
        return Memory("received words", self.kept_bits + 1, self.slots << bits_below(self.code.n))

    @property
    def cycles(self) -> int:
        """For a packet of n beats."""
        return self.code.n + 2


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


@dataclass(frozen=True)
class Table:
    """Where an FIA engine wants one block of syndromes, S[`band`, `power`]."""

    band: int
    power: int
    #: The number of the syndrome store's RAM that takes it.
    ram: int
    addresses: range
    #: It has the syndromes `first`, `first` + `stride`, and so on.
    first: int = 0
    stride: int = 1
    #: The syndromes made before the first write: one fewer than a word of that RAM holds.
    lead: int = 0

    @property
    def length(self) -> int:
        return self.lead + len(self.addresses)

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.length * self.stride, self.stride)

    @property
    def is_divisor(self) -> bool:
        """Whether it is block 0 from where its zeros end, which each erasure moves s forward.

        Such a table comes last, after another of band 0.
        """
        return self.first >= self.stride


@dataclass(frozen=True)
class TableWriterConfig:
    weights: Weights
    tables: tuple[Table, ...]

    @property
    def write_latency(self) -> int:
        """Cycles from asking for a syndrome's power sums to writing it."""
        adding = (self.weights.families - 1).bit_length()
        return READ + multiply_latency(self.weights.code.field) + adding + 1

    @property
    def cycles(self) -> int:
        """For a word, whatever its symbols."""
        return 1 + sum(1 + table.length for table in self.tables) + self.write_latency + 1

    def sums(self) -> PowerSumsConfig:
        """The narrowest unit that makes the power sums for these tables."""
        reach = max(table.indices[-1] + 1 for table in self.tables)
        powers = 1 + max(table.power - table.band for table in self.tables)
        length = min(reach, sum(power_sum_period(self.weights.code)))
        return PowerSumsConfig(self.weights, powers, length)


@dataclass(frozen=True)
class SyndromeUnitConfig:
    """Three steps, each at work on a different word, with two banks between one and the next."""

    points: PointsConfig
    sums: PowerSumsConfig
    writer: TableWriterConfig

    @classmethod
    def within(cls, cycles: int, writer: TableWriterConfig) -> "SyndromeUnitConfig":
        """With the fewest lanes that take at most so many cycles a word, or else nearly fastest."""
        sums, cycles = writer.sums(), max(cycles, writer.cycles)

        def share(lanes: int) -> float:
            return _summing_cycles(replace(sums, lanes=lanes), writer) / cycles

        sums = replace(sums, lanes=narrowest(min(sums.length, MAX_SUM_LANES), share))
        cycles = max(cycles, _summing_cycles(sums, writer))
        return cls(PointsConfig(sums.weights, sums.order).within(cycles), sums, writer)

    @property
    def memories(self) -> list[Memory]:
        return [*self.points.named_memories.values(), *self.sums.named_memories.values()]

    @property
    def cycles(self) -> int:
        """From one word to the next, at the slowest number of erasures."""
        return max(self.points.cycles, _summing_cycles(self.sums, self.writer), self.writer.cycles)

    @property
    def latency(self) -> int:
        """The most cycles from a word's last symbol to its tables."""
        return self.points.cycles - self.sums.code.n + self.sums.latency + self.writer.cycles


def _summing_cycles(sums: PowerSumsConfig, writer: TableWriterConfig) -> int:
    """Cycles a word for the power sums. Each of two banks is taken until it is written out."""
    return max(sums.cycles, ceil((sums.latency + writer.cycles) / 2))
