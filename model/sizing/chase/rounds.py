"""What makes the rounds of Chase's decoder: a ring for each word, and a chain for each trial.

`model.decoding.chase_rounds` has the algorithm and its terms. A *stage* makes one round, on an
entry in each cycle.
"""

from dataclasses import dataclass
from functools import cached_property

from ...algebra.field import Field
from ..classical.check_matrix import CheckMatrix
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below

#: Cycles from beginning a word until its first entry is at the ring's first stage: a register for
#: its place in the program, one for its position, the table of points, and two more registers.
FEED_LATENCY = 2 + READ + 2
#: Cycles from the ring's last stage back to its first: the queue and a register.
RETURN_LATENCY = 3 + 1
#: Cycles from beginning a trial until its head is at the chain's first stage.
ISSUE_LATENCY = 1 + READ
#: Cycles from the search's visit to a position until it is known whether a root there is erased.
MASK_LATENCY = READ + 1


@dataclass(frozen=True)
class BasisConfig:
    """The size of a word's basis."""

    field: Field
    #: n-k, the number of syndromes.
    redundancy: int
    #: E, the number of test positions.
    tests: int
    #: The highest power that is kept of Lambda.
    degree: int

    @property
    def gap_bits(self) -> int:
        """A round moves the gap by 1 at most, and each erasure and test position adds one."""
        return (1 + 2 * (self.redundancy + self.tests)).bit_length() + 1

    @property
    def stage_latency(self) -> int:
        """Cycles from an entry's going into a stage to its coming out."""
        return 1 + multiply_latency(self.field)

    @property
    def shared_entries(self) -> int:
        """Those that are left for the trials: two choices at each test position, and Lambda."""
        return 2 * self.tests + self.degree + 1


@dataclass(frozen=True)
class RingConfig:
    """The rounds that all trials share. The basis goes round `stages` until they are made."""

    basis: BasisConfig
    stages: int = 1

    def rounds(self, erasures: int) -> int:
        """With as many void ones as fill the last lap."""
        needed = erasures + self.basis.tests + self.basis.redundancy
        return needed + -needed % self.stages

    def cycles(self, erasures: int = 0) -> int:
        """From beginning a word until the next can begin.

        A lap ends when all its entries have gone in, and the first that is left has come back.
        """
        basis, stages = self.basis, self.stages
        *laps, last = range(self.rounds(erasures), 0, -stages)
        loop = stages * (basis.stage_latency + 1) + RETURN_LATENCY
        circling = sum(max(rounds + basis.shared_entries, loop) for rounds in laps)
        return FEED_LATENCY + circling + last + basis.shared_entries + stages * basis.stage_latency

    @property
    def queue(self) -> Memory:
        """The entries that wait for their next lap, each with its role, three flags and the gap."""
        basis = self.basis
        entries = self.rounds(basis.redundancy) + basis.shared_entries
        width = 3 * basis.field.bits + 2 + 3 + basis.gap_bits
        return Memory("basis", width, 2 ** bits_below(entries + 1))


@dataclass(frozen=True)
class TrialsConfig:
    """Each trial's rounds, in a chain with a stage for each, and the `search` for its roots."""

    basis: BasisConfig
    search: CheckMatrix
    #: The most errors in a trial's word.
    radius: int

    @property
    def count(self) -> int:
        return 2**self.basis.tests

    @property
    def entries(self) -> int:
        """A trial's entries after its first head, which goes in beside the trial before."""
        return self.basis.tests + self.basis.degree

    @property
    def cycles(self) -> int:
        """Cycles a trial."""
        return max(self.entries, self.search.cycles)

    def word_cycles(self, trials: int) -> int:
        """Those of a word that takes so many. The next word waits until its last entry is read."""
        return (trials - 1) * self.cycles + max(self.cycles, self.entries + 1)

    @property
    def latency(self) -> int:
        """Cycles from beginning a trial until its verdict is registered."""
        chain = ISSUE_LATENCY + self.entries + self.basis.tests * self.basis.stage_latency
        return chain + 1 + self.search.cycles + self.search.search_latency + MASK_LATENCY + 1

    @property
    def fewest(self) -> int:
        """The trials of a word that trial 0 decodes: those under way by then, and one to close."""
        return min(self.count, 2 + self.latency // self.cycles)

    @property
    def store(self) -> Memory:
        """Two words' shared entries."""
        depth = 2 << bits_below(self.basis.shared_entries)
        return Memory("basis", 3 * self.basis.field.bits, depth)

    @cached_property
    def locator_scales(self) -> list[int]:
        """A factor for each of Lambda's coefficients, with which the search takes it.

        Along a progression, the syndromes count the last symbol's locator as 1, and the search
        that of its last position's anchor.
        """
        field, by = self.basis.field, self.search.progression
        ratio = field.pow(by.ratio, by.steps[-1] - by.anchors[-1]) if by else 1
        return [field.pow(ratio, power) for power in range(self.basis.degree + 1)]
