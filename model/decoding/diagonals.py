"""The FIA along anti-diagonals: Algorithm 2's Q, with one stored polynomial and not a triangle.

The steps are taken in the order of d = weighted degree of the column + row, so that the blocks
advance together. docs/algorithm.md explains why that works, and why Q0 can be left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, count
from math import comb
from typing import NamedTuple

from ..algebra.field import Field
from .fia import Action
from .parameters import Parameters

#: S[b][t][i]: for each band and each power of y, the syndromes from the first on.
Syndromes = Sequence[Sequence[Sequence[int]]]


@dataclass(frozen=True)
class System:
    """The sizes of an interpolation problem, whatever the word."""

    field: Field
    #: The weight of y, k-1.
    stagger: int
    #: The rows of each band. The first, h, is at least `limit`.
    heights: tuple[int, ...]
    #: Q's weighted degree is below this.
    limit: int
    #: The highest power of y that Q can hold.
    degree: int

    @classmethod
    def least(cls, field: Field, k: int, heights: Sequence[int], list_size: int) -> "System":
        """The one with just more unknowns than rows, and no power of y above `list_size`."""

        def lengths(limit: int) -> list[int]:
            return [n for t in range(list_size + 1) if (n := limit - t * (k - 1)) > 0]

        rows = sum(heights)
        limit = next(limit for limit in count(1) if sum(lengths(limit)) > rows)
        blocks = lengths(limit)
        while blocks[-1] == 1 and sum(blocks) - 1 > rows:
            blocks.pop()
        return cls(field, k - 1, tuple(heights[: len(blocks)]), limit, len(blocks) - 1)

    @cached_property
    def lengths(self) -> list[int]:
        """The coefficients of each power of y."""
        return [self.limit - t * self.stagger for t in range(self.degree + 1)]

    def binomial(self, band: int, power: int) -> int:
        """The factor of a block of syndromes. Where it is zero, so is the block."""
        return self.field.from_int(comb(power, band))

    def powers(self, band: int) -> list[int]:
        """The powers of y that this band or a higher one touches. The other T's are monomials."""
        return [t for t, highest in enumerate(self._highest_bands) if highest >= band]

    @cached_property
    def _highest_bands(self) -> list[int]:
        bands = range(len(self.heights))
        return [max(b for b in bands if self.binomial(b, t)) for t in range(self.degree + 1)]

    def syndromes_needed(self, band: int, power: int) -> int:
        return self.heights[band] + self.lengths[power]

    def multiplications(self, moves: Sequence["Move"]) -> int:
        """The field multiplications on polynomials that these moves need, without Q0."""
        blocks = [[t for t in self.powers(band) if t] for band in range(len(self.heights))]
        return sum(
            (1 + bool(move.discrepancy)) * max(0, move.weight + 1 - t * self.stagger)
            for move in moves
            for t in blocks[move.band]
        )


@lru_cache(maxsize=64)
def interpolation_system(params: Parameters) -> System:
    code, s = params.code, params.multiplicity
    heights = [(s - b) * code.n for b in range(s)]
    return System.least(code.field, code.k, heights, params.list_size)


class Move(NamedTuple):
    """A step: T_`power`, of weighted degree `weight`, meets row `diagonal` - `weight` of a band."""

    band: int
    diagonal: int
    power: int
    weight: int
    discrepancy: int
    action: Action


@dataclass(frozen=True)
class Scan:
    moves: list[Move]
    #: One polynomial in x for each power of y. None if the reduced system has no solution.
    q: list[list[int]] | None


def scan(system: System, syndromes: Syndromes, *, reduced: bool) -> Scan:
    """The Q of least weighted degree.

    Each T is kept reversed: T[t][i] is its coefficient of y^t x^(w - t(k-1) - i), for its
    weighted degree w. Multiplying it by x then only changes w.

    The `reduced` system leaves Q0 out until the end. For that, band 0 must have the partial
    fractions of 1/G0 for its weights. It misses Q only where Q's leading term lies in Q0, and
    such a Q has no factor y - f(x).
    """
    field, limit, h = system.field, system.limit, system.heights[0]
    starts = list(accumulate(system.lengths, initial=0))
    weights = {v: v * system.stagger for v in range(reduced, system.degree + 1)}
    polynomials = {v: [int(i == starts[v]) for i in range(starts[-1])] for v in weights}
    moves: list[Move] = []

    for band, height in reversed(list(enumerate(system.heights))):
        powers = [v for v in system.powers(band) if v in weights]
        window = _Window(system, syndromes[band])
        stored, pivot, filled = [0] * starts[-1], 1, -1  # A, D, and the row that they came from
        end = h - 1 if reduced and band == 0 else height + limit - 1
        for diagonal in range(min(weights[v] for v in powers), end):
            stored, row_entries = _shifted(stored, starts), window.at(diagonal)
            for v in powers:
                t, weight = polynomials[v], weights[v]
                row = diagonal - weight
                if weight >= limit or not 0 <= row < height:
                    continue
                discrepancy, action = field.dot(t, row_entries), Action.PASS
                if discrepancy:
                    factor, action = field.neg(field.div(discrepancy, pivot)), Action.UPDATE
                    polynomials[v] = field.add_scaled(t, factor, stored)
                    if row > filled:
                        weights[v] += row - filled
                        stored, pivot, filled, action = t, discrepancy, row, Action.STORE
                moves.append(Move(band, diagonal, v, weight, discrepancy, action))

    weight, v = min((weight, v) for v, weight in weights.items())
    if weight >= limit:
        return Scan(moves, None)
    q = polynomials[v]
    if reduced:
        # Coefficient i of Q0 is the last to reach row h-1+i-w, where it meets a syndrome of 1.
        window = _Window(system, syndromes[0])
        for i in range(weight + 1):
            q[i] = field.neg(field.dot(q, window.at(h - 1 + i)))
    kept = (max(0, weight + 1 - t * system.stagger) for t in range(system.degree + 1))
    return Scan(moves, [q[start : start + n][::-1] for start, n in zip(starts, kept)])


def _shifted(polynomial: list[int], starts: list[int]) -> list[int]:
    """A[t][i] = A[t][i-1]."""
    shifted = [0, *polynomial[:-1]]
    for start in starts[:-1]:
        shifted[start] = 0
    return shifted


class _Window:
    """The syndromes that every T meets on one diagonal d: S[t][d - t(k-1) - i]."""

    def __init__(self, system: System, band: Sequence[Sequence[int]]) -> None:
        self._lengths = system.lengths
        self._end = system.heights[0] + system.limit
        by_diagonal = ([0] * t * system.stagger + list(s) for t, s in enumerate(band))
        self._reversed = [
            (sequence + [0] * self._end)[: self._end][::-1] + [0] * system.limit
            for sequence in by_diagonal
        ]

    def at(self, diagonal: int) -> list[int]:
        first, entries = self._end - 1 - diagonal, []
        for sequence, length in zip(self._reversed, self._lengths):
            entries += sequence[first : first + length]
        return entries
