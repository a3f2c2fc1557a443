"""The port format of Chase's decoder: the key-equation decoder's, with soft symbols going in."""

from collections.abc import Mapping
from typing import ClassVar

from ..codes.code import Word
from ..codes.soft_word import SoftWord
from ..decoding.chase import chase_reliabilities
from ..decoding.results import ChaseResult
from .classical import ClassicalFormat
from .format import OutputPacket
from .reliability import ReliabilityFormat


class ChaseFormat(ReliabilityFormat, ClassicalFormat):
    measure_meaning = "the codeword's distance from the first choices"
    count_meaning = "1 if a trial decoded"
    upper_meanings: ClassVar[Mapping[str, str]] = {"31..16": "that trial, from 0; 0 if none did"}

    @property
    def has_seconds(self) -> bool:
        return True

    def reliabilities(self, word: SoftWord) -> list[int]:
        return chase_reliabilities(word)

    def _result(
        self, word: Word, codewords: list[OutputPacket], status: dict[str, int], cycles: int
    ) -> ChaseResult:
        result = super()._result(word, codewords, status, cycles)
        return ChaseResult(**vars(result), trial=status["trial"] if result.count else None)
