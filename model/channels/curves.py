"""Word error rates of the soft decoder and of those that it competes with, on the same words.

A word fails when the codeword that was sent is not in its result. Each decoder lists by a rule,
a distance or a score, so applying that rule to this one codeword tells without decoding. The
channels are symmetric and the codes linear, so the codeword is always zero.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log, sqrt

import numpy as np

from ..decoding.parameters import Parameters
from ..decoding.radius_choice import choose_radius
from ..errors import InputError
from ..inputs import flat, function, instance, integer, optional_integer, real
from .batch import Batch
from .chase_counter import ChaseCounter
from .counter import Decode
from .modulation import check_channel, transmit
from .profile_counter import ProfileCounter

#: How many symbols are simulated at once, which keeps an array to 2 MiB. Speed hardly depends on
#: it: see "Tuned constants" in docs/algorithm.md.
BATCH = 2**18
#: Standard deviations to either side, for 95% confidence.
DEVIATIONS = 1.96
#: The most words at each Es/N0 on which the best number of erasures is chosen. They give a rate of
#: one in ten to within 1.96 sqrt(0.1 * 0.9 / 2000) = 0.013.
PILOT_WORDS = 2000


@dataclass(frozen=True)
class Point:
    """How many words one decoder failed on, at one Es/N0."""

    #: Es/N0, in dB.
    snr: float
    #: The number of words that were tried.
    words: int
    #: The number of them whose result did not hold the codeword that was sent.
    failures: int

    @property
    def rate(self) -> float:
        """The word error rate: the share of the words that failed."""
        return self.failures / self.words

    @property
    def low(self) -> float:
        """The lower end of Wilson's 95% confidence interval for the rate."""
        return self._bound(-DEVIATIONS) if self.failures else 0.0

    @property
    def high(self) -> float:
        """The upper end of Wilson's 95% confidence interval for the rate."""
        return self._bound(DEVIATIONS) if self.failures < self.words else 1.0

    def _bound(self, z: float) -> float:
        spread = z * sqrt(self.failures * (1 - self.rate) + z * z / 4)
        return (self.failures + z * z / 2 + spread) / (self.words + z * z)


@dataclass(frozen=True)
class Curve:
    """One decoder's word error rate against Es/N0."""

    #: Which decoder: "classical", "erasures" (classical, with the least sure symbols erased),
    #: "hard" (the list decoder), "soft" (that with a profile) or "chase".
    decoder: str
    #: The decoder in words, for a table or a legend.
    label: str
    #: The number of trials of a soft decoder; None for the others.
    trials: int | None
    #: A point for each Es/N0, in the order in which they were asked for.
    points: list[Point]

    def snr_at(self, rate: float) -> float | None:
        """The Es/N0 in dB at which the curve first falls through a word error rate.

        It is interpolated between two neighbouring points, with the rate on a logarithmic axis.
        It is None unless two such points, both with failures, lie to either side of the rate.

        Args:
            rate: The word error rate, such as 0.1.
        """
        rate = real(rate, "the rate")
        for a, b in pairwise(self.points):
            if a.rate > rate >= b.rate > 0:
                return a.snr + (b.snr - a.snr) * log(a.rate / rate) / log(a.rate / b.rate)
        return None


def error_curves(
    params: Parameters,
    channel: str,
    snrs: Sequence[float],
    words: int = 20_000,
    *,
    radius: int | None = None,
    seed: int = 0,
    engine: Decode | None = None,
    progress: Callable[[float, int], None] = lambda snr, done: None,
) -> list[Curve]:
    """Measure word error rates against Es/N0, for a soft decoder and its rivals on the same words.

    The curves are, in order: the classical decoder; the same with a fixed number of the least sure
    symbols erased, the number that did best on other words; the hard list decoder; and the soft
    decoder. That has curves for some fewer trials, and last one for its own number: with a profile
    1 and 64, and for Chase's decoder those of each even number of test positions.

    Args:
        params: The soft decoder.
        channel: As `transmit` takes it.
        snrs: Es/N0 at each point, in dB.
        words: The number of words to try at each point.
        radius: The hard list decoder's radius. The default is that of multiplicity 2.
        seed: Makes the noise repeatable.
        engine: An engine's `decode` method, which then decodes every word for the soft curves.
        progress: Is called now and then, with the Es/N0 and the number of words done there.
    """
    code, snrs = instance(params, Parameters, "the decoder").code, flat(snrs, "the Es/N0 values")
    words, seed = integer(words, "words"), integer(seed, "seed")
    engine = None if engine is None else function(engine, "engine, such as an engine's decode,")
    progress = function(progress, "progress")
    if not params.soft:
        raise InputError(
            "curves need a soft decoder: give Parameters soft=True, a profile or chase"
        )
    if words < 1 or not len(snrs):
        raise InputError("curves need at least one Es/N0, and one word at each")
    for snr in snrs:
        check_channel(code.field, channel, snr)
    radius, _ = choose_radius(code, optional_integer(radius, "radius"), None)
    pilot, rng = (np.random.default_rng([seed % 2**64, stream]) for stream in (0, 1))

    def batches(snr: float, count: int, rng: np.random.Generator) -> Iterator[Batch]:
        size = max(1, BATCH // code.n)
        for start in range(0, count, size):
            zeros = np.zeros((min(size, count - start), code.n), int)
            second = params.kind.ports.has_seconds
            symbols, reliabilities, *seconds = transmit(
                code, zeros, channel, snr, rng, second=second
            )
            yield Batch(symbols, reliabilities, *seconds)

    pilots = (batch for snr in snrs for batch in batches(snr, min(words, PILOT_WORDS), pilot))
    erased = int(np.argmin(sum(batch.failures_by_erasures(code.k) for batch in pilots)))
    curves = [
        Curve("classical", f"classical, {code.classical_radius} errors", None, []),
        Curve("erasures", f"classical, {erased} least sure erased", None, []),
        Curve("hard", f"hard list, radius {radius}", None, []),
    ]
    counter = (ChaseCounter if params.chase else ProfileCounter)(params, engine)
    curves += [Curve(counter.decoder, label, t, []) for t, label in counter.labels.items()]

    for snr in snrs:
        totals: Counter[int] = Counter()
        done = 0
        for batch in batches(snr, words, rng):
            classical = batch.failures_by_erasures(code.k)
            found = counter.successes(batch, lambda n, at=done, snr=snr: progress(snr, at + n))
            failures = [classical[0], classical[erased], np.sum(batch.wrong.sum(axis=1) > radius)]
            failures += [np.sum(found >= curve.trials) for curve in curves if curve.trials]
            totals.update(dict(enumerate(map(int, failures))))
            done += len(found)
            progress(snr, done)
        for number, curve in enumerate(curves):
            curve.points.append(Point(float(snr), words, totals[number]))
    return curves
