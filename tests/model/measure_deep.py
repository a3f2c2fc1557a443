"""Measures what `--deep` rests on. docs/deep.md and docs/algorithm.md have the results.

python tests/model/measure_deep.py [PART ...]    # of those in PARTS; by default all
"""

from itertools import islice
from unittest.mock import patch

import numpy as np
from measure_constants import JT65, each_value, run_parts

from rslist.model import Code, Field, Parameters, SoftWord, standard_code
from rslist.model.channels import counter, error_curves
from rslist.model.decoding import evidence, trials
from rslist.model.decoding.soft import trial_list
from rslist.sim import open_engine

DEEP, NOISE_WORDS = Parameters(JT65, deep=True), 3000


def failures(params, channel="fsk", snr=5.15, words=10_000):
    """The share of the words that fail. False decodes are left out."""
    evidence.rank_weights.cache_clear()
    evidence.bars.cache_clear()
    with patch.object(counter, "NEGLIGIBLE", np.inf):
        return f"{error_curves(params, channel, [snr], words)[-1].points[0].rate:.1%}"


def constants():
    """JT65's failures at 5.15 dB, as each constant is varied."""
    each_value(trials, "WIDE_TRIAL", (4096, 65_536), lambda: failures(DEEP))
    each_value(evidence, "WEIGHT_SCALE", (1, 4), lambda: failures(DEEP))
    each_value(evidence, "SECOND_SHARE", (0.1, 0.4), lambda: failures(DEEP))
    for change in {"confirm": 1e-3}, {"confirm": 1e-4}, {"profile": (14,)}, {"profile": (18,)}:
        print(change, failures(DEEP.replace(**change)))


def profiles():
    """Other codes' failures in 16,384 trials, with cheap profiles and with that of --soft."""
    for code, channel, snr, counts in (
        (standard_code("qr", 26, 9), "bpsk", 0.0, (9, 11, 13)),
        (Code.cyclic(Field(64), 63, 31), "fsk", 7.4, (37, 41, 45)),
        (Code.cyclic(Field(256), 255, 63), "fsk", 7.3, (83, 103)),
        (Code.cyclic(Field(256), 255, 239), "bpsk", 5.55, (243, 247, 251)),
    ):
        for profile in *((count,) for count in counts), Parameters(code, soft=True).profile:
            params = Parameters(code, deep=True, profile=profile, trials=16_384)
            print(code, profile, "deep" * params.deep, failures(params, channel, snr, 4000))


class AllTrials:
    """Every trial of JT65's --deep at once, on a word whose reliabilities fall with position.

    Its 16 points have 4 syndromes. Peterson's method finds two errors from them, and Newton's
    interpolation the codeword.
    """

    def __init__(self):
        elements, field = np.arange(64, dtype=np.uint16), JT65.field
        self.products = np.array([field.mul(a, b) for a in range(64) for b in range(64)], np.uint16)
        self.inverses = np.array([field.inv(a or 1) for a in range(64)], np.uint16)
        self.locators = np.array(JT65.locators, np.uint16)
        self.used = np.array([*islice(trials.trial_orders(JT65), DEEP.trials)])[:, :16]
        self.points = self.locators[self.used]
        self.masks = np.bitwise_or.reduce(1 << self.points.astype(np.uint64), axis=1)
        # For each a, b and c, the roots of a x^2 + b x + c, as a mask like those.
        a, b, c, x = np.ix_(*[elements] * 4)
        roots = self.times(self.times(a, x) ^ b, x) == c
        self.roots = np.packbits(roots, axis=3, bitorder="little").view("<u8")[..., 0]
        # What each bit of each position adds to each trial's syndromes, which take a byte each.
        check = np.ones_like(self.points)
        for other in self.points.T:
            check = self.times(check, self.inverses[self.points ^ other[:, None]])
        shares = np.zeros((63, 6, DEEP.trials, 4), np.uint8)
        for power in range(4):
            for bit in range(6):
                shares[self.used.T, bit, np.arange(DEEP.trials), power] = self.times(
                    check, 2**bit
                ).T
            check = self.times(check, self.points)
        self.shares = shares

    def times(self, a, b):
        return self.products.take(a << 6 | b)

    def first_confirmed(self, word):
        times, values = self.times, np.array(JT65.points(word), np.uint16)
        syndromes = np.zeros_like(self.shares[0, 0])
        for position, bit in np.argwhere(values[:, None] >> np.arange(6) & 1):
            syndromes ^= self.shares[position, bit]
        s0, s1, s2, s3 = syndromes.T.astype(np.uint16)
        a = times(s1, s1) ^ times(s0, s2)
        b, c = times(s1, s2) ^ times(s0, s3), times(s2, s2) ^ times(s1, s3)
        wrong = self.roots[a, b, c] & self.masks
        two = np.flatnonzero(np.bitwise_count(wrong) == 2)
        right = self.used[two][wrong[two, None] >> self.points[two] & 1 == 0].reshape(-1, 14)
        codewords = self._through(self.locators[right.T[:12]], values[right.T[:12]])
        first, second = np.array(evidence.rank_weights(JT65), np.float32).T
        sums = (codewords == values) @ first + (codewords == JT65.points(word.seconds)) @ second
        # With fewer errors the locator is zero. That is rare, and left to the model.
        fewer = (
            trial
            for trial in np.flatnonzero(wrong == self.masks)
            if trial_list(DEEP, word, np.isin(range(63), self.used[trial]).astype(int).tolist())
        )
        return min([*two[sums >= evidence.bar(JT65, DEEP.confirm, word)], *fewer], default=None)

    def _through(self, xs, ys):
        """For each column of points, the values at every locator of the polynomial through them."""
        for step in range(1, len(xs)):
            ys[step:] = self.times(
                ys[step:] ^ ys[step - 1], self.inverses[xs[step:] ^ xs[step - 1]]
            )
        values = np.zeros((xs.shape[1], 63), np.uint16)
        for x, y in zip(xs[::-1], ys[::-1]):
            values = self.times(values, self.locators ^ x[:, None]) ^ y[:, None]
        return values


def noise():
    """How often JT65's --deep decodes noise. The hardware repeats those words, and one other."""
    rng, search = np.random.default_rng(0), AllTrials()
    symbols = rng.integers(0, 64, (NOISE_WORDS, 63))
    seconds = symbols ^ rng.integers(1, 64, symbols.shape)
    words = [SoftWord(a, range(63, 0, -1), b) for a, b in zip(symbols.tolist(), seconds.tolist())]
    found = [search.first_confirmed(word) for word in words]
    decoded = [i for i, trial in enumerate(found) if trial is not None]
    print(
        f"{len(decoded)} of {len(words)} decode, in trials",
        *(found[i] for i in decoded),
        flush=True,
    )
    repeated = [*decoded, 0]
    with open_engine(DEEP) as hardware:
        results = list(hardware.decode(words[i] for i in repeated))
    assert [result.trial for result in results] == [found[i] for i in repeated]
    print(f"The hardware agrees, and takes up to {max(r.cycles for r in results):,} cycles")


PARTS = constants, profiles, noise

if __name__ == "__main__":
    run_parts(PARTS)
