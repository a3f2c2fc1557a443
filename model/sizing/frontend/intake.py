"""The configuration of the intake."""

from dataclasses import dataclass

from ...codes.code import Code
from ..memory import Memory, bits_below


@dataclass(frozen=True)
class IntakeConfig:
    code: Code
    #: The words that it keeps until their lists have left. A power of two.
    slots: int
    #: The bits that it stores of each received symbol.
    kept_bits: int

    @property
    def memory(self) -> Memory:
        return Memory("received words", self.kept_bits + 1, self.slots << bits_below(self.code.n))

    @property
    def cycles(self) -> int:
        """For a packet of n beats."""
        return self.code.n + 2
