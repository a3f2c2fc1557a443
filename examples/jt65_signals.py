"""JT65's signals in a recording: finding them, demodulating them, and taking them out again.

A transmission is 126 tones of 4096/11025 s. Half are a sync tone, in a fixed pattern. The others
carry a (63,12) codeword, interleaved and Gray-coded, on 64 tones from two steps above it.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy import fft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage
from scipy.signal import find_peaks

from rslist.model import SoftWord

RATE, SYMBOL = 11025, 4096
#: In Hz: the width of a bin in one symbol's spectrum, and the step between tones in submode A.
BIN = RATE / SYMBOL
SYNC = np.array(
    [
        bit == "1"
        for bit in "100110001111110101000101100100011100111101101111000110101011001"
        "101010100100000011000000011010010110101010011001001000011111111"
    ]
)
#: The codeword is written into 9 rows of 7, and sent by columns. Symbol s is data tone GRAY[s].
SENT_ORDER, GRAY = np.arange(63).reshape(9, 7).T.ravel(), np.arange(64) ^ np.arange(64) >> 1
#: The search steps by a quarter of a symbol and half a bin, which loses little of a peak.
HOPS, ZOOM = 4, 2
#: In steps of the search: a tone leaks into 4 bins each side before it is down by 20 dB.
SKIRT = 4 * ZOOM
#: In Hz: all that an SSB receiver passes.
BAND = 100, 4000
#: In standard deviations. Among a search's half a million places, noise alone reaches 5 or 6.
LEAST_SYNC = 7
#: In steps of the search over a transmission, up to the 21 Hz a minute of a radio warming up.
DRIFTS = np.arange(-12, 13, 3)
#: Samples in a symbol, once a signal has been moved to 0 Hz. Submode C needs over 264.
NARROW = 512

Samples = NDArray[np.floating]


class Signal(NamedTuple):
    #: Its first sample.
    start: int
    #: Its sync tone half way through, and how far that rises from start to end, in Hz.
    hz: float
    drift: float
    #: Whether sync and data change places, which means the report OOO.
    inverted: bool
    #: The bins from one tone to the next.
    spacing: int

    def overlaps(self, other: "Signal") -> bool:
        return abs(self.hz - other.hz) < 66 * self.spacing * BIN

    def is_hole_of(self, other: "Signal") -> bool:
        """Subtraction takes the noise under a sync tone too, which leaves the opposite pattern."""
        near = abs(self.hz - other.hz) < 2 * BIN and abs(self.start - other.start) < SYMBOL
        return near and self.inverted != other.inverted

    def sync_hz(self) -> Samples:
        """The sync tone's frequency during each symbol."""
        return self.hz + self.drift * np.linspace(-0.5, 0.5, len(SYNC))


def waves(bins: Samples, length: int) -> NDArray[np.complexfloating]:
    """For each frequency, a row of `length` samples of a complex tone that lasts one symbol."""
    phase = np.outer(bins, 2 * np.pi * np.arange(length) / length).astype(np.float32)
    return np.cos(phase) + 1j * np.sin(phase)  # several times faster than np.exp


