"""The FIA along anti-diagonals, which finds Algorithm 2's Q with a single stored polynomial.

There is a polynomial T for each power of y from 1 up. The weighted degree of x^i y^t is i + t(k-1),
and a T of weighted degree w meets row r of a band on the diagonal d = w + r. The steps are taken in
the order of d, so that all the T's advance together. docs/algorithm.md explains why that works, and
why Q0, the part of Q without y, can be left out until the end.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, count
from math import comb
from typing import NamedTuple

from ..algebra.field import Field
from .fia import Action
from .parameters import Parameters

#: S[b][t][i]: syndrome i of the Hankel block in band b, for the power t of y.
Syndromes = Sequence[Sequence[Sequence[int]]]


@dataclass(frozen=True)
class System:
    """The sizes of an interpolation problem. Only erasures make them differ between words."""

    field: Field
    #: The weighted degree of y, k-1.
    y_degree: int
    #: The number of rows in each band. That of band 0, called h, is the degree of G0.
    heights: tuple[int, ...]
    #: Q's weighted degree is below this.
    degree_bound: int
    #: The highest power of y that Q can hold.
    degree: int

    @classmethod
    def least(cls, field: Field, k: int, heights: Sequence[int], list_size: int) -> "System":
        """The smallest system with more unknowns than rows, and no power of y above `list_size`."""

        def lengths(limit: int) -> list[int]:
            return [n for t in range(list_size + 1) if (n := limit - t * (k - 1)) > 0]

        rows = sum(heights)
        limit = next(limit for limit in count(1) if sum(lengths(limit)) > rows)
        blocks = lengths(limit)
        while blocks[-1] == 1 and sum(blocks) - 1 > rows:
            blocks.pop()
        return cls(field, k - 1, tuple(heights[: len(blocks)]), limit, len(blocks) - 1)

    def shortened(self, erased_rows: int) -> "System":
        """With so many rows fewer in band 0: s for each erasure.

        The other bands keep theirs. Those that erasures leave over depend on the rest, and pass.
        """
        return replace(self, heights=(self.heights[0] - erased_rows, *self.heights[1:]))

    @cached_property
    def lengths(self) -> list[int]:
        """For each power of y, how many coefficients Q has there."""
        return [self.degree_bound - t * self.y_degree for t in range(self.degree + 1)]

    def binomial(self, band: int, power: int) -> int:
        """C(power, band) in the field: a factor of that whole block, which is zero if this is."""
        return self.field.from_int(comb(power, band))

    def powers(self, band: int) -> list[int]:
        """The powers of y, from 1 up, with a nonzero block in this band or a higher one.

        The bands are scanned from the highest down, so the T of any other power is still a
        monomial.
        """
        return [t for t, highest in enumerate(self._highest_bands) if t and highest >= band]

    @cached_property
    def _highest_bands(self) -> list[int]:
        bands = range(len(self.heights))
        return [max(b for b in bands if self.binomial(b, t)) for t in range(self.degree + 1)]

    def syndromes_needed(self, band: int, power: int) -> int:
        """How many syndromes of this block the scan may read."""
        return self.heights[band] + self.lengths[power]

    def multiplications(self, moves: Sequence["Move"]) -> int:
        """How many field multiplications the discrepancies and updates take, leaving out Q0."""
        blocks = [self.powers(band) for band in range(len(self.heights))]
        return sum(
            (1 + bool(move.discrepancy)) * max(0, move.weight + 1 - t * self.y_degree)
            for move in moves
            for t in blocks[move.band]
        )


@lru_cache(maxsize=64)
def interpolation_system(params: Parameters) -> System:
    """The system of a hard-decision list decoder."""
    code, s = params.code, params.multiplicity
    heights = [(s - b) * code.n for b in range(s)]
    return System.least(code.field, code.k, heights, params.list_size)


class Move(NamedTuple):
    """One step of the scan, in which one T meets the row `diagonal - weight` of a band."""

    band: int
    diagonal: int
    #: Which T it is: the one that began as y^power.
    power: int
    #: That T's weighted degree before the step.
    weight: int
    discrepancy: int
    action: Action


@dataclass(frozen=True)
class Scan:
    """A run of the scan on one word."""

    #: Every step, in the order in which they were taken.
    moves: list[Move]
    #: One polynomial in x for each power of y. None if the scan ended with no solution.
    q: list[list[int]] | None


def scan(system: System, syndromes: Syndromes) -> Scan:
    """Find the Q of least weighted degree.

    Each T is kept reversed. With w its weighted degree, entry i of its part for y^t is the
    coefficient of y^t x^(w - t(k-1) - i), so multiplying T by x only changes w. The parts lie end
    to end in one list.

    Q0 is left out until the end. For that, band 0 must have the partial fractions of 1/G0 for its
    weights. The scan misses Q only where Q's leading term lies in Q0. Such a Q has no factor
    y - f(x), so the list is empty. The scan then gives a later solution, or none.
    """
    field, limit, h = system.field, system.degree_bound, system.heights[0]
    starts = list(accumulate(system.lengths, initial=0))
    degrees = {v: v * system.y_degree for v in system.powers(0)}
    polynomials = {v: [int(i == starts[v]) for i in range(starts[-1])] for v in degrees}
    moves: list[Move] = []

    for band, height in reversed(list(enumerate(system.heights))):
        powers = system.powers(band)
        window = _Window(system, syndromes[band])
        stored, stored_discrepancy, stored_row = [0] * starts[-1], 1, -1
        end = height + limit - 1 if band else h - 1
        for diagonal in range(min(degrees[v] for v in powers), end):
            stored, row_entries = _shifted(stored, starts), window.at(diagonal)
            for v in powers:
                t, degree = polynomials[v], degrees[v]
                row = diagonal - degree
                if degree >= limit or not 0 <= row < height:
                    continue
                discrepancy, action = field.dot(t, row_entries), Action.PASS
                if discrepancy:
                    factor = field.neg(field.div(discrepancy, stored_discrepancy))
                    action = Action.STORE if row > stored_row else Action.UPDATE
                    polynomials[v] = field.add_scaled(t, factor, stored)
                    if action == Action.STORE:
                        degrees[v] += row - stored_row
                        stored, stored_discrepancy, stored_row = t, discrepancy, row
                moves.append(Move(band, diagonal, v, degree, discrepancy, action))

    degree, v = min((degree, v) for v, degree in degrees.items())
    if degree >= min(limit, h):  # G0 is a solution too, and has the degree h
        return Scan(moves, None)
    q = polynomials[v]
    # Coefficient i of Q0 is the last to reach row h-1+i-w, where it meets a syndrome of 1.
    window = _Window(system, syndromes[0])
    for i in range(degree + 1):
        q[i] = field.neg(field.dot(q, window.at(h - 1 + i)))
    kept = (max(0, degree + 1 - t * system.y_degree) for t in range(system.degree + 1))
    return Scan(moves, [q[start : start + n][::-1] for start, n in zip(starts, kept)])


def _shifted(polynomial: list[int], starts: list[int]) -> list[int]:
    """The stored polynomial as the next diagonal needs it: each part moved along by one entry."""
    shifted = [0, *polynomial[:-1]]
    for start in starts[:-1]:
        shifted[start] = 0
    return shifted


class _Window:
    """The syndromes on a diagonal d: every T's entry (t, i) meets S[t][d - t(k-1) - i]."""

    def __init__(self, system: System, band: Sequence[Sequence[int]]) -> None:
        self._lengths = system.lengths
        self._end = max(system.heights) + system.degree_bound
        by_diagonal = ([0] * t * system.y_degree + list(s) for t, s in enumerate(band))
        self._reversed = [
            (sequence + [0] * self._end)[: self._end][::-1] + [0] * system.degree_bound
            for sequence in by_diagonal
        ]

    def at(self, diagonal: int) -> list[int]:
        first, entries = self._end - 1 - diagonal, []
        for sequence, length in zip(self._reversed, self._lengths):
            entries += sequence[first : first + length]
        return entries
