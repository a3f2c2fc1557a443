"""The root finders' configuration."""

from dataclasses import dataclass, replace
from math import ceil

from ..algebra.field import Field
from .latency import multiply_latency
from .pace import Pace

MAX_FINDERS = 8


@dataclass(frozen=True)
class RootFinderConfig:
    field: Field
    k: int
    #: The highest power of y that Q can hold, and so the most candidates for a word.
    degree: int
    #: One more than Q's highest weighted degree, which no step of the search exceeds.
    rows: int
    #: Cycles for Q to come in.
    load: int
    #: Whether the Taylor shift has one set of multipliers, not one for each of its rounds.
    folded: bool = False
    #: Root finders that take words in turn.
    count: int = 1

    @property
    def taylor_latency(self) -> int:
        return self.degree * multiply_latency(self.field)

    @property
    def interval(self) -> int:
        """Cycles for each row, or each tried element."""
        return self.taylor_latency if self.folded else 1

    @property
    def typical_candidates(self) -> int:
        """The codeword, and on average one root of Q(0, y) that leads to none."""
        return min(self.degree, 2)

    @property
    def cycles(self) -> int:
        """Expected of one root finder, for a word at the full radius."""
        return self.load + self._search + self.typical_candidates * self._branch

    @property
    def worst_cycles(self) -> int:
        """At most `degree` branches are alive at any depth, and half of them need a search."""
        depth = self.degree * self._node(self.rows) + self.degree // 2 * self._search
        return self.load + self.k * depth + self.degree * (self.k + 3)

    def keeping(self, pace: Pace, multiplicity: int) -> "RootFinderConfig":
        """The least hardware that keeps this pace."""
        folded = replace(self, folded=True)
        if self.degree > 2 and self.k > 1 and folded._needed(pace, multiplicity) == 1:
            return folded
        return replace(self, count=min(MAX_FINDERS, self._needed(pace, multiplicity)))

    def _needed(self, pace: Pace, s: int) -> int:
        clean = self._branch
        if s > 1:  # Q is (y - f)^s, and every depth searches half the field for the repeated root
            clean = self.k * (self._node(self.rows - s * (self.k - 1) // 2) + self._search // 2)
        return ceil(pace.share(self.cycles, self.load + clean))

    def _node(self, rows: int) -> int:
        """Substitute a root into this many rows, and solve a linear Q(0, y)."""
        return rows * self.interval + self.taylor_latency + multiply_latency(self.field) + 12

    @property
    def _search(self) -> int:
        return (self.field.order * self.interval + self.taylor_latency + 6) * (self.degree > 1)

    @property
    def _branch(self) -> int:
        """Follow a simple root to the end, and send its candidate."""
        rows = (min(left, self.rows) for left in range(2, self.k + 1))
        return sum(map(self._node, rows)) + self.k + 3
