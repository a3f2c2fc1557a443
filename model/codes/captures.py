"""What a link adds to its packets: a sync marker before each, and a randomiser over each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import cycle, islice
from operator import ne

from ..errors import InputError
from ..inputs import choice, flat, integer, items
from .soft_word import SoftWord

#: The attached sync marker of a Reed-Solomon codeblock in CCSDS 131.0-B.
CCSDS_MARKER = bytes.fromhex("1ACFFC1D")
RANDOMIZERS = ("ccsds",)
#: A marker of so many bytes is rare enough in noise, once in 2^31 bits with its inverse, to be
#: sought at every bit and in both polarities, and to end a packet whose length is not known.
LONG_MARKER = 4

#: A capture is searched as a text of bits, in which an erased byte matches no marker.
_BITS: dict[int | None, str] = {None: "?" * 8} | {byte: f"{byte:08b}" for byte in range(256)}
_BYTES = {bits: byte for byte, bits in _BITS.items()}
_INVERSE = str.maketrans("01", "10")


def randomize(packet: Sequence[int | None], randomizer: str = "ccsds") -> list[int | None]:
    """The packet XORed with a randomiser's sequence. Doing so a second time undoes it.

    Args:
        packet: The bytes of a word or a frame, without its marker. An erasure, None, stays one,
            and a `SoftWord` keeps its reliabilities, and has its second choices XORed too.
        randomizer: "ccsds", the 255-bit sequence of CCSDS 131.0-B.

    >>> bytes(randomize([0] * 5)).hex(" ")
    'ff 48 0e c0 9a'
    """
    choice(randomizer, RANDOMIZERS, "randomizer")
    mixed = _xored(flat(packet, "a packet"))
    if not isinstance(packet, SoftWord):
        return mixed
    return SoftWord(mixed, packet.reliabilities, _xored(packet.seconds))


def _xored(symbols: Iterable[object]) -> list[int | None]:
    masked = zip(map(_byte, symbols), cycle(_ccsds_sequence()))
    return [None if byte is None else byte ^ mask for byte, mask in masked]


@cache
def _ccsds_sequence() -> bytes:
    """The bits of x^8 + x^7 + x^5 + x^3 + 1 from all ones, which as bytes repeat after 255."""
    bits = [1] * 8
    while len(bits) < 8 * 255:
        bits.append(bits[-1] ^ bits[-3] ^ bits[-5] ^ bits[-8])
    return int("".join(map(str, bits)), 2).to_bytes(255, "big")


def _byte(symbol: object) -> int | None:
    if symbol is not None and not 0 <= (symbol := integer(symbol, "a byte")) < 256:
        raise InputError(f"{symbol} is not a byte, 0..255")
    return symbol


@dataclass(frozen=True)
class Packet:
    """What follows one marker in a capture.

    Args:
        symbols: Its bytes, without the marker, and inverted back if the marker was inverted.
        bit_offset: Where its marker begins, in bits from the start of the capture.
    """

    symbols: list[int | None]
    bit_offset: int


def find_packets(
    capture: Iterable[int | None], marker: bytes, length: int | range
) -> Iterator[Packet]:
    """The packets of a capture, each as soon as it has come. All that is between them is skipped.

    A marker is due at the start and right after a packet, and there one bit in each of its bytes,
    on average, may be wrong. Elsewhere it must be exact. A marker of four bytes or more is also
    found where it begins within a byte, or is inverted. A packet that the next marker or the
    capture's end cuts short has lost bytes, and is skipped.

    Args:
        capture: The bytes as received, such as `bytes` or an endless iterator. None is an erasure.
        marker: The bytes before each packet, such as `CCSDS_MARKER`.
        length: The bytes in a packet. With a range of lengths, the next marker ends a packet.

    >>> capture = b"noise" + CCSDS_MARKER + bytes([1, 2, 3]) + CCSDS_MARKER + bytes([4])
    >>> list(find_packets(capture, CCSDS_MARKER, 3))
    [Packet(symbols=[1, 2, 3], bit_offset=40)]
    """
    if not isinstance(marker, bytes | bytearray) or not marker:
        raise InputError('the marker must be bytes, such as bytes.fromhex("1ACFFC1D")')
    lengths = length if isinstance(length, range) else [integer(length, "the length")]
    if not lengths or min(lengths) < 1:
        raise InputError(f"a packet has at least 1 byte, so its length cannot be {length}")
    if len(lengths) > 1 and len(marker) < LONG_MARKER:
        raise InputError(
            f"a marker that ends packets of any length needs {LONG_MARKER} bytes or more, "
            "since a shorter one also turns up within them"
        )
    return _Synchronizer(items(capture, "the capture"), marker, sorted(lengths)).packets()


class _Synchronizer:
    """A window on a capture's bits, which reads no further ahead than a decision needs."""

    def __init__(self, capture: Iterator[int | None], marker: bytes, lengths: list[int]) -> None:
        self._capture, self._lengths = capture, lengths
        self._marker = "".join(_BITS[byte] for byte in marker)
        self._is_long = len(marker) >= LONG_MARKER
        self._polarities = [self._marker] + [self._marker.translate(_INVERSE)] * self._is_long
        #: Noise comes within 4 bits of a 32-bit marker once in 100,000 times. It would come within
        #: 1 bit of an 8-bit marker once in 28, so that one must be exact.
        self._forgiven_bits = len(marker) if len(marker) > 1 else 0
        #: The window, and the bits of the capture before it.
        self._bits, self._offset = "", 0

    def packets(self) -> Iterator[Packet]:
        size, due = len(self._marker), 0
        while marker := self._advance_to_marker(due):
            end = self._packet_end(marker)
            if (end - size) / 8 in self._lengths:
                bits = self._bits[size:end]
                bits = bits if marker == self._marker else bits.translate(_INVERSE)
                symbols = [_BYTES.get(bits[at : at + 8]) for at in range(0, len(bits), 8)]
                yield Packet(symbols, self._offset)
            # The last 7 bits stay: if the receiver slipped a bit, the next marker begins in them.
            due = 7
            self._drop(end - due)

    def _advance_to_marker(self, due: int) -> str | None:
        """Makes the window begin with the next marker, and gives that in its polarity."""
        while not (marker := self._marker_at(due)):
            due = self._search(0)
            while due < 0:
                self._drop(max(len(self._bits) - len(self._marker), 0))
                before = len(self._bits)
                self._fill(before + 8 * self._lengths[0])
                if len(self._bits) == before:
                    return None
                due = self._search(0)
        self._drop(due)
        return marker

    def _packet_end(self, marker: str) -> int:
        """Where the packet after the window's marker ends: early, if another marker is in it."""
        size = len(marker)
        end = size + 8 * self._lengths[-1]
        self._fill(end)
        marker_begins = any(self._bits.endswith(marker[:i], 0, end) for i in range(8, size, 8))
        if marker_begins or self._search(size) >= 0:
            self._fill(end + size)
        early = self._search(size)
        if not 0 <= early <= end - 8:
            return min(end, len(self._bits) - (len(self._bits) - size) % 8)
        # A whole packet may hold the marker as data. Then the next one, or the end, is on time.
        on_time = self._marker_at(end) or 0 <= len(self._bits) - end < 8
        return end if on_time and len(self._lengths) == 1 else early

    def _marker_at(self, at: int) -> str | None:
        self._fill(at + len(self._marker))
        seen = self._bits[at : at + len(self._marker)]
        for marker in self._polarities:
            if len(seen) == len(marker) and sum(map(ne, seen, marker)) <= self._forgiven_bits:
                return marker
        return None

    def _search(self, start: int) -> int:
        """The first exact marker in the window from `start` on, or -1."""
        found = []
        for marker in self._polarities:
            at = self._bits.find(marker, start)
            while at >= 0 and not self._is_long and (self._offset + at) % 8:
                at = self._bits.find(marker, at + 1)
            found += [at] * (at >= 0)
        return min(found, default=-1)

    def _fill(self, bits: int) -> None:
        """Makes the window so long, unless the capture ends first."""
        more = islice(self._capture, max(bits - len(self._bits) + 7, 0) // 8)
        self._bits += "".join(_BITS[s if type(s) is int and s in _BITS else _byte(s)] for s in more)

    def _drop(self, bits: int) -> None:
        self._bits, self._offset = self._bits[bits:], self._offset + bits
