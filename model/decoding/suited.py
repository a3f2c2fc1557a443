"""The search for the profile that `--soft` takes for a code.

A change to any number here changes some code's profile, and so its results. "Tuned constants" in
docs/algorithm.md shows what each one does.
"""

from bisect import bisect_left
from functools import lru_cache
from itertools import accumulate, combinations_with_replacement
from math import exp, log2, sqrt

from ..codes.code import Code
from ..errors import InputError
from .profile import Profile, false_rate, heights, list_size, threshold
from .trials import KEY_SCALE, rank_log_odds

#: By (q, n, k), profiles that did better on the code's own channel than the search's. JT65's fails
#: as rarely as that one, for three fifths of the work.
MEASURED = {(64, 63, 12): (6, 11, 24)}
#: The highest multiplicity that is tried. This limits cost: a fourth would still gain, but it can
#: double the work, and gives the search nine times as many profiles.
MOST_MULTIPLICITY = 3
#: Limits on the list size, and on the codewords that a trial lists on noise alone. Where the hard
#: decoder at multiplicity 2 has more of either, a profile may too. Both are choices in a flat
#: range. For k = 1, LIST_SIZE is the number of positions that vote.
LIST_SIZE, FALSE_RATE = 6, 0.1
#: No profile's list is longer. It equals the hardware's limit, but must stay if that is raised.
LONGEST_LIST = 64
#: The margin, in standard deviations of the score, that is worth twice the work. At one failure in
#: ten the margin is 1.28, and 0.2 more makes that one in 14.
PRICE = 0.2
#: A trial's work is the rows times the powers of y, plus this much for the stages around the FIA.
#: It keeps short codes from tiny profiles that fail often; twice as much picks the same ones.
OVERHEAD = 600
#: Each multiplicity's positions end at rank k, or on a grid that goes down from n. GRID_STEPS of
#: its steps span about n-k, and GRID_POINTS reach a third further. That bounds the search, to
#: C(33 + 3, 3) - 1 = 7,139 profiles. More points pick the same ones.
GRID_STEPS, GRID_POINTS = 24, 32
#: Added to the score's variance, which is nearly 0 where every position is all but certain. It is
#: a choice in a flat range.
LEAST_VARIANCE = 0.1


@lru_cache(maxsize=64)
def suited_profile(code: Code, max_rows: int) -> Profile:
    """The profile under which the sent codeword's score clears the threshold best, for its work.

    The ranks are taken to be wrong independently, with the chances of `_chances_right`. The score
    then has a mean and a variance, and its margin is how many standard deviations that mean lies
    above the threshold. The profile's matrix has at most `max_rows` rows.
    """
    n, k = code.n, code.k
    if measured := MEASURED.get((code.field.order, n, k)):
        return measured
    if k == 1:  # every symbol is a codeword, and the best is a majority vote
        return (min(n, LIST_SIZE),)
    longest = min(LONGEST_LIST, max(LIST_SIZE, list_size((n, 0), k)))
    right = _chances_right(code)
    means = list(accumulate(right, initial=0.0))
    variances = list(accumulate((p * (1 - p) for p in right), initial=0.0))

    def worth(profile: Profile) -> float:
        # The score is a sum over the ends: the right symbols among the ranks before each. A rank
        # before m ends counts m^2 = 1 + 3 + .. + (2m - 1) times in the variance.
        ends = list(accumulate(profile))
        mean = sum(means[end] for end in ends)
        variance = sum((2 * m + 1) * variances[end] for m, end in enumerate(reversed(ends)))
        # Scores are whole numbers, so the boundary lies half a unit below the threshold.
        margin = (mean - threshold(profile, k) + 0.5) / sqrt(variance + LEAST_VARIANCE)
        work = sum(heights(profile)) * (list_size(profile, k) + 1)
        return margin - PRICE * log2(work + OVERHEAD)

    def usable(profile: Profile) -> bool:
        bands = heights(profile)
        cheap = sum(bands) <= max_rows and list_size(profile, k) <= longest
        return cheap and threshold(profile, k) <= bands[0]

    step = max(1, (n - k) // GRID_STEPS)
    grid = sorted({k, *range(n, 0, -step)[:GRID_POINTS]})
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


def _chances_right(code: Code) -> list[float]:
    """For each rank, the chance that its symbol is right, where a hard decoder is about to fail."""
    curve = [key / KEY_SCALE for key in rank_log_odds(code)]
    return _chances(curve, noise_offset(code, curve))


def noise_offset(code: Code, curve: list[float]) -> float:
    """What to take from each rank's log-odds of being wrong, to stand for the channel's noise.

    It is chosen, to a tenth, so that sqrt(n(k-1)) symbols are right on average: the Johnson bound.
    For k = 1 that would be none, so it is taken for 2.
    """
    # From 10 below the curve, where nearly every symbol is wrong, to 10 above it.
    tenths = range(-100, 10 * round(curve[-1]) + 100)
    wanted = sqrt(code.n * max(1, code.k - 1))
    return tenths[bisect_left(tenths, wanted, key=lambda t: sum(_chances(curve, t / 10)))] / 10


def _chances(curve: list[float], offset: float) -> list[float]:
    # At log-odds of 50 the chance is as good as 0, and far beyond them exp overflows.
    return [1 / (1 + exp(min(log_odds - offset, 50))) for log_odds in curve]
