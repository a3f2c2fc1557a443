"""A JT65A receiver: a minute's recording in, its messages out.

    python examples/jt65_receiver.py RECORDING.wav

A transmission is 126 tones of 4096/11025 s. Half are a sync tone, in a fixed pattern. The others
carry a (63,12) codeword, interleaved and Gray-coded, on 64 tones from two steps above it.

WSJT-X hears deeper than this does. It also follows drift, and separates signals that overlap.
"""

import argparse
import itertools
import sys
from collections.abc import Iterator

import numpy as np
from numpy import fft
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile

from jt65_messages import unpack
from rslist.boards import BoardEngine
from rslist.model import InputError, Parameters, RslistError, SoftWord, standard_code
from rslist.sim import Engine, open_engine

RATE, SYMBOL = 11025, 4096
SYNC = np.array(
    [
        bit == "1"
        for bit in "100110001111110101000101100100011100111101101111000110101011001"
        "101010100100000011000000011010010110101010011001001000011111111"
    ]
)
#: The recording is padded with so many symbols, for a signal that begins or ends outside it.
MARGIN = 8
#: The search steps by these shares of a symbol and of a tone, over these frequencies in Hz.
HOPS, ZOOM, BAND = 4, 2, (100, 4000)
#: A signal's sync stands so many standard deviations above noise; so many are tried at most.
LEAST_SYNC, MOST_SIGNALS = 7, 30
#: Samples in a symbol, once a signal has been moved to zero frequency.
NARROW = 256

Samples = NDArray[np.floating]


def load(path: str) -> Samples:
    """The first channel at the protocol's rate."""
    try:
        rate, samples = wavfile.read(path)
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"cannot read {path} as a WAV file: {error}") from None
    if not 47 <= len(samples) / rate <= 120:
        raise InputError(f"{path} lasts {len(samples) / rate:.0f} s: give 47 to 120 s")
    samples = samples.reshape(len(samples), -1)[:, 0].astype(float)
    return signal.resample_poly(samples - samples.mean(), RATE, rate)


