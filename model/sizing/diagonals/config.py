"""The configuration of the FIA engine that scans along anti-diagonals."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby
from math import ceil

from ...algebra.field import Field
from ...decoding.diagonals import Move, System
from ..frontend import Table
from ..latency import READ
from ..memory import Memory, bits_below, inverses
from ..pace import HEADROOM, narrowest
from . import program, timing
from .divider import DividerConfig
from .layout import Layout
from .program import Phase, Round

#: The most words in flight. docs/engines.md has the measurements for this and the next two.
MAX_CONTEXTS = 8
#: If a word alone takes less than this times its `work`, a second context gains too little.
SHARING_RATIO = 1.15
#: Contexts beyond that ratio, before rounding up, because the words get in each other's way.
EXTRA_CONTEXTS = 1
#: The words of one LUT RAM in the ECP5. A deeper memory needs multiplexers too.
LUT_RAM_DEPTH = 16
#: The bits of width that the T stores, A stores and windows of a chip's cores may take of its RAM
#: blocks. A choice: 120 of the largest ECP5's 208 blocks, and the other stages need the rest.
WIDE_STORE_BITS = 120 * 36
#: The share of a word's cycles that the engine may lose to save a bank. A choice: only the largest
#: designs read Q out so soon, and it is theirs that RAM limits.
BRIEF_READOUT = 0.02
#: A choice, which bounds the search for the divider's width. Past it, the divider sets the pace.
MAX_DIVIDER_LANES = 64


@dataclass(frozen=True)
class DiagonalsConfig:
    """An engine's memories and cycles. docs/engines.md explains the terms."""

    system: System
    #: The most lanes that it may use.
    max_lanes: int
    #: The number of words in flight, which take turns on the datapath.
    contexts: int = 1
    #: Leading syndromes of the top band's first block that are zero, if nothing is erased.
    quiet_rows: int = 0
    #: What an erasure takes from those, and from band 0's rows. 0 if no word has erasures.
    rows_per_erasure: int = 0
    #: Of so many syndromes of band 0 in a row, only the last can be nonzero. It is a power of 2.
    stride: int = 1
    #: The cores that share a chip's RAM blocks.
    cores: int = 1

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
    def degree(self) -> int:
        """The highest power of y that Q can hold."""
        return self.system.degree

    @property
    def q_rows(self) -> int:
        return self.system.degree_bound

    @property
    def q_cycles(self) -> int:
        """Cycles for Q to go to the root finder."""
        return self.q_rows + READ + 1

    @cached_property
    def divider(self) -> DividerConfig:
        """The narrowest that makes Q0, and lets Q leave, while the datapath sweeps a word."""
        divider = DividerConfig(self.field, self.q_rows, self.stride)

        def share(lanes: int) -> float:
            cycles = replace(divider, lanes=lanes).cycles + self.q_cycles
            return cycles / (HEADROOM * self._least_scan_cycles)

        return replace(divider, lanes=narrowest(min(divider.length, MAX_DIVIDER_LANES), share))

    @property
    def readout_cycles(self) -> int:
        """From a word's last round until its Q has left, if nothing is in its way."""
        return 2 + self.divider.cycles + self.q_cycles

    @property
    def banks(self) -> int:
        """The words whose syndromes and Q it holds: those in flight, the next, and the last.

        Where the last one is soon gone, its bank does for the next.
        """
        is_brief = self.readout_cycles <= BRIEF_READOUT * self._least_scan_cycles
        return self.contexts + (1 if is_brief else 2)

    @property
    def context_bits(self) -> int:
        return (self.contexts - 1).bit_length()

    @property
    def syndrome_store(self) -> list[Memory]:
        ends = {table.ram: table.addresses.stop for table in self.tables}
        depths = (self.banks * ends[i] for i in range(self.layout.ram_count))
        return [Memory("syndrome store", self.field.bits, depth) for depth in depths]

    def _chunk_store(self, name: str, rank: int) -> Memory:
        """A chunk for each pass of each word in flight. That fills many blocks, and little of each.

        So it goes into LUTs, unless there are blocks for it and the `rank` - 1 stores before it.
        """
        width, depth = self.field.bits * self.lanes, self.layout.chunks(0) << self.context_bits
        in_luts = depth <= LUT_RAM_DEPTH and rank * width * self.cores > WIDE_STORE_BITS
        return Memory(name, width, depth, in_luts=in_luts)

    @property
    def a_store(self) -> Memory:
        return self._chunk_store("A store", rank=2)

    @property
    def window(self) -> Memory:
        return self._chunk_store("syndrome window", rank=3)

    @property
    def t_addresses(self) -> tuple[tuple[str, str], int]:
        """The fields of a T's address, low first, in the order that wastes less; and the depth."""
        chunks, count = self.layout.chunks(0), self.degree
        by_t, by_chunk = count << bits_below(chunks), chunks << bits_below(count)
        fields = ("chunk", "t") if by_t <= by_chunk else ("t", "chunk")
        return fields, min(by_t, by_chunk) << self.context_bits

    @property
    def t_store(self) -> Memory:
        return Memory("T store", self.a_store.width, self.t_addresses[1])

    @property
    def q_store(self) -> Memory:
        """A row has a coefficient for each power of y, and a discrepancy in the place of Q0's."""
        depth = self.banks << bits_below(self.q_rows)
        return Memory("Q store", self.field.bits * (self.degree + 1), depth)

    @property
    def divisor_store(self) -> Memory:
        depth = self.banks << bits_below(self.divider.length)
        return Memory("syndrome store", self.field.bits, depth)

    @property
    def memories(self) -> list[Memory]:
        vectors = self.window, self.a_store, self.t_store
        readout = self.divisor_store, self.q_store, self.divider.memory
        return [*self.syndrome_store, *vectors, *readout, inverses(self.field)]

    @property
    def a_store_symbols(self) -> int:
        return self.a_store.depth * self.lanes

    @property
    def ages(self) -> timing.Ages:
        return timing.Ages.of(self.field, self.lanes)

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """What the syndrome store holds, and last the divisor. Zero blocks are left out."""
        system, used, tables = self.system, Counter[int](), []
        for band in reversed(range(len(system.heights))):
            stride = 1 if band else self.stride
            for power in reversed(range(1, system.degree + 1)):
                if system.binomial(band, power):
                    ram = self.layout.syndrome_rams[power]
                    count = system.syndromes_needed(band, power) // stride
                    addresses = range(used[ram], used[ram] + count)
                    tables.append(Table(band, power, ram, addresses, stride - 1, stride))
                    used[ram] = addresses.stop
        divisor = range(self.divider.length), system.heights[0] - 1, self.stride
        return *tables, Table(0, 0, self.layout.ram_count, *divisor)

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
    def _least_scan_cycles(self) -> int:
        return max(self.work, ceil(self.latency / self.contexts))

    @property
    def least_cycles(self) -> int:
        """Cycles a word, if the words in flight never had to queue."""
        return max(self._least_scan_cycles, self.readout_cycles)

    @cached_property
    def cycles(self) -> int:
        """Expected sustained cycles a word, at the full radius.

        Of five words for each context, the first two fill the engine, the next two are timed, and
        the last keeps it full meanwhile.
        """
        contexts, gap = self.contexts, self.least_cycles
        if contexts == 1:
            return max(self.latency + 1, gap)
        jobs = [timing.Job(word * gap, self._typical) for word in range(5 * contexts)]
        ends = [starts[-1] for starts in timing.schedule(jobs, contexts, self.ages.loop)]
        return ceil((ends[4 * contexts - 1] - ends[2 * contexts - 1]) / (2 * contexts))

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

    @property
    def worst_cycles(self) -> int:
        """The same, until its Q can leave."""
        return self.worst_scan_cycles + self.divider.cycles

    def with_enough_contexts(self) -> "DiagonalsConfig":
        """With as many contexts as keep the datapath busy while discrepancies come back."""
        ratio = self.latency / self.work
        contexts = 1 if ratio < SHARING_RATIO else ceil(ratio + EXTRA_CONTEXTS)
        return replace(self, contexts=min(MAX_CONTEXTS, contexts))


@lru_cache(maxsize=16)
def _typical_runs(system: System, phases: tuple[Phase, ...]) -> list[tuple[Phase, int, int]]:
    """(phase, T's, rounds) for each run of like rounds, if no discrepancy is zero by chance."""
    rounds = program.rounds(system, list(phases), lambda *at: 1)
    runs = groupby(rounds, key=lambda round: (round.phase, len(round.powers)))
    return [(phase, powers, len(list(run))) for (phase, powers), run in runs]
