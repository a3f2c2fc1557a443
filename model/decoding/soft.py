"""The soft-decision decoder: a list decoder's run for each trial, until one finds a codeword."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice
from math import comb

from ..algebra.matrix import Shape
from ..codes.code import Code, Word, distance
from ..codes.soft_word import SoftWord
from .diagonals import Scan, Syndromes, System, scan
from .evidence import bar, evidence
from .parameters import Parameters
from .profile import dealt_multiplicities, heights
from .results import ConfirmedMatch, ConfirmedResult, ScoredMatch, SoftResult
from .roots import candidates
from .screen import Screen
from .syndromes import power_sums
from .trials import dealings
from .weights import partial_fractions


@lru_cache(maxsize=64)
def soft_system(params: Parameters) -> System:
    """A profile fixes every size, whatever the word and the trial."""
    code, bands = params.code, heights(params.profile)
    if code.k == 1:
        return System(code.field, 0, tuple(bands), params.threshold, params.list_size)
    return System.least(code.field, code.k, bands, params.list_size)


def soft_shape(params: Parameters) -> Shape:
    """The matrix of a trial, for a trace to place its steps in."""
    system = soft_system(params)
    return Shape(tuple(system.lengths), system.heights, system.y_degree, sum(params.profile))


def soft_syndromes(
    code: Code, system: System, word: Word, multiplicities: Sequence[int]
) -> Syndromes:
    """S[b,t][i] = binom(t,b) times the sum of c[j][a+b] binom(i,a) alpha_j^(i-a) y_j^(t-b).

    c are the partial fractions of 1/G0. An erasure that has a multiplicity enters as the symbol
    0, which keeps the sizes fixed. It can only add factors to Q, and it scores nothing.
    """
    field, symbols = code.field, [symbol or 0 for symbol in word]
    used = [j for j, m in enumerate(multiplicities) if m]
    points = [code.locators[j] for j in used], [multiplicities[j] for j in used]
    fractions = dict(zip(used, partial_fractions(field, *points)))
    powers = range(system.degree + 1)
    lengths = [system.syndromes_needed(0, t) for t in powers]
    families = (
        [fractions[j][a] if a < m else 0 for j, m in enumerate(multiplicities)]
        for a in range(max(multiplicities))
    )
    sums = [power_sums(code, symbols, family, lengths) for family in families]

    def syndrome(b: int, t: int) -> list[int]:
        total = [0] * system.syndromes_needed(b, t)
        for a, family in enumerate(sums[b:] if system.binomial(b, t) else ()):
            binomials = (field.from_int(comb(i, a)) for i in range(len(total)))
            term = list(field.products(binomials, [0] * a + family[t - b]))
            total = field.add_scaled(total, system.binomial(b, t), term)
        return total

    return [[syndrome(b, t) for t in powers] for b in range(len(system.heights))]


def scan_trial(params: Parameters, word: Word, multiplicities: Sequence[int]) -> Scan:
    system = soft_system(params)
    return scan(system, soft_syndromes(params.code, system, word, multiplicities))


def trial_list(
    params: Parameters, word: SoftWord, multiplicities: Sequence[int]
) -> list[ScoredMatch]:
    """Every codeword whose score here reaches the threshold, and whose evidence reaches any bar."""
    code, q = params.code, scan_trial(params, word, multiplicities).q
    matches = []
    for codeword in map(code.evaluate, candidates(code.field, q, code.k) if q else ()):
        score = sum(m for m, r, c in zip(multiplicities, word, codeword) if r == c)
        if score >= params.threshold:
            matches.append(scored_match(params, word, codeword, score))
    if params.confirm is None:
        return matches
    least = bar(code, params.confirm, word)
    return [m for m in matches if isinstance(m, ConfirmedMatch) and m.evidence >= least]


def scored_match(
    params: Parameters, word: SoftWord, codeword: list[int], score: int
) -> ScoredMatch:
    code = params.code
    fields = distance(word, codeword), codeword, code.message(codeword), score
    if params.confirm is None:
        return ScoredMatch(*fields)
    return ConfirmedMatch(*fields, evidence(code, params.profile, word, codeword))


def with_bar(params: Parameters, word: SoftWord, result: SoftResult) -> SoftResult:
    """The result, which for a decoder that confirms also tells the word's bar."""
    if params.confirm is None:
        return result
    return ConfirmedResult(**vars(result), bar=bar(params.code, params.confirm, word))


def decode_soft(params: Parameters, word: SoftWord) -> SoftResult:
    trial, matches = _first_list(params, word)
    matches.sort(key=ScoredMatch.place)
    tie = len(matches) > 1 and matches[0].score == matches[1].score
    shown = matches[:1] if params.best else matches
    result = SoftResult(None, shown, len(matches), tie, threshold=params.threshold, trial=trial)
    return with_bar(params, word, result)


def _first_list(params: Parameters, word: SoftWord) -> tuple[int | None, list[ScoredMatch]]:
    """The first trial that has a list, and that list. With too few symbols left, none is tried."""
    highest = sum(dealt_multiplicities(params.profile)[: len(word) - word.count(None)])
    trials, passes = params.trials if highest >= params.threshold else 0, _screen(params, word)
    tried: set[bytes] = set()  # a trial that deals as an earlier one did would fail as it did
    for trial, dealt in enumerate(islice(dealings(params.code, params.profile, word), trials)):
        is_worth_it = bytes(dealt) not in tried and (trial == 0 or passes(dealt))
        if is_worth_it and (matches := trial_list(params, word, dealt)):
            return trial, matches
        tried.add(bytes(dealt))
    return None, []


def _screen(params: Parameters, word: SoftWord) -> Callable[[Sequence[int]], bool]:
    """A test that every dealing with a list passes."""
    positions, code = sum(params.profile), params.code
    errors = positions - params.threshold
    if len(params.profile) == 1 and 2 * errors <= positions - code.k:
        return Screen(code, word, errors).passes
    return lambda _: True