def spectrogram(samples: Samples, window: Samples | float = 1) -> Samples:
    frames = np.lib.stride_tricks.sliding_window_view(samples, SYMBOL)[:: SYMBOL // HOPS]
    return abs(fft.rfft(frames * window, ZOOM * SYMBOL)) ** 2


def without_carriers(samples: Samples) -> Samples:
    """A steady carrier is a frequency that is never quiet. Each is cut out, with 3 Hz around it."""
    quietest = np.quantile(spectrogram(samples, np.hanning(SYMBOL)), 0.15, axis=0)
    carriers, _ = signal.find_peaks(quietest, height=4 * signal.medfilt(quietest, 41))
    spectrum, hz = fft.rfft(samples), fft.rfftfreq(len(samples), 1 / RATE)
    for carrier in carriers * RATE / (ZOOM * SYMBOL):
        spectrum[abs(hz - carrier) < 1.5] = 0
    return fft.irfft(spectrum, len(samples))


def search(samples: Samples) -> Iterator[tuple[int, float, bool]]:
    """Each signal's first sample, its sync tone in Hz, and whether its pattern is inverted."""
    low, high = (hz * ZOOM * SYMBOL // RATE for hz in BAND)
    power = spectrogram(samples)[:, low:high]
    # The noise floor of each frequency is what it stays under for a third of the time.
    floor = np.quantile(power[MARGIN * HOPS : -MARGIN * HOPS], 1 / 3, axis=0) / np.log(1.5)
    level = np.log1p(power / (floor + 1e-30))  # on noise its deviation is 0.42
    starts = len(level) - (len(SYNC) - 1) * HOPS
    sync = sum((2 * on - 1) * level[i * HOPS :][:starts] for i, on in enumerate(SYNC))
    strength = abs(sync).max(axis=0) / (0.42 * np.sqrt(len(SYNC)))
    peaks, _ = signal.find_peaks(strength, height=LEAST_SYNC, distance=4 * ZOOM)
    for peak in sorted(peaks, key=lambda peak: -strength[peak])[:MOST_SIGNALS]:
        start = int(abs(sync[:, peak]).argmax())
        yield start * SYMBOL // HOPS, (low + peak) * RATE / (ZOOM * SYMBOL), sync[start, peak] < 0


def demodulate(spectrum: NDArray, start: int, hz: float, pattern: NDArray[np.bool_]) -> SoftWord:
    """The word, at the timing and frequency near these that put the most power into tones."""
    count, first = len(spectrum) // SYMBOL * NARROW, round(hz * len(spectrum) / RATE)
    band = spectrum.take(first + fft.fftfreq(count, 1 / count).round().astype(int), mode="wrap")
    narrow = np.tile(fft.ifft(band), 2)

    def powers(delay: int, shift: float) -> Samples:
        """Of each of the 66 tones in each interval."""
        part = narrow[(start * NARROW // SYMBOL + delay) % count :][: len(SYNC) * NARROW]
        turn = np.exp(-2j * np.pi * shift * np.arange(NARROW) / NARROW)
        return abs(fft.fft(part.reshape(-1, NARROW) * turn)[:, :66]) ** 2

    noise = np.median(powers(0, 0)) / np.log(2)

    def likelihood(place: tuple[int, float]) -> float:
        power = powers(*place) / noise
        return power[pattern, 0].sum() + np.logaddexp.reduce(power[~pattern, 2:], axis=1).sum()

    best = 0, 0.0
    for step in 16, 6, 2:
        moves = itertools.product(range(-2 * step, 3 * step, step), repeat=2)
        best = max(((best[0] + d, best[1] + 2 * s / NARROW) for d, s in moves), key=likelihood)
    tones = powers(*best)[~pattern, 2:]
    # The codeword was written into 9 rows of 7 and sent by columns; symbol s as tone s ^ s >> 1.
    tones = tones.reshape(7, 9, 64).swapaxes(0, 1).reshape(63, 64)
    tones = tones[:, np.arange(64) ^ np.arange(64) >> 1]
    return SoftWord(tones.argmax(axis=1), tones.max(axis=1) / (tones.sum(axis=1) + 1e-30))


def receive(samples: Samples, engine: Engine) -> Iterator[tuple[float, float, str]]:
    """Each message's start in seconds, its frequency and its text, the strongest first."""
    margins = MARGIN * SYMBOL, MARGIN * SYMBOL + -len(samples) % SYMBOL
    samples = np.pad(without_carriers(samples), margins)
    signals, spectrum, heard = list(search(samples)), fft.fft(samples), set()
    words = (demodulate(spectrum, start, hz, SYNC ^ inverted) for start, hz, inverted in signals)
    for result, (start, hz, inverted) in zip(engine.decode(words), signals):
        # A word of one repeated symbol, which a drifting carrier can make, is a codeword too.
        for match in [m for m in result.matches if len(set(m.codeword)) > 1][:1]:
            text = unpack(match.message) + " OOO" * int(inverted)
            if (text, round(hz / 100)) not in heard:
                heard.add((text, round(hz / 100)))
                yield (start - MARGIN * SYMBOL) / RATE, hz, text


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Print the JT65A messages in recordings.")
    parser.add_argument("files", nargs="+", metavar="WAV")
    parser.add_argument("--engine", choices=("model", "rtl", "amaranth", "board"), default="model")
    parser.add_argument("--trials", type=int, default=64, help="default: 64")
    parser.add_argument("--port", help="the board's serial port")
    args = parser.parse_args(arguments)
    if (args.engine == "board") != (args.port is not None):
        parser.error("--engine board and --port go together")
    messages = 0
    try:
        params = Parameters(standard_code("jt65"), soft=True, trials=args.trials)
        with (
            BoardEngine(params, args.port)
            if args.port
            else open_engine(params, args.engine) as engine
        ):
            for file in args.files:
                for seconds, hz, text in receive(load(file), engine):
                    print(f"{file}  {seconds:5.1f} s  {hz:4.0f} Hz  {text}", flush=True)
                    messages += 1
    except RslistError as error:
        parser.exit(2, f"error: {error}\n")
    return 0 if messages else 1


if __name__ == "__main__":
    sys.exit(main())
