"""The rule of a decoder with a profile: a codeword is listed if its score reaches the threshold."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..codes.soft_word import SoftWord
from ..decoding.parameters import Parameters
from ..decoding.profile import dealt_multiplicities, false_rate, spell
from ..decoding.trials import port_reliabilities, trial_orders
from .batch import Batch
from .counter import Decode, TrialCounter

#: A soft curve is also drawn for this many trials: on a logarithmic scale, halfway to the most.
SOME_TRIALS = 64


class ProfileCounter(TrialCounter):
    decoder = "soft"

    def __init__(self, params: Parameters, engine: Decode | None) -> None:
        super().__init__(params, engine)
        code, multiplicities = params.code, dealt_multiplicities(params.profile)
        falling = SoftWord([0] * code.n, range(code.n, 0, -1))
        self._levels = np.array(port_reliabilities(falling, params.profile))
        self._dealt = np.zeros((params.trials, code.n), np.float32)
        for row, order in zip(self._dealt, islice(trial_orders(code), params.trials)):
            row[order[: len(multiplicities)]] = multiplicities

    @property
    def labels(self) -> dict[int, str]:
        profile, most = spell(self._params.profile), self._params.trials
        counts = sorted({1, min(SOME_TRIALS, most), most})
        return {t: f"soft {profile}, {t:,} trial{'s' * (t > 1)}" for t in counts}

    def _first_reaching(self, batch: Batch) -> NDArray[np.int64]:
        # In a long word, neighbours in rank share a reliability and go by position.
        ranking = np.sort(batch.ranking - self._levels * len(self._levels)) % len(self._levels)
        right = np.take_along_axis(batch.symbols == 0, ranking, axis=1).astype(np.float32)
        return self._first_trials(right, self._dealt, self._params.threshold)

    def _false_chances(self, trials: NDArray[np.int64]) -> NDArray[np.float64]:
        return np.minimum(1.0, trials * false_rate(self._params.profile, self._params.code))
