"""The mix of words that the soak and the testbench try a decoder on."""

from collections.abc import Iterator
from itertools import count
from random import Random

from ..codes.channel import between_codewords, corrupt, random_codeword
from .parameters import Parameters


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
