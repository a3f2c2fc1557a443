"""Soft words from what demodulators give: a number for each bit, or for each field element."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra.field import Field
from ..codes.code import Code
from ..codes.soft_word import LEAST, MOST, SoftWord
from ..errors import InputError
from ..inputs import instance, integer
from .modulation import RUNNER_UP_WEIGHT, Reals, Symbols

#: Real numbers of any type.
Numbers = NDArray[Any]


def words_from_llrs(
    code: Code, llrs: ArrayLike, *, length: int | None = None, positive: int = 0
) -> list[SoftWord]:
    """The soft words in an array with a number for each bit, a symbol's highest bit first.

    A symbol is as sure as its weakest bit, and its second choice has that bit flipped. So the
    numbers' scale does not matter. 0 is taken for a bit 0, and no symbol is an erasure.

    Args:
        code: A code over GF(2^m).
        llrs: One word or many. A word is the last axis, or the last two as n rows of m. A flat
            array, or one with a row for each symbol, is cut into words.
        length: The symbols in each, where that is not n: in a frame or a shortened word.
        positive: The bit that a positive number means. GNU Radio's soft bits have 1, and so have
            unpacked bits.

    >>> words_from_llrs(Code.cyclic(Field(4), 3, 1), [2.5, -1, -4, -3, 0.5, 6])
    [SoftWord([1, 3, 0], [1.0, 3.0, 0.5], [0, 2, 2])]
    """
    field, positive = instance(code, Code, "the code").field, integer(positive, "positive")
    if positive not in (0, 1):
        raise InputError(f"positive is {positive}, not a bit: use 0 or 1")
    words = _words(llrs, "LLRs", bits_of(field), code.n if length is None else length)
    return [word_from_llrs(word, positive) for word in words]


def words_from_scores(
    code: Code, scores: ArrayLike, *, length: int | None = None
) -> list[SoftWord]:
    """The soft words in an array that has, for each symbol, a number for each field element.

    The largest score gives the symbol, and the next its second choice; of equals the lower
    element comes first. No symbol is an erasure. A word's scores are taken for logarithms if one
    of them is negative, and else for powers or probabilities.

    Args:
        code: A code over GF(q).
        scores: One word or many. A word is the last axis, or the last two as n rows of q. A flat
            array, or one with a row for each symbol, is cut into words.
        length: The symbols in each, where that is not n: in a frame or a shortened word.

    >>> words_from_scores(Code.cyclic(Field(3), 2, 1), [[1, 9, 4], [3, 0, 2]])
    [SoftWord([1, 0], [7.0, 2.0], [2, 2])]
    """
    order = instance(code, Code, "the code").field.order
    words = _words(scores, "scores", order, code.n if length is None else length)
    return [word_from_scores(word) for word in words]


def bits_of(field: Field) -> int:
    """The bits of a symbol, in a field where any such bits are one."""
    if field.characteristic != 2:
        raise InputError(f"the symbols of {field} are not whole bits: give scores, not LLRs")
    return field.bits


def _words(values: ArrayLike, name: str, width: int, length: int) -> Iterator[Numbers]:
    if (length := integer(length, "the length")) < 1:
        raise InputError(f"a word has at least 1 symbol, so its length cannot be {length}")
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"the {name} must be rows of one length") from None
    if array.dtype.kind not in "biuf" or not array.ndim or np.ma.is_masked(values):
        raise InputError(f"the {name} must be a list or an array of real numbers, none masked")
    words = cut_array(array, width, [length])
    if words is None:
        raise InputError(
            f"a word has {length * width} {name}, or {length} rows of {width}, and this array's "
            f"shape is {array.shape}"
        )
    for number, word in enumerate(words):
        if place := first_nan(word):
            raise InputError(f"word {number}, symbol {place}: one of its {name} is NaN")
        yield word


def cut_array(array: Numbers, width: int, lengths: Sequence[int]) -> Iterator[Numbers] | None:
    """Each word of an array, as a row of `width` numbers for each symbol; None if none fits.

    `lengths` are the symbols that a word may have, rising. With none, the shape tells.
    """
    array = np.atleast_1d(array.squeeze())
    if not array.size:
        return iter(())
    if array.shape[-1] % width:
        return None
    if array.ndim == 1 or array.shape[1:] == (width,):
        symbols = array.reshape(-1, width)
        step = lengths[-1] if lengths else len(symbols)
        if len(symbols) % step not in (0, *lengths):
            return None
        return (symbols[start : start + step] for start in range(0, len(symbols), step))
    outer = array.shape[: -2 if array.shape[-1] == width else -1]
    if lengths and array[(0,) * len(outer)].size // width not in lengths:
        return None
    return (array[place].reshape(-1, width) for place in np.ndindex(outer))


def first_nan(word: Numbers) -> int:
    """The first symbol with a NaN in its row, counted from 1; or 0."""
    has_nan = np.isnan(word).any(axis=1)
    return int(has_nan.argmax()) + 1 if has_nan.any() else 0


def word_from_llrs(word: Numbers, positive: int) -> SoftWord:
    """`word` has a row for each symbol, and no NaN."""
    llrs = word.astype(np.float64) * (-1 if positive else 1)
    weights = 1 << np.arange(llrs.shape[1])[::-1]
    # In unpacked bits a 0 is as sure as a 1.
    are_unpacked = np.all((llrs == 0) | (llrs == -1))
    strengths = np.ones(llrs.shape) if are_unpacked else abs(llrs)
    symbols = (llrs < 0) @ weights
    seconds = symbols ^ weights[strengths.argmin(axis=1)]
    return _soft_word(symbols, strengths.min(axis=1), seconds, word)


def word_from_scores(word: Numbers) -> SoftWord:
    """`word` has a row for each symbol, and no NaN. docs/soft-input.md measures the two rules."""
    # Finite, and with room for the difference of any two.
    scores = word.astype(np.float64).clip(-MOST / 2, MOST / 2)
    are_logarithms, places = scores.min() < 0, np.arange(len(scores))
    symbols = scores.argmax(axis=1)
    best = scores[places, symbols]
    scores[places, symbols] = -np.inf
    seconds = scores.argmax(axis=1)
    next_best = scores[places, seconds]
    if not are_logarithms:
        return _soft_word(symbols, best - RUNNER_UP_WEIGHT * next_best, seconds, word)
    # Minus the logarithm of the chance that the symbol is wrong.
    log_odds = best - next_best - np.log(np.exp(scores - next_best[:, None]).sum(axis=1))
    return _soft_word(symbols, np.logaddexp(0, log_odds), seconds, word)


def _soft_word(
    symbols: Symbols, reliabilities: Reals, seconds: Symbols, source: Numbers
) -> SoftWord:
    return SoftWord(symbols, as_precise_as(source, reliabilities).clip(LEAST, MOST), seconds)


def as_precise_as(source: Numbers, values: Numbers) -> Reals:
    """The values as doubles, with no more digits than their source: 0.66, not 0.6600000262."""
    if source.dtype != np.float32:
        return values.astype(np.float64)
    with np.errstate(over="ignore"):
        return values.astype(np.float32).astype(str).astype(np.float64)
