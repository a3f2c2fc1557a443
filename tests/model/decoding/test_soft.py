"""Soft decisions in the model, against exhaustive search."""

from collections import Counter
from itertools import islice, product
from random import Random

import numpy
import pytest

from rslist.model import (
    Code,
    Field,
    InputError,
    Parameters,
    SoftWord,
    decode,
    decode_classical,
    interpolate,
    standard_code,
)
from rslist.model.channels import transmit
from rslist.model.decoding.profile import false_rate
from rslist.model.decoding.trials import dealings, port_reliabilities
from rslist.sim import open_engine
from soft_support import (
    SOFT,
    exhaustive_scores,
    first_dealing,
    multiplicities,
    random_soft,
    scores,
    threshold_by_definition,
)
from support import words_for

JT65 = standard_code("jt65")


def test_trial_0_lists_exactly_what_reaches_the_threshold():
    rng, seen = Random(1), Counter()
    for _ in range(60):
        params = random_soft(rng, [2, 3, 4, 5, 7, 8, 9, 16])
        assert params.threshold == threshold_by_definition(params.profile, params.code.k)
        for word in words_for(params, 12, rng.random()):
            expected = exhaustive_scores(params, word, first_dealing(params.profile, word))
            result = decode(params, word)
            assert scores(result) == expected, (params, word)
            assert (result.count, result.trial) == (len(expected), 0 if expected else None)
            assert result.tie == (len(expected) > 1 and expected[0][0] == expected[1][0])
            short = len(word) - word.count(None) < sum(params.profile)
            seen.update([(min(len(expected), 2), short), ("tie", result.tie)])
    assert len(seen) == 8 and min(seen.values()) >= 10, seen


def test_every_word_of_a_tiny_code():
    params = Parameters(Code.generalized(Field(4), 2, range(4), [1, 2, 3, 2]), profile=(1, 2, 1))
    for symbols in product([None, *range(4)], repeat=4):
        word = SoftWord(symbols, [1, 2, 2, 1])
        expected = exhaustive_scores(params, word, first_dealing(params.profile, word))
        assert scores(decode(params, word)) == expected


def test_the_result_is_the_first_list_that_is_not_empty():
    rng, trials = Random(2), set()
    for params in [SOFT, *(random_soft(rng, [7, 8, 13], trials=9) for _ in range(12))]:
        for word in words_for(params, 12):
            dealt = list(islice(dealings(params.code, params.profile, word), params.trials))
            lists = [exhaustive_scores(params, word, each) for each in dealt]
            trial = next((t for t, found in enumerate(lists) if found), None)
            result, best = decode(params, word), decode(params.replace(best=True), word)
            assert (result.trial, scores(result)) == (trial, lists[trial or 0])
            assert (best.matches, best.count) == (result.matches[:1], result.count)
            trials.add(trial)
    assert len(trials) > 4


def test_every_trial_deals_the_same_multiplicities_and_erasures_come_last():
    profile, rng = (6, 11, 24), Random(3)
    for erasures in 0, 10, 30:
        word = SoftWord([0] * 63, rng.sample([0] * erasures + [*range(1, 64 - erasures)], 63))
        dealt = list(islice(dealings(JT65, profile, word), 300))
        assert len({tuple(each) for each in dealt}) > 290
        for each in dealt:
            kept = sorted((m for m, s in zip(each, word) if m and s is not None), reverse=True)
            assert kept == multiplicities(profile)[: 63 - erasures]


def test_only_the_order_of_the_reliabilities_matters():
    for word in words_for(SOFT, 24):
        for change in (lambda r: r / 1e300, lambda r: r**9, lambda r: r and r + 0.5):
            assert decode(SOFT, word, map(change, word.reliabilities)) == decode(SOFT, word)


def test_eight_bits_keep_trial_0_of_a_long_word():
    rng, profile = Random(4), (3, 0, 301, 1, 390)
    for erasures in 0, 100, 400:
        word = SoftWord([0] * 700, rng.sample([0] * erasures + [*range(1, 701 - erasures)], 700))
        narrow = SoftWord(word, port_reliabilities(word, profile))
        assert list(narrow) == list(word) and max(narrow.reliabilities) == 255
        assert first_dealing(profile, narrow) == first_dealing(profile, word)


