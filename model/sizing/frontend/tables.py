"""The configuration of the syndrome unit's last step, and the tables that it writes."""

from dataclasses import dataclass

from ...decoding.syndromes import power_sum_period
from ...decoding.weights import Weights
from ..latency import READ, multiply_latency
from .power_sums import PowerSumsConfig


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
        """Whether it is block 0, from its first nonzero syndrome on.

        Each erasure puts that syndrome s places before `first`. Such a table comes last, after
        another of band 0.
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
