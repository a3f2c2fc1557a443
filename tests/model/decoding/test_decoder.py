"""The model's lists, against exhaustive search."""

from itertools import product
from random import Random

import pytest

from rslist.model import Code, Field, Parameters, decode
from rslist.model.algebra import poly
from rslist.model.decoding.parameters import SCANS
from rslist.model.decoding.roots import candidates
from support import awkward_words, exhaustive, outcome, random_parameters, tiny_decoders, words_for


def listed(params, word):
    """The radius and the list, on which both scans must agree."""
    diagonals, columns = (decode(params.replace(scan=scan), word) for scan in SCANS)
    assert diagonals == columns
    return outcome(diagonals)


@pytest.mark.parametrize("params", tiny_decoders(), ids=str)
def test_every_word_of_a_tiny_code(params):
    symbols = [*range(params.code.field.order), None]
    for word in product(symbols, repeat=params.code.n):
        assert listed(params, word) == exhaustive(params, word)


@pytest.mark.parametrize("seed", range(10))
def test_random_configurations(seed):
    rng = Random(seed)
    for turn in range(200):
        params = random_parameters(rng, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 25], codewords=350)
        for word in words_for(params, 12, turn)[turn % 4 :: 4]:
            assert listed(params, word) == exhaustive(params, word), (params, word)


def test_awkward_words():
    params, words = awkward_words()
    for name, word in words.items():
        assert listed(params, word) == exhaustive(params, word), name
    assert decode(params, words["a full list"]).count == params.list_size
    last = decode(params, words["differ in the last coefficient"]).matches
    assert sorted(match.message for match in last) == [[3, 1], [3, 2]]
    assert decode(params, words["n-k+1 erasures"]).radius is None


def test_best_keeps_the_first_and_still_counts():
    params, words = awkward_words()
    full, best = (decode(p, words["a full list"]) for p in (params, params.replace(best=True)))
    assert (best.matches, best.count, best.tie) == (full.matches[:1], 2, full.tie)


def test_repeated_and_late_splitting_roots_come_once_each():
    field, factors = Field(7), [[1, 2, 3], [1, 2, 3], [1, 2, 4], [1, 5, 0], [0, 0, 0]]
    q = [[0, 0, 1]]
    for f in factors:
        lower = [poly.multiply(field, part, [field.neg(c) for c in f]) for part in q]
        q = [poly.add_scaled(field, a, 1, b) for a, b in zip([[], *q], [*lower, []])]
    assert sorted(candidates(field, q, 3)) == [[0, 0, 0], [1, 2, 3], [1, 2, 4], [1, 5, 0]]


@pytest.mark.parametrize("order", [243, 2401, 65521, 65536])
def test_large_and_odd_fields(order):
    code = Code.cyclic(Field(order), 12, 2)
    codeword = code.encode([order - 1, 5])
    word = [(s + 1) % order for s in codeword[:7]] + codeword[7:]
    assert [m.codeword for m in decode(Parameters(code, radius=7), word).matches].count(
        codeword
    ) == 1
