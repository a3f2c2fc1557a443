"""From a soft word's reliabilities to each trial's multiplicities, in the hardware's integers.

A position's rank is its place in the word when that is sorted by reliability; rank 0 is the surest.
Each trial gives every rank a key: the log-odds that a symbol of that rank is wrong, plus
pseudo-random noise. It then deals the profile's multiplicities, the highest to the lowest key. So
later trials differ from the first mostly where the ranking is least certain, and no table is stored
however many trials there are.

The numbers below are part of every result, and the cores have them built in. "Tuned constants" in
docs/algorithm.md measures them.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, count
from math import log

from ..codes.code import Code
from ..codes.soft_word import SoftWord
from .profile import Profile, dealt_multiplicities

#: The highest reliability that a core's 8-bit port carries.
SUREST = 255
#: The noise comes from Marsaglia's 32-bit xorshift generator, which shifts left, right and left
#: again by these. It visits every nonzero state, so any nonzero seed serves.
NOISE_BITS, NOISE_SHIFTS, NOISE_SEED = 32, (13, 17, 5), 0x1234567
#: The state is cut into digits of this many bits, and a key's noise is a sum of digits: one for
#: each bit of the trial's number. From trial 128 on that is all 8, whose sum is close to Gaussian,
#: with a standard deviation of sqrt(8 (16^2 - 1) / 12) = 13.
DIGIT_BITS = 4
#: From this trial on the noise is doubled, because the dealings near trial 0's are used up.
WIDE_TRIAL = 4096
#: The units of a key in one unit of log-odds. So the full noise is 13/12 of a unit of log-odds.
#: From 9 to 12 does about equally well.
KEY_SCALE = 12
#: A symbol's log-odds of being wrong grow with its rank as SLOPE * ln(1 + rank / KNEE). For JT65
#: on its channel, a least-squares fit gives these two to within 5% and 20%.
SLOPE, KNEE = 1.85, 3


def whole_reliabilities(word: SoftWord) -> list[int]:
    """The word's reliabilities if a port can carry them; or else their levels, numbered upwards."""
    given = word.reliabilities
    if all(r <= SUREST and r == int(r) for r in given):
        return list(map(int, given))
    levels = {r: level for level, r in enumerate(sorted({0, *given}))}
    return [levels[r] for r in given]


def port_reliabilities(word: SoftWord, profile: Profile) -> list[int]:
    """The word's reliabilities as numbers of 8 bits, which rank its positions in the same order.

    A long word may have more than 255 different ones. Neighbours in rank then share a number, but
    never two that the profile gives different multiplicities, so that trial 0 is not affected.

    >>> port_reliabilities(SoftWord([1, 2, 3, 4], [0.25, 900, 0, 0.25]), (3,))
    [1, 2, 0, 1]
    """
    given = whole_reliabilities(word)
    if max(given) <= SUREST:
        return given
    group_ends, merged = list(accumulate(profile)), [0] * len(word)
    ranking = [j for j in word.ranking() if given[j]]
    for rank, j in enumerate(ranking):
        # Spread the ranks evenly, with one number held back for a step down at each group's end.
        spread = rank * (SUREST - len(group_ends)) // len(ranking)
        merged[j] = SUREST - spread - bisect_right(group_ends, rank)
    return merged


def port_ranking(word: SoftWord, profile: Profile) -> list[int]:
    """For each rank its position, as a core finds them from those numbers."""
    return SoftWord(word, port_reliabilities(word, profile)).ranking()


def rank_log_odds(code: Code) -> list[int]:
    """For each rank, its key without noise: how much likelier than rank 0 it is to be wrong.

    That is a difference of log-odds, times KEY_SCALE. A code of higher rate works where errors are
    rarer, and lie more surely in the last ranks, so the fitted curve is steepened by n/(n-k). That
    factor is a rule of thumb, and gives steeper curves than fits to the channels do.
    """
    slope = SLOPE * KEY_SCALE * code.n / (code.n - code.k)
    return [round(slope * log(1 + rank / KNEE)) for rank in range(code.n)]


def next_noise(state: int) -> int:
    """The noise generator's next state."""
    first, second, third = NOISE_SHIFTS
    state ^= (state << first) % 2**NOISE_BITS
    state ^= state >> second
    return state ^ (state << third) % 2**NOISE_BITS


def _digit_sum(state: int) -> int:
    """The sum of 8 digits of 4 bits: they are added in pairs, and then 256 is 1 modulo 255."""
    return ((state & 0x0F0F0F0F) + (state >> 4 & 0x0F0F0F0F)) % 255


def trial_keys(code: Code) -> Iterator[list[int]]:
    """For each trial, each rank's key. Trial 0 has no noise, and later ones have more and more."""
    state, curve = NOISE_SEED, rank_log_odds(code)
    for trial in count():
        digits, scale = 2 ** (DIGIT_BITS * trial.bit_length()) - 1, 1 + (trial >= WIDE_TRIAL)
        keys = []
        for log_odds in curve:
            keys.append(log_odds + scale * _digit_sum(state & digits))
            state = next_noise(state)
        yield keys


def trial_orders(code: Code) -> Iterator[list[int]]:
    """For each trial, the ranks by rising key. The first gets the highest multiplicity."""
    return (sorted(range(code.n), key=keys.__getitem__) for keys in trial_keys(code))


def dealings(code: Code, profile: Profile, word: SoftWord) -> Iterator[list[int]]:
    """For each trial, each position's multiplicity.

    Erasures come last in every trial, so they get a multiplicity only when the profile has more
    positions than the word has symbols.
    """
    ranking, multiplicities = port_ranking(word, profile), dealt_multiplicities(profile)
    received = code.n - word.count(None)
    for order in trial_orders(code):
        if received < code.n:
            order.sort(key=lambda rank: rank >= received)
        dealt = [0] * code.n
        for rank, multiplicity in zip(order, multiplicities):
            dealt[ranking[rank]] = multiplicity
        yield dealt
