"""Shortened soft words, for a decoder whose profile is for one length.

Such a word is filled up with the zeros that were left out, as its surest symbols. Of the codewords
that are then found, those that are zero there are the shortened code's.
"""

from collections.abc import Iterable
from dataclasses import replace
from math import inf
from typing import TypeVar

from ..codes.code import Code, Word
from ..codes.soft_word import SoftWord
from .results import Result, SoftResult

T = TypeVar("T")


def with_length(code: Code, n: int) -> Code:
    """The code of words of n symbols: the same, whatever its kind, or else shortened."""
    return code if n == code.n else code.shortened(n)


def _zero_places(code: Code, n: int) -> range:
    """The positions that a word of n symbols leaves out. They are at one end of the message."""
    assert code.roots is not None
    first, cut = code.message_places[0] or 0, code.n - n
    at_start = (code.roots.order == "high-first") != (code.roots.padding == "middle")
    start = first if at_start else first + code.k - cut
    return range(start, start + cut)


def filled_up(code: Code, word: SoftWord) -> SoftWord:
    """The word of the full code that a shortened word stands for."""
    zeros = _zero_places(code, len(word))

    def filled(values: list[T], filler: T) -> Iterable[T]:
        return values[: zeros.start] + [filler] * len(zeros) + values[zeros.start :]

    return SoftWord(filled(word, 0), filled(word.reliabilities, inf), filled(word.seconds, None))


def cut_down(code: Code, word: Word, result: Result, *, best: bool) -> SoftResult:
    """A shortened word's result, from the whole list that was found for it when `filled_up`."""
    assert isinstance(result, SoftResult)
    zeros, short = _zero_places(code, len(word)), with_length(code, len(word))
    matches = []
    for match in result.matches:
        if not any(match.codeword[j] for j in zeros):
            codeword = match.codeword[: zeros.start] + match.codeword[zeros.stop :]
            matches.append(replace(match, codeword=codeword, message=short.message(codeword)))
    return replace(
        result,
        matches=matches[:1] if best else matches,
        count=len(matches),
        tie=len(matches) > 1 and matches[0].place()[0] == matches[1].place()[0],
        trial=result.trial if matches else None,
    )
