"""The configurations of the stages before the FIA: intake, power sums, table writer."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import ceil

from ..algebra.field import Field, symbol_bytes
from ..codes.code import Code
from ..decoding.syndromes import power_sum_period
from .latency import READ, multiply_latency
from .pace import narrowest


@dataclass(frozen=True)
class IntakeConfig:
    code: Code
    #: The words that it keeps until their lists have left. A power of two.
    slots: int
    #: Whether a word may be sent back as it came, bits outside the field included.
    echoes: bool

    @property
    def kept_bits(self) -> int:
        return 8 * symbol_bytes(self.code.field) if self.echoes else self.code.field.bits

    @property
    def cycles(self) -> int:
        """For a packet of n beats."""
        return self.code.n + 2


@dataclass(frozen=True)
class PowerSumsConfig:
    """P[u][i] for u < `powers` and i < `length`, `lanes` of them in each pass over the word."""

    code: Code
    weights: tuple[int, ...]
    powers: int
    length: int
    lanes: int = 1

    @cached_property
    def ratio(self) -> tuple[int, bool] | None:
        """(beta, reverse), where the locators, reversed or not, are ..., beta^2, beta, 1.

        Power sum i is then Horner's rule with the constant beta^i, which in GF(2^m) is far
        smaller than a general multiplier.
        """
        return _ratio(self.code)

    @property
    def blocks(self) -> int:
        """The passes for each power."""
        return ceil(self.length / self.lanes)

    @property
    def store_latency(self) -> int:
        """Cycles from a symbol's arrival until its point can be read."""
        return READ + multiply_latency(self.code.field) + 1

    @property
    def settle(self) -> int:
        """Cycles from a pass's last read until its sums are whole."""
        return READ + 1 + multiply_latency(self.code.field) * (1 if self.ratio else self.lanes)

    @property
    def cycles(self) -> int:
        """To load a word and make its sums, whatever it holds."""
        n = self.code.n
        return (
            n + 1 + self.store_latency + self.powers * self.blocks * (n + self.settle + self.lanes)
        )

    def within(self, cycles: int) -> "PowerSumsConfig":
        """With the fewest lanes that take no longer than this."""
        lanes = narrowest(self.length, lambda lanes: replace(self, lanes=lanes).cycles / cycles)
        return replace(self, lanes=lanes)


@lru_cache(maxsize=64)
def _ratio(code: Code) -> tuple[int, bool] | None:
    if code.field.characteristic == 2:
        for reverse in False, True:
            rising = code.locators if reverse else code.locators[::-1]
            if all(alpha == code.field.pow(rising[1], e) for e, alpha in enumerate(rising)):
                return rising[1], reverse
    return None


@dataclass(frozen=True)
class Table:
    """One block of syndromes, S[theta, nu], as the table writer writes it."""

    #: The RAM of the syndrome store that takes it.
    group: int
    addresses: range
    #: Syndromes that go by before the first word is full: the group's width less one.
    lead: int
    #: The power sums that it comes from, nu - theta.
    power: int
    #: The order of the derivative in x, a.
    derivative: int
    #: binom(nu, theta), in the field.
    coefficient: int

    @property
    def length(self) -> int:
        return self.lead + len(self.addresses)


@dataclass(frozen=True)
class TableWriterConfig:
    field: Field
    tables: tuple[Table, ...]
    #: (start, period): from `start` on, the power sums repeat.
    repeat: tuple[int, int]

    @property
    def write_latency(self) -> int:
        """Cycles from asking for a power sum to writing its syndrome."""
        return READ + multiply_latency(self.field) + 1

    @property
    def cycles(self) -> int:
        """For a word, whatever it holds."""
        return 1 + sum(1 + table.length for table in self.tables) + self.write_latency + 1


def syndrome_unit(
    code: Code, weights: tuple[int, ...], tables: tuple[Table, ...], cycles: int
) -> tuple[PowerSumsConfig, TableWriterConfig]:
    """The two halves that make these tables in this many cycles, or as near as they can."""
    writer = TableWriterConfig(code.field, tables, power_sum_period(code))
    length = min(max(table.length for table in tables), sum(writer.repeat))
    sums = PowerSumsConfig(code, weights, 1 + max(table.power for table in tables), length)
    return sums.within(max(cycles, writer.cycles)), writer
