"""The cycle on which the FIA engine takes each step.

One sweep of the datapath updates T and measures its discrepancy in the next row. The result
takes longer to come back than the sweep takes, so the engine keeps one column of every power
of y in flight and lets them take turns. Any column may pass a row or cancel against a stored
one. Only the oldest may store or finish; the others wait their turn to do so. A, D and Q are
therefore those of `fia`, and so are each column's steps. Columns younger than the last one
take a few steps that `fia` never reaches.
"""

from collections import deque
from dataclasses import dataclass
from typing import Protocol

from ...algebra.field import Field
from ...algebra.matrix import BlockHankel
from ...decoding.fia import Action, Step
from ..latency import READ, multiply_latency, sum_latency, vector_latency
from .layout import Layout

#: Cycles from looking a column's row up in the D store to acting on it.
DECIDE = READ
#: Cycles from a store until a lookup finds it: the discrepancy is inverted on the way.
PUBLISH = READ + 1
#: Cycles between one word's last step and the next word's first cycle.
TURNAROUND = 2


def store_latency(field: Field, lanes: int) -> int:
    """Cycles to read a chunk from a store, the first of them to make its address."""
    return 1 + vector_latency(field, lanes)


def read_latency(field: Field, lanes: int) -> int:
    """Cycles from issuing a chunk to having its operands, the update's factor among them."""
    return max(store_latency(field, lanes), multiply_latency(field))


def sweep_latency(field: Field, lanes: int) -> int:
    """Cycles from issuing a sweep's last chunk to looking its column up again."""
    return read_latency(field, lanes) + multiply_latency(field) + sum_latency(field, lanes)


def loop_latency(field: Field, lanes: int) -> int:
    """Cycles from one step of a column to its next, less the sweep's own length."""
    return 1 + sweep_latency(field, lanes) + DECIDE


class Arithmetic(Protocol):
    """The values that a schedule depends on."""

    def begin(self, column: int) -> None:
        """Make the column's T: x times that of the block's last column, or a monomial."""

    def cancel(self, column: int, discrepancy: int, other: int, its_discrepancy: int) -> None:
        """T -= discrepancy / its_discrepancy * (the other column's T)."""

    def measure(self, column: int, row: int) -> int:
        """The discrepancy of the column's T in this row."""
        ...


class MatrixArithmetic:
    """The true values, for a word's syndrome matrix."""

    def __init__(self, matrix: BlockHankel) -> None:
        self.matrix = matrix
        self.t: dict[int, list[int]] = {}
        self._parents = {child: c for c, child in enumerate(matrix.shape.successors)}

    def begin(self, column: int) -> None:
        if column in self._parents:
            self.t[column] = self.matrix.shape.times_x(self.t[self._parents[column]])
        else:
            self.t[column] = [0] * column + [1]

    def cancel(self, column: int, discrepancy: int, other: int, its_discrepancy: int) -> None:
        field = self.matrix.field
        factor = field.neg(field.div(discrepancy, its_discrepancy))
        self.t[column] = field.add_scaled(self.t[column], factor, self.t[other])

    def measure(self, column: int, row: int) -> int:
        return self.matrix.field.dot(self.t[column], self.matrix.row(row, column + 1))


class TypicalArithmetic:
    """No arithmetic, for estimates: no discrepancy is zero until the given column is through."""

    def __init__(self, last_column: int) -> None:
        self.last_column = last_column

    def begin(self, column: int) -> None:
        pass

    def cancel(self, column: int, discrepancy: int, other: int, its_discrepancy: int) -> None:
        pass

    def measure(self, column: int, row: int) -> int:
        return int(column < self.last_column or row < self.last_column)


@dataclass(frozen=True)
class Schedule:
    steps: list[Step]
    #: The column whose T is Q.
    last_column: int
    #: Cycles from the word's start to the next word's, when nothing else holds the engine up.
    cycles: int
    #: Those of them in which the datapath swept.
    busy: int


@dataclass(frozen=True)
class _Pointer:
    """A column in flight."""

    column: int
    row: int
    discrepancy: int
    #: Whether T has yet to be multiplied by x, which its first sweep does.
    new: bool


def schedule(field: Field, layout: Layout, arithmetic: Arithmetic) -> Schedule:
    """Run the engine's control for one word. Each cycle it looks up at most one column."""
    rows, latency = len(layout.shape.rows), sweep_latency(field, layout.lanes)
    seeds = deque(_Pointer(column, -1, 0, True) for column in layout.first_columns)
    returning: dict[int, _Pointer] = {}  # by the cycle of their lookup
    parked: deque[tuple[int, _Pointer]] = deque()  # with the first cycle on which they may go
    stored: dict[int, tuple[int, int, int]] = {}  # row -> (visible from, column, discrepancy)
    steps: list[Step] = []
    oldest = oldest_since = free = busy = 0
    cycle = -1

    while True:
        cycle += 1
        if cycle in returning:
            pointer = returning.pop(cycle)
        elif seeds:
            pointer = seeds.popleft()
        elif parked and parked[0][0] <= cycle:
            _, pointer = parked.popleft()
        else:
            continue
        column, row, discrepancy = pointer.column, pointer.row, pointer.discrepancy
        now = cycle + DECIDE
        is_oldest = column == oldest and cycle >= oldest_since
        filled = row in stored and stored[row][0] <= cycle

        if row == rows and is_oldest:
            cycles = now + 1 + TURNAROUND
            return Schedule(steps, column, cycles, busy - max(0, free + 1 - cycles))
        if row < rows and (pointer.new or filled or not discrepancy):
            if pointer.new:
                arithmetic.begin(column)
            if discrepancy and filled:
                arithmetic.cancel(column, discrepancy, *stored[row][1:])
                steps.append(Step(column, row, discrepancy, Action.UPDATE, now))
            elif not discrepancy and row >= 0:
                steps.append(Step(column, row, 0, Action.PASS, now))
            # A new T with a discrepancy in an empty row is swept in place, to be there to store.
            row += filled or not discrepancy
            free = max(now + 1, free) + layout.sweep_lengths[column]
            busy += layout.sweep_lengths[column]
            measured = arithmetic.measure(column, row) if row < rows else 0
            returning[free + latency] = _Pointer(column, row, measured, False)
        elif row < rows and is_oldest:
            steps.append(Step(column, row, discrepancy, Action.STORE, now))
            stored[row] = now + PUBLISH, column, discrepancy
            oldest, oldest_since = column + 1, now + PUBLISH
            if (child := layout.successors[column]) is not None:
                restart, inherited = layout.shape.restarts[row]
                parked.append((now + 1, _Pointer(child, restart, discrepancy * inherited, True)))
        else:
            parked.append((now + 1, pointer))
