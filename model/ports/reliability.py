"""What the port formats of all soft decoders share: reliabilities go in, and a trial comes out."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar

from ..codes.code import Word
from ..codes.soft_word import SoftWord
from ..decoding.results import ChaseResult, Result, SoftResult
from ..decoding.trials import SUREST
from .format import STATUS_FIELDS, UPPER_HALF, Beat, PortFormat


class ReliabilityFormat(PortFormat):
    mark, mark_bits = "reliability", SUREST.bit_length()
    status_fields: ClassVar[Mapping[str, tuple[int, int]]] = STATUS_FIELDS | {"trial": UPPER_HALF}
    mark_meaning = "its reliability: larger is surer, and of equals the earlier; 0 erases it"

    @abstractmethod
    def reliabilities(self, word: SoftWord) -> list[int]:
        """The word's own as numbers of 8 bits, from which the decoder gets the same result."""

    def symbols(self, beats: Sequence[Beat]) -> SoftWord:
        seconds, reliabilities = zip(*(divmod(beat.user, SUREST + 1) for beat in beats))
        symbols = [beat.data for beat in beats]
        return SoftWord(symbols, reliabilities, seconds if self.has_seconds else None)

    def _marks(self, symbols: Word) -> list[int]:
        """Symbols that come with no reliabilities are all equally sure."""
        word = symbols if isinstance(symbols, SoftWord) else SoftWord(symbols, [1] * len(symbols))
        marks = self.reliabilities(word)
        if not self.has_seconds:
            return marks
        firsts = (symbol or 0 for symbol in word)
        seconds = (a if b is None else b for a, b in zip(firsts, word.seconds))
        return [second << self.mark_bits | mark for second, mark in zip(seconds, marks)]

    def _faults(self, word: Word) -> dict[str, int]:
        """A second choice counts as a symbol, where the port carries it."""
        faults = super()._faults(word)
        if self.has_seconds and isinstance(word, SoftWord):
            faults["outside_field"] |= super()._faults(word.seconds)["outside_field"]
        return faults

    def _status_of(self, result: Result) -> dict[str, int]:
        assert isinstance(result, SoftResult | ChaseResult)
        return super()._status_of(result) | {"trial": result.trial or 0}