def spectrogram(samples: Samples, window: Samples | float = 1) -> Samples:
    frames = sliding_window_view(samples, SYMBOL)[:: SYMBOL // HOPS] * window
    return abs(fft.rfft(frames.astype(np.float32), ZOOM * SYMBOL)) ** 2


def level(power: Samples, share: float) -> Samples:
    """Each column's mean power, were it noise, from what it stays under for a share of the time."""
    total = power.sum(axis=1)
    recorded = total >= np.median(total) / 100  # which leaves out padding of silence
    return np.quantile(power[recorded], share, axis=0) / -np.log(1 - share) + 1e-20


def search(samples: Samples, spacing: int) -> Iterator[Signal]:
    """Whatever has the sync pattern, the strongest first."""
    low, high = (round(hz * ZOOM / BIN) for hz in BAND)
    power = spectrogram(samples)[:, low:high]
    # A sync tone is off for half the time, so the quietest third is noise. That is averaged over a
    # tone's skirts, or beside a carrier they would stand out more than the tone itself.
    noise = ndimage.convolve1d(level(power, 1 / 3), np.ones(2 * SKIRT + 1) / (2 * SKIRT + 1))
    # The logarithm keeps a burst from outweighing the pattern. On noise its deviation is 0.42.
    loudness = np.log1p(power / noise) / (0.42 * len(SYNC) ** 0.5)
    starts = len(loudness) - (len(SYNC) - 1) * HOPS
    # Each ninth of the pattern is matched alone, and the ninths are added along each drift.
    ninths = np.zeros((9, starts, high - low), np.float32)
    for i, on in enumerate(SYNC):
        ninths[i // 14] += loudness[i * HOPS :][:starts] * (1 if on else -1)
    sync = np.array(
        [
            sum(np.roll(part, round(drift * (4 - i) / 9), axis=1) for i, part in enumerate(ninths))
            for drift in DRIFTS
        ]
    )
    # A drift must gain one deviation, or noise would lend one to weak signals that have none.
    strength = abs(sync) - (DRIFTS != 0)[:, None, None].astype(np.float32)
    best = strength.max(axis=(0, 1))
    peaks, _ = find_peaks(best, height=LEAST_SYNC, distance=SKIRT)
    for peak in sorted(peaks, key=lambda peak: -best[peak]):
        drift, start = divmod(int(strength[:, :, peak].argmax()), starts)
        hz, rise = (low + peak) * BIN / ZOOM, DRIFTS[drift] * BIN / ZOOM
        yield Signal(start * SYMBOL // HOPS, hz, rise, bool(sync[drift, start, peak] < 0), spacing)


def demodulate(spectrum: NDArray, signal: Signal) -> tuple[Signal, SoftWord]:
    """The nearby timing, frequency and drift that put the most power into tones, and the word."""
    per_bin = len(spectrum) // SYMBOL
    first, pattern = round(signal.hz / BIN * per_bin), SYNC ^ signal.inverted
    # The 66 tones alone, and 8 bins each side for drift. A strong neighbour would leak into them.
    kept = np.arange(-8 * per_bin, (66 * signal.spacing + 8) * per_bin)
    band = np.zeros(NARROW * per_bin, np.complex64)
    band[kept] = spectrum[first + kept]
    narrow = np.tile(fft.ifft(band), 2)

    def powers(at: Signal) -> Samples:
        """Of each of the 66 tones during each symbol."""
        part = narrow[at.start * NARROW // SYMBOL % len(band) :][: len(SYNC) * NARROW]
        bins = fft.fft(
            part.reshape(-1, NARROW) * waves(first / per_bin - at.sync_hz() / BIN, NARROW)
        )
        return abs(bins[:, : 66 * at.spacing : at.spacing]) ** 2

    # Noise follows the receiver's passband, which is smooth over 21 tones.
    passband = ndimage.median_filter(level(powers(signal), 0.5), 21)

    def above_noise(at: Signal) -> tuple[Samples, Samples]:
        """The power of the sync tone, and of each data tone, when that kind is due."""
        power = powers(at) / passband
        data = power[~pattern, 2:]
        # Data seldom stays on a tone, so what lasts for 3 of 5 data symbols is interference. It is
        # turned down to 4 times the noise: a lower limit would dim weak signals too.
        lasting = ndimage.median_filter(data, (5, 1), mode="mirror")
        return power[pattern, 0], data / np.maximum(1, lasting / 4)

    @cache
    def likelihood(at: Signal) -> float:
        sync, data = above_noise(at)
        return sync.sum() + np.logaddexp.reduce(data, axis=1).sum()

    # The first steps reach half way to the search's next point, and the last, 1/60 of those, are
    # fine enough to subtract a strong signal.
    for scale in 0.6 ** np.arange(9):
        for name, step in ("start", int(512 * scale)), ("hz", 0.6 * scale), ("drift", 1.2 * scale):
            moves = (getattr(signal, name) + way * step for way in (0, -1, 1))
            signal = max((signal._replace(**{name: move}) for move in moves), key=likelihood)
    data = above_noise(signal)[1][SENT_ORDER.argsort()][:, GRAY]
    second, strongest = np.sort(data)[:, -2:].T
    runners_up, symbols = data.argsort(axis=1)[:, -2:].T
    # These are the reliability and the second choice that rslist's own channel `fsk` gives.
    return signal, SoftWord(symbols, strongest - second / 2, runners_up)


def subtract(samples: Samples, signal: Signal, codeword: Sequence[int]) -> None:
    """Takes a decoded signal out of the samples, to uncover those beneath it."""
    tones = np.zeros(len(SYNC))
    tones[signal.inverted == SYNC] = 2 + GRAY[np.array(codeword)[SENT_ORDER]]
    sent = waves(signal.sync_hz() / BIN + tones * signal.spacing, SYMBOL)
    # Each half of a symbol has an amplitude and a phase of its own, which follows fading.
    sent = sent.reshape(-1, SYMBOL // 2)
    places = (signal.start + np.arange(sent.size).reshape(sent.shape)) % len(samples)
    amplitudes = 2 * (samples[places] * sent.conj()).mean(axis=1, keepdims=True)
    samples[places] -= (amplitudes * sent).real


def without_carriers(samples: Samples, width: float) -> Samples:
    """Cuts out each carrier, with `width` Hz each side. A strong sync tone passes for one too."""
    # A carrier is loud even in its quietest 15% of the time. The window keeps its peak narrow.
    quietest = level(spectrogram(samples, np.hanning(SYMBOL)), 0.15)
    # Four times the level of the 55 Hz around it is far beyond chance.
    peaks, _ = find_peaks(quietest, height=4 * ndimage.median_filter(quietest, 41))
    spectrum, hz = fft.rfft(samples), fft.rfftfreq(len(samples), 1 / RATE)
    for peak in peaks * BIN / ZOOM:
        carrier = hz[(abs(spectrum) * (abs(hz - peak) < BIN / ZOOM)).argmax()]
        spectrum[abs(hz - carrier) < width] = 0
    return fft.irfft(spectrum, len(samples))


def without_static(samples: Samples) -> Samples:
    """Turns down each 10 ms that has over four times the usual power, as lightning's crashes do."""
    power = ndimage.uniform_filter1d(samples**2, RATE // 100)
    limit = 4 * np.median(power) + 1e-20
    return samples * limit / np.maximum(power, limit)
