"""--marker in a stream of soft bits. Markers are found in the bits' signs, as in a hard capture."""

from collections import deque
from collections.abc import Iterable, Iterator

import numpy as np

from ....model.channels.soft_input import Numbers
from ....model.codes.soft_word import SoftWord
from ..captures import found_packets
from ..runs import Row, Wanted
from .pieces import Piece
from .rows import soft_row


def marked_rows(pieces: Iterable[Piece], wanted: Wanted) -> Iterator[Row]:
    """The packets after `wanted.marker`. One whose marker is inverted is inverted back."""
    marker_bits = 8 * len(wanted.marker or b"")
    # The search reads past a packet by less than another packet and its marker.
    window = _Window(2 * (8 * wanted.row_lengths[-1] + marker_bits))
    capture = window.hard_bytes(pieces, sign=1 if wanted.soft_input == "bits" else -1)
    for packet in found_packets(capture, wanted, bits=lambda: window.end):
        numbers = window.numbers(packet.bit_offset + marker_bits, 8 * len(packet.symbols))
        row = soft_row(Piece(f"the packet at bit {packet.bit_offset}", numbers), wanted)
        word = row.symbols
        assert isinstance(word, SoftWord)
        if word[0] != packet.symbols[0]:
            seconds = [None if second is None else second ^ 0xFF for second in word.seconds]
            row = row._replace(symbols=SoftWord(packet.symbols, word.reliabilities, seconds))
        yield row


class _Window:
    """The latest numbers of a stream: its newest piece, and at least `kept` before that."""

    def __init__(self, kept: int) -> None:
        self._kept, self._pieces = kept, deque[Numbers]()
        #: The places in the stream of the first number that is held, and after the last.
        self._start = self.end = 0

    def hard_bytes(self, pieces: Iterable[Piece], sign: int) -> Iterator[int]:
        """The stream's bits, packed; a 1 where a number has this sign. The last byte is padded."""
        bits = np.zeros(0, bool)
        for numbers in (piece.numbers for piece in pieces):
            while self._pieces and self.end - self._start - len(self._pieces[0]) > self._kept:
                self._start += len(self._pieces.popleft())
            self._pieces.append(numbers)
            self.end += len(numbers)
            bits = np.concatenate([bits, numbers > 0 if sign > 0 else numbers < 0])
            whole = len(bits) - len(bits) % 8
            yield from np.packbits(bits[:whole]).tolist()
            bits = bits[whole:]
        yield from np.packbits(bits).tolist()

    def numbers(self, start: int, count: int) -> Numbers:
        assert self._start <= start <= self.end - count
        self._pieces = deque([np.concatenate(self._pieces)[start - self._start :]])
        self._start = start
        return self._pieces[0][:count]
