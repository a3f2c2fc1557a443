"""Received words that say how sure each symbol is."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest
from math import ulp
from numbers import Real
from typing import Any

from ..errors import InputError
from ..inputs import flat, items, rows

#: The range of a reliability that is made a double. 0 would erase its symbol, and JSON has no
#: infinity.
LEAST, MOST = ulp(0), sys.float_info.max
#: A row of reliabilities for each word. None where the words are `SoftWord`s, or have none.
Reliabilities = Iterable[Iterable[float]] | None
#: Likewise, a row of second choices for each word.
Seconds = Iterable[Iterable[int | None]] | None


class SoftWord(list[int | None]):
    """A received word with a reliability for each symbol. As a list it holds the symbols.

    Args:
        symbols: A list or array. None is an erasure.
        reliabilities: A number from 0 up for each symbol. Only their order matters: larger is
            surer, and of two equal ones the earlier is surer. 0 makes a symbol an erasure.
        seconds: Each symbol's second choice, for a decoder that has a use for them. None, or the
            symbol itself, says that it has none.

    >>> SoftWord([4, 5, None, 6], [0.5, 0, 9, 2])
    SoftWord([4, None, None, 6], [0.5, 0, 0, 2])
    >>> SoftWord([4, 5, 6], [1, 2, 3], [7, 5, 0]).seconds
    [7, None, 0]
    """

    #: Each symbol's reliability. It is 0 exactly where the symbol is an erasure.
    reliabilities: list[float]
    #: Each symbol's second choice; None where it has none, as an erasure never has.
    seconds: list[int | None]

    def __init__(
        self,
        symbols: Iterable[Any],
        reliabilities: Iterable[Any],
        seconds: Iterable[Any] | None = None,
    ) -> None:
        symbols, given = flat(symbols, "a word"), flat(reliabilities, "a word's reliabilities")
        if len(given) != len(symbols):
            raise InputError(
                f"{len(symbols)} symbols need as many reliabilities, not {len(given)}: "
                "a soft word has one for every symbol"
            )
        self.reliabilities = []
        for place, (symbol, reliability) in enumerate(zip(symbols, given), 1):
            is_plain = type(reliability) is float and reliability > 0  # the usual case, quickly
            if not is_plain and (symbol is not None or reliability is not None):
                _check_reliability(place, reliability)
            self.append(symbol if reliability else None)
            self.reliabilities.append(reliability if reliability and symbol is not None else 0)
        others = self if seconds is None else flat(seconds, "a word's second choices")
        if len(others) != len(self):
            raise InputError(
                f"{len(self)} symbols need as many second choices, not {len(others)}: "
                "None stands for a symbol that has none"
            )
        self.seconds = [None if a is None or a == b else b for a, b in zip(self, others)]

    @property
    def has_seconds(self) -> bool:
        """Whether any symbol has a second choice."""
        return any(second is not None for second in self.seconds)

    def __repr__(self) -> str:
        seconds = f", {self.seconds}" * self.has_seconds
        return f"SoftWord({list(self)}, {self.reliabilities}{seconds})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SoftWord):
            return False
        same = self.reliabilities == other.reliabilities and self.seconds == other.seconds
        return same and super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def ranking(self) -> list[int]:
        """The positions, from the surest to the least sure."""
        return sorted(range(len(self)), key=self.reliabilities.__getitem__, reverse=True)


def as_given(
    word: Sequence[int | None], reliabilities: Iterable[Any] | None, seconds: Iterable[Any] | None
) -> Sequence[int | None]:
    """A `SoftWord` of these; or the word as it is, if there is nothing beside it."""
    _check_both(reliabilities, seconds)
    match word:
        case [SoftWord() as only]:  # a matrix of one row will do for a word, and must stay soft
            word = only
    return word if reliabilities is None else SoftWord(word, reliabilities, seconds)


def paired(
    words: Iterable[Sequence[int | None]], reliabilities: Reliabilities, seconds: Seconds = None
) -> Iterator[Sequence[int | None]]:
    """Each word as a `SoftWord` with its row of each array; or as it is, if none are given."""
    words = rows(words, "word")
    _check_both(reliabilities, seconds)
    if reliabilities is None:
        yield from words
        return
    arrays = {"reliabilities": reliabilities}
    arrays |= {} if seconds is None else {"second choices": seconds}
    sources = (items(array, name) for name, array in arrays.items())
    for number, (word, *given) in enumerate(zip_longest(words, *sources)):
        for name, row in zip(arrays, given):
            if word is None or row is None:
                short = "words" if word is None else f"rows of {name}"
                raise InputError(f"each word needs a row of {name}: the {short} end at {number}")
        yield SoftWord(word, *given)


def _check_both(reliabilities: object, seconds: object) -> None:
    if reliabilities is None and seconds is not None:
        raise InputError("second choices need reliabilities beside them")


def _check_reliability(place: int, reliability: Any) -> None:
    if reliability is None:
        raise InputError(f"symbol {place} has no reliability: a soft word has one for every symbol")
    if not isinstance(reliability, Real | Decimal) or reliability != reliability:
        raise InputError(f"the reliability of symbol {place} is not a number: {reliability!r}")
    if reliability < 0:
        raise InputError(f"the reliability of symbol {place} is negative: {reliability}")
