"""Many words from a channel at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..codes.soft_word import SoftWord
from .modulation import Reals, Symbols


@dataclass(frozen=True)
class Batch:
    """What was received when the zero codeword was sent many times, with a word in each row."""

    symbols: Symbols
    reliabilities: Reals
    #: None unless the decoder has a use for second choices.
    seconds: Symbols | None = None

    def word(self, row: int) -> SoftWord:
        seconds = None if self.seconds is None else self.seconds[row]
        return SoftWord(self.symbols[row], self.reliabilities[row], seconds)

    @cached_property
    def ranking(self) -> NDArray[np.intp]:
        """For each word, its positions from the surest to the least sure."""
        return np.argsort(-self.reliabilities, axis=1, kind="stable")

    @cached_property
    def wrong(self) -> NDArray[np.bool_]:
        """For each word and each rank, whether that symbol is wrong."""
        return np.take_along_axis(self.symbols != 0, self.ranking, axis=1)

    def failures_by_erasures(self, k: int) -> NDArray[np.int64]:
        """For e = 0 .. n-k: how many fail classically, with the e least sure symbols erased."""
        errors = np.cumsum(self.wrong, axis=1)[:, k - 1 :]
        return np.sum(2 * errors > np.arange(errors.shape[1]), axis=0)[::-1]
