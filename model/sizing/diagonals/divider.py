"""The configuration of the divider that makes Q0."""

from dataclasses import dataclass
from math import ceil

from ...algebra.field import Field
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below


@dataclass(frozen=True)
class DividerConfig:
    """It divides one power series by another, in passes that each find `lanes` coefficients."""

    field: Field
    #: The coefficients that are wanted.
    rows: int
    #: The divisor is a series in x^stride, for a power of 2.
    stride: int
    lanes: int = 1

    @property
    def strands(self) -> int:
        """The quotient interleaves so many series in x^stride. Each is a division of its own."""
        return min(self.stride, 2 ** bits_below(self.rows))

    @property
    def length(self) -> int:
        """The coefficients of one strand, and of the divisor."""
        return ceil(self.rows / self.strands)

    @property
    def passes(self) -> int:
        """For each strand."""
        return ceil(self.length / self.lanes)

    @property
    def latency(self) -> int:
        """Cycles from asking for a coefficient to writing it back."""
        return READ + 1 + self.lanes * multiply_latency(self.field)

    @property
    def memory(self) -> Memory:
        return Memory("Q0 divider", self.field.bits, self.strands * self.length)

    @property
    def cycles(self) -> int:
        """For a word. A pass begins where the one before it finished, and is then drained."""
        fed = sum(range(self.length, 0, -self.lanes))
        return self.strands * (fed + self.passes * self.latency)
