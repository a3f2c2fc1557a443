"""What a demodulator makes of codewords in white Gaussian noise."""

from math import log2, log10
from reprlib import repr as short
from typing import overload

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from ..algebra.field import Field
from ..codes.code import Code
from ..codes.sample_words import CHANNELS
from ..errors import InputError
from ..inputs import boolean, choice, instance, real

Symbols, Reals = NDArray[np.int64], NDArray[np.float64]
Seed = int | Generator | None
#: The largest Es/N0 to either side, in dB. Far inside it every symbol is right, or is noise.
MAX_SNR = 100
#: How much the second strongest tone counts against the strongest in a reliability. The best
#: value lies in a flat range: see "Tuned constants" in docs/algorithm.md.
RUNNER_UP_WEIGHT = 0.5


@overload
def transmit(
    code: Code, codewords: ArrayLike, channel: str, snr: float, seed: Seed = None
) -> tuple[Symbols, Reals]: ...
@overload
def transmit(
    code: Code, codewords: ArrayLike, channel: str, snr: float, seed: Seed = None, *, second: bool
) -> tuple[Symbols, Reals] | tuple[Symbols, Reals, Symbols]: ...
def transmit(
    code: Code,
    codewords: ArrayLike,
    channel: str,
    snr: float,
    seed: Seed = None,
    *,
    second: bool = False,
) -> tuple[Symbols, Reals] | tuple[Symbols, Reals, Symbols]:
    """Send codewords over a noisy channel, to a demodulator that makes soft decisions.

    The result is two arrays of the codewords' shape: the symbols received, and their reliabilities.

    Args:
        code: The code, whose field gives the number of tones or bits.
        codewords: One, or an array with one in each row.
        channel: "fsk" has a tone for each element, and a noncoherent receiver. "fsk-rayleigh"
            also fades, anew for each symbol. "bpsk" sends each bit, to a coherent receiver.
        snr: Es/N0 in dB, for each tone or bit. With fading it is the mean.
        seed: A whole number, which makes the noise repeatable; or a numpy Generator to draw from.
        second: Whether to give a third array, of second choices: the second strongest tone, or the
            symbol with its weakest bit flipped. On "bpsk" the reliability is then that bit's,
            which tells better whether the second choice is right.

    >>> transmit(Code.cyclic(Field(8), 7, 2), [1, 2, 3, 4, 5, 6, 7], "fsk", 20)[0].tolist()
    [1, 2, 3, 4, 5, 6, 7]
    """
    field, sent = instance(code, Code, "the code").field, _numbers(codewords)
    check_channel(field, channel, snr)
    if sent.shape[-1:] != (code.n,):
        raise InputError(f"a codeword has {code.n} symbols, and this array's shape is {sent.shape}")
    if not np.all((sent >= 0) & (sent < field.order)) or np.any(sent % 1):
        raise InputError(f"a codeword's symbols are whole numbers in 0..{field.order - 1}")
    rng, energy, sent = _generator(seed), 10 ** (real(snr, "Es/N0") / 10), sent.astype(np.int64)
    second = boolean(second, "second")
    if channel == "bpsk":
        symbols, certainty, weakest, seconds = _bpsk(sent, field.bits, energy, rng)
        return (symbols, weakest, seconds) if second else (symbols, certainty)
    if channel == "fsk":
        signal = rng.noncentral_chisquare(2, 2 * energy, sent.shape) / 2
    else:
        signal = rng.exponential(1 + energy, sent.shape)
    symbols, reliabilities, is_runner_up = _strongest_tone(sent, field.order, signal, rng)
    if not second:
        return symbols, reliabilities
    others = _noise_tones(sent, symbols, field.order, rng)
    return symbols, reliabilities, np.where(is_runner_up, sent, others)


def eb_n0(code: Code, channel: str, snr: float) -> float:
    """Eb/N0 in dB: the energy for each bit of the message, by which codes of any rate compare.

    Args:
        code: The code, whose parity takes its share of the energy.
        channel: As `transmit` takes it.
        snr: Es/N0 in dB, for each tone or bit.

    >>> round(eb_n0(Code.cyclic(Field(16), 14, 7), "bpsk", 2), 2)
    5.01
    """
    check_channel(instance(code, Code, "the code").field, channel, snr)
    message_bits = code.k / code.n * (1 if channel == "bpsk" else log2(code.field.order))
    return real(snr, "Es/N0") - 10 * log10(message_bits)


