"""The cycle on which the diagonal engine takes each round, with several words in flight.

A round is a pass over each chunk, and a pass is a sweep for each of its T's, one a cycle. The
discrepancies come back some cycles after the last. Meanwhile other words have their rounds, in
the order in which they became ready.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf

from ...algebra.field import Field
from ..latency import multiply_latency, sum_latency

#: The age of a sweep, in cycles from its issue, at which its step is known.
DECIDED = 2
#: The age at which one sweep of each round plans its word's next round.
PLANNED = 3
#: Cycles from putting a round in the empty queue to its first sweep.
QUEUED = 3


@dataclass(frozen=True)
class Ages:
    """The later ages of a sweep, which depend on the datapath."""

    #: T, A and their factor are at the multiplier array.
    operands: int
    #: The new T and the syndromes are at the MAC.
    updated: int
    #: The discrepancy is being written.
    summed: int

    @classmethod
    def of(cls, field: Field, lanes: int) -> "Ages":
        operands = DECIDED + multiply_latency(field) + 1
        updated = operands + multiply_latency(field)
        return cls(operands, updated, updated + sum_latency(field, lanes))

    @property
    def loop(self) -> int:
        """The least age of the sweep that plans when its word's next round is issued."""
        return self.summed + 1


@dataclass(frozen=True)
class Job:
    """A word, as far as its timing goes."""

    #: The first cycle on which its syndromes are there.
    arrival: int
    #: For each round: the number of its sweeps, and of those after the one that plans.
    rounds: Sequence[tuple[int, int]]


def schedule(jobs: Sequence[Job], contexts: int, loop: int) -> list[list[int]]:
    """For each word, the cycle on which each round's first sweep is issued."""
    starts: list[list[int]] = [[] for _ in jobs]
    freed: dict[int, int] = {}  # the first cycle on which a finished word's context is free
    ready: list[tuple[int, int]] = []  # (the cycle on which it was planned, word)
    planning: set[int] = set()  # the cycles in which the planner cannot let a word in
    begun, earliest, free = 0, 0, 0  # words begun; first cycles for the next word and next sweep

    def admission() -> float:
        """The cycle on which the next word begins; inf while that is not known."""
        if begun == len(jobs):
            return inf
        vacant = freed.get(begun - contexts, inf) if begun >= contexts else 0
        cycle = max(jobs[begun].arrival, earliest, vacant)
        while cycle in planning:
            cycle += 1
        return cycle

    while ready or begun < len(jobs):
        issue = max(free, ready[0][0] + loop - PLANNED) if ready else inf
        if (cycle := admission()) < issue + PLANNED:
            heappush(ready, (int(cycle), begun))
            begun, earliest = begun + 1, int(cycle) + 1
            continue
        _, word = heappop(ready)
        length, following = jobs[word].rounds[len(starts[word])]
        starts[word].append(int(issue))
        free = int(issue) + length
        planned = free - 1 - following + PLANNED
        planning.add(planned)
        if len(starts[word]) < len(jobs[word].rounds):
            heappush(ready, (planned, word))
        else:
            freed[word] = planned + 1
    return starts
