"""Finding the trial in which a soft decoder gives the codeword that was sent, mostly by its rule.

The rule overlooks one thing: an earlier trial may find a wrong codeword and end the search. Where
this is likely enough to matter, the words that it could befall are really decoded.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from ..codes.soft_word import SoftWord
from ..decoding.decoder import decode
from ..decoding.parameters import Parameters
from ..decoding.results import ChaseResult, Result, SoftResult
from .batch import Batch

#: False decodes are left out only where they are expected to add less than this share to the
#: failures. That is below the 95% interval of any count up to (1.96 / 0.01)^2 = 38,416 failures.
NEGLIGIBLE = 0.01
#: How many trials are judged at once. Speed hardly depends on it: see "Tuned constants" in
#: docs/algorithm.md.
TRIAL_BATCH = 128

#: An engine's `decode`.
Decode = Callable[[Iterable[SoftWord]], Iterable[Result]]


class TrialCounter(ABC):
    """A subclass has the rule of one kind of decoder. With an `engine`, that decodes every word."""

    #: The `decoder` of its curves.
    decoder: ClassVar[str]

    def __init__(self, params: Parameters, engine: Decode | None) -> None:
        self._params, self._engine = params, engine

    @property
    @abstractmethod
    def labels(self) -> dict[int, str]:
        """The numbers of trials that get a curve, rising to the decoder's own; and their labels."""

    def successes(self, batch: Batch, progress: Callable[[int], None]) -> NDArray[np.int64]:
        """For each word, the trial that lists its codeword; or the number of trials, if none does.

        `progress` is called with the index of each word that is really decoded.
        """
        params, trials = self._params, self._params.trials
        if self._engine:
            found, doubtful = np.full(len(batch.symbols), trials), np.arange(len(batch.symbols))
        else:
            found = self._first_reaching(batch)
            doubtful = np.flatnonzero((found > 0) & (found < trials))
            expected = self._false_chances(found[doubtful]).sum()
            if expected <= NEGLIGIBLE * max(1, int(np.sum(found == trials))):
                return found
        words = map(batch.word, doubtful.tolist())
        results = self._engine(words) if self._engine else (decode(params, w) for w in words)
        for i, result in zip(doubtful, results, strict=True):
            assert isinstance(result, SoftResult | ChaseResult)
            listed = any(not any(match.codeword) for match in result.matches)
            found[i] = (result.trial or 0) if listed else trials
            progress(int(i))
        return found

    @abstractmethod
    def _first_reaching(self, batch: Batch) -> NDArray[np.int64]:
        """`successes`, if no trial ever found a wrong codeword."""

    @abstractmethod
    def _false_chances(self, trials: NDArray[np.int64]) -> NDArray[np.float64]:
        """For each of these numbers of trials, a bound on the chance of a wrong codeword."""

    def _first_trials(
        self, words: NDArray[np.float32], weights: NDArray[np.float32], least: float
    ) -> NDArray[np.int64]:
        """For each word, the first trial whose row of `weights` makes its row sum to `least`."""
        found, left = np.full(len(words), len(weights)), np.arange(len(words))
        for start in range(0, len(weights), TRIAL_BATCH):
            reached = words[left] @ weights[start : start + TRIAL_BATCH].T >= least
            hit = reached.any(axis=1)
            found[left[hit]] = start + reached[hit].argmax(axis=1)
            left = left[~hit]
        return found
