"""Confirming a codeword by its evidence, against exhaustive search; and what `deep` takes."""

from collections import Counter
from itertools import islice, product
from math import prod
from random import Random

import pytest

from rslist.model import Code, Field, InputError, Parameters, SoftWord, decode, standard_code
from rslist.model.channels import error_curves
from rslist.model.decoding.evidence import bar
from rslist.model.decoding.screen import Screen
from rslist.model.decoding.trials import trial_keys
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from soft_support import CONFIRMED, decoyed_words, exhaustive_confirmed, weighed
from support import all_codewords, random_parameters, words_for

JT65 = standard_code("jt65")


def random_confirmed(rng, orders):
    """A small decoder that confirms. Half have a profile of multiplicity 1."""
    while True:
        code = random_parameters(rng, orders).code
        profile = rng.choice([None, [rng.randint(code.k, code.n)]])
        try:
            confirm = rng.choice([0.9, 0.3, 0.02])
            return Parameters(code, soft=True, profile=profile, trials=7, confirm=confirm)
        except InputError:
            continue


def test_the_result_is_the_first_list_with_a_confirmed_codeword():
    rng, seen = Random(1), Counter()
    for params in [CONFIRMED, *(random_confirmed(rng, [2, 4, 5, 7, 8, 9]) for _ in range(25))]:
        for word in words_for(params, 24) + decoyed_words() * (params == CONFIRMED):
            result = decode(params, word)
            trial, expected = exhaustive_confirmed(params, word, result.bar)
            assert result.trial == trial, (params, word)
            assert [(m.score, m.codeword, m.evidence) for m in result.matches] == expected
            unconfirmed = decode(params.replace(confirm=None), word)
            seen["later"] += trial is not None and trial > unconfirmed.trial
            seen["none"] += trial is None and unconfirmed.trial is not None
            seen["at the bar"] += any(m.evidence == result.bar for m in result.matches)
    assert min(seen.values()) >= 3, seen


