"""The mix of words that the soak and the testbench try a decoder on."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from random import Random

from ..codes.code import Code
from ..codes.sample_words import (
    between_codewords,
    corrupt,
    corrupt_columns,
    erase_columns,
    random_codeword,
)
from ..codes.soft_word import SoftWord
from .chase import least_sure
from .classical import interleaved_radius
from .evidence import bar, evidence, rank_weights
from .frames import join_frame
from .parameters import Parameters
from .profile import dealt_multiplicities
from .trials import SUREST, port_ranking


def hard_words(params: Parameters, seed: int) -> Iterator[list[int | None]]:
    """An endless mix of ordinary and awkward words. Any 12 in a row hold every sort."""
    code, rng = params.code, Random(seed)
    n, spare = code.n, code.n - code.k

    def noisy(errors: int, erasures: int = 0) -> list[int | None]:
        codeword = random_codeword(code, rng)
        places = rng.sample(range(n), n)
        wrong = corrupt(code, codeword, n, rng)
        word: list[int | None] = list(codeword)
        for turn, place in enumerate(places[: erasures + errors]):
            word[place] = None if turn < erasures else wrong[place]
        return word

    for lap in count():
        erasures = rng.randint(1, max(1, spare))
        yield noisy(params.radius)
        yield list(between_codewords(code, rng))
        yield noisy(params.radius_with(erasures) or 0, erasures)
        yield noisy(params.radius + 1)
        yield noisy(0, spare + lap % 2)
        yield noisy(rng.randint(0, params.radius))
        yield list(corrupt(code, [0] * n, lap % (params.radius + 1), rng))
        yield noisy(0)
        yield [rng.randrange(code.field.order) for _ in range(n)]
        yield list(between_codewords(code, rng, rng.randint(2, params.list_size + 1)))
        yield noisy(rng.randint(0, n), rng.randint(0, spare + 1))
        yield noisy(rng.randint(min(code.classical_radius, params.radius), params.radius))


def decodable_words(params: Parameters, seed: int) -> Iterator[tuple[list[int], list[int | None]]]:
    """Endless pairs of a codeword that is sent, and a word that is within its radius.

    Where the decoder corrects erasures, a third of the words have none, a third have any number,
    and a third only a few, which leave most room for a list. A third have all the errors that they
    can. Most others have fewer, which gives Q repeated roots.
    """
    code, rng = params.code, Random(seed)
    most = 0 if params.no_erasures else code.n - code.k
    while True:
        erasures = most and rng.choice([0, rng.randint(1, min(3, most)), rng.randint(1, most)])
        radius = params.radius_with(erasures) or 0
        errors = rng.choice([radius, rng.randint(0, radius), rng.randint(0, radius)])
        sent = random_codeword(code, rng)
        yield sent, erase_columns([corrupt(code, sent, errors, rng)], [sent], erasures, rng)[0]


def soft_words(params: Parameters, seed: int) -> Iterator[SoftWord]:
    """The same for a soft decoder, around its threshold."""
    code, rng = params.code, Random(seed)
    n, spare = code.n, code.n - code.k
    steps = [*dealt_multiplicities(params.profile), *[0] * n][:n]
    margin = sum(steps) - params.threshold

    def rated(word: Sequence[int], levels: int = SUREST, erasures: int = 0) -> SoftWord:
        """The word with random reliabilities from 1 to `levels`. With few levels, most tie."""
        reliabilities = [rng.randint(1, levels) for _ in word]
        for place in rng.sample(range(n), erasures):
            reliabilities[place] = 0
        return SoftWord(word, reliabilities)

    def losing(score: int, levels: int = SUREST, erasures: int = 0) -> SoftWord:
        """A codeword with errors that cost it up to `score` of the highest score, in trial 0."""
        word = rated(codeword := random_codeword(code, rng), levels, erasures)
        wrong, ranked = corrupt(code, codeword, n, rng), list(zip(word.ranking(), steps))
        score -= sum(m for place, m in ranked if word[place] is None)
        for place, m in rng.sample(ranked, n):
            if word[place] is not None and (m <= score if m else rng.random() < 0.3):
                word[place], score = wrong[place], score - m
        return word

    for lap in count():
        yield losing(margin)
        yield rated(between_codewords(code, rng), 2)
        yield losing(margin, erasures=rng.randint(1, spare))
        yield losing(margin + 1)
        yield losing(0, erasures=spare + lap % 2)
        yield losing(rng.randint(0, margin), 1 + lap % 3)
        yield rated(corrupt(code, [0] * n, lap % (params.radius + 1), rng))
        yield losing(margin + rng.randint(1, 3), 3, rng.randint(0, spare // 2))
        yield rated([rng.randrange(code.field.order) for _ in range(n)])
        yield rated(between_codewords(code, rng, rng.randint(2, params.list_size + 1)))
        yield losing(rng.randint(0, sum(steps)), erasures=rng.randint(0, spare + 1))
        yield losing(0, erasures=min(spare, n - sum(params.profile) + 1))


def confirmed_words(params: Parameters, seed: int) -> Iterator[SoftWord]:
    """The same for a soft decoder that confirms. Every other word lies around its bar."""
    code, profile, confirm, rng = params.code, params.profile, params.confirm, Random(seed)
    n, steps = code.n, dealt_multiplicities(params.profile)
    assert confirm is not None

    def losing(beyond: int, seconds: int, erasures: int = 0) -> SoftWord:
        """A codeword of trial 0's list, with errors that leave it at most `beyond` below the bar.

        So many of its symbols have `seconds`, and some of those are right where it is wrong.
        """
        sent, erased = random_codeword(code, rng), rng.sample(range(n), erasures)
        reliabilities = [0 if j in erased else rng.randint(1, SUREST) for j in range(n)]
        word = SoftWord(sent, reliabilities, corrupt(code, sent, seconds, rng))
        wrong, ranking = corrupt(code, sent, n, rng), port_ranking(word, profile)
        slack = evidence(code, profile, word, sent) - bar(code, confirm, word) + beyond
        margin = sum(steps[: n - erasures]) - params.threshold
        ranked = list(zip(ranking, rank_weights(code), [*steps, *[0] * n]))[: n - erasures]
        for j, weight, m in rng.sample(ranked, len(ranked)):
            mends = word.seconds[j] is not None and rng.random() < 0.4
            loss = weight.first - mends * weight.second
            if loss <= slack and m <= margin:
                word[j], slack, margin = wrong[j], slack - loss, margin - m
                word.seconds[j] = sent[j] if mends else word.seconds[j]
        return SoftWord(word, word.reliabilities, word.seconds)

    for turn, word in enumerate(soft_words(params, seed)):
        seconds, erasures = [n, n, 0, n, 1][turn % 5], rng.randint(1, n - code.k)
        yield losing(turn % 2, seconds, erasures if turn % 3 == 2 else 0)
        others = corrupt(code, [symbol or 0 for symbol in word], seconds, rng)
        yield SoftWord(word, word.reliabilities, others)


def chase_words(params: Parameters, seed: int) -> Iterator[SoftWord]:
    """The same for Chase's decoder, in every length that it takes."""
    rng, lengths, tested = Random(seed), params.word_lengths, params.chase or 0

    def noisy(mendable: int, beyond: int = 0, levels: int = SUREST, erasures: int = 0) -> SoftWord:
        """A word whose second choices mend so many of its least sure symbols.

        It is then `beyond` the radius by so many errors. With few `levels` of reliability, most
        tie. Of the other symbols, some have no second choice.
        """
        length = rng.choice([lengths[-1], lengths[0], *rng.choices(lengths, k=2)])
        code = params.code_for([0] * length)
        sent, reliabilities = random_codeword(code, rng), rng.choices(range(levels), k=length)
        erased = rng.sample(range(length), erasures)
        reliabilities = [0 if j in erased else r + 1 for j, r in enumerate(reliabilities)]
        places = least_sure(SoftWord(sent, reliabilities), length)
        mended = rng.sample(places[:tested], min(mendable, len(places)))
        others = [j for j in places if j not in mended]
        errors = max(0, (params.radius_with(erasures) or 0) + beyond)
        wrong = {*mended, *rng.sample(others, min(errors, len(others)))}
        word = [
            r if j in wrong else sent[j] for j, r in enumerate(corrupt(code, sent, length, rng))
        ]
        seconds = corrupt(code, sent, rng.choice([length, length, length // 2]), rng)
        return SoftWord(
            word, reliabilities, [sent[j] if j in mended else s for j, s in enumerate(seconds)]
        )

    spare, few = params.code.n - params.code.k, min(2, tested)
    for lap in count():
        yield noisy(1)
        yield noisy(0)
        yield noisy(few, erasures=rng.randint(1, spare))
        yield noisy(rng.randint(0, tested), beyond=1)
        yield noisy(lap % 2, erasures=spare + lap // 2 % 2)
        yield noisy(few, levels=1 + lap % 3)
        yield noisy(tested)
        yield noisy(rng.randint(0, tested), beyond=-rng.randint(0, params.radius))
        yield noisy(0, beyond=params.code.n)
        yield noisy(rng.randint(0, tested), levels=3, erasures=rng.randint(0, spare // 2))
        yield noisy(rng.randint(0, tested), rng.randint(1, 3), erasures=rng.randint(0, spare + 1))
        yield noisy(0, beyond=-params.radius)


def assorted_frames(params: Parameters, seed: int) -> Iterator[list[int | None]]:
    """Hard words in frames of `params.depth`, and of every length that the decoder takes."""
    rng, lengths = Random(seed), params.word_lengths
    for turn in count():
        length = rng.choice([lengths[-1], lengths[0], *rng.choices(lengths, k=2)])
        code = params.code.shortened(length) if params.variable_length else params.code
        alone = Parameters(code, radius=min(params.radius, code.classical_radius), interleave=1)
        words = hard_words(alone, rng.getrandbits(32))
        if turn % 3 == 2 or params.depth == 1:
            # Each word is damaged in its own way, which is mostly too much to decode together.
            sorts = list(islice(words, 12))
            yield join_frame([sorts[turn % 12], *rng.choices(sorts, k=params.depth - 1)])
        else:
            yield join_frame(_bad_columns(code, params, turn // 3 % 6, rng, erases=turn % 3 == 1))


def _bad_columns(
    code: Code, params: Parameters, turn: int, rng: Random, *, erases: bool
) -> list[list[int | None]]:
    """Words whose errors share columns: in turn the most that are corrected, one more, or fewer."""
    erasures = rng.randint(1, max(1, code.n - code.k)) * erases
    most = min(params.radius, interleaved_radius(code, params.depth, erasures) or 0)
    errors = [most, most + 1, rng.randint(0, most)][turn % 3]
    sent = [random_codeword(code, rng) for _ in range(params.depth)]
    words: list[list[int | None]] = [[*word] for word in corrupt_columns(code, sent, errors, rng)]
    if turn >= 3:  # a word that is right tells nothing about the columns
        words[-1] = [*sent[-1]]
    right = [j for j in range(code.n) if words[0][j] == sent[0][j]]
    for place in rng.sample(right, min(erasures, len(right))):
        for word in rng.sample(words, rng.randint(1, params.depth)):
            word[place] = None
    return words
