"""The phases that the diagonal engine takes a word through, and their rounds.

Round r of a band acts on the discrepancies of diagonal r-1 and measures those of diagonal r, for
each T that has a row on either. That depends only on the weighted degrees, so they are all that is
modelled here. The discrepancies come from `decoding.diagonals.scan`, or are taken to be nonzero.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ...decoding.diagonals import Move, System
from ...decoding.fia import Action

#: The discrepancy in a band, on a diagonal, of a power's T.
Discrepancies = Callable[[int, int, int], int]


class Task(Enum):
    START = auto()  # write T_v = y^v
    BAND = auto()  # take the FIA's steps in one band of rows
    CHOOSE = auto()  # leave the T of least weighted degree in A
    FINISH = auto()  # shift that Q out of A, a row each round, and measure it on one more diagonal


@dataclass(frozen=True)
class Phase:
    """A run of rounds with one task. A word has a START, each BAND, a CHOOSE and a FINISH."""

    task: Task
    band: int
    #: The T's that take part.
    powers: tuple[int, ...]
    #: The numbers of its rounds. A band ends sooner if no T has rows left.
    rounds: range
    #: Its first T has no discrepancy before this round, and is not swept.
    quiet_until: int = 0

    @property
    def sweeps_to_end(self) -> bool:
        """Whether a T is swept in every round once it has begun, even with no rows left.

        Band 0 needs that, as its last round measures the first discrepancy that Q0 is made from.
        """
        return self.task == Task.BAND and self.band == 0

    def first_powers(self, system: System) -> tuple[int, ...]:
        """The T's of its first round: any that could have a row there."""
        if self.task != Task.BAND:
            return self.powers
        first = self.rounds.start
        begun = self.powers[first < self.quiet_until :]
        return tuple(v for v in begun if v * system.y_degree <= first)

    def most_powers(self, system: System) -> list[int]:
        """For each round, the number of T's that could have begun by then."""
        if self.task != Task.BAND:
            return [len(self.powers)] * len(self.rounds)
        starts = [v * system.y_degree for v in self.powers]
        return [bisect_right(starts, r) - (r < self.quiet_until) for r in self.rounds]

    def first_a_weight(self, system: System) -> int:
        """A's weighted degree in its first round. A discrepancy of a T below that is a true one."""
        bound = system.degree_bound
        return bound + 1 if self.task == Task.CHOOSE else min(self.rounds.start, bound)


class Round(NamedTuple):
    phase: Phase
    #: The T's that it sweeps. With none it still has to shift A and the syndromes.
    powers: tuple[int, ...]
    moves: tuple[Move, ...]


def phases(system: System, quiet_rows: int, erased_rows: int = 0) -> list[Phase]:
    """A word's phases, in order. `DatapathConfig` describes `quiet_rows`.

    Band 0 ends `erased_rows` rounds sooner, and the top band's first T wakes as many sooner.
    """
    h, bound, top = system.heights[0] - erased_rows, system.degree_bound, len(system.heights) - 1
    bands = []
    for band in reversed(range(top + 1)):
        powers = tuple(system.powers(band))
        earliest, *others = (v * system.y_degree for v in powers)
        quiet_until = earliest + quiet_rows * (band == top > 0)
        first = max(earliest, min([quiet_until, *others]) - erased_rows)
        span = range(first, system.heights[band] + bound if band else h)
        bands.append(Phase(Task.BAND, band, powers, span, quiet_until - erased_rows))
    everyone, first = bands[-1].powers, bands[0].rounds.start
    return [
        Phase(Task.START, 0, everyone, range(first, first + 1)),
        *bands,
        Phase(Task.CHOOSE, 0, everyone, range(h, h + 1)),
        Phase(Task.FINISH, 0, (), range(h, h + bound)),
    ]


def rounds(system: System, program: list[Phase], discrepancy: Discrepancies) -> Iterator[Round]:
    """The rounds that a word with these discrepancies takes."""
    weights = {v: v * system.y_degree for v in program[0].powers}
    for phase in program:
        if phase.task == Task.BAND:
            yield from _band(system, phase, weights, discrepancy)
        else:
            powers = phase.powers or (min(weights, key=weights.__getitem__),)
            yield from (Round(phase, powers, ()) for _ in phase.rounds)


def _band(
    system: System, phase: Phase, weights: dict[int, int], discrepancy: Discrepancies
) -> Iterator[Round]:
    """The rounds of one band, which bring the T's weighted degrees, `weights`, up to date."""
    band, bound, height = phase.band, system.degree_bound, system.heights[phase.band]
    powers, a_weight = phase.first_powers(system), phase.first_a_weight(system)
    for number in phase.rounds:
        moves = []
        for v in powers if number > phase.rounds.start else ():
            weight = weights[v]
            if weight not in (number, bound):
                delta = discrepancy(band, number - 1, v)
                action = Action.UPDATE if delta else Action.PASS
                if delta and a_weight > weight:
                    weights[v], a_weight, action = a_weight, weight, Action.STORE
                moves.append(Move(band, number - 1, v, weight, delta, action))
        yield Round(phase, powers, tuple(moves))
        unfinished = [
            v for v in phase.powers if phase.sweeps_to_end or number - height < weights[v] < bound
        ]
        if not unfinished:
            return
        quiet = phase.powers[0] if number + 1 < phase.quiet_until else None
        powers = tuple(v for v in unfinished if weights[v] <= number + 1 and v != quiet)
        a_weight = min(a_weight + 1, bound)
