"""The radius and multiplicity that a user's choices mean, and the largest that are allowed."""

from ..codes.code import Code
from ..errors import InputError
from . import radius as count

#: The most rows of the syndrome matrix. The FIA's time grows with their square; this is a choice
#: that takes in JT65 at its Johnson bound, with 4,914.
MAX_ROWS = 8192


def choose_radius(code: Code, radius: int | None, s: int | None) -> tuple[int, int]:
    """The radius and multiplicity that these choices mean, whatever their cost."""
    n, k = code.n, code.k
    if s is not None and s < 1:
        raise InputError(f"multiplicity {s} is too small: the least is 1")
    if radius is None:
        radius = count.largest_radius(n, k, s or 2)
    if radius < 0:
        raise InputError(f"radius {radius} is negative: the least is 0")
    bound = count.johnson_radius(n, k)
    if radius > bound:
        raise InputError(
            f"radius {radius} is past the Johnson bound of the ({n},{k}) code, {bound}: "
            f"{_advice(code)}"
        )
    least = count.least_multiplicity(n, k, radius)
    if s is not None and not count.reaches(n, k, radius, s):
        raise InputError(
            f"multiplicity {s} reaches radius {count.largest_radius(n, k, s)}, not {radius}, "
            f"which needs multiplicity {least}"
        )
    return radius, s or least


def largest_multiplicity(n: int) -> int:
    """The largest s whose matrix stays within MAX_ROWS; 0 if there is none."""
    return next(s for s in range(MAX_ROWS) if count.conditions(n, s + 1) > MAX_ROWS)


def check_rows(code: Code, radius: int, s: int) -> None:
    """Refuse a decoder whose matrix is larger than MAX_ROWS."""
    rows = count.conditions(code.n, s)
    if rows > MAX_ROWS:
        least = count.least_multiplicity(code.n, code.k, radius)
        cause = f"radius {radius} needs multiplicity {s}" if s == least else f"multiplicity {s}"
        if code.n > MAX_ROWS:  # whatever the radius
            cause, rows = f"n = {code.n} is too long to decode", code.n
        raise InputError(
            f"{cause}: its matrix has {rows:,} rows, and the limit is {MAX_ROWS:,}; {_advice(code)}"
        )


def _advice(code: Code) -> str:
    n, k = code.n, code.k
    multiplicities = range(1, largest_multiplicity(n) + 1)
    if not multiplicities:
        return f"shorten the code to n <= {MAX_ROWS}"
    radius = max(count.largest_radius(n, k, s) for s in multiplicities)
    s = count.least_multiplicity(n, k, radius)
    return f"the largest that works is --radius {radius} (multiplicity {s})"
