"""The rounds that the diagonal engine's datapath sweeps for a word, and the cycles they take."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby
from math import ceil

from ...algebra.field import Field
from ...decoding.diagonals import Move, System
from . import program, timing
from .layout import Layout
from .program import Phase, Round


@dataclass(frozen=True)
class DatapathConfig:
    """An engine from a word's first round to its last. docs/engines.md explains the terms."""

    system: System
    #: The most lanes that it may use.
    max_lanes: int
    #: The number of words in flight, which take turns on the datapath.
    contexts: int = 1
    #: Leading syndromes of the top band's first block that are zero, if nothing is erased.
    quiet_rows: int = 0
    #: What an erasure takes from those, and from band 0's rows. 0 if no word has erasures.
    rows_per_erasure: int = 0

    @property
    def field(self) -> Field:
        return self.system.field

    @cached_property
    def layout(self) -> Layout:
        return Layout.within(self.system, self.max_lanes)

    @property
    def lanes(self) -> int:
        return self.layout.lanes

    @property
    def ages(self) -> timing.Ages:
        return timing.Ages.of(self.field, self.lanes)

    def phases(self, erasures: int = 0) -> list[Phase]:
        return program.phases(self.system, self.quiet_rows, self.rows_per_erasure * erasures)

    def chunks(self, phase: Phase) -> int:
        return self.layout.chunks(phase.band)

    def plans_early(self, phase: Phase) -> bool:
        """Whether the first sweep of a round's last pass plans the next round, and not the last.

        All steps are known by then. Each T's discrepancy is still back in time for its turn in
        the next round, provided that no T before it has dropped out. At k = 1 some do, after
        the first round.
        """
        return phase.sweeps_to_end and self.chunks(phase) > 1 and self.system.y_degree > 0

    def schedule(
        self, words: Sequence[tuple[int, int, Sequence[Move]]]
    ) -> list[list[tuple[int, Move]]]:
        """The engine's moves, each with its cycle, on words as (arrival, erasures, moves)."""
        rounds = [self._rounds(erasures, moves) for _, erasures, moves in words]
        jobs = [
            timing.Job(at, [self._timed(r.phase, len(r.powers)) for r in each])
            for (at, *_), each in zip(words, rounds)
        ]
        return [
            [
                (start + round.powers.index(move.power) + timing.DECIDED, move)
                for start, round in zip(starts, each)
                for move in round.moves
            ]
            for starts, each in zip(timing.schedule(jobs, self.contexts, self.ages.loop), rounds)
        ]

    def _rounds(self, erasures: int, moves: Sequence[Move]) -> list[Round]:
        known, phases = {move[:3]: move.discrepancy for move in moves}, self.phases(erasures)
        return list(program.rounds(self.system, phases, lambda *at: known[at]))

    def _timed(self, phase: Phase, powers: int) -> tuple[int, int]:
        """A round of `powers` T's: the number of its sweeps, and of those after it plans."""
        sweeps = max(1, powers)
        return sweeps * self.chunks(phase), (sweeps - 1) * self.plans_early(phase)

    @cached_property
    def _typical(self) -> list[tuple[int, int]]:
        """The rounds of a word at the full radius."""
        runs = _typical_runs(self.system, tuple(self.phases()))
        return [r for phase, powers, count in runs for r in [self._timed(phase, powers)] * count]

    @cached_property
    def work(self) -> int:
        """Expected cycles in which the datapath sweeps, for a word at the full radius."""
        return sum(sweeps for sweeps, _ in self._typical)

    @cached_property
    def latency(self) -> int:
        """Expected cycles for such a word when it is alone, and waits for each discrepancy."""
        return self._alone(self._typical)

    def _alone(self, rounds: Sequence[tuple[int, int]]) -> int:
        gap = self.ages.loop - 1
        return sum(sweeps + max(0, gap - following) for sweeps, following in rounds)

    @property
    def least_scan_cycles(self) -> int:
        """The datapath's cycles a word, if the words in flight never had to queue."""
        return max(self.work, ceil(self.latency / self.contexts))

    @property
    def worst_scan_cycles(self) -> int:
        """The most cycles from a word's syndromes to its last round, once older words have left.

        It takes every round that it could, with every T that could have begun. Until it is through
        no more than contexts-1 younger words begin, and all their sweeps may come in its way.
        A quiet row that erasures take away adds at most a cycle more than its row of band 0 saves.
        """
        rounds: list[tuple[int, int]] = []
        for phase in self.phases():
            for powers, count in Counter(phase.most_powers(self.system)).items():
                rounds += [self._timed(phase, powers)] * count
        younger = (self.contexts - 1) * sum(sweeps for sweeps, _ in rounds)
        return self._alone(rounds) + younger + self.ages.loop + self.quiet_rows


@lru_cache(maxsize=16)
def _typical_runs(system: System, phases: tuple[Phase, ...]) -> list[tuple[Phase, int, int]]:
    """(phase, T's, rounds) for each run of like rounds, if no discrepancy is zero by chance."""
    rounds = program.rounds(system, list(phases), lambda *at: 1)
    runs = groupby(rounds, key=lambda round: (round.phase, len(round.powers)))
    return [(phase, powers, len(list(run))) for (phase, powers), run in runs]
