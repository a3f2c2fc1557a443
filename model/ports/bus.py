"""How the symbols of a packet lie in the beats of a stream."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..algebra.field import symbol_bytes
from ..decoding.parameters import Parameters


class Beat(NamedTuple):
    """A symbol with its `tuser` and `tlast`: a beat of `s_axis`, or one lane of a wide beat."""

    data: int
    user: int = 0
    last: bool = False


class Transfer(NamedTuple):
    """A whole beat: its `tdata`, `tuser`, `tlast` and `tkeep`."""

    data: int
    user: int
    last: bool
    keep: int


@dataclass(frozen=True)
class Bus:
    """A stream's `lanes` symbols lie side by side in `tdata`, the first in the lowest bits.

    A packet begins a beat, so its last beat may have spare lanes.
    """

    lanes: int
    #: The width of a lane: whole bytes for a lone symbol, and otherwise the field's own width.
    lane_bits: int
    #: Whether there is a `tkeep`, with a bit for each lane that holds a symbol.
    has_keep: bool

    @classmethod
    def of(cls, params: Parameters) -> "Bus":
        field, lanes = params.code.field, params.beat_symbols
        bits = field.bits if lanes > 1 else 8 * symbol_bytes(field)
        lone_words = params.interleave is None
        return cls(lanes, bits, bool(params.symbols) and params.variable_length and lone_words)

    @property
    def data_bits(self) -> int:
        """The width of `tdata`, which is whole bytes."""
        return 8 * -(-self.lanes * self.lane_bits // 8)

    def beats(self, symbols: int) -> int:
        """The beats of a packet of so many symbols."""
        return -(-symbols // self.lanes)

    def join(self, symbols: Sequence[int]) -> int:
        """The `tdata` that holds these symbols, without the bits that a lane has no room for."""
        bits = self.lane_bits
        return sum(symbol % 2**bits << lane * bits for lane, symbol in enumerate(symbols))

    def split(self, data: int, count: int) -> list[int]:
        """The first `count` symbols of a `tdata`."""
        return [(data >> lane * self.lane_bits) % 2**self.lane_bits for lane in range(count)]

    def transfers(self, beats: Sequence[Beat]) -> Iterator[Transfer]:
        """The beats that carry these symbols, of any number of packets."""
        if self.lanes == 1:
            yield from (Transfer(*beat, 1) for beat in beats)
            return
        group: list[Beat] = []
        for count, beat in enumerate(beats, 1):
            group.append(beat)
            if beat.last or len(group) == self.lanes or count == len(beats):
                data = self.join([each.data for each in group])
                user = sum(each.user << lane for lane, each in enumerate(group))
                yield Transfer(data, user, beat.last, 2 ** len(group) - 1)
                group = []
