"""Chase's decoder, by its definition: a word with some second choices in it, decoded classically.

The *test positions* are the least sure ones that are not erased. Each trial takes the second choice
at some of them, in the order of a Gray code. `chase_rounds` has the hardware's faster way.
"""

from collections.abc import Iterator
from math import comb

from ..codes.code import Code, distance
from ..codes.soft_word import SoftWord
from .classical import decode_classical
from .parameters import Parameters
from .results import ChaseResult, Match
from .trials import SUREST, whole_reliabilities

#: From this chance of decoding noise on, `plan` warns. A choice: one word in a hundred.
HIGH_FALSE_RATE = 0.01
#: The test positions that are advised at first. A choice: their 16 trials keep DVB's pace.
USUAL_POSITIONS = 4
#: From this rate up, Chase's decoder is advised in place of a profile. A choice: a profile then
#: gains little, as a list decoder's radius is hardly beyond the classical one.
HIGH_RATE = 0.75


def least_sure(word: SoftWord, count: int) -> list[int]:
    """The test positions, from the least sure. Of equals, the later is less sure.

    >>> least_sure(SoftWord([0, 0, 0, 0, 0], [1, 0, 5, 1, 2]), 3)
    [3, 0, 4]
    """
    return [j for j in reversed(word.ranking()) if word[j] is not None][:count]


def flips(trial: int) -> int:
    """A bit for each test position, set where this trial takes the second choice."""
    return trial ^ trial >> 1


def trial_words(word: SoftWord, count: int) -> Iterator[tuple[int, list[int | None]]]:
    """Each trial's number and word. A word that an earlier trial had is left out."""
    positions, tried = least_sure(word, count), set[frozenset[int]]()
    for trial in range(2 ** len(positions)):
        flipped = (j for i, j in enumerate(positions) if flips(trial) >> i & 1)
        changed = frozenset(j for j in flipped if word.seconds[j] is not None)
        if changed not in tried:
            tried.add(changed)
            yield trial, [word.seconds[j] if j in changed else r for j, r in enumerate(word)]


def decode_chase(params: Parameters, word: SoftWord) -> ChaseResult:
    code, radius = params.code_for(word), params.radius_with(word.count(None))
    if radius is not None:
        for trial, tested in trial_words(word, params.chase or 0):
            codeword = decode_classical(code, tested)
            if codeword is not None and distance(tested, codeword) <= radius:
                match = Match(distance(word, codeword), codeword, code.message(codeword))
                return ChaseResult(radius, [match], 1, False, trial=trial)
    return ChaseResult(radius, [], 0, False, trial=None)


def chase_reliabilities(word: SoftWord) -> list[int]:
    """The word's reliabilities as numbers of 8 bits, which give it the same test positions.

    >>> chase_reliabilities(SoftWord([1, 2, 3, 4], [0.25, 900, 0, 0.25]))
    [1, 2, 0, 1]
    """
    return [min(level, SUREST) for level in whole_reliabilities(word)]


def trial_false_rate(code: Code, radius: int) -> float:
    """The chance that a word of pure noise is within the radius of some codeword."""
    q = code.field.order
    return sum(comb(code.n, i) * (q - 1) ** i for i in range(radius + 1)) / q ** (code.n - code.k)


def word_false_rate(params: Parameters) -> float:
    """A bound on the chance that some trial decodes a word of pure noise, with no erasures."""
    return min(1.0, params.trials * trial_false_rate(params.code, params.radius))


def suits_chase(code: Code) -> bool:
    """Whether the code has a high rate, and so many parity symbols that noise seldom decodes."""
    false_rate = 2**USUAL_POSITIONS * trial_false_rate(code, code.classical_radius)
    return code.k >= HIGH_RATE * code.n and false_rate < HIGH_FALSE_RATE
