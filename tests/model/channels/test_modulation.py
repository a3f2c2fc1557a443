"""The channels, against their textbook error rates and a receiver with every tone."""

from math import comb, erfc, exp, sqrt

import numpy
import pytest

from rslist.model import Code, Field, InputError
from rslist.model.channels import transmit


def received(q, channel, snr, **options):
    sent = numpy.random.default_rng(0).integers(0, q, (50_000, 2))
    code = Code.generalized(Field(q), 1, [0, 1])
    return sent, *transmit(code, sent, channel, snr, seed=1, **options)


def textbook(q, channel, energy):
    if channel == "bpsk":
        return 1 - (1 - erfc(sqrt(energy)) / 2) ** (q.bit_length() - 1)
    terms = (
        exp(-j * energy / (j + 1)) / (j + 1) if channel == "fsk" else 1 / (1 + j + j * energy)
        for j in range(1, q)
    )
    return sum((-1) ** (j + 1) * comb(q - 1, j) * term for j, term in enumerate(terms, 1))


@pytest.mark.parametrize("channel", ["fsk", "fsk-rayleigh", "bpsk"])
@pytest.mark.parametrize("q, snr", [(2, -2), (16, 4)])
def test_symbol_error_rate(channel, q, snr):
    sent, symbols, reliabilities = received(q, channel, snr)
    expected = textbook(q, channel, 10 ** (snr / 10))
    assert abs(numpy.mean(sent != symbols) - expected) < 4 * sqrt(expected / sent.size)
    assert reliabilities.min() > 0 and set(symbols[sent != symbols]) == set(range(q))


def test_fsk_is_what_a_bank_of_filters_gives():
    sent, symbols, reliabilities = received(7, "fsk", 3)
    tones = numpy.random.default_rng(2).normal(0, sqrt(0.5), (100_000, 7, 2))
    tones[:, 0, 0] += sqrt(10**0.3)
    powers = numpy.sum(tones**2, axis=2)
    second, first = numpy.sort(powers)[:, -2:].T
    for right in True, False:
        expected = (first - second / 2)[(powers.argmax(axis=1) == 0) == right]
        found = reliabilities[(sent == symbols) == right]
        quantiles = [numpy.quantile(each, [0.1, 0.5, 0.9]) for each in (found, expected)]
        assert quantiles[0] == pytest.approx(quantiles[1], rel=0.03)


@pytest.mark.parametrize("q", [2, 3, 7])
def test_fsk_second_choices_are_those_of_a_bank_of_filters(q):
    sent, symbols, _, seconds = received(q, "fsk", 1, second=True)
    tones = numpy.random.default_rng(2).normal(0, sqrt(0.5), (100_000, q, 2))
    tones[:, 0, 0] += sqrt(10**0.1)
    second, first = numpy.argsort(numpy.sum(tones**2, axis=2))[:, -2:].T
    pairs = (symbols - sent) % q * q + (seconds - sent) % q, first * q + second
    found, expected = (numpy.bincount(p.ravel(), minlength=q * q) / p.size for p in pairs)
    assert found == pytest.approx(expected, abs=0.006)
    assert not numpy.any(seconds == symbols)


def test_a_bpsk_second_choice_flips_the_weakest_bit():
    sent, symbols, reliabilities, seconds = received(16, "bpsk", 0, second=True)
    assert set((symbols ^ seconds).ravel()) == {1, 2, 4, 8}
    levels = numpy.random.default_rng(2).normal(1, sqrt(0.5), (100_000, 4))
    assert reliabilities.mean() == pytest.approx(4 * abs(levels).min(axis=1).mean(), rel=0.02)
    levels[numpy.arange(len(levels)), abs(levels).argmin(axis=1)] *= -1
    assert numpy.mean(seconds == sent) == pytest.approx(numpy.mean(levels.min(1) > 0), abs=0.006)


@pytest.mark.parametrize("channel", ["fsk", "fsk-rayleigh", "bpsk"])
def test_second_choices_come_beside_the_same_symbols(channel):
    plain, beside = received(8, channel, 2), received(8, channel, 2, second=True)
    assert numpy.array_equal(plain[1], beside[1])
    assert numpy.array_equal(plain[2], beside[2]) == (channel != "bpsk")


def test_a_bpsk_reliability_gives_the_chance_of_an_error():
    sent, symbols, reliabilities = received(16, "bpsk", 0)
    for part in reliabilities < 1, reliabilities > 2:
        chance = numpy.mean(numpy.exp(-reliabilities[part]))
        assert numpy.mean((sent != symbols)[part]) == pytest.approx(chance, rel=0.07)


@pytest.mark.parametrize("channel", ["fsk", "fsk-rayleigh", "bpsk"])
@pytest.mark.parametrize("snr", [-100, 100])
def test_extremes_give_numbers(channel, snr):
    reliabilities = received(4, channel, snr)[2]
    assert numpy.isfinite(reliabilities).all() and reliabilities.min() > 0


@pytest.mark.parametrize(
    "codeword, channel, snr, message",
    [
        ([0, 0], "qam", 1, "unknown channel"),
        ([0, 0], "bpsk", 1, "not whole bits"),
        ([0, 0], "fsk", float("nan"), "out of range"),
        ([0, 0, 0], "fsk", 1, "has 2 symbols"),
        ([0, 7], "fsk", 1, "in 0..6"),
    ],
)
def test_refused(codeword, channel, snr, message):
    with pytest.raises(InputError, match=message):
        transmit(Code.generalized(Field(7), 1, [0, 1]), codeword, channel, snr)
