"""A JT65 receiver: a minute's recording in, its messages out.

    python examples/jt65_receiver.py RECORDING.wav

Each signal that decodes is taken out of the recording, which is then searched again. The signal
processing is in jt65_signals.py, and docs/jt65.md is the manual.
"""

import argparse
import sys
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy import fft
from scipy.io import wavfile
from scipy.signal import resample_poly

from jt65_messages import unpack
from jt65_signals import (
    RATE,
    SYMBOL,
    Samples,
    Signal,
    demodulate,
    search,
    subtract,
    without_carriers,
    without_static,
)
from rslist.boards import BoardEngine
from rslist.model import InputError, Parameters, RslistError, standard_code
from rslist.sim import Engine, open_engine

#: The step between tones in each submode, as a multiple of submode A's 2.7 Hz.
SPACINGS = {"A": 1, "B": 2, "C": 4}
#: Samples of padding at each end, 3 s, for a sender whose clock is that far out.
MARGIN = 8 * SYMBOL
#: The signals tried after one search. Without overlap, 22 fill the band.
MOST_SIGNALS = 30
#: The tries at each signal without --deep. The model takes under a second for them.
TRIALS = 64
#: In Hz each side of a carrier. The narrow cut spares a sync tone beside a steady carrier, and the
#: wide one takes a carrier that fades or wanders.
CUTS = 0.25, 1.5


def load(path: str) -> Samples:
    """The first channel at the protocol's rate."""
    try:
        rate, samples = wavfile.read(path)
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"cannot read {path} as a WAV file: {error}") from None
    if not 47 <= len(samples) / rate <= 120:
        raise InputError(f"{path} lasts {len(samples) / rate:.0f} s: give 47 to 120 s")
    samples = samples.reshape(len(samples), -1)[:, 0].astype(float)
    return resample_poly(samples - samples.mean(), RATE, rate)


def receive(
    samples: Samples, engine: Engine, submode: str = "A"
) -> Iterator[tuple[float, float, str]]:
    """Each message's start in seconds, its frequency and its text."""
    samples = np.pad(without_static(samples), (MARGIN, MARGIN + -len(samples) % SYMBOL))
    heard: dict[Signal, str] = {}
    # A cut can take a signal's sync tone with it, so carriers stay until nothing more decodes.
    for cut in 0, *CUTS:
        if cut:
            samples, uncut = without_carriers(samples, cut), samples
            if np.allclose(samples, uncut):
                return
        while new := decode_band(samples, engine, SPACINGS[submode], heard):
            heard |= new
            yield from (((s.start - MARGIN) / RATE, s.hz, text) for s, text in new.items())


def decode_band(
    samples: Samples, engine: Engine, spacing: int, heard: dict[Signal, str]
) -> dict[Signal, str]:
    """The messages of one search that were not `heard` before. Their signals leave `samples`."""
    spectrum, new = fft.fft(samples), dict[Signal, str]()
    candidates = (
        found
        for found in search(samples, spacing)
        # What overlaps a new signal is mostly its splatter, and the next search will tell.
        if not any(map(found.overlaps, new)) and not any(map(found.is_hole_of, heard))
    )
    for found in islice(candidates, MOST_SIGNALS):
        signal, word = demodulate(spectrum, found)
        (result,) = engine.decode([word])
        # A word of one repeated symbol, which a carrier can make, is a codeword too.
        for match in [m for m in result.matches if len(set(m.codeword)) > 1][:1]:
            subtract(samples, signal, match.codeword)
            text = unpack(match.message) + " OOO" * signal.inverted
            # A strong signal may decode again, from what is left of it or from its mains hum.
            if not any(signal.overlaps(old) and text == heard[old] for old in heard):
                new[signal] = text
    return new


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Print the JT65 messages in recordings.")
    parser.add_argument("files", nargs="+", metavar="WAV")
    parser.add_argument(
        "--submode", type=str.upper, choices=SPACINGS, default="A", help="default: A"
    )
    engines = "model", "rtl", "amaranth", "board"
    parser.add_argument("--engine", choices=engines, help="default: model, or with --deep rtl")
    parser.add_argument("--deep", action="store_true", help="hear deeper, with far more trials")
    parser.add_argument("--trials", type=int, help="default: 64, or with --deep 65,536")
    parser.add_argument("--port", help="the board's serial port")
    args = parser.parse_args(arguments)
    if (args.engine == "board") != (args.port is not None):
        parser.error("--engine board and --port go together")
    messages = 0
    try:
        trials = TRIALS if args.trials is None and not args.deep else args.trials
        params = Parameters(standard_code("jt65"), soft=True, deep=args.deep, trials=trials)
        name = args.engine or ("rtl" if args.deep else "model")
        with BoardEngine(params, args.port) if args.port else open_engine(params, name) as engine:
            for file in args.files:
                before = messages
                for seconds, hz, text in receive(load(file), engine, args.submode):
                    print(f"{file}  {seconds:5.1f} s  {hz:4.0f} Hz  {text}", flush=True)
                    messages += 1
                if messages == before:
                    others = " or ".join(name for name in SPACINGS if name != args.submode)
                    print(
                        f"{file}: no JT65{args.submode} signal found. "
                        f"It may be in another submode: try --submode {others}",
                        file=sys.stderr,
                    )
    except RslistError as error:
        parser.exit(2, f"error: {error}\n")
    return 0 if messages else 1


if __name__ == "__main__":
    sys.exit(main())
