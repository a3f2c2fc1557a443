"""Soft words from LLRs and from scores, against their definitions."""

from math import exp, inf, log, nan

import numpy as np
import pytest

from rslist.model import (
    Code,
    Field,
    InputError,
    Parameters,
    SoftWord,
    decode,
    join_frame,
    randomize,
    split_frame,
)
from rslist.model.channels import words_from_llrs, words_from_scores

CODE = Code.cyclic(Field(8), 5, 2)
LLRS = np.random.default_rng(1).normal(size=(4, 5, 3))
SCORES = np.random.default_rng(2).exponential(size=(4, 5, 8))


def test_the_choices_are_the_two_likeliest_symbols():
    for word, rows in zip(words_from_llrs(CODE, LLRS), LLRS, strict=True):
        for j, llrs in enumerate(rows):
            # Minus the logarithm of a symbol's likelihood, but for a constant.
            cost = [sum(x for x, bit in zip(llrs, f"{s:03b}") if bit == "1") for s in range(8)]
            first, second = sorted(range(8), key=cost.__getitem__)[:2]
            assert (word[j], word.seconds[j]) == (first, second)
            assert word.reliabilities[j] == pytest.approx(cost[second] - cost[first])


def test_powers_and_logarithms_have_a_rule_each():
    logs = np.log(SCORES)
    words = zip(words_from_scores(CODE, SCORES), words_from_scores(CODE, logs), SCORES)
    for of_powers, of_logs, rows in words:
        for j, z in enumerate(rows):
            first, second = np.argsort(-z)[:2]
            assert (of_powers[j], of_powers.seconds[j]) == (first, second)
            assert (of_logs[j], of_logs.seconds[j]) == (first, second)
            assert of_powers.reliabilities[j] == pytest.approx(z[first] - z[second] / 2)
            assert exp(-of_logs.reliabilities[j]) == pytest.approx(1 - z[first] / z.sum())


@pytest.mark.parametrize("make, array", [(words_from_llrs, LLRS), (words_from_scores, SCORES)])
def test_every_shape_gives_the_same_words(make, array):
    words, width = make(CODE, array), array.shape[-1]
    for shape in (-1,), (-1, 1), (1, -1), (4, -1), (-1, width), (2, 2, 5, width), (2, 2, -1):
        assert make(CODE, array.reshape(shape)) == words
    assert make(CODE, array[1].tolist()) == make(CODE, array[1].ravel()) == words[1:2]
    assert [*map(list, make(CODE, array.ravel(), length=10))] == [
        words[0] + words[1],
        words[2] + words[3],
    ]
    for wrong in array[0].T, array.reshape(5, 4, width), array.ravel()[1:], array[0, 1:]:
        with pytest.raises(InputError, match="this array's shape is"):
            make(CODE, wrong)


def test_a_list_of_one_soft_word_will_do_for_that_word():
    params, words = Parameters(CODE, chase=2), words_from_llrs(CODE, LLRS[0])
    assert decode(params, words) == decode(params, words[0])


@pytest.mark.filterwarnings("error")
def test_no_number_makes_an_erasure():
    llrs = [[0, -1, 1], [-0.0, 0, 0], [inf, -inf, inf], [-1e-300, 1, 1], [-1, -1, -1]]
    (word,) = words_from_llrs(CODE, llrs)
    assert [*word] == [2, 0, 2, 4, 7] and word.ranking() == [2, 4, 3, 0, 1]
    (word,) = words_from_llrs(CODE, np.array([-128, 127, 127] * 5, np.int8), positive=1)
    assert [*word] == [3] * 5 and word.reliabilities == [127] * 5
    for low in 0, -inf:
        scores = [[low] * 8, [inf] * 8, [low] * 7 + [inf], [low] * 6 + [5, 5], [low] * 7 + [5]]
        for dtype in np.float32, np.float64:
            (word,) = words_from_scores(CODE, np.array(scores, dtype))
            assert [*word] == [0, 0, 7, 6, 7] and word.seconds == [1, 1, 0, 7, 0]
            assert word.reliabilities[0] < word.reliabilities[3] < word.reliabilities[4] < inf
    assert words_from_scores(CODE, np.full((5, 8), -3))[0].reliabilities[0] == pytest.approx(
        -log(7 / 8)
    )


@pytest.mark.parametrize("dtype", [bool, np.uint8, float])
def test_unpacked_bits_are_all_equally_sure(dtype):
    bits = np.array([*map(int, "000111010100001")], dtype)
    (word,) = words_from_llrs(CODE, bits, positive=1)
    assert [*word] == [0, 7, 2, 4, 1] and len(set(word.reliabilities)) == 1


@pytest.mark.parametrize(
    "slip, cause",
    [
        (lambda: words_from_llrs(CODE, [1] * 18 + [nan] * 12), "word 1, symbol 2: .* NaN"),
        (lambda: words_from_llrs(Code.cyclic(Field(7), 5, 2), LLRS), "not whole bits"),
        (lambda: words_from_llrs(CODE, LLRS, positive=-1), "not a bit"),
        (lambda: words_from_llrs(CODE, LLRS, length=0), "at least 1 symbol"),
        (lambda: words_from_scores(CODE, SCORES + 1j), "real numbers"),
        (lambda: words_from_scores(CODE, np.ma.masked_less(SCORES, 1)), "none masked"),
        (lambda: join_frame([SoftWord([1], [1]), [2]]), "or none has"),
    ],
)
def test_slips_are_named(slip, cause):
    with pytest.raises(InputError, match=cause):
        slip()


def test_frames_and_the_randomiser_keep_a_word_soft():
    words = [SoftWord([1, None], [0.5, 0], [9, None]), SoftWord([3, 4], [7, 8], [None, 6])]
    frame = SoftWord([1, 3, None, 4], [0.5, 7, 0, 8], [9, None, None, 6])
    assert join_frame(words) == frame and split_frame(frame, 2) == words
    assert randomize(frame) == SoftWord(
        [1 ^ 0xFF, 3 ^ 0x48, None, 4 ^ 0xC0], frame.reliabilities, [9 ^ 0xFF, None, None, 6 ^ 0xC0]
    )
