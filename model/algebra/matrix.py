"""Block-Hankel matrices, and the order in which the FIA scans them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .field import Field


@dataclass(frozen=True)
class Shape:
    """The sizes of a grid of Hankel blocks, and how their rows and columns interleave.

    Column (nu, mu) is column mu of the blocks nu, and stands for the monomial x^mu y^nu.
    Columns are scanned by mu + nu * column_stagger, then by nu. Row (theta, kappa) is row kappa
    of the band theta. Rows are scanned by kappa + theta * row_stagger, then by theta. All bands
    must end together in that order: heights[theta] + theta * row_stagger is one number.
    """

    widths: tuple[int, ...]
    heights: tuple[int, ...]
    column_stagger: int = 0
    row_stagger: int = 0

    @cached_property
    def columns(self) -> list[tuple[int, int]]:
        return _interleave(self.widths, self.column_stagger)

    @cached_property
    def rows(self) -> list[tuple[int, int]]:
        return _interleave(self.heights, self.row_stagger)

    @cached_property
    def successors(self) -> list[int | None]:
        """For each column, the column of x times its monomial, if there is one."""
        place = {column: i for i, column in enumerate(self.columns)}
        return [place.get((nu, mu + 1)) for nu, mu in self.columns]

    @cached_property
    def restarts(self) -> list[tuple[int, bool]]:
        """Where x * A[row] takes up the scan, and whether its discrepancy there is D[row].

        Multiplying by x moves every discrepancy one row up its band. From a band's first row it
        moves out of the matrix: the scan then resumes at the last row known to be zero, which
        is -1 when there is none.
        """
        place = {row: i for i, row in enumerate(self.rows)}
        return [
            (place[theta, kappa - 1], True)
            if kappa
            else (place.get((theta - 1, self.row_stagger - 1), -1), False)
            for theta, kappa in self.rows
        ]

    def times_x(self, coefficients: Sequence[int]) -> list[int]:
        """x * T, for a T whose coefficients are in column order."""
        shifted = [0] * ((self.successors[len(coefficients) - 1] or 0) + 1)
        for target, value in zip(self.successors, coefficients):
            if target is not None:
                shifted[target] = value
        return shifted

    def unpack(self, coefficients: Sequence[int]) -> list[list[int]]:
        """Coefficients in column order, as one polynomial in x for each power of y."""
        polynomials = [[0] * width for width in self.widths]
        for (nu, mu), value in zip(self.columns, coefficients):
            polynomials[nu][mu] = value
        return polynomials


class BlockHankel:
    """The matrix whose entry at row (theta, kappa), column (nu, mu) is S[theta][nu][kappa + mu]."""

    def __init__(
        self, field: Field, shape: Shape, syndromes: Sequence[Sequence[Sequence[int]]]
    ) -> None:
        self.field = field
        self.shape = shape
        self.syndromes = syndromes
        self._rows: dict[int, list[int]] = {}

    @classmethod
    def dense(cls, field: Field, entries: Sequence[Sequence[int]]) -> "BlockHankel":
        """Any matrix at all: each entry is a block of its own."""
        shape = Shape((1,) * len(entries[0]), (1,) * len(entries))
        return cls(field, shape, [[[entry] for entry in row] for row in entries])

    def row(self, index: int, length: int) -> list[int]:
        """At least the first `length` entries of a row of the rearranged matrix."""
        row = self._rows.setdefault(index, [])
        if len(row) < length:
            theta, kappa = self.shape.rows[index]
            band, columns = self.syndromes[theta], self.shape.columns[len(row) : length + 8]
            row += [band[nu][kappa + mu] for nu, mu in columns]
        return row


def _interleave(sizes: Sequence[int], stagger: int) -> list[tuple[int, int]]:
    pairs = ((block, i) for block, size in enumerate(sizes) for i in range(size))
    return sorted(pairs, key=lambda pair: (pair[1] + pair[0] * stagger, pair[0]))
