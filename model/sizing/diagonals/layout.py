"""How a polynomial lies across the lanes of the diagonal engine.

Its blocks, one for each power of y, lie end to end in one vector, which is cut into chunks as wide
as the datapath. Moving on by a diagonal then shifts that vector by one lane. The blocks that the
highest bands touch come first, so each band sweeps only a prefix. Q0 has no block.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil

from ...decoding.diagonals import System

#: The widest default datapath. A wider one is hard to route, and takes many RAM blocks. This
#: and the next two are choices, whose price in cycles docs/engines.md gives.
DEFAULT_BITS = 480
#: The same in a prime field, where each lane can take two multiplier blocks.
DEFAULT_PRIME_LANES = 32
#: A default width cuts a sweep into one of these numbers of chunks. The widest few are tried.
CHUNK_COUNTS, WIDTHS_TRIED = (1, 2, 3, 4, 5, 6, 8, 12, 16), 10


@dataclass(frozen=True)
class Layout:
    system: System
    lanes: int

    @classmethod
    def within(cls, system: System, lanes: int) -> "Layout":
        """With the fewest lanes that make every sweep as short as this many would."""
        return cls(system, max(ceil(size / ceil(size / lanes)) for size in _swept_sizes(system)))

    @cached_property
    def starts(self) -> dict[int, int]:
        """Where in the vector each power of y begins."""
        system, bands = self.system, reversed(range(len(self.system.heights)))
        order = list(dict.fromkeys(t for band in bands for t in system.powers(band)))
        return dict(zip(order, accumulate((system.lengths[t] for t in order), initial=0)))

    def first(self, power: int) -> tuple[int, int]:
        """The chunk and the lane of a block's first coefficient."""
        return divmod(self.starts[power], self.lanes)

    def last(self, power: int) -> tuple[int, int]:
        return divmod(self.starts[power] + self.system.lengths[power] - 1, self.lanes)

    def chunks(self, band: int) -> int:
        """The number of chunks that a band sweeps."""
        return ceil(_prefix(self.system, band) / self.lanes)

    @cached_property
    def syndrome_rams(self) -> dict[int, int]:
        """For each power of y, the RAM that holds its syndromes.

        A sweep takes a syndrome for each block that begins in its chunk, so those need a RAM each.
        """
        chunks = [self.first(power)[0] for power in self.starts]
        return {power: chunks[:i].count(chunks[i]) for i, power in enumerate(self.starts)}

    @property
    def ram_count(self) -> int:
        return 1 + max(self.syndrome_rams.values())


def _prefix(system: System, band: int) -> int:
    """The number of coefficients that a band sweeps."""
    return sum(system.lengths[t] for t in system.powers(band))


def _swept_sizes(system: System) -> set[int]:
    """The lengths that are cut into chunks: those of the bands' prefixes."""
    return {_prefix(system, band) for band in range(len(system.heights))}


def worthwhile_widths(system: System) -> list[int]:
    """The lanes to choose a default from: those that cut a prefix into few whole chunks."""
    field, sizes = system.field, _swept_sizes(system)
    most = DEFAULT_BITS // field.bits if field.characteristic == 2 else DEFAULT_PRIME_LANES
    widths = {ceil(size / chunks) for size in sizes for chunks in CHUNK_COUNTS}
    widths = {width for width in widths if width <= most} | {min(most, max(sizes))}
    return sorted(widths)[-WIDTHS_TRIED:]
