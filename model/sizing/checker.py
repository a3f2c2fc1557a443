"""The configurations of the re-encoder and of the checker around it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import ceil

from ..codes.code import Code
from ..codes.progression import multiplier_ratio, progression
from ..decoding.parameters import Parameters
from .latency import BINARY_FAN_IN, READ, multiply_latency
from .memory import Memory, bits_below
from .pace import HEADROOM, Pace, narrowest
from .roots import COEFFICIENT_CYCLES

#: Cycles from a position to what the memories hold for it. A RAM block's data comes too late in
#: its cycle to be multiplied or compared, so it is registered once more.
FETCH = READ + 1
#: A second pass needs a RAM and a general multiplier, about as large as this many constant lanes.
PASS_LANES = 10


@dataclass(frozen=True)
class ReencoderConfig:
    code: Code
    #: The coefficients that a pass over the word takes in.
    lanes: int

    @classmethod
    def smallest(cls, code: Code, share: Callable[["ReencoderConfig"], float]) -> "ReencoderConfig":
        """The smallest whose `share` of the time that it has is within 1; else near the fastest."""
        config = cls(code, narrowest(code.k, lambda lanes: share(cls(code, lanes))))
        whole = cls(code, code.k)
        is_smaller = config.ratio is not None and code.k - config.lanes <= PASS_LANES
        return whole if is_smaller and share(whole) <= max(1, share(config)) else config

    @property
    def ratio(self) -> int | None:
        """That of each locator to the one before, if there is one: then lanes are constant."""
        return progression(self.code)[0]

    @property
    def backwards(self) -> bool:
        """Whether a pass begins at the last position, which then has the locator 1."""
        return self.ratio is not None and progression(self.code)[1][0] == 0

    @property
    def scales(self) -> bool:
        """Whether the code's multipliers need a table. Constant lanes take in a progression."""
        if self.ratio is None:
            return set(self.code.multipliers) != {1}
        return multiplier_ratio(self.code) is None

    @property
    def passes(self) -> int:
        return ceil(self.code.k / self.lanes)

    @property
    def lane_latency(self) -> int:
        return multiply_latency(self.code.field)

    @property
    def sum_stages(self) -> int:
        """Cycles to add up the constant lanes."""
        stages = 1
        while BINARY_FAN_IN[1] ** stages < self.lanes:
            stages += 1
        return stages

    @property
    def pass_latency(self) -> int:
        """Cycles from a position to its value after this pass."""
        if self.ratio is None:
            return FETCH + self.lanes * self.lane_latency
        return max(FETCH, 1 + self.sum_stages) + (self.passes > 1)

    @property
    def symbol_latency(self) -> int:
        """Cycles from a position to its symbol: the value is scaled and registered."""
        return self.pass_latency + self.scales * self.lane_latency + 1

    @property
    def named_memories(self) -> dict[str, Memory]:
        shape = "re-encoder", self.code.field.bits, self.code.n
        table = Memory(*shape, writable=False)
        memories = {"partial": Memory(*shape)} if self.passes > 1 else {}
        memories |= {"locators": table} if self.ratio is None else {}
        return memories | ({"multipliers": table} if self.scales else {})

    @property
    def load_cycles(self) -> int:
        """For a root finder to send one pass's coefficients. It does so during the pass before."""
        return COEFFICIENT_CYCLES * self.lanes + 2

    @property
    def cycles(self) -> int:
        """To evaluate one candidate whose first pass's coefficients have come."""
        one_pass = self.code.n + self.symbol_latency + 1
        return (self.passes - 1) * max(one_pass + 1, self.load_cycles) + one_pass


@dataclass(frozen=True)
class CheckerConfig:
    reencoder: ReencoderConfig
    #: The radius for each number of erasures, from 0 to n-k.
    radii: tuple[int, ...]
    #: Whether it sends the nearest codeword only.
    best: bool
    #: The greatest distance, if a position can add more than 1 to it, as in a soft decoder.
    max_distance: int | None = None

    @property
    def farthest(self) -> int:
        """The greatest distance that a candidate can have."""
        return self.max_distance or self.reencoder.code.n

    @property
    def named_memories(self) -> dict[str, Memory]:
        name, n, bits = "re-encoder", self.reencoder.code.n, self.reencoder.code.field.bits
        return self.reencoder.named_memories | {
            "codeword": Memory(name, bits, 2 << bits_below(n) if self.best else n),
            "radii": Memory(name, bits_below(self.farthest + 1), len(self.radii), writable=False),
        }

    def cycles(self, candidates: int, sent: int = 1) -> int:
        """For a word with so many `candidates`, of which `sent` are within the radius.

        The states around the re-encoder take 4 cycles for each word and 3 for each candidate.
        """
        each = max(self.reencoder.cycles + 3, self.reencoder.passes * self.reencoder.load_cycles)
        return 4 + candidates * each + sent * (self.reencoder.code.n + READ)

    def latency(self, candidates: int) -> int:
        """From a root finder's last root until so many candidates have all been sent."""
        return self.reencoder.load_cycles + self.cycles(candidates, candidates)


@lru_cache(maxsize=16)
def _radii(params: Parameters) -> tuple[int, ...]:
    erasures = range(params.code.n - params.code.k + 1)
    return tuple(params.radius_with(count) or 0 for count in erasures)


def checker(params: Parameters, degree: int, pace: Pace) -> CheckerConfig:
    """The narrowest checker that keeps this pace, with up to `degree` candidates a word."""
    code, radii = params.code, _radii(params.replace(lanes=None, cores=1, best=False))

    def config(reencoder: ReencoderConfig) -> CheckerConfig:
        return CheckerConfig(reencoder, radii, params.best)

    def share(reencoder: ReencoderConfig) -> float:
        # Three candidates are one more than is typical. No headroom is needed above the most.
        cycles = config(reencoder).cycles
        return max(min(cycles(3) / HEADROOM, cycles(degree)) / pace.full, cycles(1) / pace.clean)

    return config(ReencoderConfig.smallest(code, share))
