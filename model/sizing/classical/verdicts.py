"""The queue in which each packet's verdict waits for its turn at the port."""

from dataclasses import dataclass
from math import ceil

from ..memory import Memory, bits_below

#: The entries that may still come once the queue is nearly full: a packet's verdict takes up to
#: three cycles to reach it, and two more to show in its `room`.
VERDICT_MARGIN = 5
#: The depth of a distributed RAM, below which a queue gets no smaller.
SHALLOWEST = 16


@dataclass(frozen=True)
class VerdictsConfig:
    """Room for the verdicts of all the packets that can end while one is being decoded.

    A *runt* is a packet with a wrong length and no other fault. One can end in every cycle, so
    runts in a row are only counted, and the count goes in with the next entry.
    """

    #: The cycles for which a verdict may have to wait.
    waiting: int
    #: The fewest beats of a packet that is no runt.
    spacing: int

    @property
    def run_bits(self) -> int:
        """The width of the count of runts. A full count takes an entry of its own."""
        enough = bits_below(ceil(self.waiting / (SHALLOWEST - VERDICT_MARGIN - 1)))
        return min(enough, self.spacing.bit_length() - 1)

    @property
    def memory(self) -> Memory:
        entries = ceil(self.waiting / 2**self.run_bits) + VERDICT_MARGIN + 1
        return Memory("verdicts", 3 + self.run_bits, 2 ** bits_below(entries))
