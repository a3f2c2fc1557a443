"""The configurations of the stages that make a trial's syndromes.

Both stream terms through a chain of lanes, pass after pass. A point of multiplicity m has m terms:
its partial fractions of 1/G0, from the one over (x - alpha)^m down.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil
from typing import NamedTuple

from ...algebra.field import Field
from ...decoding.profile import Profile, dealt_multiplicities, heights
from ..frontend import Table
from ..latency import READ, multiply_latency
from ..memory import Memory, bits_below


class Term(NamedTuple):
    #: Its place among all the terms.
    number: int
    #: The place of its point in the order of dealing.
    point: int
    #: Whether it is the first, and the last, that its point has in this band.
    first: bool
    last: bool


@lru_cache(maxsize=256)
def band_terms(profile: Profile, band: int) -> list[Term]:
    """A term for each row of the band. A point of multiplicity m enters with its first m - band."""
    terms, start = [], 0
    for point, m in enumerate(dealt_multiplicities(profile)):
        terms += [Term(start + i, point, i == 0, i == m - band - 1) for i in range(m - band)]
        start += m
    return terms


@dataclass(frozen=True)
class FractionsConfig:
    field: Field
    profile: Profile
    #: The roots of G0 that one pass divides by.
    lanes: int

    @property
    def terms(self) -> int:
        """The number of terms, h. G0 has as many roots."""
        return heights(self.profile)[0]

    @property
    def passes(self) -> int:
        return ceil(self.terms / self.lanes)

    @property
    def lane_latency(self) -> int:
        """Cycles through a lane. In GF(p) its subtraction takes one of its own."""
        return multiply_latency(self.field) + (self.field.characteristic != 2)

    @property
    def interval(self) -> int:
        """Cycles between terms: each needs the result for the one before it in its point."""
        return self.lane_latency if len(self.profile) > 1 else 1

    @property
    def factor_latency(self) -> int:
        """Cycles from a term's locator at a lane to its factor: a difference, and its inverse."""
        return 1 + READ

    @property
    def latency(self) -> int:
        """Cycles from asking for a term to its result: a table and a RAM give its locator."""
        return 2 * READ + self.factor_latency + self.lanes * self.lane_latency

    @property
    def pause(self) -> int:
        """Cycles between passes, so that none reads a term before the last has written it."""
        return max(1, self.lanes * self.lane_latency + READ + 1 - self.terms * self.interval)

    @property
    def named_memories(self) -> dict[str, Memory]:
        name, bits, place = "fractions", self.field.bits, bits_below(sum(self.profile))
        factors = Memory(name, bits + 1, 2 * self.field.order, writable=False)
        return {
            "points": Memory(name, 2 * bits, 2 << place),
            "series": Memory(name, bits, max(2, self.terms)),
            "terms": Memory(name, place + 1, self.terms, writable=False),
        } | {f"lane{e}": factors for e in range(self.lanes)}

    @property
    def cycles(self) -> int:
        """Cycles a trial. Every root goes in once, and every term once in each pass."""
        issued = (1 + self.passes) * self.terms
        return 1 + issued * self.interval + (self.passes - 1) * self.pause + self.latency


class Pass(NamedTuple):
    """The terms of a band go by once, and give these syndromes of a table."""

    table: Table
    indices: range
    #: Cycles without a term before it.
    pause: int

    @property
    def raises(self) -> bool:
        """Whether it is the first with its power of y, and so raises the terms to that power."""
        return self.table.band == 0 and self.indices.start == 0


@dataclass(frozen=True)
class TrialSyndromesConfig:
    field: Field
    profile: Profile
    tables: tuple[Table, ...]
    #: The syndromes that one pass gives.
    lanes: int

    @property
    def lane_latency(self) -> int:
        return multiply_latency(self.field)

    @property
    def start_latency(self) -> int:
        """Cycles from reading a term to the first lane: it is scaled by y on the way."""
        return READ + 1 + self.lane_latency

    @property
    def reuse_latency(self) -> int:
        """Cycles from reading a term until it is in a RAM again, not counting the lanes."""
        return self.start_latency + 1

    @property
    def write_latency(self) -> int:
        """Cycles from a lane's sum to the store: two to pick it out, then its binomial."""
        return 2 + self.lane_latency * (self.field.characteristic != 2)

    @property
    def rows(self) -> list[Term]:
        """The terms of each band that has a table, one band after another."""
        bands = range(1 + max(table.band for table in self.tables))
        return [term for band in bands for term in band_terms(self.profile, band)]

    @cached_property
    def first_passes(self) -> list[tuple[Pass, int]]:
        """Each table's first pass, and the pause before each of its later ones.

        The tables go by their power of y, t - b, and band 0 first. Before a pass, the one before
        it must have given all its sums. Within a table, the terms must be back from the lanes too.
        """
        rows, firsts, leaving, raising = heights(self.profile), [], 0, False
        for table in sorted(
            self.tables, key=lambda t: (t.power - t.band, t.band > 0, t.indices.stop)
        ):
            height = rows[table.band]
            pause = max(1, leaving * self.lane_latency - height, raising * self.reuse_latency)
            first = Pass(table, range(min(self.lanes, table.indices.stop)), pause)
            later = max(1, self.reuse_latency + self.lanes * self.lane_latency - height)
            firsts.append((first, later))
            leaving = self._last_sums(table)
            raising = first.raises and table.indices.stop <= self.lanes
        return firsts

    def _last_sums(self, table: Table) -> int:
        """The syndromes that a table's last pass gives."""
        return (table.indices.stop - 1) % self.lanes + 1

    @cached_property
    def passes(self) -> list[Pass]:
        passes = []
        for first, pause in self.first_passes:
            indices = range(first.table.indices.stop)
            later = (indices[i : i + self.lanes] for i in indices[self.lanes :: self.lanes])
            passes += [first, *(Pass(first.table, each, pause) for each in later)]
        return passes

    @property
    def named_memories(self) -> dict[str, Memory]:
        name, bits, terms = "syndrome unit", self.field.bits, heights(self.profile)[0]
        return {
            "fractions": Memory(name, bits, 2 << bits_below(terms)),
            "points": Memory(name, 2 * bits, 2 << bits_below(terms)),
            "moved": Memory(name, bits, max(2, terms)),
            "raised": Memory(name, bits, max(2, terms)),
            "rows": Memory(name, bits_below(terms) + 1, len(self.rows), writable=False),
        }

    @property
    def cycles(self) -> int:
        """Cycles a trial. It does not list the passes, of which a large code has thousands."""
        rows, feeding = heights(self.profile), 0
        for first, pause in self.first_passes:
            height, later = rows[first.table.band], (first.table.indices.stop - 1) // self.lanes
            feeding += first.pause + height + later * (pause + height)
        last = (self._last_sums(self.first_passes[-1][0].table) - 1) * self.lane_latency
        return 1 + feeding + READ + self.reuse_latency + last + self.write_latency + 1
