"""A profile: how many positions of a soft word get each multiplicity, and what follows."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from math import exp, lgamma, log, log1p

from ..codes.code import Code
from ..errors import InputError
from ..inputs import integers

#: With s numbers: so many positions get multiplicity s, so many s-1, and so on down to 1.
Profile = tuple[int, ...]


def ladder(profile: Profile) -> list[int]:
    """The multiplicities that are dealt, the highest first.

    >>> ladder((1, 0, 3))
    [3, 1, 1, 1]
    """
    return [len(profile) - step for step, count in enumerate(profile) for _ in range(count)]


def heights(profile: Profile) -> list[int]:
    """The rows of each band. The first, h, is also the highest score.

    >>> heights((6, 11, 24))
    [64, 23, 6]
    """
    return list(accumulate(accumulate(profile)))[::-1]


def threshold(profile: Profile, k: int) -> int:
    """The least weighted degree that leaves Q more coefficients than the profile has conditions.

    A codeword with this score is a factor of Q.

    >>> threshold((6, 11, 24), 12)
    40
    """
    if k == 1:
        return 1

    def coefficients(degree: int) -> int:
        powers = -(-degree // (k - 1))
        return powers * degree - (k - 1) * powers * (powers - 1) // 2

    rows = sum(heights(profile))
    return bisect_left(range(rows + 2), rows + 1, key=coefficients)


def list_size(profile: Profile, k: int) -> int:
    """The highest power of y in Q. For k = 1, Q is the product of the (y - y_j)^m_j."""
    return (threshold(profile, k) - 1) // (k - 1) if k > 1 else heights(profile)[0]


def sure_errors(profile: Profile, code: Code) -> int:
    """The errors that leave the threshold within reach even in the surest positions."""
    spare = heights(profile)[0] - threshold(profile, code.k)
    return sum(lost <= spare for lost in accumulate(ladder(profile)))


def false_rate(profile: Profile, code: Code) -> float:
    """The mean length of a trial's list on noise: q^k times a codeword's chance to be in it.

    That bounds the chance that the list is not empty, and closely where it is small.
    """
    right, wrong = -log(code.field.order), log1p(-1 / code.field.order)
    spare = heights(profile)[0] - threshold(profile, code.k)
    chances = {0: code.k * log(code.field.order)}  # their logarithms, by the score that is lost
    for step, count in enumerate(profile):
        m, terms = len(profile) - step, {}
        for errors in range(min(count, spare // m) + 1):
            ways = lgamma(count + 1) - lgamma(errors + 1) - lgamma(count - errors + 1)
            chance = ways + errors * wrong + (count - errors) * right
            for lost, before in chances.items():
                if lost + m * errors <= spare:
                    terms.setdefault(lost + m * errors, []).append(before + chance)
        chances = {lost: _log_sum(logarithms) for lost, logarithms in terms.items()}
    return sum(map(exp, chances.values()))


def _log_sum(logarithms: list[float]) -> float:
    top = max(logarithms)
    return top + log(sum(exp(logarithm - top) for logarithm in logarithms))


def spell(profile: Iterable[int]) -> str:
    """As --profile takes it."""
    return ",".join(map(str, profile))


def checked_profile(given: Iterable[int], code: Code, max_rows: int) -> Profile:
    """The profile without its leading zeros, or an InputError that says what is wrong with it."""
    try:
        profile = tuple(integers(given, "count"))
    except InputError:
        raise InputError(
            f"a profile is a list of whole numbers, such as (6, 11, 24), not {given!r}"
        ) from None
    name = f"profile {spell(profile) if len(profile) <= 20 else spell(profile[:20]) + ',..'}"
    if min(profile, default=0) < 0:
        raise InputError(f"{name} has a negative number: each counts positions")
    if sum(profile) > code.n:
        raise InputError(
            f"{name} is longer than the word: it takes {sum(profile)} positions, of {code.n}"
        )
    if not any(profile):
        raise InputError("a profile with no position in it can decode nothing")
    profile = profile[next(step for step, count in enumerate(profile) if count) :]
    bands = heights(profile)
    if sum(bands) > max_rows:
        raise InputError(f"{name} makes {sum(bands):,} rows, and the limit is {max_rows:,}")
    if bands[0] < (least := threshold(profile, code.k)):
        raise InputError(
            f"{name} can decode nothing: the highest score is {bands[0]}, and the threshold "
            f"{least}; give more positions a multiplicity, or use --soft"
        )
    return profile
