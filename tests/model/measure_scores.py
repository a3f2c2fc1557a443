"""Measures the rules that rank symbols by their scores. docs/soft-input.md has the results.

python tests/model/measure_scores.py
"""

import numpy as np
from scipy.special import i0e, logsumexp

from rslist.model import Parameters, standard_code
from rslist.model.channels import words_from_scores
from rslist.model.channels.batch import Batch
from rslist.model.channels.profile_counter import ProfileCounter

WORDS, AT_ONCE = 5000, 250


def powers(rng, energy=10**0.606):
    """Those of 64 tones, of which tone 0 was sent."""
    tones = rng.exponential(1, (AT_ONCE, 63, 64))
    tones[..., 0] = rng.noncentral_chisquare(2, 2 * energy, (AT_ONCE, 63)) / 2
    return tones


def log_probabilities(rng, energy=10**0.606):
    x = 2 * np.sqrt(energy * powers(rng, energy))
    logs = np.log(i0e(x)) + x
    return logs - logsumexp(logs, axis=-1, keepdims=True)


def correlations(rng, energy=10**0.158):
    """Log-likelihoods of the bytes on BPSK, but for a constant that each symbol has."""
    llrs = rng.normal(4 * energy, np.sqrt(8 * energy), (AT_ONCE, 26, 8))
    return llrs @ (0.5 - (np.arange(256) >> np.arange(8)[:, None] & 1))


def failures(code, draw):
    """The per cent of words that one trial of --soft fails on, under each rule."""
    rng, counter = np.random.default_rng(0), ProfileCounter(Parameters(code, soft=True), None)
    failed = np.zeros(3)
    for _ in range(WORDS // AT_ONCE):
        scores = draw(rng)
        z2, z1 = np.moveaxis(np.sort(scores)[..., -2:], -1, 0)
        in_use = np.array([word.reliabilities for word in words_from_scores(code, scores)])
        batches = (Batch(scores.argmax(-1), rule) for rule in (in_use, z1 - z2, z1 - z2 / 2))
        failed += [counter.successes(batch, lambda word: None).sum() for batch in batches]
    return 100 * failed / WORDS


if __name__ == "__main__":
    jt65, qr = standard_code("jt65"), standard_code("qr", 26, 9)
    print("in use, z1 - z2, z1 - z2/2")
    for code, draw in (jt65, powers), (jt65, log_probabilities), (qr, correlations):
        print(code, draw.__name__, failures(code, draw).round(1))
