"""What the curves count is what the decoders do."""

import numpy
import pytest

from rslist.model import (
    Code,
    Field,
    Parameters,
    SoftWord,
    decode,
    decode_classical,
    standard_code,
)
from rslist.model.channels import Curve, Point, curves, error_curves, transmit
from rslist.model.channels.batch import Batch
from rslist.model.channels.profile_counter import ProfileCounter
from rslist.model.decoding.trials import dealings
from soft_support import SOFT

JT65 = standard_code("jt65")


def failures(found):
    return [curve.points[0].failures for curve in found]


@pytest.mark.parametrize(
    "params, channel, snr, words",
    [
        (SOFT, "fsk-rayleigh", 4, 120),
        (Parameters(JT65, soft=True, trials=3), "fsk", 5.5, 15),
        # Here one trial in two finds a wrong codeword.
        (Parameters(Code.cyclic(Field(8), 7, 3), profile=(5,), trials=9), "bpsk", -2, 200),
    ],
)
def test_each_count_is_the_real_decoders(params, channel, snr, words, monkeypatch):
    code, sent = params.code, []
    monkeypatch.setattr(
        curves, "transmit", lambda *a, **k: sent.append(transmit(*a, **k)) or sent[-1]
    )
    found = error_curves(params, channel, [snr], words)
    soft, zero = list(map(SoftWord, *sent[-1])), [0] * code.n
    erased = int(found[1].label.split()[1])

    def missed(params, words):
        return sum(zero not in [m.codeword for m in decode(params, w).matches] for w in words)

    def erasing(word, count):
        gone = word.ranking()[code.n - count :]
        return [None if j in gone else symbol for j, symbol in enumerate(word)]

    assert failures(found) == [
        *(sum(decode_classical(code, erasing(w, e)) != zero for w in soft) for e in (0, erased)),
        missed(Parameters(code), map(list, soft)),
        missed(params.replace(trials=1), soft),
        missed(params, soft),
    ]
    assert 0 < failures(found)[4] < failures(found)[3] < words


@pytest.mark.parametrize(
    "code, channel, snr",
    [
        (Code.cyclic(Field(64), 30, 18), "bpsk", 2.5),
        (Code.cyclic(Field(17), 16, 8), "fsk", 5),
        (Code.cyclic(Field(8), 7, 5), "bpsk", 0),  # where most trials find a wrong codeword
    ],
)
def test_each_count_is_that_of_chases_decoder(code, channel, snr):
    def decoding(words):
        return (decode(params, word) for word in words)

    params = Parameters(code, chase=5)
    found = error_curves(params, channel, [snr], 300)
    assert found == error_curves(params, channel, [snr], 300, engine=decoding)
    assert [(c.decoder, c.trials) for c in found[3:]] == [
        ("chase", 4),
        ("chase", 16),
        ("chase", 32),
    ]
    assert failures(found)[0] > failures(found)[3] >= failures(found)[5] > 0


def test_a_long_word_is_ranked_as_the_decoder_ranks_it():
    code = Code.cyclic(Field(1024), 700, 600)
    params = Parameters(code, profile=(660,), trials=5)
    batch = Batch(*transmit(code, numpy.zeros((50, 700), int), "bpsk", 4.9, seed=0))
    found = ProfileCounter(params, None).successes(batch, print)
    for word, trial in zip(map(SoftWord, batch.symbols, batch.reliabilities), found):
        dealt = zip(range(5), dealings(code, params.profile, word))
        scores = ((t, sum(m for m, s in zip(each, word) if s == 0)) for t, each in dealt)
        assert trial == next((t for t, score in scores if score >= params.threshold), 5)
    assert len(set(found)) > 2


def test_jt65_gains_what_the_docs_say():
    found = error_curves(Parameters(JT65, soft=True, trials=1024), "fsk", [5.62, 5.8, 6.1], 20_000)
    assert [curve.trials for curve in found[3:]] == [1, 64, 1024]
    for curve, point in zip(found[3:], (2, 1, 0)):
        assert 0.07 < curve.points[point].low < curve.points[point].high < 0.1


def test_intervals_and_crossings():
    point = Point(0, 100, 10)  # Wilson's interval, as tables give it
    assert (point.low, point.high) == pytest.approx((0.0552, 0.1744), abs=1e-4)
    assert (Point(0, 10, 0).low, Point(0, 10, 10).high) == (0, 1)
    curve = Curve("hard", "", None, [Point(1, 100, 100), Point(2, 100, 1), Point(3, 100, 0)])
    assert (curve.snr_at(0.1), curve.snr_at(0.001)) == (pytest.approx(1.5), None)
