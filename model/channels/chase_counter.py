"""The rule of Chase's decoder: a trial gives the codeword if it leaves few enough errors."""

import numpy as np
from numpy.typing import NDArray

from ..decoding.chase import flips, trial_false_rate
from ..decoding.parameters import Parameters
from .batch import Batch
from .counter import Decode, TrialCounter


class ChaseCounter(TrialCounter):
    decoder = "chase"

    def __init__(self, params: Parameters, engine: Decode | None) -> None:
        super().__init__(params, engine)
        bits = range(min(params.chase or 0, params.code.n))
        taken = [[*(flips(trial) >> i & 1 for i in bits), 1] for trial in range(params.trials)]
        self._taken = np.array(taken, np.float32)

    @property
    def labels(self) -> dict[int, str]:
        """The first 2^E trials of any decoder are those of the one with E test positions."""
        params, most = self._params, self._params.chase or 0
        lowered = f" of radius {params.radius}" * (params.radius < params.code.classical_radius)
        return {2**e: f"Chase {e}, {2**e:,} trials{lowered}" for e in [*range(2, most, 2), most]}

    def _first_reaching(self, batch: Batch) -> NDArray[np.int64]:
        assert batch.seconds is not None
        params = self._params
        tests = batch.ranking[:, ::-1][:, : params.chase]
        first, second = (
            np.take_along_axis(a != 0, tests, 1) for a in (batch.symbols, batch.seconds)
        )
        # A word's row has, for each test position, the errors that a flip there takes away: 1, 0 or
        # -1. Its last number is minus the errors that it has. A trial's row has its flips and a 1,
        # so the product of the two is minus the errors that the trial leaves.
        words = np.column_stack([first.astype(int) - second, -batch.wrong.sum(axis=1)])
        return self._first_trials(words.astype(np.float32), self._taken, -params.radius)

    def _false_chances(self, trials: NDArray[np.int64]) -> NDArray[np.float64]:
        return np.minimum(1.0, trials * trial_false_rate(self._params.code, self._params.radius))
