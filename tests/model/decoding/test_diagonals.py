"""The diagonal scan finds Algorithm 2's Q, and its syndromes are what they claim to be."""

from math import comb
from random import Random

import pytest

from rslist.model import Code, Field, InputError, Parameters, decode, interpolate, standard_code
from rslist.model.algebra import poly
from rslist.model.decoding.decoder import scan_diagonals
from rslist.model.decoding.diagonals import interpolation_system
from rslist.model.decoding.syndromes import closed_form_matrix, fractional_syndromes
from rslist.model.decoding.weights import partial_fractions, weights_for
from support import random_parameters, words_for

ORDERS = [2, 3, 4, 5, 7, 8, 9, 13, 16, 17]


def trimmed(q):
    parts = [poly.trim(part) for part in q]
    return parts[: max(t for t, part in enumerate(parts) if part) + 1]


def leads_in_q0(q, k):
    return max((len(part) + t * (k - 1), t) for t, part in enumerate(q) if part)[1] == 0


def is_solution(matrix, q):
    field, bands = matrix.field, zip(matrix.syndromes, matrix.shape.heights)
    return any(map(any, q)) and not any(
        field.sum(field.dot(part, s[row : row + len(part)]) for part, s in zip(q, band))
        for band, height in bands
        for row in range(height)
    )


def test_the_scan_gives_the_q_of_algorithm_2():
    rng, missed, erased = Random(1), 0, 0
    for turn in range(250):
        params = random_parameters(rng, ORDERS, codewords=10**9, rows=90)
        for word in words_for(params, 12, turn)[turn % 2 :: 2]:
            if params.radius_with(word.count(None)) is None:
                continue
            q = trimmed(interpolate(params, word).q)
            if leads_in_q0(q, params.code.k):
                missed += 1
                later = scan_diagonals(params, word).q
                assert later is None or is_solution(closed_form_matrix(params, word), later)
                assert decode(params.replace(scan="columns"), word).count == 0
                assert decode(params, word).count == 0
            else:
                erased += None in word
                assert trimmed(scan_diagonals(params, word).q) == q
    assert missed > 20 and erased > 200


def test_partial_fractions_add_up_to_one_over_g0():
    rng = Random(2)
    for _ in range(100):
        field = Field(rng.choice(ORDERS))
        locators = rng.sample(range(field.order), rng.randint(2, min(6, field.order)))
        multiplicities = [rng.randint(1, 4), *(rng.randint(0, 4) for _ in locators[1:])]
        roots, total = [x for x, m in zip(locators, multiplicities) for _ in range(m)], []
        for alpha, fractions in zip(locators, partial_fractions(field, locators, multiplicities)):
            others = list(roots)
            for c in fractions:
                others.remove(alpha)
                total = poly.add_scaled(field, total, c, poly.from_roots(field, others))
        assert poly.trim(total) == [1]


def test_band_0_is_the_series_of_the_words_own_fractions():
    rng, kinds = Random(3), set()
    for turn in range(200):
        params = random_parameters(rng, ORDERS, codewords=10**9, rows=120)
        code, field, s = params.code, params.code.field, params.multiplicity
        weights, word = weights_for(code, s, fractional=True), words_for(params, 3, turn)[turn % 3]
        kinds.add((weights.stride > 1, weights.families > 1, None in word))
        multiplicities = [0 if symbol is None else s for symbol in word]
        fractions = partial_fractions(field, code.locators, multiplicities)
        syndromes = fractional_syndromes(params, word)
        for i, syndrome in enumerate(syndromes[0][1]):
            assert syndrome == field.sum(
                field.mul(
                    field.mul(c, y), field.mul(field.from_int(comb(i, a)), field.pow(x, i - a))
                )
                for x, y, row in zip(code.locators, code.points(word), fractions)
                for a, c in enumerate(row[: i + 1])
            )
            assert not syndrome or i % weights.stride == weights.stride - 1
        assert not any(syndromes[s - 1][s - 1][: max(0, weights.quiet_rows - s * word.count(None))])
    assert len(kinds) == 6


def test_erasures_shorten_the_scan_of_jt65():
    params = Parameters(standard_code("jt65"), radius=33)
    system, word = interpolation_system(params), words_for(params, 1)[0]
    assert (system.lengths, system.powers(1)) == ([60, 49, 38, 27, 16], [1, 3])
    for erasures in 0, 1, 10, 40:
        moves = scan_diagonals(params, [None] * erasures + word[erasures:]).moves
        assert moves[-1].band == 0 and moves[-1].diagonal == 2 * (63 - erasures) - 2


def test_an_unknown_scan_is_refused():
    with pytest.raises(InputError, match="unknown scan 'rows'"):
        Parameters(Code.cyclic(Field(8), 7, 2), scan="rows")
