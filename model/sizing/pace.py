"""What the stages around the FIA engine have to keep up with."""

from collections.abc import Callable
from dataclasses import dataclass

#: The share of the FIA's time that a stage may expect to take, where its own time varies.
HEADROOM = 0.9


@dataclass(frozen=True)
class Pace:
    """The FIA engine's cycles a word."""

    #: At the full radius.
    full: int
    #: With no errors, which is about the least that any word takes.
    clean: int

    @classmethod
    def steady(cls, cycles: int) -> "Pace":
        """Where clean words need be no faster than others."""
        return cls(cycles, cycles)

    def at_least(self, cycles: int) -> "Pace":
        return Pace(max(self.full, cycles), max(self.clean, cycles))

    def share(self, full: float, clean: float) -> float:
        """The share of that time which a stage needs, if it takes these cycles for the same."""
        return max(full / (HEADROOM * self.full), clean / self.clean)


def narrowest(limit: int, share: Callable[[int], float]) -> int:
    """The least width up to `limit` whose share is within 1; else one near the fastest."""
    widths = range(1, limit + 1)
    fastest = min(map(share, widths))
    return next(width for width in widths if share(width) <= (1.1 * fastest if fastest > 1 else 1))