def codewords_on_noise(params, sorts):
    """The mean number of codewords that reach the bar, and that reach one less.

    Each position is erased (0), has only a first choice (1), or has a second too (2). Noise gives
    every codeword the same chances, so the zeros stand for all, and 1 and 2 for any wrong symbols.
    """
    code, q = params.code, params.code.field.order
    # For each sort: a first choice, a second choice, and how many such pairs there are.
    pairs = (
        [(None, None, 1)],
        [(0, None, 1), (1, None, q - 1)],
        [(0, 1, q - 1), (1, 0, q - 1), (1, 2, (q - 1) * (q - 2))],
    )
    surpluses = Counter()
    for noise in product(*(pairs[sort] for sort in sorts)):
        symbols, seconds, counts = zip(*noise)
        word = SoftWord(symbols, [1 + j // 2 for j in range(code.n)], seconds)
        least = bar(code, params.confirm, word)
        surpluses[weighed(params, word, [0] * code.n) - least] += prod(counts)
    reaching = (sum(n for s, n in surpluses.items() if s >= least) for least in (0, -1))
    return [q**code.k * each / surpluses.total() for each in reaching]


@pytest.mark.parametrize("q, n, k", [(2, 2, 1), (5, 3, 1), (8, 4, 1), (16, 4, 2), (64, 4, 1)])
@pytest.mark.parametrize("confirm", [0.9, 0.55])
def test_the_bar_is_the_least_that_so_few_codewords_reach_on_all_noise(q, n, k, confirm):
    """With ties and any erasures. Where only some symbols have second choices, it may be higher."""
    params = Parameters(Code.generalized(Field(q), k, range(n)), profile=(n,), confirm=confirm)
    for sorts in product(range(3), repeat=n):
        if sorts.count(0) <= n - k:
            at_the_bar, below = codewords_on_noise(params, sorts)
            assert at_the_bar <= confirm and (below > confirm or {1, 2} <= set(sorts)), sorts


def test_noise_decodes_no_more_often_than_confirm():
    params = Parameters(Code.cyclic(Field(8), 7, 2), deep=True, confirm=0.2, trials=8)
    rng = Random(2)
    words = [
        SoftWord(first, range(1, 8), [(a + rng.randint(1, 7)) % 8 for a in first])
        for first in (rng.choices(range(8), k=7) for _ in range(400))
    ]
    assert 20 < sum(decode(params, word).count > 0 for word in words) <= 0.2 * 400
    assert all(decode(params.replace(confirm=None), word).count for word in words[:20])


def test_the_radius_is_corrected_in_the_surest_positions():
    params = Parameters(Code.cyclic(Field(8), 7, 2), profile=(7,), confirm=0.01)
    assert params.radius < params.replace(confirm=None).radius
    for errors in params.radius, params.radius + 1:
        word = SoftWord([1] * errors + [0] * (7 - errors), [1] * 7, [2] * 7)
        found = [match.codeword for match in decode(params, word).matches]
        assert ([0] * 7 in found) == (errors == params.radius)


@pytest.mark.parametrize("q, k, errors", [(7, 2, 1), (8, 2, 2), (9, 3, 1), (5, 2, 0)])
def test_the_screen_passes_just_the_trials_that_have_a_list(q, k, errors):
    code, rng = Code.generalized(Field(q), k, range(q), [*range(1, q), 1]), Random(q)
    outcomes = set()
    for _ in range(150):
        word, used = rng.choices(range(q), k=q), rng.sample(range(q), k + 2 * errors + q % 2)
        distances = (sum(c[j] != word[j] for j in used) for c in all_codewords(code))
        has_list = min(distances) <= errors
        assert Screen(code, word, errors).passes([j in used for j in range(q)]) == has_list
        outcomes.add(has_list)
    assert outcomes == {True, False}


def test_the_noise_doubles_only_after_the_released_trials():
    """Its deviation is that of 8 uniform digits, sqrt(8 (16^2 - 1) / 12) = 13.04."""
    first, *keys = islice(trial_keys(Code.cyclic(Field(16), 15, 5)), 4400)
    for trials, deviation in (range(3796, 4096), 13.04), (range(4096, 4396), 26.08):
        noise = [key - plain for t in trials for key, plain in zip(keys[t - 1], first)]
        mean = sum(noise) / len(noise)
        spread = (sum((x - mean) ** 2 for x in noise) / len(noise)) ** 0.5
        assert spread == pytest.approx(deviation, rel=0.04)
    assert any(key % 2 != plain % 2 for key, plain in zip(keys[4094], first))


@pytest.mark.parametrize("channel, confirm", [("fsk", 0.01), ("bpsk", 0.5)])
def test_curves_count_what_the_decoder_finds(channel, confirm):
    params = Parameters(Code.cyclic(Field(16), 12, 4), deep=True, trials=12, confirm=confirm)
    snrs = [5 if channel == "fsk" else -1]
    with open_engine(params, "model") as engine:
        decoded = error_curves(params, channel, snrs, 150, engine=engine.decode)
    assert error_curves(params, channel, snrs, 150) == decoded
    assert 10 < decoded[-1].points[0].failures < decoded[-2].points[0].failures


def test_deep_for_jt65():
    params = Parameters(JT65, deep=True)
    assert params == Parameters(JT65, profile=[16], trials=65_536, confirm=0.01) and params.deep
    assert design_of(params).worst_latency < 10_000_000
    assert Parameters(JT65, deep=True, trials=1).trials == 1
    assert Parameters(JT65, soft=True, trials=64, confirm=0.5).replace(deep=True) == params
    other = Parameters(JT65, deep=True, profile=(18,), confirm=1e-3)
    assert (other.profile, other.trials, other.confirm, other.deep) == ((18,), 65_536, 1e-3, False)


@pytest.mark.slow
def test_jt65_fails_one_word_in_ten_below_5_2_db():
    *_, deep = error_curves(Parameters(JT65, deep=True), "fsk", [5.2], 10_000)
    assert deep.points[0].high < 0.1


@pytest.mark.parametrize(
    "q, n, k", [(4, 4, 1), (7, 5, 2), (17, 16, 4), (256, 255, 2), (256, 255, 254), (128, 70, 20)]
)
def test_any_code_decodes_deep(q, n, k):
    params = Parameters(Code.generalized(Field(q), k, range(n)), deep=True, confirm=0.02)
    sent = params.code.encode([1] * k)
    assert decode(params, sent, [1] * n).matches[0].codeword == sent


@pytest.mark.parametrize(
    "options, message",
    [
        ({"confirm": 0.1}, "--confirm is for soft decisions"),
        ({"soft": True, "confirm": 0}, "between 0 and 1"),
        ({"soft": True, "confirm": 1}, "between 0 and 1"),
        ({"soft": True, "confirm": float("nan")}, "between 0 and 1"),
        ({"soft": True, "confirm": "0.1"}, "not a number"),
        ({"deep": True, "confirm": 1e-93}, r"one word of noise in 64\^51 is a codeword"),
        ({"deep": True, "radius": 33}, "--radius does not go with soft"),
        ({"deep": True, "chase": 4}, "--deep does not go with --chase"),
        ({"confirm": 0.1, "chase": 4}, "--confirm does not go with --chase"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(InputError, match=message):
        Parameters(JT65, **options)
