"""The rule of a decoder with a profile: a codeword is listed if its score reaches the threshold."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..codes.soft_word import SoftWord
from ..decoding.deep import DEEP_CONFIRM
from ..decoding.evidence import bars, rank_weights
from ..decoding.parameters import Parameters
from ..decoding.profile import dealt_multiplicities, false_rate, spell
from ..decoding.trials import port_reliabilities, trial_orders
from .batch import Batch
from .counter import Decode, TrialCounter

#: A soft curve is also drawn for this many trials: on a logarithmic scale, halfway to the most.
SOME_TRIALS = 64
#: Where `confirm` is as strict as that of `deep`, the model looks for a batch's false decodes only
#: if that takes it at most so many trials. A choice: about a second for JT65.
CHECKED_TRIALS = 10_000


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
        confirm = f", confirm {self._params.confirm}" if self._params.confirm else ""
        return {t: f"soft {profile}, {t:,} trial{'s' * (t > 1)}{confirm}" for t in counts}

    def _first_reaching(self, batch: Batch) -> NDArray[np.int64]:
        # In a long word, neighbours in rank share a reliability and go by position.
        ranking = np.sort(batch.ranking - self._levels * len(self._levels)) % len(self._levels)
        right = np.take_along_axis(batch.symbols == 0, ranking, axis=1)
        found, wanted = np.full(len(right), self._params.trials), self._confirmed(batch, ranking)
        words = right[wanted].astype(np.float32)
        found[wanted] = self._first_trials(words, self._dealt, self._params.threshold)
        return found

    def _confirmed(self, batch: Batch, ranking: NDArray[np.intp]) -> NDArray[np.bool_]:
        """For each word, whether the codeword reaches the bar, or there is none."""
        code, confirm = self._params.code, self._params.confirm
        if confirm is None:
            return np.ones(len(ranking), bool)
        assert batch.seconds is not None
        has_second = batch.seconds != batch.symbols
        choices = batch.symbols == 0, has_second & (batch.seconds == 0)
        weights = np.array(rank_weights(code)).T
        evidence = sum(np.take_along_axis(a, ranking, axis=1) @ w for a, w in zip(choices, weights))
        least = [bars(code, confirm, has_seconds)[0] for has_seconds in (True, False)]
        return evidence >= np.where(has_second.any(axis=1), *least)

    def _false_chances(self, trials: NDArray[np.int64]) -> NDArray[np.float64]:
        params, most = self._params, self._params.confirm or 1.0
        if most <= DEEP_CONFIRM and trials.sum() > CHECKED_TRIALS:
            most = 0.0
        return np.minimum(most, trials * false_rate(params.profile, params.code))
