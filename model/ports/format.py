"""The port format of a decoder that takes one hard word in each packet. Others extend it."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from ..algebra.field import symbol_bytes
from ..codes.code import Code, Word
from ..decoding.decoder import decode
from ..decoding.parameters import Parameters
from ..decoding.results import Match, Result
from ..errors import ToolError
from .bus import Beat, Bus

#: A packet on `m_axis`: its `tuser`, and its symbols.
OutputPacket = tuple[int, list[int]]


class Answer(NamedTuple):
    """All that a decoder sends for one packet."""

    packets: list[OutputPacket]
    status: int


#: The widths of `m_axis_tuser` and of `m_axis_stat_tdata`.
MEASURE_BITS, STATUS_BITS = 16, 32
#: Each field of the status beat, as its lowest bit and its width.
STATUS_FIELDS = {
    "count": (0, 8),
    "wrong_length": (8, 1),
    "outside_field": (9, 1),
    "too_many_erasures": (10, 1),
    "tie": (11, 1),
}
#: The half of the status beat that a port format may give a meaning of its own.
UPPER_HALF = (16, 16)


def port_bits(code: Code) -> int:
    """The width of `tdata` at a symbol a beat: that of a symbol, in whole bytes."""
    return 8 * symbol_bytes(code.field)


class PortFormat:
    """How words become beats, and how a decoder's answers become results."""

    #: What a symbol's `s_axis_tuser` carries in its lowest bits, and their number.
    mark, mark_bits = "erased", 1
    #: The attribute of a `Match` that `m_axis_tuser` carries.
    measure = "distance"
    status_fields: ClassVar[Mapping[str, tuple[int, int]]] = STATUS_FIELDS
    #: What one packet holds.
    content = "word"
    #: Whether a host can learn every word's result only from a core with `best`.
    needs_best = False

    # The data sheet's wording.

    #: The meanings of the mark and of `m_axis_tuser`.
    mark_meaning = "the symbol is erased, and its `tdata` is ignored"
    measure_meaning = "the codeword's distance from the word"
    count_meaning = "codewords within the radius"
    #: The status bits above bit 10 that can be set.
    upper_meanings: ClassVar[Mapping[str, str]] = {"11": "two codewords tie for nearest"}
    #: What leaves for a packet without `best`, and with it.
    outputs = (
        "Every codeword within the radius leaves as one packet of n beats, in any order.",
        "Exactly one packet leaves for each word of n beats: the nearest codeword (on a tie, the "
        "first in sorted order), or with count 0 the word as received and `tuser` 0.",
    )
    #: When a status comes.
    order = (
        "Results leave in input order. Both outputs must be read: a waiting status holds the next "
        "word up."
    )

    def __init__(self, params: Parameters) -> None:
        self.params = params
        self.bus = Bus.of(params)

    @property
    def has_seconds(self) -> bool:
        """Whether a symbol's second choice lies above its mark."""
        return False

    @property
    def user_fields(self) -> dict[str, int]:
        """The fields of a symbol's `s_axis_tuser`, the lowest first, with their widths."""
        second = {"second": port_bits(self.params.code)} if self.has_seconds else {}
        return {self.mark: self.mark_bits} | second

    @property
    def user_bits(self) -> int:
        """The width of `s_axis_tuser`; 0 if there is none."""
        return 0 if self.params.no_erasures else sum(self.user_fields.values()) * self.bus.lanes

    @property
    def user_meaning(self) -> str:
        """What the data sheet says of `s_axis_tuser`."""
        if self.has_seconds:
            return (
                f"in bits {self.mark_bits - 1}..0, {self.mark_meaning}. Above them, its second "
                "choice; the symbol itself if it has none"
            )
        return "a bit for each lane: " * (self.bus.lanes > 1) + self.mark_meaning

    @property
    def sent_length(self) -> int:
        """The symbols of the longest packet on `m_axis`."""
        params = self.params
        return params.depth * (params.code.k if params.message_only else params.code.n)

    @property
    def hosted(self) -> Parameters:
        """The decoder as it is built for a host, which picks the best of a list for itself."""
        return self.params.replace(best=self.needs_best, message_only=False)

    def beats(self, symbols: Word) -> list[Beat]:
        """A packet of these symbols, whatever their number."""
        marked = enumerate(zip(symbols, self._marks(symbols)), 1)
        return [Beat(symbol or 0, mark, count == len(symbols)) for count, (symbol, mark) in marked]

    def packet(self, words: Sequence[Word]) -> list[Beat]:
        """The packet that holds these checked words, of which there are `params.depth`."""
        return self.beats(words[0])

    def symbols(self, beats: Sequence[Beat]) -> list[int | None]:
        """What a decoder takes these beats for."""
        return [None if beat.user else beat.data for beat in beats]

    def pack_status(self, fields: Mapping[str, int]) -> int:
        return sum(value << self.status_fields[name][0] for name, value in fields.items())

    def unpack_status(self, status: int) -> dict[str, int]:
        return {name: (status >> low) % 2**bits for name, (low, bits) in self.status_fields.items()}

    def expected(self, beats: Sequence[Beat]) -> Answer:
        """The model's answer to any packet, good or bad, with its codewords sorted."""
        packets, status = self._answer(self._as_taken(beats))
        if self.params.message_only:
            packets = [(measure, self._message(symbols)) for measure, symbols in packets]
        return Answer(sorted(packets), status)

    def _as_taken(self, beats: Sequence[Beat]) -> Sequence[Beat]:
        """What is left of a packet's symbols once they have passed the port.

        Without `tkeep`, only beats are counted: the last has as many symbols as a word's last.
        """
        bus = self.bus
        if self.params.no_erasures:
            beats = [beat._replace(user=0) for beat in beats]
        if bus.lanes == 1:
            return beats
        spare = -self.params.code.n % bus.lanes
        count = len(beats) if bus.has_keep else bus.beats(len(beats)) * bus.lanes - spare
        padded = [*beats, *[Beat(0)] * bus.lanes][:count]
        return [beat._replace(data=beat.data % 2**bus.lane_bits) for beat in padded]

    def _message(self, symbols: list[int]) -> list[int]:
        """A packet on `m_axis` without its parity, which lies at one end."""
        code = self.params.code
        parity = self.params.depth * (code.n - code.k)
        return symbols[parity:] if code.message_places[0] else symbols[: len(symbols) - parity]

    def _answer(self, beats: Sequence[Beat]) -> Answer:
        """`expected`, for symbols as the core takes them, and with whole codewords."""
        word = self.symbols(beats)
        status = self._faults(word) | {"wrong_length": len(word) not in self.params.word_lengths}
        packets: list[OutputPacket] = []
        if not any(status.values()):
            result = decode(self.params, word)
            packets = [(getattr(match, self.measure), match.codeword) for match in result.matches]
            status |= self._status_of(result)
        if self.params.best and not packets and not status["wrong_length"]:
            packets = [(0, [beat.data for beat in beats])]
        return Answer(packets, self.pack_status(status))

    def results(self, words: Sequence[Word], answer: Answer, cycles: int) -> list[Result]:
        """A result for each word of a good packet, from the hardware's answer to it.

        The hardware may have sent the whole list even if `best` is wanted.
        """
        status, sent = self.unpack_status(answer.status), len(answer.packets)
        faults = self._faults(words[0]) | {"wrong_length": False}
        if any(status[name] != fault for name, fault in faults.items()):
            raise ToolError(f"the hardware refused a good word, with status {answer.status:#x}")
        if sent != status["count"] and not (self.params.best and sent == 1):
            raise ToolError(f"the hardware counted {status['count']} codewords and sent {sent}")
        return [self._result(words[0], answer.packets[: status["count"]], status, cycles)]

    def _marks(self, symbols: Word) -> list[int]:
        return [int(symbol is None) for symbol in symbols]

    def _faults(self, word: Word) -> dict[str, int]:
        """The status fields that tell why a word of the right length cannot be decoded."""
        code = self.params.code
        return {
            "outside_field": any((symbol or 0) >= code.field.order for symbol in word),
            "too_many_erasures": word.count(None) > code.n - code.k,
        }

    def _status_of(self, result: Result) -> dict[str, int]:
        return {"count": result.count, "tie": result.tie}

    def _result(
        self, word: Word, codewords: list[OutputPacket], status: dict[str, int], cycles: int
    ) -> Result:
        params, code = self.params, self.params.code_for(word)
        matches = sorted(Match(distance, c, code.message(c)) for distance, c in codewords)
        radius, shown = params.radius_with(word.count(None)), 1 if params.best else None
        return Result(radius, matches[:shown], status["count"], bool(status["tie"]), cycles)
