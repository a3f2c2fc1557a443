"""The few packets of a file on which other readings are tried."""

from argparse import Namespace
from collections.abc import Sequence
from itertools import chain, zip_longest

from ...model.codes.code import Word
from ...model.decoding.frames import join_frame, split_frame
from ...model.decoding.parameters import Parameters

Packet = Sequence[Word]

#: The words tried for each reading: enough for `ODDS` with one parity symbol of 4 bits.
TRIED_WORDS = 16


class Sample:
    """A few runs of packets, spread evenly over a file of any length, which may begin with noise.

    A run has a packet for each bit of a symbol. So if the file holds bits, a run is one packet.
    """

    def __init__(self, params: Parameters) -> None:
        self._run_length = params.code.field.bits
        self._kept: list[list[Packet]] = []
        self._run: list[Packet] = []
        #: One in every `_stride` of the runs that were `_seen` is kept.
        self._seen, self._stride = 0, 1

    def add(self, packet: Packet) -> None:
        self._run.append([list(word) for word in packet])  # first choices alone are tried
        if len(self._run) < self._run_length:
            return
        run, self._run = self._run, []
        if all(is_constant(word) for packet in run for word in packet):  # an idle link
            return
        if self._seen % self._stride == 0:
            self._kept.append(run)
        self._seen += 1
        if len(self._kept) > TRIED_WORDS:
            self._kept, self._stride = self._kept[::2], 2 * self._stride

    @property
    def runs(self) -> list[list[Packet]]:
        """The last is what the file ends with, and may be short."""
        return [*self._kept, self._run]

    @property
    def packets(self) -> list[Packet]:
        """The first of each run, then the second of each, and so on."""
        packets = chain.from_iterable(zip_longest(*self.runs))
        return [packet for packet in packets if packet and not all(map(is_constant, packet))]


def is_constant(word: Word) -> bool:
    """One repeated symbol is a codeword of many codes, so it says nothing for any of them."""
    return len(set(word) - {None}) < 2


def file_depth(args: Namespace) -> int:
    """The words in a packet of the file, which a soft decoder takes one by one."""
    return args.interleave or 1


def as_in_file(packet: Packet, *, frames: bool) -> list[int | None]:
    return join_frame(packet) if frames else [*chain(*packet)]


def as_words(stream: Word, depth: int, *, frames: bool) -> Packet:
    if frames:
        return split_frame(stream, depth)
    n = len(stream) // depth
    return [stream[start : start + n] for start in range(0, len(stream), n)]