def _generator(seed: Seed) -> Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"the seed is {short(seed)}, not a whole number from 0 up or a numpy Generator"
        ) from None


def _numbers(codewords: ArrayLike) -> Reals:
    try:
        array = np.asarray(codewords)
    except ValueError:
        raise InputError("the codewords must be rows of one length") from None
    if array.dtype.kind not in "iuf" or np.ma.is_masked(codewords):
        raise InputError("a codeword's symbols are whole numbers, and none is erased")
    return array.astype(np.float64)


def check_channel(field: Field, channel: str, snr: float) -> None:
    """Refuse an unknown channel, one that cannot carry this field, or an Es/N0 out of range."""
    if choice(channel, CHANNELS, "channel") == "bpsk" and field.characteristic != 2:
        raise InputError(f"the symbols of {field} are not whole bits, as bpsk needs: use fsk")
    if not abs(real(snr, "Es/N0")) <= MAX_SNR:
        raise InputError(f"an Es/N0 of {snr} dB is out of range: use -{MAX_SNR}..{MAX_SNR}")


def _strongest_tone(
    sent: Symbols, tones: int, signal: Reals, rng: Generator
) -> tuple[Symbols, Reals, NDArray[np.bool_]]:
    """The strongest tones, their reliabilities, and where the tone that was sent came second.

    `signal` is the power in the tone that was sent, in units of N0. The reliability is z1 - z2/2,
    from the two strongest powers. Of the tones that hold only noise, just the two strongest matter,
    and their powers are drawn directly: the largest of m uniform numbers is distributed as the m-th
    root of one.
    """
    first = -rng.exponential(1 / (tones - 1), sent.shape)
    loudest, next_loudest = -np.log(-np.expm1(first)), 0
    if tones > 2:
        next_loudest = -np.log(-np.expm1(first - rng.exponential(1 / (tones - 2), sent.shape)))
    wrong = signal < loudest
    runner_up = np.where(wrong, np.maximum(signal, next_loudest), loudest)
    symbols = (sent + wrong * rng.integers(1, tones, sent.shape)) % tones
    reliabilities = np.maximum(signal, loudest) - RUNNER_UP_WEIGHT * runner_up
    return symbols, reliabilities, wrong & (signal > next_loudest)


def _noise_tones(sent: Symbols, strongest: Symbols, tones: int, rng: Generator) -> Symbols:
    """At random, a tone that is neither of these. All that hold only noise are alike."""
    taken = (strongest - sent) % tones
    steps = rng.integers(1, np.maximum(2, tones - (taken > 0)))
    return (sent + steps + ((taken > 0) & (taken <= steps))) % tones


def _bpsk(
    sent: Symbols, bits: int, energy: float, rng: Generator
) -> tuple[Symbols, Reals, Reals, Symbols]:
    """What a receiver gets that decides each bit by itself.

    That is the symbols; -ln of the chance that some bit of each is wrong; the log-likelihood ratio
    of its weakest bit; and the symbols with that bit flipped.
    """
    symbols, wrong = sent.copy(), np.full(sent.shape, -np.inf)
    right = np.zeros(sent.shape)  # both are logarithms of chances, over the bits so far
    weakest, weakest_bit = np.full(sent.shape, np.inf), np.zeros_like(sent)
    for bit in range(bits):
        # The bit's log-likelihood ratio, positive where it favours the bit that was sent.
        ratio = rng.normal(4 * energy, np.sqrt(8 * energy), sent.shape)
        symbols ^= (ratio < 0).astype(np.int64) << bit
        right -= np.log1p(np.exp(-abs(ratio)))
        wrong = np.logaddexp(wrong, right - abs(ratio))
        weakest_bit[abs(ratio) < weakest] = 1 << bit
        weakest = np.minimum(weakest, abs(ratio))
    return symbols, -wrong, weakest, symbols ^ weakest_bit
