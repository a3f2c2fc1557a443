"""The profile that `--soft` takes for a code."""

from bisect import bisect_left
from functools import lru_cache
from itertools import accumulate, combinations_with_replacement
from math import exp, log2, sqrt

from ..codes.code import Code
from ..errors import InputError
from .profile import Profile, false_rate, heights, list_size, threshold
from .trials import KEY_SCALE, doubts

#: Profiles that were measured on the code's own channel, by (q, n, k).
MEASURED = {(64, 63, 12): (6, 11, 24)}
#: Beyond this a profile gains little for its cost.
MOST_MULTIPLICITY = 3
#: The list size, and the codewords that a trial may list on noise. Where the hard decoder at
#: multiplicity 2 has more of either, a profile may too, up to what the hardware can list.
LIST_SIZE, FALSE_RATE, MAX_LIST_SIZE = 6, 0.1, 64
#: The margin, in standard deviations of the score, that is worth twice the work.
PRICE = 0.2
#: Work is the rows times the powers of y, and this much for the stages around the FIA.
OVERHEAD = 600


@lru_cache(maxsize=64)
def suited_profile(code: Code, max_rows: int) -> Profile:
    """The profile under which the score clears the threshold best, for its cost.

    Each rank is taken to be wrong with the odds that `doubts` gives it, at a noise level where
    a hard decoder is about to fail.
    """
    n, k = code.n, code.k
    if measured := MEASURED.get((code.field.order, n, k)):
        return measured
    if k == 1:  # every symbol is a codeword, and the best is a majority vote
        return (min(n, LIST_SIZE),)
    longest = min(MAX_LIST_SIZE, max(LIST_SIZE, list_size((n, 0), k)))
    right = _chances(code)
    means = list(accumulate(right, initial=0.0))
    variances = list(accumulate((p * (1 - p) for p in right), initial=0.0))

    def worth(profile: Profile) -> float:
        ends = list(accumulate(profile))
        mean = sum(means[end] for end in ends)
        variance = sum((2 * m + 1) * variances[end] for m, end in enumerate(reversed(ends)))
        margin = (mean - threshold(profile, k) + 0.5) / sqrt(variance + 0.1)
        work = sum(heights(profile)) * (list_size(profile, k) + 1)
        return margin - PRICE * log2(work + OVERHEAD)

    def usable(profile: Profile) -> bool:
        bands = heights(profile)
        cheap = sum(bands) <= max_rows and list_size(profile, k) <= longest
        return cheap and threshold(profile, k) <= bands[0]

    step = max(1, (n - k) // 24)
    grid = sorted({k, *range(n, 0, -step)[:32]})
    profiles = (
        tuple(end - start for start, end in zip((0, *ends), ends))
        for s in range(1, MOST_MULTIPLICITY + 1)
        for ends in combinations_with_replacement(grid, s)
    )
    allowed = max(FALSE_RATE, false_rate((n, 0), code))
    ranked = sorted(filter(usable, profiles), key=worth, reverse=True)
    best = next((p for p in ranked if false_rate(p, code) <= allowed), ranked[0] if ranked else ())
    if not best:
        raise InputError(
            f"a profile for k = {k} makes at least as many rows, and the limit is {max_rows:,}"
        )
    return best


def _chances(code: Code) -> list[float]:
    """That each rank is right, where the errors are as many as the Johnson bound."""
    curve = [doubt / KEY_SCALE for doubt in doubts(code)]

    def chances(offset: float) -> list[float]:
        return [1 / (1 + exp(min(doubt - offset, 50))) for doubt in curve]

    tenths = range(-100, 10 * round(curve[-1]) + 100)
    wanted = sqrt(code.n * (code.k - 1))
    return chances(tenths[bisect_left(tenths, wanted, key=lambda t: sum(chances(t / 10)))] / 10)
