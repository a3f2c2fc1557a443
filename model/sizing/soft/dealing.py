"""The configurations of the stages that sort: the ranking intake, and the dealer of trials."""

from dataclasses import dataclass
from math import ceil

from ...codes.code import Code
from ...decoding.evidence import rank_weights
from ...decoding.profile import Profile
from ...decoding.trials import DIGIT_BITS, NOISE_BITS, WIDE_TRIAL, rank_log_odds
from ...ports.soft import SoftFormat
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below


@dataclass(frozen=True)
class SorterConfig:
    """A sort of so many `items`."""

    items: int
    #: The items whose places one pass over all of them finds. At most `items`.
    lanes: int

    @property
    def passes(self) -> int:
        return ceil(self.items / self.lanes)

    @property
    def latency(self) -> int:
        """Cycles from reading an item for the last time to giving its place."""
        return READ + 2

    @property
    def cycles(self) -> int:
        """Cycles from the first item to `done`, both included, if nothing waits."""
        return self.items + 1 + self.passes * (self.items + self.lanes) + self.latency


@dataclass(frozen=True)
class PickerConfig:
    """A sort of so many `items` that finds only the first places."""

    items: int
    #: The number of those places.
    lanes: int

    @property
    def cycles(self) -> int:
        """Cycles from the first item to `done`, both included."""
        return self.items + 1 + self.lanes + READ


@dataclass(frozen=True)
class RankerConfig:
    """The stage that sorts a word by reliability. `lanes` are its sorter's."""

    code: Code
    lanes: int
    #: The bits that it stores of each received symbol.
    kept_bits: int
    has_seconds: bool = False

    @property
    def second_bits(self) -> int:
        """The bits that it stores of each second choice."""
        return self.code.field.bits * self.has_seconds

    @property
    def sorter(self) -> SorterConfig:
        return SorterConfig(self.code.n, self.lanes)

    @property
    def memory(self) -> Memory:
        width = SoftFormat.mark_bits + self.kept_bits + 1 + self.second_bits
        return Memory("ranking", width, self.code.n)

    @property
    def cycles(self) -> int:
        """Cycles for a packet of n beats."""
        return self.sorter.cycles


@dataclass(frozen=True)
class DealerConfig:
    """The stage that sorts the ranks again for each trial."""

    code: Code
    profile: Profile
    trials: int
    kept_bits: int
    #: The trials that can be between here and the end of the checker.
    slots: int
    #: Those of its sorter; or None for a picker, which has one for each position of the profile.
    lanes: int | None
    #: See `Parameters.confirm`.
    confirm: float | None = None

    @property
    def second_bits(self) -> int:
        """The bits that it stores of each second choice."""
        return self.code.field.bits if self.confirm else 0

    @property
    def weight_bits(self) -> dict[str, int]:
        """The widths of a position's two weights; none without `confirm`."""
        if self.confirm is None:
            return {}
        first, second = rank_weights(self.code)[0]
        return {"first_weight": bits_below(first + 1), "second_weight": bits_below(second + 1)}

    @property
    def bar_bits(self) -> int:
        """The width of any evidence, and of a bar that none can reach; 0 without `confirm`."""
        if self.confirm is None:
            return 0
        return bits_below(sum(weight.first for weight in rank_weights(self.code)) + 2)

    @property
    def sorter(self) -> SorterConfig | PickerConfig:
        if self.lanes is None:
            return PickerConfig(self.code.n, sum(self.profile))
        return SorterConfig(self.code.n, self.lanes)

    @property
    def banks(self) -> int:
        """The words that it keeps, a power of two. With one trial it never goes back to a word.

        Else there is room for a word in every other slot, the current one, and the ranker's.
        """
        return 2 if self.trials == 1 else 1 << bits_below(self.slots // 2 + 2)

    @property
    def digits(self) -> int:
        """The digits that are added up for the last trial's noise; at least one."""
        return max(1, min(NOISE_BITS // DIGIT_BITS, (self.trials - 1).bit_length()))

    @property
    def keys(self) -> int:
        """Every key is below this."""
        noise = self.digits * 2**DIGIT_BITS * (2 if self.trials > WIDE_TRIAL else 1)
        return rank_log_odds(self.code)[-1] + noise

    @property
    def key_latency(self) -> int:
        """Cycles from a rank to its key: the noise is summed beside the read, and then added."""
        return READ + 1

    @property
    def point_latency(self) -> int:
        """Cycles from a position's place to its point."""
        return READ + multiply_latency(self.code.field)

    @property
    def named_memories(self) -> dict[str, Memory]:
        """`words` has a word by rank in each bank, and `dealings` a word for each ticket."""
        name, n, kept = "trials", self.code.n, self.kept_bits + 1 + self.second_bits
        position, multiplicity = bits_below(n), bits_below(len(self.profile) + 1)
        log_odds = bits_below(rank_log_odds(self.code)[-1] + 1)
        key = 0 if self.lanes is None else bits_below(self.keys) + 1
        weights = sum(self.weight_bits.values())
        memories = {
            "words": Memory("ranking", position + kept, self.banks << position),
            "sorter": Memory(name, key + position + kept, n),
            "dealings": Memory(name, kept + multiplicity + weights, self.slots << position),
            "log_odds": Memory(name, log_odds, n, writable=False),
            "ones": Memory(name, 2 * self.code.field.bits, n, writable=False),
        }
        if self.confirm:
            memories["weights"] = Memory("evidence", weights, n, writable=False)
            bars = 2 * (n - self.code.k + 1)
            memories["bars"] = Memory("evidence", self.bar_bits, bars, writable=False)
        return memories

    @property
    def cycles(self) -> int:
        """Cycles a trial."""
        return 1 + self.key_latency + self.sorter.cycles + self.point_latency