def test_arrays():
    params, sent = Parameters(JT65, soft=True), JT65.encode(range(12))
    symbols, reliabilities = transmit(JT65, [sent] * 3, "fsk", 7, seed=1)
    with open_engine(params, "model") as engine:
        results = list(engine.decode(symbols.astype(numpy.uint8), reliabilities.astype("float32")))
        with pytest.raises(InputError, match="rows of reliabilities end at 2"):
            list(engine.decode(symbols, reliabilities[:2]))
    assert [result.matches[0].codeword for result in results] == [sent] * 3
    assert results[1] == decode(params, symbols[1], reliabilities[1])
    assert (params.profile, results[0].threshold, results[0].radius) == ((6, 11, 24), 40, None)


def test_the_false_rate_is_the_mean_list_over_all_words():
    params = Parameters(Code.generalized(Field(5), 2, range(5)), profile=(1, 3))
    lists = [exhaustive_scores(params, w, [2, 1, 1, 1, 0]) for w in product(range(5), repeat=5)]
    assert false_rate(params.profile, params.code) == pytest.approx(sum(map(len, lists)) / 5**5)


@pytest.mark.parametrize(
    "q, n, k", [(2, 2, 1), (4, 3, 2), (17, 16, 4), (256, 255, 2), (256, 255, 254), (1024, 544, 514)]
)
def test_any_code_has_a_profile(q, n, k):
    params = Parameters(Code.generalized(Field(q), k, range(n)), soft=True)
    assert sum(params.profile) <= n and params.list_size <= 64
    assert sum(multiplicities(params.profile)) >= threshold_by_definition(params.profile, k)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"profile": (30, 34)}, "longer than the word: it takes 64 positions, of 63"),
        ({"profile": (3, 8)}, "can decode nothing: the highest score is 14, and the threshold 15"),
        ({"profile": (0, 0)}, "can decode nothing"),
        ({"profile": ()}, "can decode nothing"),
        ({"profile": (6, -1, 24)}, "negative"),
        ({"profile": "6,11,24"}, "a list of whole numbers"),
        ({"profile": (63, *[0] * 30)}, "rows, and the limit is 8,192"),
        ({"trials": 2}, "add --soft or --profile"),
        ({"soft": True, "trials": 0}, "use 1..65536"),
        ({"soft": True, "trials": 65537}, "use 1..65536"),
        ({"soft": True, "radius": 33}, "--radius does not go with soft"),
        ({"soft": True, "multiplicity": 2}, "--multiplicity does not go with soft"),
        ({"soft": True, "scan": "columns"}, "diagonal scan"),
        ({"soft": True, "interleave": 2}, "--interleave does not go with soft"),
        ({"soft": True, "variable_length": True}, "--variable-length does not go with soft"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(InputError, match=message):
        Parameters(JT65, **options)


def test_bad_words():
    zeros, ones = [0] * 12, [1] * 12
    for call, message in (
        (lambda: decode(SOFT, zeros), "no reliabilities, but this is a soft"),
        (lambda: decode(Parameters(SOFT.code), zeros, ones), "this is a hard-decision"),
        (lambda: decode_classical(SOFT.code, SoftWord(zeros, ones)), "this is a hard-decision"),
        (lambda: decode(SOFT, zeros, ones[1:]), "need as many reliabilities, not 11"),
        (lambda: decode(SOFT, zeros, [None, *ones[1:]]), "symbol 1 has no reliability"),
        (lambda: decode(SOFT, zeros, numpy.full(12, numpy.nan)), "not a number"),
        (lambda: decode(SOFT, zeros, -numpy.ones(12)), "negative"),
        (lambda: decode(SOFT, zeros, 1.0), "a list or an array"),
        (lambda: decode(SOFT, [16] * 12, ones), "outside GF"),
        (lambda: decode(SOFT, zeros[1:], ones[1:]), "has 12 symbols"),
        (lambda: interpolate(SOFT, zeros), "column scan"),
    ):
        with pytest.raises(InputError, match=message):
            call()
    assert decode(SOFT, [None] * 12).matches == []
