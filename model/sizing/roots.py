"""The root finders' configuration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil

from ..algebra.field import Field
from .latency import READ, multiply_latency
from .memory import Memory, bits_below, inverses
from .pace import HEADROOM, Pace

#: A choice, which bounds the area. A core that would need more runs at its root finders' pace.
MAX_FINDERS = 8
#: A search that tests fewer elements at a time is smaller. It may make a root finder's worst case
#: this much longer: a choice.
SLOWER_SEARCH = 1.25
#: Root finders may be this much too slow before another is added. A choice: one is about a tenth
#: of a small core.
SHORTFALL = 1.05
#: Cycles for the tree to send one coefficient of a candidate.
COEFFICIENT_CYCLES = READ + 1


def taylor_latency(field: Field, degree: int) -> int:
    """Cycles for p(y) to become p(y + shift). `hdl.roots.taylor` describes the rounds."""
    rounds = degree.bit_length() if field.characteristic == 2 else degree
    return rounds * multiply_latency(field)


@dataclass(frozen=True)
class RootFinderConfig:
    """`hdl.roots.finder` describes the search whose cycles are counted here."""

    field: Field
    k: int
    #: The highest power of y that Q can hold, and so the most candidates for a word.
    degree: int
    #: Cycles for Q to come in.
    load_cycles: int
    #: Whether the Taylor shift has one set of multipliers, not one for each of its rounds.
    folded: bool = False
    #: The field elements that each try tests. Each but the first costs constant multipliers.
    neighbours: int = 1
    #: Root finders that take words in turn.
    count: int = 1

    @property
    def takes_square_roots(self) -> bool:
        """Whether a head c2 y^2 + c0, which has a double root, needs no search."""
        return self.field.characteristic == 2 and self.degree > 1

    @property
    def multipliers(self) -> int:
        """Those of the Taylor shift."""
        if self.field.characteristic == 2:
            return sum(t.bit_count() for t in range(self.degree + 1))
        return self.degree if self.folded else self.degree * (self.degree + 1) // 2

    @property
    def node_rows(self) -> int:
        """The most rows of a node that matter."""
        return self.degree * (self.k - 1) + 1

    @property
    def ring_rows(self) -> int:
        """Room for one node, and for all that wait behind it, whose degrees add up to Q's."""
        return 1 << bits_below(self.node_rows + self.degree * self.k)

    @property
    def ring(self) -> Memory:
        return Memory("root finder", self.field.bits * (self.degree + 1), self.ring_rows)

    @property
    def tree(self) -> Memory:
        """For each of two words, the roots at each depth, and the number of each one's parent."""
        number = bits_below(self.degree)
        return Memory("root finder", self.field.bits + number, 2 << bits_below(self.k) + number)

    @property
    def memories(self) -> list[Memory]:
        """Those of all the root finders."""
        return [self.ring, self.tree, inverses(self.field)] * self.count

    @property
    def interval(self) -> int:
        """Cycles from one use of the Taylor shift to the next: for a row, or for a try."""
        return taylor_latency(self.field, self.degree) if self.folded else 1

    @property
    def tries(self) -> int:
        return self.field.order // self.neighbours

    @property
    def shift_latency(self) -> int:
        """Cycles from a row's address to its Taylor shift."""
        return READ + 1 + taylor_latency(self.field, self.degree)

    @property
    def try_latency(self) -> int:
        """Cycles from a try to knowing which of its elements are roots."""
        return self.shift_latency + 2

    @property
    def head_latency(self) -> int:
        """Cycles from a head to the root that a division gives."""
        return READ + multiply_latency(self.field)

    def loop_cycles(self, multiplicity: int) -> int:
        """From taking a root of this multiplicity until the node that it makes is offered."""
        return 1 + multiplicity * self.interval + self.shift_latency + 1 + self.head_latency + 1

    @property
    def typical_candidates(self) -> int:
        """The codeword, and on average one root of Q(0, y) that leads to none."""
        return min(self.degree, 2)

    @property
    def cycles(self) -> int:
        """The cycles that one root finder typically takes for a word at the full radius."""
        return self.word_cycles(self.degree, [1] * self.typical_candidates)

    def word_cycles(self, degree: int, multiplicities: Sequence[int]) -> int:
        """For a Q(0, y) of this degree, whose roots keep these multiplicities to the end."""
        is_quadratic = self.takes_square_roots and degree == 2 and len(multiplicities) == 2
        first = self._search_cycles if len(multiplicities) > 1 else self._solve(degree)
        cycles = self._start(first) + 2 * len(multiplicities)
        for left in range(1, self.k):
            rows = [d * left + 1 for d in multiplicities]
            if left == self.k - 1 and not is_quadratic:
                rows = [degree * left + 1] * len(rows)
            # The branches take turns on the Taylor shift, and each must also go round the loop.
            busy = sum(
                max(self._solve(d), self._wait(d) + count * self.interval)
                for d, count in zip(multiplicities, rows)
            )
            cycles += max(busy, *(self._wait(d) + self.loop_cycles(d) for d in multiplicities))
        return cycles

    @property
    def worst_cycles(self) -> int:
        """The most cycles for any Q, until the tree can send its candidates.

        The degrees of the nodes at one depth add up to Q's at most. A node with several roots is
        substituted once for each, and all such nodes together add fewer branches than the degree.
        """
        degree, depths = self.degree, self.k - 1
        if self.takes_square_roots:  # then a head of degree 2 is searched only to part its roots
            searches = min(depths * (degree // 2), depths * (degree // 3) + degree // 2)
        else:
            searches = depths * (degree // 2)
        rows = sum(degree * (left + 1) for left in range(1, self.k)) + (degree - 1) * self.node_rows
        waits = depths * (self.loop_cycles(degree) + self.interval - 1) + 2 * degree
        first = self._start(self._search_cycles if degree > 1 else 0)
        return first + searches * self._search_cycles + rows * self.interval + waits

    def for_pace(self, pace: Pace, multiplicity: int) -> "RootFinderConfig":
        """The smallest root finders that keep this pace: one folded, or else enough unfolded."""
        if self.field.characteristic != 2 and self.degree > 2:
            folded = replace(self, folded=True)
            # Repeated roots cost it dear.
            if folded.worst_cycles <= pace.full and folded._needed(pace, multiplicity) <= 1:
                return folded
        options = [replace(self, neighbours=count) for count in self._neighbour_counts]
        widest = options[-1]
        least = widest._needed(pace, multiplicity)
        count = min(MAX_FINDERS, ceil(least / SHORTFALL))
        return next(
            replace(option, count=count)
            for option in options
            if option._needed(pace, multiplicity) <= max(count, least)
            and option.worst_cycles <= max(pace.full, SLOWER_SEARCH * widest.worst_cycles)
        )

    @property
    def _neighbour_counts(self) -> list[int]:
        """The limits are a choice, which lets a search be 32 tries at most up to GF(512)."""
        if not self.takes_square_roots or self.field.order <= 16:
            return [1]
        return [1 << bit for bit in range(min(16, max(4, self.field.order // 32)).bit_length())]

    def _needed(self, pace: Pace, s: int) -> float:
        """How many keep the pace, whatever the number of errors.

        With no errors Q is (y - f)^s. With a few it is the s-th power of the Q for multiplicity 1,
        so that every root is repeated, and that is often the slowest kind of word.
        """
        s = min(s, self.degree)
        shares = [self.word_cycles(s, [s]) / pace.clean]
        for multiplicity in {1, s}:
            most = self.degree // multiplicity
            typical, slowest = (
                self.word_cycles(most * multiplicity, [multiplicity] * roots)
                for roots in (min(most, 2), most)
            )
            shares.append(min(typical / HEADROOM, slowest) / pace.full)
        return max(shares)

    def _start(self, solve: int) -> int:
        """Cycles to take Q in while its head is solved, and to hand the word to the tree."""
        return max(self.load_cycles, READ + 3 + solve) + self.head_latency

    def _solve(self, degree: int) -> int:
        """Cycles for which a head (y - root)^degree holds up the nodes behind it."""
        return 0 if degree <= 1 + self.takes_square_roots else self._search_cycles

    def _wait(self, degree: int) -> int:
        """Cycles until such a head's root is taken. On average the middle try finds it."""
        tries = self.tries * self.interval
        return self._solve(degree) and max(tries, tries // 2 + self.try_latency + 1) + 3

    @property
    def _search_cycles(self) -> int:
        """The tries, and the last one's way through the search's queue and its two last beats."""
        return self.tries * self.interval + self.try_latency + 6
