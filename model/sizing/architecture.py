"""The size of every hardware stage, and the cycles that follow from it.

The FIA engine sets the pace. Each other stage is made just wide enough to stay ahead of it,
both on words at the full radius and on clean ones, which the FIA is through with sooner.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil, comb

from ..algebra.field import Field, prime_power
from ..codes.channel import noisy_words
from ..codes.code import Word
from ..decoding.parameters import Parameters
from ..decoding.radius import least_list_size, least_multiplicity
from ..decoding.syndromes import closed_form_matrix, interpolation_shape, power_sum_period
from ..errors import InputError
from .columns import timing
from .columns.layout import compact_layout

MAX_SYMBOL_BITS = 12
MAX_LIST_SIZE = 64
MAX_ROOT_FINDERS = 8
#: The share of the FIA's time that a stage may expect to take, where its own time varies.
HEADROOM = 0.9
#: Cycles that a word spends in the registers between the ports and the stages, at most.
LINK_CYCLES = 32


@dataclass(frozen=True)
class Table:
    """One block of syndromes, S[theta, nu], as the syndrome unit writes it."""

    group: int
    addresses: range
    #: Syndromes that go by before the first word is full: the group's width less one.
    lead: int
    #: The power sums that it comes from, nu - theta.
    power: int
    #: The order of the derivative in x, a.
    derivative: int
    #: binom(nu, theta), in the field.
    coefficient: int

    @property
    def length(self) -> int:
        return self.lead + len(self.addresses)


class Architecture:
    """Everything that the hardware takes from the model. Get one from `architecture`."""

    def __init__(self, params: Parameters) -> None:
        check_hardware(params)
        self.params = params
        self.code = params.code
        self.field = params.code.field
        self.shape = interpolation_shape(params)
        self.layout = compact_layout(self.shape, params.lanes or default_lanes(params))
        self.multiply = timing.multiply_latency(self.field)
        self.store_latency = timing.store_latency(self.field, self.layout.lanes)
        #: The highest power of y that Q can hold, and so the most candidates for a word.
        self.degree = len(self.layout.first_columns) - 1

    # The FIA engine

    def schedule(self, word: Word) -> timing.Schedule:
        """The engine's steps on this word, each with its cycle."""
        matrix = closed_form_matrix(self.params, word)
        return timing.schedule(self.field, self.layout, timing.MatrixArithmetic(matrix))

    @cached_property
    def fia_cycles(self) -> int:
        """Expected cycles for a word at the full radius."""
        return self._fia_cycles(self.params.radius)

    @cached_property
    def clean_fia_cycles(self) -> int:
        """The same for a word with no errors, which is about the least that any word takes."""
        return min(self._fia_cycles(0), self.fia_cycles)

    def _fia_cycles(self, errors: int) -> int:
        params, layout = self.params, self.layout
        # Lambda^s (y - f)^s ends the FIA early when the errors are well inside what s reaches.
        early = (params.multiplicity, params.multiplicity * errors)
        last = layout.columns.index(early) if early in layout.columns else params.rows
        swept = self._swept_cycles(last)
        if swept > 1_000_000:  # sweeps so long that the lanes hardly wait
            return swept
        if self.degree * params.rows**2 > 3_000_000:  # too much arithmetic for an estimate
            return timing.schedule(self.field, layout, timing.TypicalArithmetic(last)).cycles
        return sorted(self.schedule(w).cycles for w in noisy_words(self.code, errors, 3))[1]

    def _swept_cycles(self, last: int) -> int:
        """Column c goes from just above its parent's row down to row c, the last to the end."""
        layout, restarts = self.layout, self.shape.restarts
        parents = {child: column for column, child in enumerate(layout.successors)}
        return sum(
            (
                (self.params.rows if c == last else c)
                - (restarts[parents[c]][0] if c in parents else -1)
            )
            * layout.sweep_lengths[c]
            for c in range(last + 1)
        )

    @cached_property
    def worst_fia_cycles(self) -> int:
        """A bound for any word.

        The columns of one power of y go down the rows once between them, and each restarts a
        few rows back. In a cycle with no sweep, the oldest column is on its way round the loop,
        or queues for a lookup behind the others, at most three times.
        """
        layout, columns = self.layout, len(self.layout.columns)
        back = max(row - restart for row, (restart, _) in enumerate(self.shape.restarts))
        sweeps = (self.degree + 1) * columns + (back + 1) * columns
        loop = timing.loop_latency(self.field, layout.lanes)
        queueing = 3 * (self.degree + 2 + timing.DECIDE) + timing.PUBLISH
        return sweeps * (layout.chunks + 1 + loop) + columns * queueing + timing.TURNAROUND

    @cached_property
    def readout_order(self) -> list[tuple[int, int]]:
        """Q's coefficients as they go to the root finder: by power of x, then of y."""
        return sorted(self.layout.columns, key=lambda column: column[::-1])

    # The syndrome unit

    @cached_property
    def tables(self) -> list[Table]:
        s = self.params.multiplicity
        return [
            Table(g, span, group.width - 1, nu - b, s - b - 1, self.field.from_int(comb(nu, b)))
            for g, group in enumerate(self.layout.groups)
            for (b, nu), span in self.layout.syndrome_tables(group).items()
        ]

    @cached_property
    def sum_length(self) -> int:
        """Power sums to compute for each power of y. Later ones repeat them."""
        return min(max(table.length for table in self.tables), sum(power_sum_period(self.code)))

    @cached_property
    def sum_ratio(self) -> tuple[int, bool] | None:
        """(beta, reverse), where the locators, reversed or not, are ..., beta^2, beta, 1.

        Power sum i is then Horner's rule with the constant beta^i, which in GF(2^m) is far
        smaller than a general multiplier.
        """
        if self.field.characteristic == 2:
            for reverse in False, True:
                rising = self.code.locators if reverse else self.code.locators[::-1]
                if all(alpha == self.field.pow(rising[1], e) for e, alpha in enumerate(rising)):
                    return rising[1], reverse
        return None

    @cached_property
    def sum_lanes(self) -> int:
        """Power sums that one pass over the word computes."""
        budget = max(self.clean_fia_cycles, self.table_cycles)
        return self._narrowest(self.sum_length, lambda lanes: self.sum_cycles(lanes) / budget)

    def sum_settle(self, lanes: int) -> int:
        """Cycles from a pass's last read until its sums are whole."""
        return 3 + self.multiply * (1 if self.sum_ratio else lanes)

    def sum_cycles(self, lanes: int) -> int:
        """Cycles to load a word and make its power sums."""
        passes = (self.degree + 1) * ceil(self.sum_length / lanes)
        load = self.code.n + self.multiply + 4
        return load + passes * (self.code.n + self.sum_settle(lanes) + lanes)

    @property
    def table_cycles(self) -> int:
        return sum(table.length + 1 for table in self.tables) + self.multiply + 5

    @property
    def syndrome_cycles(self) -> int:
        """Cycles a word, whatever the word. The two halves work on different ones."""
        return max(self.sum_cycles(self.sum_lanes), self.table_cycles)

    # The root finder

    @cached_property
    def q_rows(self) -> int:
        """One more than Q's highest weighted degree, which no step of the root search exceeds."""
        return max(mu + nu * (self.code.k - 1) for nu, mu in self.layout.columns) + 1

    def _node_cycles(self, rows: int, interval: int) -> int:
        """Substitute a root into this many rows, and solve a linear Q(0, y)."""
        return rows * interval + (self.degree + 1) * self.multiply + 12

    def _search_cycles(self, interval: int) -> int:
        return (self.field.order * interval + self.degree * self.multiply + 6) * (self.degree > 1)

    @property
    def _load_cycles(self) -> int:
        return len(self.layout.columns) + 16

    def _branch_cycles(self, interval: int) -> int:
        """Follow a simple root to the end, and send its candidate."""
        rows = (min(left, self.q_rows) for left in range(2, self.code.k + 1))
        return sum(self._node_cycles(count, interval) for count in rows) + self.code.k + 3

    def _root_cycles(self, interval: int) -> int:
        branches = self._typical_candidates * self._branch_cycles(interval)
        return self._load_cycles + self._search_cycles(interval) + branches

    def _finders_needed(self, interval: int) -> int:
        s, k = self.params.multiplicity, self.code.k
        clean = self._branch_cycles(interval)
        if s > 1:  # Q is (y - f)^s, and every depth searches half the field for the repeated root
            node = self._node_cycles(self.q_rows - s * (k - 1) // 2, interval)
            clean = k * (node + self._search_cycles(interval) // 2)
        share = self._root_cycles(interval) / (HEADROOM * self.fia_cycles)
        return ceil(max(share, (self._load_cycles + clean) / self.clean_fia_cycles))

    @cached_property
    def taylor_interval(self) -> int:
        """Cycles for each row or tried element: more than 1 if a folded Taylor shift keeps up."""
        folded = self.degree * self.multiply
        worthwhile = self.degree > 2 and self.code.k > 1
        return folded if worthwhile and self._finders_needed(folded) == 1 else 1

    @cached_property
    def root_finders(self) -> int:
        """Root finders that take words in turn."""
        return min(MAX_ROOT_FINDERS, self._finders_needed(self.taylor_interval))

    @cached_property
    def root_cycles(self) -> int:
        """Expected cycles of one root finder for a word at the full radius."""
        return self._root_cycles(self.taylor_interval)

    @cached_property
    def worst_root_cycles(self) -> int:
        """At most `degree` branches are alive at any depth, and half of them need a search."""
        k, interval = self.code.k, self.taylor_interval
        depth = self.degree * self._node_cycles(self.q_rows, interval)
        depth += self.degree // 2 * self._search_cycles(interval)
        return self._load_cycles + k * depth + self.degree * (k + 3)

    @property
    def _typical_candidates(self) -> int:
        """The codeword, and on average one root of Q(0, y) that leads to none."""
        return min(self.degree, 2)

    # The re-encoder

    @cached_property
    def horner_stages(self) -> int:
        """Coefficients of a candidate that one pass over the locators takes in."""

        def share(stages: int) -> float:
            full = self._check_cycles(stages, min(self.degree, 3)) / (HEADROOM * self.fia_cycles)
            return max(full, self._check_cycles(stages, 1) / self.clean_fia_cycles)

        return self._narrowest(self.code.k, share)

    def encode_cycles(self, stages: int) -> int:
        """Cycles to evaluate one candidate and measure its distance."""
        code = self.code
        return code.k + ceil(code.k / stages) * (code.n + (stages + 1) * self.multiply + 4)

    def _check_cycles(self, stages: int, candidates: int) -> int:
        return candidates * (self.encode_cycles(stages) + 4) + self.code.n + 10

    @property
    def check_cycles(self) -> int:
        """Expected cycles a word, sending one codeword."""
        return self._check_cycles(self.horner_stages, self._typical_candidates)

    # The whole decoder

    @property
    def word_slots(self) -> int:
        """Received words that a core holds: one for each stage, and one waiting for the FIA."""
        return 1 << (self.root_finders + 4).bit_length()

    @property
    def cycles_per_word(self) -> float:
        """Expected sustained cycles a word at the full radius, from port to port."""
        roots = self.root_cycles / self.root_finders
        pace = max(self.syndrome_cycles, self.fia_cycles, roots, self.check_cycles)
        return max(pace / self.params.cores, self.code.n + 2)

    @cached_property
    def worst_latency(self) -> int:
        """Cycles to a packet's status, at most, from its last beat or the previous status.

        Cycles in which the sink holds an output up are not counted. The FIA appears twice,
        because Q leaves in the cycles that the next word's sweeps leave free.
        """
        check = self.degree * self._check_cycles(self.horner_stages, 1)
        syndromes = self.sum_cycles(self.sum_lanes) + self.table_cycles
        stages = syndromes + 2 * self.worst_fia_cycles + self.worst_root_cycles + check
        return stages + LINK_CYCLES

    def _narrowest(self, limit: int, share: Callable[[int], float]) -> int:
        """The least width whose share of the FIA's time is within 1; else one near the fastest."""
        widths = range(1, limit + 1)
        fastest = min(map(share, widths))
        return next(
            width for width in widths if share(width) <= (1.1 * fastest if fastest > 1 else 1)
        )


@lru_cache(maxsize=64)
def architecture(params: Parameters) -> Architecture:
    return Architecture(params)


def default_lanes(params: Parameters) -> int:
    """A width at which the columns in flight just fill the loop: near the most words per LUT."""
    loop = timing.loop_latency(params.code.field, 8) + 1
    lanes = min(params.rows * (params.list_size + 1) / (2.2 * loop), params.rows / 3, 64)
    if params.code.field.characteristic != 2:
        lanes = min(lanes, 32)  # each lane takes two DSP blocks
    return max(1, round(lanes))


def check_hardware(params: Parameters) -> None:
    """Refuse what only the model can do."""
    code = params.code
    if not _hardware_takes(code.field):
        orders = (q for q in range(code.n, 2**MAX_SYMBOL_BITS + 1) if prime_power(q))
        usable = [q for q in orders if q & (q - 1) == 0 or prime_power(q) == (q, 1)]
        nearest = min(usable, key=lambda q: abs(q - code.field.order), default=None)
        raise InputError(
            f"the hardware takes GF(2^m) up to m = {MAX_SYMBOL_BITS} and GF(p) for primes below "
            f"{2**MAX_SYMBOL_BITS}, not {code.field}: "
            + (f"the nearest is GF({nearest}), and " if nearest else "")
            + "--engine model takes any field"
        )
    if params.list_size > MAX_LIST_SIZE:
        n, k = code.n, code.k
        radius = next(
            t
            for t in range(params.radius, -1, -1)
            if least_list_size(n, k, t, least_multiplicity(n, k, t)) <= MAX_LIST_SIZE
        )
        raise InputError(
            f"radius {params.radius} at multiplicity {params.multiplicity} needs list size "
            f"{params.list_size}, and the hardware's limit is {MAX_LIST_SIZE}: "
            f"--radius {radius} works, and so does --engine model"
        )


def _hardware_takes(field: Field) -> bool:
    return field.bits <= MAX_SYMBOL_BITS and (field.characteristic == 2 or field.degree == 1)
