"""Chase's decoder by exhaustive search, and words to try it on."""

from rslist.model import SoftWord
from support import all_codewords


def differences(word, codeword):
    return sum(r is not None and r != c for r, c in zip(word, codeword))


def exhaustive(params, word):
    """(trial, distance, codeword) for the first trial that is near a codeword; None if none is."""
    code, kept = params.code_for(word), [j for j, symbol in enumerate(word) if symbol is not None]
    tests = sorted(kept, key=lambda j: (word.reliabilities[j], -j))[: params.chase]
    radius = min(params.radius, (len(kept) - code.k) // 2)
    for trial in range(2**params.chase):
        tested = list(word)
        for i, j in enumerate(tests):
            if (trial ^ trial >> 1) >> i & 1 and word.seconds[j] is not None:
                tested[j] = word.seconds[j]
        for codeword in all_codewords(code):
            if differences(tested, codeword) <= radius:
                return trial, differences(word, codeword), codeword
    return None


def outcome(result):
    assert (result.trial is None) == (not result.matches) == (result.count == 0)
    return next(((result.trial, m.distance, m.codeword) for m in result.matches), None)


def random_word(code, rng, erased=0.15):
    """Noise with three levels of reliability, so that most tie. A second choice may be none."""
    symbols, seconds = (rng.choices(range(code.field.order), k=code.n) for _ in range(2))
    weights = erased, *[(1 - erased) / 3] * 3
    return SoftWord(symbols, rng.choices(range(4), weights, k=code.n), seconds)
