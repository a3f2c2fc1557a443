"""The configuration of the syndrome unit: how wide each of its steps has to be."""

from dataclasses import dataclass, replace
from math import ceil

from ..memory import Memory
from ..pace import narrowest
from .points import PointsConfig
from .power_sums import MAX_SUM_LANES, PowerSumsConfig
from .tables import TableWriterConfig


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
