"""The configuration of the FIA engine that scans column by column."""

from dataclasses import dataclass
from functools import cached_property

from ...algebra.field import Field
from ...algebra.matrix import BlockHankel, Shape
from ...decoding.parameters import Parameters
from ...decoding.syndromes import interpolation_shape
from ..diagonals.layout import DEFAULT_PRIME_LANES
from ..frontend import Table
from ..memory import Memory, bits_below, inverses
from ..pace import Pace
from . import timing
from .layout import Group, Layout

#: The A store's largest size, in triangles. It is not held to that below MIN_COMPACTED lanes.
#: docs/engines.md has the measurements for these numbers and the others here.
MAX_STORE_RATIO, MIN_COMPACTED = 1.5, 8
#: An average T has half as many coefficients as there are rows. This is a choice near that 2.
ROWS_PER_COEFFICIENT = 2.2
#: The widest default: a lane for every so many rows, and so many lanes in all.
ROWS_PER_LANE, DEFAULT_LANES = 3, 64
#: A word whose sweeps take this many cycles is not scheduled, since its lanes hardly wait.
LONG_SCAN = 1_000_000


@dataclass(frozen=True)
class ColumnsConfig:
    """An engine's memories and cycles. docs/engines.md explains the terms."""

    field: Field
    shape: Shape
    #: The most lanes that it may use.
    max_lanes: int

    @classmethod
    def of(cls, params: Parameters) -> "ColumnsConfig":
        width = params.lanes or default_lanes(params)
        return cls(params.code.field, interpolation_shape(params), width)

    @cached_property
    def layout(self) -> Layout:
        """For `max_lanes`, or for fewer where they would mostly store zeros.

        That begins at about one lane for every two rows, where the lanes are mostly idle as well.
        """
        layout = Layout(self.shape, self.max_lanes)
        limit = MAX_STORE_RATIO * triangle_symbols(len(self.shape.rows))
        while layout.store_symbols > limit and layout.lanes > MIN_COMPACTED:
            layout = Layout(self.shape, layout.lanes * 15 // 16)  # small steps, yet few of them
        return layout

    @property
    def lanes(self) -> int:
        return self.layout.lanes

    @property
    def degree(self) -> int:
        """The highest power of y that Q can hold."""
        return len(self.layout.first_columns) - 1

    @cached_property
    def q_rows(self) -> int:
        """One more than Q's highest weighted degree."""
        nu, mu = self.layout.columns[-1]
        return mu + nu * self.shape.column_stagger + 1

    @cached_property
    def readout_order(self) -> list[tuple[int, int]]:
        """Q's coefficients as they go to the root finder: by power of x, then of y."""
        return sorted(self.layout.columns, key=lambda column: column[::-1])

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """What the syndrome store holds."""
        return tuple(
            Table(b, nu, g, span, lead=group.width - 1)
            for g, group in enumerate(self.layout.groups)
            for (b, nu), span in self.layout.syndrome_tables(group).items()
        )

    @property
    def q_cycles(self) -> int:
        """Cycles for Q to go to the root finder, when no sweep is in its way.

        The readout's own registers and states take 7 of the last 10, and the rest are a margin.
        """
        return len(self.readout_order) + self.store_latency + 10

    @property
    def banks(self) -> int:
        """The number of words whose syndromes it holds."""
        return 2

    @property
    def a_store_symbols(self) -> int:
        return self.layout.store_symbols

    @property
    def store_latency(self) -> int:
        return timing.store_latency(self.field, self.lanes)

    def syndrome_store(self, group: Group) -> Memory:
        depth = max(table.stop for table in self.layout.syndrome_tables(group).values())
        return Memory("syndrome store", self.field.bits * group.width, self.banks * depth)

    def a_store(self, group: Group) -> Memory:
        depth = self.layout.store_regions(group)[-1]
        return Memory("A store", self.field.bits * group.width, depth)

    @property
    def d_store(self) -> Memory:
        width = 1 + bits_below(len(self.layout.columns)) + self.field.bits
        return Memory("D store", width, len(self.shape.rows) + 2)

    @property
    def t_store(self) -> Memory:
        depth = 2 * (self.degree + 1) << bits_below(self.layout.chunks)
        return Memory("T store", self.field.bits * self.lanes, depth)

    @property
    def scan_order(self) -> list[Memory]:
        """The pointer FSM's tables of rows and of columns, and the readout's table."""
        heights, chunks = self.shape.heights, self.layout.chunks
        rows, columns = len(self.shape.rows) + 2, len(self.layout.columns)
        # The number of values that each field of an entry can have.
        tables = (
            (rows, [len(heights), heights[0], rows, 2] * 2),
            (columns, [chunks + 1, chunks, chunks + 1, 2, columns]),
            (columns, [chunks, self.lanes, 2, 2]),
        )
        return [
            Memory("scan order", sum(map(bits_below, fields)), depth, writable=False)
            for depth, fields in tables
        ]

    @property
    def memories(self) -> list[Memory]:
        groups = [ram(g) for g in self.layout.groups for ram in (self.syndrome_store, self.a_store)]
        return [*groups, self.d_store, self.t_store, inverses(self.field), *self.scan_order]

    def schedule(self, matrix: BlockHankel) -> timing.Schedule:
        """The engine's steps on a word's syndrome matrix, each with its cycle."""
        return timing.schedule(self.field, self.layout, timing.true_arithmetic(matrix))

    def pace(self, radius: int) -> Pace:
        """Expected cycles for a word with `radius` errors, and for one with none."""
        full = self._cycles(radius)
        # A clean word has more zero discrepancies than the typical schedule allows for.
        # docs/engines.md has the measurement behind 5/6.
        return Pace(full, min(self._cycles(0), full) * 5 // 6)

    def _cycles(self, errors: int) -> int:
        layout, s = self.layout, len(self.shape.heights)
        # Lambda^s (y - f)^s ends the FIA early when the errors are well inside what s reaches.
        early = (s, s * errors)
        last = layout.columns.index(early) if early in layout.columns else len(self.shape.rows)
        swept = self._swept_cycles(last)
        if swept > LONG_SCAN:
            return swept
        return timing.schedule(self.field, layout, timing.typical_arithmetic(last)).cycles

    def _swept_cycles(self, last: int) -> int:
        """Column c goes from just above its parent's row down to row c, the last to the end."""
        layout, restarts = self.layout, self.shape.restarts
        parents = {child: column for column, child in enumerate(layout.successors)}
        starts = [restarts[parents[c]][0] if c in parents else -1 for c in range(last + 1)]
        ends = [*range(last), len(self.shape.rows)]
        return sum((end - start) * n for start, end, n in zip(starts, ends, layout.sweep_lengths))

    @property
    def worst_cycles(self) -> int:
        """The most cycles for any word. Its Q leaves only when the next word is not sweeping."""
        return 2 * self.worst_scan

    @cached_property
    def worst_scan(self) -> int:
        """A bound for the cycles in which a word's steps are taken.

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


def triangle_symbols(rows: int) -> int:
    """The least A store: the polynomial that is stored for column c has c+1 coefficients."""
    return rows * (rows + 1) // 2


def default_lanes(params: Parameters) -> int:
    """A width at which the columns in flight just fill the loop: near the most words per LUT."""
    field = params.code.field
    loop = timing.loop_latency(field, 8) + 1  # at a middling width, as it hardly depends on that
    lanes = params.rows * (params.list_size + 1) / (ROWS_PER_COEFFICIENT * loop)
    most = DEFAULT_LANES if field.characteristic == 2 else DEFAULT_PRIME_LANES
    return max(1, round(min(lanes, params.rows / ROWS_PER_LANE, most)))
