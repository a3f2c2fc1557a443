"""The Fundamental Iterative Algorithm: the first linear dependence among a matrix's columns."""

from dataclasses import dataclass
from enum import StrEnum

from .matrix import BlockHankel


class Action(StrEnum):
    """What a step does about its discrepancy."""

    PASS = "pass"  # it is zero: on to the next row
    UPDATE = "update"  # cancel it with the polynomial stored for this row
    STORE = "store"  # a true discrepancy: keep T for this row, and on to the next column


@dataclass(frozen=True)
class Step:
    """One row visited in one column. Both are indices into the scan order."""

    column: int
    row: int
    discrepancy: int
    action: Action
    #: The hardware's cycle for this step, counted from the word's start; see `timing`.
    cycle: int | None = None


@dataclass(frozen=True)
class Trace:
    steps: list[Step]
    #: The dependence, one polynomial in x for each power of y; None for independent columns.
    q: list[list[int]] | None


def fia(matrix: BlockHankel, *, adapted: bool = True) -> Trace:
    """The paper's Algorithm 2, which for one band is Algorithm 1.

    Each column gets a polynomial T that ends in that column, and T is corrected row by row
    until it meets a discrepancy that no earlier column can cancel. The plain FIA starts every
    column at row 0. The adapted one starts from x times the last polynomial of the same block,
    which by the Hankel structure already satisfies nearly all rows above that polynomial's.
    """
    field, shape = matrix.field, matrix.shape
    stored: dict[int, tuple[list[int], int]] = {}  # row -> (A[row], D[row])
    last_row: dict[int, int] = {}  # nu -> R[nu]
    steps: list[Step] = []

    for column, (nu, _) in enumerate(shape.columns):
        if adapted and nu in last_row:
            previous, previous_discrepancy = stored[last_row[nu]]
            t = shape.times_x(previous)
            row, inherited = shape.restarts[last_row[nu]]
            known = previous_discrepancy if inherited else 0
        else:
            t, row, known = [0] * column + [1], -1, None
        if row < 0:
            row, known = 0, None

        while row < len(shape.rows):
            discrepancy = field.dot(t, matrix.row(row)) if known is None else known
            if discrepancy == 0:
                steps.append(Step(column, row, 0, Action.PASS))
            elif row in stored:
                a, d = stored[row]
                t = field.add_scaled(t, field.neg(field.div(discrepancy, d)), a)
                steps.append(Step(column, row, discrepancy, Action.UPDATE))
            else:
                stored[row], last_row[nu] = (t, discrepancy), row
                steps.append(Step(column, row, discrepancy, Action.STORE))
                break
            row, known = row + 1, None
        else:
            return Trace(steps, shape.unpack(t))
    return Trace(steps, None)
