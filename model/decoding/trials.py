"""From reliabilities to each trial's multiplicities, in the integers that the hardware uses.

A trial sorts the positions by a key: the doubt of their rank, plus pseudo-random noise. That is
as good as a table found by search, and takes no memory however many trials there are.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, count
from math import log

from ..codes.code import Code
from ..codes.soft_word import SoftWord
from .profile import Profile, ladder

#: The highest reliability that a core's port carries.
SUREST = 255
#: The noise comes from Marsaglia's xorshift generator: left, right and left again by these.
NOISE_BITS, NOISE_SHIFTS, NOISE_SEED = 32, (13, 17, 5), 0x1234567
#: It is a sum of the state's digits of this many bits, as many as the trial's number has bits.
DIGIT_BITS = 4
#: The units of a key in one unit of log-odds.
KEY_SCALE = 12


def port_reliabilities(word: SoftWord, profile: Profile) -> list[int]:
    """The reliabilities as numbers of 8 bits, in the same order.

    A long word may have more than 255 different ones. Neighbours in rank then share a number,
    but never two with different multiplicities, so that trial 0 is not affected.

    >>> port_reliabilities(SoftWord([1, 2, 3, 4], [0.25, 900, 0, 0.25]), (3,))
    [1, 2, 0, 1]
    """
    given = word.reliabilities
    if all(r <= SUREST and r == int(r) for r in given):
        return list(map(int, given))
    levels = {r: level for level, r in enumerate(sorted({0, *given}))}
    if len(levels) <= SUREST + 1:
        return [levels[r] for r in given]
    steps, merged = list(accumulate(profile)), [0] * len(word)
    ranking = [j for j in word.ranking() if given[j]]
    for rank, j in enumerate(ranking):
        merged[j] = (
            SUREST - rank * (SUREST - len(steps)) // len(ranking) - bisect_right(steps, rank)
        )
    return merged


def doubts(code: Code) -> list[int]:
    """For each rank, about the log-odds that its symbol is wrong, less those of the surest.

    The curve fits JT65 on its channel. A code of higher rate works where errors are rarer, and
    lie more surely in the last ranks, so its curve is steeper.
    """
    slope = 1.85 * KEY_SCALE * code.n / (code.n - code.k)
    return [round(slope * log(1 + rank / 3)) for rank in range(code.n)]


def next_noise(state: int) -> int:
    first, second, third = NOISE_SHIFTS
    state ^= (state << first) % 2**NOISE_BITS
    state ^= state >> second
    return state ^ (state << third) % 2**NOISE_BITS


def trial_keys(code: Code) -> Iterator[list[int]]:
    """For each trial, each rank's key. Trial 0 has no noise, and later ones more and more."""
    state, curve = NOISE_SEED, doubts(code)
    for trial in count():
        digits = range(0, NOISE_BITS, DIGIT_BITS)[: trial.bit_length()]
        keys = []
        for doubt in curve:
            keys.append(doubt + sum((state >> low) % 2**DIGIT_BITS for low in digits))
            state = next_noise(state)
        yield keys


def trial_orders(code: Code) -> Iterator[list[int]]:
    """For each trial, the ranks in the order in which they are dealt to."""
    return (sorted(range(code.n), key=keys.__getitem__) for keys in trial_keys(code))


def dealings(code: Code, profile: Profile, word: SoftWord) -> Iterator[list[int]]:
    """For each trial, each position's multiplicity.

    Erasures come last in every trial, and are dealt to only when the symbols have run out.
    """
    ranking = SoftWord(word, port_reliabilities(word, profile)).ranking()
    steps = ladder(profile)
    for order in trial_orders(code):
        positions = sorted((ranking[rank] for rank in order), key=lambda j: word[j] is None)
        dealt = dict(zip(positions, steps))
        yield [dealt.get(j, 0) for j in range(code.n)]
