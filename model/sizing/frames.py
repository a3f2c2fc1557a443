"""The shapes of packets, and the stores that keep their words, for `hdl/frames/`."""

from dataclasses import dataclass
from math import ceil

from ..decoding.parameters import Parameters
from ..ports.bus import Bus
from .latency import READ
from .memory import Memory, bits_below

#: Cycles from the release of a stored frame until its first symbol is offered: a queue, the
#: counters, the RAM and a register.
REPLAY_LATENCY = 2 + READ + 1


def count_latency(lanes: int) -> int:
    """Cycles to count the lanes of a beat that have a flag set: in fours, and then all."""
    return 0 if lanes == 1 else 2


@dataclass(frozen=True)
class Packets:
    """What a good packet is: `depth` words, all of one of these `lengths`, column by column.

    A *position* is a beat's place in its word. Only the last position can have spare lanes.
    """

    depth: int
    #: In symbols.
    lengths: range
    #: The symbols in a beat.
    symbols: int = 1
    #: Whether each beat says which of its lanes hold symbols.
    has_keep: bool = False

    @classmethod
    def of(cls, params: Parameters) -> "Packets":
        """Those that a decoder takes."""
        bus = Bus.of(params)
        return cls(params.depth, params.word_lengths, bus.lanes, bus.has_keep)

    @property
    def longest(self) -> int:
        """The positions of a word that is not shortened."""
        return ceil(self.lengths[-1] / self.symbols)

    @property
    def shortest(self) -> int:
        """The positions of the shortest word."""
        return ceil(self.lengths[0] / self.symbols)

    @property
    def last_lanes(self) -> int:
        """The symbols at the last position of a word that is not shortened."""
        return (self.lengths[-1] - 1) % self.symbols + 1

    @property
    def varies(self) -> bool:
        return len(self.lengths) > 1

    @property
    def beats(self) -> int:
        """The beats of the longest packet."""
        return self.depth * self.longest


@dataclass(frozen=True)
class StoreConfig:
    """A RAM of `rows` rows, each of which holds a word of up to `length` positions."""

    name: str
    #: What is kept of each position.
    bits: int
    length: int
    rows: int

    @property
    def memory(self) -> Memory:
        return Memory(self.name, self.bits, self.rows << bits_below(self.length))
