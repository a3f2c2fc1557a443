"""The parity-check matrix, and how the hardware makes its columns.

The syndromes and the search for roots both need the powers of each symbol's locator. Where the
locators are in geometric progression in GF(2^m), constant multipliers take a whole beat in each
cycle. Any other code has a symbol a beat, and reads its powers from tables, a few in each cycle.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

from ...algebra.field import Field
from ...codes.code import Code
from ..frames import Packets, count_latency
from ..latency import BINARY_FAN_IN, READ, multiply_latency, sum_latency
from ..memory import Memory, bits_below
from .progression import Progression, check_weights, progression_of

#: The powers that come from tables in a cycle, unless the user chooses. It is a choice, and no
#: optimum: a word's cycles fall as 1/lanes, and each lane costs five multipliers and two ROMs.
DEFAULT_LANES = 4
#: Cycles from a position to its powers: its logarithms, their register, and the table of powers.
POWERS_LATENCY = READ + 1 + READ
#: The most symbols that the last register stage of Chien's search adds up. They are in two sums,
#: of the even and the odd powers. It is a choice: more lengthen the path, and fewer add a cycle.
LAST_STAGE_TERMS = 3 * BINARY_FAN_IN[1]
#: The register stages of a wide core's XOR networks: the terms that outputs share, sums of 16
#: terms, and the whole sums. For the codes of Ethernet and OTN that is two levels of LUT4 at most.
NETWORK_LATENCY = 3


@dataclass(frozen=True)
class CheckMatrix:
    """The parity checks S_i = sum of weights[j] * r_j * alpha_j^i, and their time in hardware."""

    code: Code
    packets: Packets
    weights: tuple[int, ...]
    #: None where the powers come from tables.
    progression: Progression | None
    #: The powers that the tables give in a cycle.
    lanes: int
    #: Whether symbols can be marked for the solver to take as erasures.
    erasures: bool
    #: The highest degree of a locator that the search takes.
    degree: int

    @property
    def field(self) -> Field:
        return self.code.field

    @property
    def redundancy(self) -> int:
        """n-k, the number of syndromes."""
        return self.code.n - self.code.k

    @property
    def symbols(self) -> int:
        """The symbols at each position."""
        return self.packets.symbols

    @property
    def chunks(self) -> int:
        """The cycles at each position: with tables, for a locator's powers from 0 to n-k."""
        return 1 if self.progression else ceil((self.redundancy + 1) / self.lanes)

    @property
    def cycles(self) -> int:
        """Cycles a word, in the syndrome unit and in the search."""
        return self.packets.longest * self.chunks

    @property
    def zero_position(self) -> int | None:
        """The position whose locator is 0. No polynomial in 1/alpha says anything about it."""
        return self.code.locators.index(0) if 0 in self.code.locators else None

    @property
    def count_latency(self) -> int:
        """Cycles from a flag for each symbol of a position to their number."""
        return count_latency(self.symbols)

    @property
    def listing_latency(self) -> int:
        """Cycles from a position's last cycle until its erasures are written into their list."""
        return self.count_latency + 1 if self.progression else READ

    @property
    def erasures_latency(self) -> int:
        """Cycles from a word's last symbol until the list offers the first erasure's locator.

        With several symbols a position, a lane is picked, and its locator is read from a table.
        """
        return self.listing_latency + 1 + READ + (1 + READ) * (self.symbols > 1)

    @property
    def products_latency(self) -> int:
        """Cycles from a position's weighted symbols to their share of each syndrome."""
        return NETWORK_LATENCY if self.symbols > 1 else 0

    @property
    def sums_latency(self) -> int:
        """Cycles from a word's last cycle to its syndromes.

        They are never offered before the erasures are.
        """
        multiply = multiply_latency(self.field)
        if self.progression is None:
            return POWERS_LATENCY + multiply + 1
        weighted = READ + multiply if self.progression.gain is None else 1
        return max(weighted + self.products_latency, self.erasures * (self.erasures_latency - 1))

    @property
    def evaluation_latency(self) -> int:
        """Cycles from a position's last cycle to the polynomials' values there."""
        if self.progression is None:
            return POWERS_LATENCY + sum_latency(self.field, self.lanes) + 1
        if self.symbols > 1:
            return NETWORK_LATENCY
        stages, terms = 1, self.degree + 1
        while terms > LAST_STAGE_TERMS:
            stages, terms = stages + 1, ceil(terms / BINARY_FAN_IN[1])
        return stages

    @property
    def syndromes_latency(self) -> int:
        """Cycles from a word's last symbol until its syndromes are offered."""
        return self.sums_latency + 1

    @property
    def search_latency(self) -> int:
        """Cycles from a position's last cycle to whether it is a root."""
        return self.evaluation_latency + 1

    @property
    def forney_latency(self) -> int:
        """Cycles from whether a position is a root to its corrected symbol."""
        products = multiply_latency(self.field) * (1 + len(self.scales))
        return READ + products + (self.zero_position is not None) + 1

    @cached_property
    def scales(self) -> tuple[tuple[int, ...], ...]:
        """Factors for each symbol, which turn Forney's quotient into the error there.

        With a zero locator there are two factors. The first gives each error's share of S_0, from
        which the share at the zero locator follows. The second turns a share into an error.
        """
        field, zero = self.field, self.zero_position
        unweighted = [field.inv(weight) for weight in self.weights]
        if self.progression is not None:
            return (tuple(unweighted),) if self.progression.gain is None else ()
        powers = tuple(field.pow(alpha or 1, -self.redundancy) for alpha in self.code.locators)
        if zero is None:
            return (tuple(field.products(powers, unweighted)),)
        unweighted[zero] = field.neg(unweighted[zero])
        return powers, tuple(unweighted)

    def term_bases(self, *, evaluates: bool) -> tuple[list[int], list[int]]:
        """What a step of Chien's search multiplies each term by: the locator's, the evaluator's.

        A factor common to all changes no root and no quotient. This one keeps the exponents small,
        and small powers of x take the fewest XORs.
        """
        field, by = self.field, self.progression
        assert by is not None
        lowest = -(self.redundancy + self.degree) // 2 if evaluates else -self.degree // 2
        powers = [field.pow(by.ratio, lowest + i) for i in range(self.redundancy + self.degree)]
        evaluator = [field.mul(by.gain or 1, power) for power in powers[self.redundancy :]]
        return powers[: self.degree + 1], evaluator

    @property
    def lane_scales(self) -> list[int]:
        """For each lane, the factor that its quotient in Forney's formula lacks.

        The search scales a lane's sums so that their middle terms need no multiplier. That keeps
        its exponents small too, and the lane's table of inverses makes up for it at no cost.
        """
        if self.progression is None:
            return [1]
        locator, evaluator = (bases[self.degree // 2] for bases in self.term_bases(evaluates=True))
        base, anchor = self.field.div(locator, evaluator), self.symbols // 2
        return [self.field.pow(base, lane - anchor) for lane in range(self.symbols)]

    def erasure_list(self, words: int) -> Memory:
        """Room for the erasures of so many words, of which the last is still coming.

        An entry is a locator; or with several symbols a position, the position and its marks.
        A word has at most one for each position. But the last may turn out too long, and until it
        is dropped only the limit of n-k erasures bounds its entries.
        """
        positions = self.packets.longest
        bits = bits_below(positions) + self.symbols if self.symbols > 1 else self.field.bits
        entries = (words - 1) * min(self.redundancy, positions) + self.redundancy
        return Memory("erasures", bits, entries + 1)

    @property
    def lane_locators(self) -> Memory:
        """A ROM with the locator of each lane at each position, for a wide core's erasures."""
        depth = self.packets.longest << bits_below(self.symbols)
        return Memory("locators", self.field.bits, depth, writable=False)

    def position_rom(self, name: str, entries: int = 1) -> Memory:
        """A ROM with so many field elements for each symbol of a position."""
        bits = entries * self.symbols * self.field.bits
        return Memory(name, bits, self.packets.longest, writable=False)

    @property
    def power_roms(self) -> list[Memory]:
        """Those of a `PowerTable`: the logarithms at each position, and each lane's powers."""
        powers = Memory("powers", self.field.bits, self.field.order, writable=False)
        return [self.position_rom("powers", self.lanes + 1), *[powers] * self.lanes]

    @property
    def memories(self) -> list[Memory]:
        """Those of one syndrome unit and one search, apart from the erasures."""
        if self.progression is None:
            return [*[self.position_rom("locators")] * self.erasures, *self.power_roms * 2]
        return [self.position_rom("weights")] * (not self.progression.gain)


def check_matrix(
    code: Code, packets: Packets, lanes: int | None = None, most_errors: int | None = None
) -> CheckMatrix:
    """It follows the locators' progression, if there is one. `lanes` is for tables.

    With `most_errors` there are no erasures, so that no longer locator has to be searched.
    """
    size, progression = code.n - code.k + 1, progression_of(code, packets.symbols)
    lanes = ceil(size / ceil(size / (lanes or DEFAULT_LANES)))
    degree = size - 1 if most_errors is None else max(1, most_errors)
    weights, erasures = check_weights(code), most_errors is None
    return CheckMatrix(code, packets, weights, progression, lanes, erasures, degree)
