"""What the stages around the FIA engine have to keep up with."""

from collections.abc import Callable
from dataclasses import dataclass

#: The share of the FIA's time that a stage may take on average, where its time varies by word. A
#: choice: nearer 1 its slow words hold the FIA up, and lower it is wider than it need be.
HEADROOM = 0.9
#: A stage that cannot keep up may be this much slower than its fastest, if that makes it narrower.
#: A choice too: its last lanes would cost as much as the first, and gain almost nothing.
NEAR_FASTEST = 1.1


@dataclass(frozen=True)
class Pace:
    """The FIA engine's cycles a word."""

    #: At the full radius.
    full: int
    #: With no errors, which is about the least that any word takes.
    clean: int

    @classmethod
    def steady(cls, cycles: int) -> "Pace":
        """The pace of an engine whose cycles do not depend on the errors."""
        return cls(cycles, cycles)

    def at_least(self, cycles: int) -> "Pace":
        return Pace(max(self.full, cycles), max(self.clean, cycles))


def narrowest(limit: int, share: Callable[[int], float]) -> int:
    """The least width up to `limit` whose share is within 1; else one near the fastest.

    A stage that has no work, and so a `limit` of 0, still gets a width of 1.
    """
    widths = range(1, max(1, limit) + 1)
    fastest = min(map(share, widths))
    allowed = NEAR_FASTEST * fastest if fastest > 1 else 1
    return next(width for width in widths if share(width) <= allowed)
