"""Whether words decode too well for chance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import comb

from ...model.codes.code import Code, Word, distance
from ...model.decoding.classical import decode_interleaved
from ...model.decoding.shortened import with_length
from .sample import TRIED_WORDS, Packet, is_constant

#: A reading fits when noise would do as well at most once in so many files.
ODDS = 10**6
#: A try uses at most so many parity checks, since its time grows with their square.
TRIED_CHECKS = 64
#: Leaving out checks makes a new code, whose set-up takes n^2 steps: about a second at this n.
LONGEST_CUT_CODE = 2048


def fits(code: Code, packets: Sequence[Packet]) -> bool:
    """Whether words lie so near to codewords that noise would do so once in `ODDS` at most.

    Each word multiplies the odds by a factor whose mean on noise is at most 1: a half if it
    fails, and more the rarer its distance is. So a code with little parity, in which noise often
    decodes, needs more words or cleaner ones.
    """
    if code.n > LONGEST_CUT_CODE and code.n - code.k > TRIED_CHECKS:
        return False
    odds, seen = Fraction(1), set[tuple[int, ...]]()
    for checks, word, codeword in islice(_decoded(code, packets), TRIED_WORDS):
        factor = Fraction(1, 2)
        if codeword and not is_constant(codeword) and tuple(codeword) not in seen:
            seen.add(tuple(codeword))
            q, errors, erasures = code.field.order, distance(word, codeword), word.count(None)
            patterns = comb(len(word) - erasures, errors) * (q - 1) ** errors
            # The shares 1/((e+1)(e+2)) of all distances e add up to 1.
            share = Fraction(1, (errors + 1) * (errors + 2))
            factor += share * q ** (checks - erasures) / patterns / 2
        odds *= factor
        if odds >= ODDS:
            return True
    return False


def _decoded(code: Code, packets: Sequence[Packet]) -> Iterator[tuple[int, Word, list[int] | None]]:
    """The parity checks used, each word, and its codeword by the classical key equation."""
    for packet in packets:
        words = [list(word) for word in packet[: TRIED_WORDS // 4]]  # to reach 4 frames at least
        own = with_length(code, len(words[0]))
        # A larger k on the same locators holds every codeword, and has fewer checks.
        if own.n - own.k > TRIED_CHECKS:
            own = replace(own, k=own.n - TRIED_CHECKS, roots=None)
        together = decode_interleaved(own, words) if len(words) > 1 else None
        for place, word in enumerate(words):
            found = together[place:] if together else decode_interleaved(own, [word])
            yield own.n - own.k, word, found[0] if found else None
