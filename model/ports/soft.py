"""The soft decoder's port format: reliabilities go in, and scores and the trial come out."""

from collections.abc import Mapping
from typing import ClassVar

from ..codes.code import Word
from ..codes.soft_word import SoftWord
from ..decoding.results import ScoredMatch, SoftResult
from ..decoding.soft import scored_match, with_bar
from ..decoding.trials import port_reliabilities
from .format import OutputPacket
from .reliability import ReliabilityFormat


class SoftFormat(ReliabilityFormat):
    measure = "score"
    measure_meaning = "the codeword's score: the sum of the multiplicities where it agrees"
    count_meaning = "codewords in the list"
    upper_meanings: ClassVar[Mapping[str, str]] = {
        "11": "two codewords tie for the best score",
        "31..16": "the trial that found the list, from 0; 0 if none did",
    }
    outputs = (
        "The list is that of the first trial that has one: every codeword whose score reaches the "
        "threshold, and whose evidence reaches the bar if there is one. Each leaves as one packet "
        "of n beats, in any order.",
        "Exactly one packet leaves for each word of n beats: of the first trial that has a list, "
        "the codeword with the best score (on a tie, the first in sorted order); or with count 0 "
        "the word as received and `tuser` 0.",
    )

    @property
    def has_seconds(self) -> bool:
        return self.params.confirm is not None

    def reliabilities(self, word: SoftWord) -> list[int]:
        return port_reliabilities(word, self.params.profile)

    def _result(
        self, word: Word, codewords: list[OutputPacket], status: dict[str, int], cycles: int
    ) -> SoftResult:
        assert isinstance(word, SoftWord)
        params = self.params
        scored = (scored_match(params, word, c, score) for score, c in codewords)
        result = SoftResult(
            radius=None,
            matches=sorted(scored, key=ScoredMatch.place)[: 1 if params.best else None],
            count=status["count"],
            tie=bool(status["tie"]),
            cycles=cycles,
            threshold=params.threshold,
            trial=status["trial"] if status["count"] else None,
        )
        return with_bar(params, word, result)
