"""Words to try a decoder on."""

from collections.abc import Iterator, Sequence
from itertools import count
from math import exp, lgamma, log, log1p
from random import Random

from . import poly
from .code import Code
from .errors import InputError
from .parameters import Parameters


def random_codeword(code: Code, rng: Random) -> list[int]:
    return code.encode([rng.randrange(code.field.order) for _ in range(code.k)])


def corrupt(code: Code, codeword: Sequence[int], errors: int, rng: Random) -> list[int]:
    """The codeword with exactly `errors` symbols wrong."""
    return corrupt_columns(code, [codeword], errors, rng)[0]


def corrupt_columns(
    code: Code, codewords: Sequence[Sequence[int]], errors: int, rng: Random
) -> list[list[int]]:
    """The codewords, each wrong in the same `errors` positions."""
    check_errors(code, errors)
    words, q = [list(codeword) for codeword in codewords], code.field.order
    for place in rng.sample(range(code.n), errors):
        for word in words:
            word[place] = (word[place] + rng.randrange(1, q)) % q
    return words


def check_errors(code: Code, errors: int) -> None:
    if not 0 <= errors <= code.n:
        raise InputError(f"{errors} errors do not fit a word of {code.n} symbols: use 0..{code.n}")


def failure_rate(n: int, radius: int, symbol_error_rate: float) -> float:
    """The chance of more than `radius` errors among n symbols that go wrong independently."""
    wrong, right = log(symbol_error_rate), log1p(-symbol_error_rate)
    return sum(
        exp(lgamma(n + 1) - lgamma(e + 1) - lgamma(n - e + 1) + e * wrong + (n - e) * right)
        for e in range(radius + 1, n + 1)
    )


def noisy_words(code: Code, errors: int, number: int, seed: int = 0) -> list[list[int]]:
    """Random codewords, each with exactly `errors` symbols wrong."""
    rng = Random(seed)
    return [corrupt(code, random_codeword(code, rng), errors, rng) for _ in range(number)]


def between_codewords(code: Code, rng: Random, ways: int = 2) -> list[int]:
    """A word that takes its symbols in turn from codewords as close together as can be."""
    field = code.field
    shared = rng.sample(range(code.n), code.k - 1)
    gap = poly.from_roots(field, (code.locators[j] for j in shared))
    f = [rng.randrange(field.order) for _ in range(code.k)]
    factors = rng.sample(range(field.order), min(ways, field.order))
    codewords = [code.evaluate(field.add_scaled(f, factor, gap)) for factor in factors]
    word = list(codewords[0])
    for turn, place in enumerate(j for j in range(code.n) if j not in shared):
        word[place] = codewords[turn % len(codewords)][place]
    return word


def assorted_words(params: Parameters, seed: int = 0) -> Iterator[list[int | None]]:
    """An endless mix of ordinary and awkward words. Any 12 in a row hold every kind."""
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
        erasures = rng.randint(1, spare)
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
