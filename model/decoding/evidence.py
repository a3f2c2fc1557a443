"""A codeword's evidence, by which the whole word confirms what a trial found in a part of it.

Each position adds a weight, which depends on its rank and on whether the codeword has the first
choice there or the second. Otherwise, and at an erasure, it adds nothing. A codeword is confirmed
if the sum reaches the word's *bar*.

The numbers below are part of every result with `confirm`, and the cores have the tables built in.
"Tuned constants" in docs/algorithm.md measures them.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from itertools import accumulate
from math import log, log2
from typing import NamedTuple

from ..codes.code import Code
from ..codes.soft_word import SoftWord
from .profile import Profile
from .suited import noise_offset
from .trials import KNEE, SLOPE, port_ranking

#: The units of a weight in one bit of odds. Finer ones gain nothing.
WEIGHT_SCALE = 2
#: The share of the wrong symbols whose second choice is right. It lies in a flat range.
SECOND_SHARE = 0.2
#: Words are counted to so many digits, which is exact for a code small enough to be searched. A
#: float would overflow, and a whole number is slow when it has thousands of digits.
COUNT_DIGITS = 40


class Weight(NamedTuple):
    """What a position adds if the codeword has its first choice, and if it has its second."""

    first: int
    second: int


@lru_cache(maxsize=16)
def rank_weights(code: Code) -> tuple[Weight, ...]:
    """For each rank, the logarithm of the odds of each choice against any one other symbol.

    The odds are the fitted ones of `trials`, on a channel where a hard decoder is about to fail.
    """
    curve = [SLOPE * log(1 + rank / KNEE) for rank in range(code.n)]
    offset, others = noise_offset(code, curve), max(1, code.field.order - 2) / (1 - SECOND_SHARE)
    bits = ((offset - log_odds) / log(2) + log2(others) for log_odds in curve)
    firsts = (max(1, round(WEIGHT_SCALE * each)) for each in bits)
    second = max(0, round(WEIGHT_SCALE * log2(SECOND_SHARE * others)))
    return tuple(Weight(first, min(first, second)) for first in firsts)


def evidence(code: Code, profile: Profile, word: SoftWord, codeword: Sequence[int]) -> int:
    ranked = zip(port_ranking(word, profile), rank_weights(code))
    return sum(
        first * (codeword[j] == word[j]) + second * (codeword[j] == word.seconds[j])
        for j, (first, second) in ranked
    )


def bar(code: Code, confirm: float, word: SoftWord) -> int:
    """The least evidence that confirms a codeword. It is lower for a word that can give less."""
    erasures = min(word.count(None), code.n - code.k)
    return bars(code, confirm, word.has_seconds)[erasures]


@lru_cache(maxsize=32)
def bars(code: Code, confirm: float, has_seconds: bool) -> tuple[int, ...]:
    """For 0 to n-k erasures, the least evidence that on noise `confirm` codewords reach at most.

    That is a mean: q^k times the chance for one codeword. So it bounds the chance that any does.
    In noise each first choice is any symbol, and each second choice any other.
    """
    q, weights = code.field.order, rank_weights(code)
    weights = weights if has_seconds else [Weight(weight.first, 0) for weight in weights]
    highest, found = accumulate(weight.first for weight in weights), []
    with localcontext(Context(prec=COUNT_DIGITS)):
        for symbols, (most, ways) in enumerate(zip(highest, _ways_to_lose(code, weights)), 1):
            if symbols >= code.k:
                allowed = Decimal(repr(confirm)) * Decimal(q) ** (symbols - code.k)
                found.append(most + 1 - bisect_right(list(accumulate(ways)), allowed))
    return tuple(reversed(found))


def _ways_to_lose(code: Code, weights: Sequence[Weight]) -> Iterator[list[Decimal]]:
    """For the first rank, the first two and so on: how many of their values lose each evidence.

    The lists end at the loss of all but the first k ranks. Some codeword always loses no more.
    """
    size = 1 + sum(weight.first for weight in weights[code.k :])
    ways, zero, others = [Decimal(1)], Decimal(0), Decimal(code.field.order - 2)
    for first, second in weights:
        losses = zip(
            [*ways, *[zero] * first][:size],
            [*[zero] * (first - second), *ways, *[zero] * second],
            [*[zero] * first, *ways],
        )
        ways = [right + runner_up + others * wrong for right, runner_up, wrong in losses]
        yield ways


def confirmed_errors(code: Code, confirm: float) -> int:
    """The most errors that leave a codeword confirmed, even if they lie in the surest positions."""
    firsts = [weight.first for weight in rank_weights(code)]
    slack = sum(firsts) - bars(code, confirm, True)[0]
    return sum(lost <= slack for lost in accumulate(firsts))
