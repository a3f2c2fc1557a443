"""Measures what the model's tuned constants rest on. docs/algorithm.md has the results.

python tests/model/measure_constants.py [PART ...]    # of those in PARTS; by default all
"""

import sys
from random import Random
from time import process_time
from unittest.mock import patch

import numpy as np
from scipy.optimize import curve_fit

from rslist.model import Code, Field, Parameters, interpolate, standard_code
from rslist.model.algebra import convolution, matrix, poly
from rslist.model.channels import counter, curves, error_curves, modulation, transmit
from rslist.model.channels.batch import Batch
from rslist.model.decoding import suited, trials
from rslist.model.decoding.profile import false_rate, heights, list_size, spell
from rslist.model.decoding.radius_choice import MAX_ROWS

JT65 = standard_code("jt65")
#: Each code's channel, and the Es/N0 at which one trial fails on one word in ten (docs/soft.md).
CASES = {
    JT65: ("fsk", 6.06),
    standard_code("qr", 26, 9): ("bpsk", 1.58),
    Code.cyclic(Field(256), 255, 63): ("fsk", 7.44),
    Code.cyclic(Field(256), 255, 239): ("bpsk", 5.80),
}


def failures(code, profile, count=1, words=20_000, lower=0.0):
    """The per cent of words that fail in `count` trials, `lower` dB below the code's case."""
    channel, snr = CASES[code]
    params = Parameters(code, profile=profile, trials=count)
    with patch.object(counter, "NEGLIGIBLE", np.inf):  # false decodes are left out
        return 100 * error_curves(params, channel, [snr - lower], words)[-1].points[0].rate


def work(code, profile):
    return sum(heights(profile)) * (list_size(profile, code.k) + 1)


def each_value(module, name, values, measure):
    for value in values:
        with patch.object(module, name, value):
            print(f"{name} = {value}: {measure()}")


def fit():
    """Fit a + b ln(1 + rank/c) to the log-odds that the symbol of each rank is wrong."""
    for code, (channel, snr) in CASES.items():
        zeros = np.zeros((20_000, code.n), int)
        rate = Batch(*transmit(code, zeros, channel, snr, 0)).wrong.mean(axis=0)
        ranks = np.flatnonzero(rate * len(zeros) >= 10)
        odds = np.log(rate[ranks] / (1 - rate[ranks]))
        line = np.polyfit(np.log(1 + ranks / trials.KNEE), odds, 1, full=True)
        slope, error = line[0][0], np.sqrt(line[1][0] / len(ranks))
        used = trials.SLOPE * code.n / (code.n - code.k)
        print(
            f"{code}: at c = KNEE, b = {slope:.2f} with rms error {error:.2f}; {used:.2f} is used"
        )
        if code == JT65:
            (_, b, c), _ = curve_fit(lambda r, a, b, c: a + b * np.log(1 + r / c), ranks, odds)
            print(f"{code}: with c free, b = {b:.2f} and c = {c:.1f}")


def keys():
    """JT65's failures in 64 and 1,024 trials, as each constant of the trials' keys is varied."""

    def measure():
        return [f"{failures(JT65, (6, 11, 24), count, lower=0.4):.1f}%" for count in (64, 1024)]

    each_value(trials, "SLOPE", (0.9, 1.4, 1.85, 2.4, 3.7), measure)
    each_value(trials, "KNEE", (1, 3, 6, 12), measure)
    each_value(trials, "KEY_SCALE", (6, 9, 12, 16, 24), measure)
    each_value(trials, "NOISE_SEED", (1, 0x1234567, 0xDEADBEEF), measure)


def search():
    """For each code, the profile that the search picks, its work, and a trial's failures."""

    def measure():
        with patch.object(suited, "MEASURED", {}):
            picked = {code: suited.suited_profile.__wrapped__(code, MAX_ROWS) for code in CASES}
        return " | ".join(
            f"{spell(p)} work {work(code, p)} {failures(code, p, words=10_000):.1f}%"
            for code, p in picked.items()
        )

    each_value(suited, "PRICE", (0.05, 0.1, 0.2, 0.4), measure)
    each_value(suited, "OVERHEAD", (0, 300, 1200), measure)
    each_value(suited, "MOST_MULTIPLICITY", (2, 4), measure)
    each_value(suited, "LIST_SIZE", (4, 12), measure)
    each_value(suited, "FALSE_RATE", (0.01, 1), measure)
    each_value(suited, "GRID_STEPS", (12, 48), measure)
    each_value(suited, "GRID_POINTS", (24, 48), measure)
    each_value(suited, "LEAST_VARIANCE", (0.01, 1), measure)


def jt65():
    """The best profiles for JT65 of those with multiplicity 3 and no more work than 6,11,24."""
    chosen = suited.MEASURED[64, 63, 12]
    sizes = ((a, b, c) for a in range(1, 16) for b in range(31) for c in range(64 - a - b))
    rivals = [p for p in sizes if work(JT65, p) <= work(JT65, chosen) and false_rate(p, JT65) < 1]
    batch = Batch(*transmit(JT65, np.zeros((100_000, 63), int), *CASES[JT65], 0))
    right = np.cumsum(~batch.wrong, axis=1, dtype=np.int16).T.copy()
    rates = {}
    for p in rivals:
        scores = sum(right[end - 1] for end in np.cumsum(p))
        rates[p] = 100 * np.mean(scores < suited.threshold(p, JT65.k))
    ranked = sorted(rates, key=rates.get)
    for p in *ranked[:3], chosen:
        print(f"{ranked.index(p) + 1} of {len(ranked)}: {spell(p)} {rates[p]:.1f}%")


def reliability():
    """JT65's failures in one trial, as the weight of the second strongest tone is varied."""
    weights = 0, 0.25, 0.5, 0.75, 1
    each_value(
        modulation, "RUNNER_UP_WEIGHT", weights, lambda: f"{failures(JT65, (6, 11, 24)):.1f}%"
    )


def seconds(function, *arguments):
    start = process_time()
    function(*arguments)
    return process_time() - start


def speed():
    """CPU seconds for curves and for the column scan, then a long product's cost per integer."""

    def curve():
        return f"{seconds(failures, JT65, (6, 11, 24), 1024):.2f}"

    def scan():
        word = Random(0).choices(range(64), k=63)
        return f"{seconds(lambda: [interpolate(Parameters(JT65), word) for _ in range(20)]):.2f}"

    each_value(curves, "BATCH", (2**14, 2**18, 2**20), curve)
    each_value(counter, "TRIAL_BATCH", (32, 128, 512), curve)
    each_value(matrix, "READ_AHEAD", (0, 8, 32), scan)
    for field in map(Field, (256, 929, 4096, 65536)):
        a = Random(0).choices(range(field.order), k=900)
        with patch.object(poly, "pays", lambda *_: False):
            direct = seconds(poly.multiply, field, a, a) / len(a) ** 2
        long = seconds(convolution.long_product, field, a, a) / (2 * field.degree * 2 * len(a))
        print(f"{field}: {long / direct:.0f} multiplications")


def run_parts(parts):
    """Those that the command line names, or else all."""
    named = {part.__name__: part for part in parts}
    for name in sys.argv[1:] or named:
        print(f"\n{name}: {named[name].__doc__}")
        named[name]()


PARTS = fit, keys, search, jt65, reliability, speed

if __name__ == "__main__":
    run_parts(PARTS)
