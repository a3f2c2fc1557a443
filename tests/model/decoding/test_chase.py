"""Chase's decoder in the model, and the hardware's way to its trials, against exhaustive search."""

from math import sqrt
from random import Random

import pytest

from chase_support import differences, exhaustive, outcome, random_word
from rslist.model import Code, Field, InputError, Parameters, SoftWord, decode, standard_code
from rslist.model.algebra import poly
from rslist.model.decoding import chase_rounds as rounds
from rslist.model.decoding.chase import least_sure, suits_chase, trial_false_rate
from rslist.model.sizing.classical.check_matrix import check_weights
from support import all_codewords, random_parameters, words_for

DVB = standard_code("dvb")


def tiny_decoder(rng):
    code = random_parameters(rng, [4, 5, 7, 8, 9], codewords=130).code
    radius = rng.choice([None, None, rng.randint(0, code.classical_radius)])
    return Parameters(code, chase=rng.randint(1, 5), radius=radius)


@pytest.mark.parametrize("seed", range(30))
def test_against_exhaustive_search(seed):
    params = tiny_decoder(rng := Random(seed))
    for word in [*words_for(params, 12), *(random_word(params.code, rng) for _ in range(12))]:
        assert outcome(decode(params, word)) == exhaustive(params, word), word


def test_shortened_words_and_a_dual_basis():
    short = Parameters(Code.cyclic(Field(8), 7, 3), chase=3, variable_length=True)
    dual = Parameters(standard_code("ccsds-dual", 33, 1), chase=2)
    for params in short, dual:
        words = words_for(params, 24)
        found = [outcome(decode(params, word)) for word in words]
        assert found == [exhaustive(params, word) for word in words]
        assert any(each and each[0] for each in found)


def test_a_word_that_the_classical_decoder_takes_gives_its_result():
    params = Parameters(DVB, chase=4)
    for word in words_for(params, 12):
        hard, soft = decode(Parameters(DVB), list(word)), decode(params, word)
        assert soft.radius == hard.radius and (soft.trial == 0) == bool(hard.matches)
        assert soft.trial != 0 or soft.matches == hard.matches


@pytest.mark.parametrize("seed", range(30))
def test_the_rounds_give_each_trials_errors(seed):
    """Where a trial's word is near a codeword, Lambda's roots are just the errors. Else not."""
    rng = Random(seed)
    while 0 in (code := (params := tiny_decoder(rng)).code).locators:
        pass
    field, points = code.field, [code.field.inv(alpha) for alpha in code.locators]
    scales = list(map(field.div, code.locators, check_weights(code)))
    for word in words_for(params, 12, seed):
        erased, places = (
            [j for j in range(code.n) if word[j] is None],
            least_sure(word, params.chase),
        )
        if (spare := code.n - code.k - len(erased)) < 0:
            continue
        seconds = [a if b is None else b for a, b in zip(word, word.seconds)]
        changes = {j: field.sub(seconds[j], word[j]) for j in places}
        tests = [rounds.TestPosition(points[j], changes[j], scales[j]) for j in places]
        tests += [None] * (params.chase - len(places))
        sums = poly.power_sums(
            field,
            code.locators,
            list(field.products(check_weights(code), [r or 0 for r in word])),
            code.n - code.k,
        )
        first = rounds.first_basis(sums, [points[j] for j in erased], tests, spare // 2)
        shared = rounds.shared_basis(field, first)
        for flips in range(2**params.chase):
            flipped = [j for i, j in enumerate(places) if flips >> i & 1]
            tested = [seconds[j] if j in flipped else r for j, r in enumerate(word)]
            near = [c for c in all_codewords(code) if differences(tested, c) <= spare // 2]
            errors = [[j for j, r in enumerate(tested) if r not in (None, c[j])] for c in near]
            found = []
            if solution := rounds.trial_locator(rounds.trial_basis(field, shared, flips), spare):
                values = poly.evaluate(field, solution[0], points)
                roots = [j for j, value in enumerate(values) if value == 0]
                found += [roots] * (len(roots) == solution[1] and not {*roots} & {*erased})
            assert found == errors, (word, flips)


def test_the_false_decodes_are_as_computed():
    code, rng, count = Code.cyclic(Field(16), 9, 5), Random(0), 2000
    results = [decode(Parameters(code, chase=2), random_word(code, rng, 0)) for _ in range(count)]
    rate, trials = trial_false_rate(code, 2), [result.trial for result in results]
    assert trials.count(0) == pytest.approx(count * rate, abs=4 * sqrt(count * rate))
    assert 2 * rate < 1 - trials.count(None) / count < 4 * rate


def test_which_codes_it_suits():
    names = "dvb", "ccsds", "kp4", "jt65"
    assert [suits_chase(standard_code(name)) for name in names] == [True, True, True, False]
    assert not suits_chase(Code.cyclic(Field(256), 255, 251))


@pytest.mark.parametrize("tests, advised", [(2, 4), (6, 7), (7, None), (9, None)])
def test_no_more_test_positions_are_advised_than_a_word_has(tests, advised):
    advice = Parameters(Code.cyclic(Field(256), 7, 3), chase=tests, radius=0).kind.advice({0})
    assert advice == (advised and f"more tries may find one: --chase {advised}")


@pytest.mark.parametrize(
    "k, tests, remedy",
    [(6, 1, "CRC."), (6, 2, "or lower --chase."), (3, 1, "or lower --radius.")],
)
def test_the_warning_names_only_flags_that_can_be_lowered(k, tests, remedy):
    assert Parameters(Code.cyclic(Field(8), 7, k), chase=tests).kind.on_noise[-1].endswith(remedy)


def test_only_the_least_sure_need_to_keep_their_order_on_the_port():
    params = Parameters(standard_code("kp4"), chase=12)
    word = SoftWord([0] * 544, [Random(j).random() for j in range(544)], [1] * 544)
    ported = params.kind.ports.symbols(params.kind.ports.beats(word))
    assert least_sure(ported, 12) == least_sure(word, 12) and ported.seconds == word.seconds


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"chase": 0}, "use 1..12"),
        ({"chase": 13}, "use 1..12"),
        ({"chase": 2.5}, "not a whole number"),
        ({"radius": 9}, "use 0..8"),
        ({"soft": True}, "--soft does not go with --chase"),
        ({"profile": (200,)}, "--profile does not go with --chase"),
        ({"trials": 4}, "--trials does not go with --chase"),
        ({"trials": 1}, "--trials does not go with --chase"),
        ({"multiplicity": 2}, "--multiplicity 2 does not go with --chase"),
        ({"scan": "columns"}, "--scan columns does not go with --chase"),
        ({"interleave": 2}, "--interleave does not go with --chase"),
        ({"symbols": 2}, "--symbols does not go with --chase"),
        ({"no_erasures": True}, "--no-erasures does not go with --chase"),
    ],
)
def test_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Parameters(DVB, **{"chase": 4} | arguments)


@pytest.mark.parametrize(
    "given, message",
    [
        ((), "no reliabilities.*leave out --chase"),
        ((None, [0] * 204), "second choices need reliabilities"),
        (([1] * 204, [0] * 203), "204 symbols need as many second choices, not 203"),
        (([1] * 204, [256] * 204), "second choice.*256"),
    ],
)
def test_a_bad_word_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        decode(Parameters(DVB, chase=4), [0] * 204, *given)
