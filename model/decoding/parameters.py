"""The one validated description of a decoder, from which model and hardware both follow."""

from dataclasses import dataclass

from ..codes.code import Code
from ..errors import InputError
from . import radius as count

MAX_ROWS = 8192
MAX_LANES = 256
MAX_CORES = 16
SCANS = ("diagonals", "columns")


@dataclass(frozen=True, init=False)
class Parameters:
    """A code, how far to decode it, and how wide to build the hardware.

    With neither `radius` nor `multiplicity`, the radius is that of multiplicity 2. `lanes`,
    `cores` and `scan` change speed and area, never results.

    Args:
        code: The code to decode.
        radius: The most errors, tau. It takes the least multiplicity s, then the least list size
            l >= s, that reach it.
        multiplicity: s. Alone, it takes the largest radius that it reaches.
        lanes: The width of the FIA's datapath, at most. The default suits the code.
        cores: Decoders side by side behind the same ports.
        best: Whether to give only the nearest codeword.
        scan: The order of the FIA's steps: "diagonals", or "columns" as in the paper.

    >>> from rslist.model import standard_code
    >>> jt65 = Parameters(standard_code("jt65"), radius=33)
    >>> jt65.multiplicity, jt65.list_size
    (2, 4)
    """

    code: Code
    radius: int
    multiplicity: int
    list_size: int
    lanes: int | None
    cores: int
    best: bool
    scan: str

    def __init__(
        self,
        code: Code,
        *,
        radius: int | None = None,
        multiplicity: int | None = None,
        lanes: int | None = None,
        cores: int = 1,
        best: bool = False,
        scan: str = "diagonals",
    ) -> None:
        for name, value, limit in ("lanes", lanes, MAX_LANES), ("cores", cores, MAX_CORES):
            if value is not None and not 1 <= value <= limit:
                raise InputError(f"{value} {name} is out of range: use 1..{limit}")
        if scan not in SCANS:
            raise InputError(f"unknown scan {scan!r}: use diagonals or columns")
        radius, s = choose_radius(code, radius, multiplicity)
        _check_rows(code, radius, s)
        list_size = count.least_list_size(code.n, code.k, radius, s)
        vars(self).update(code=code, radius=radius, multiplicity=s, list_size=list_size)
        vars(self).update(lanes=lanes, cores=cores, best=best, scan=scan)

    def __str__(self) -> str:
        return f"{self.code}, radius {self.radius} (s={self.multiplicity}, l={self.list_size})"

    def replace(self, **changes: int | bool | str | None) -> "Parameters":
        """The same decoder with other `lanes`, `cores`, `best` or `scan`."""
        kept = {name: getattr(self, name) for name in ("lanes", "cores", "best", "scan")} | changes
        return Parameters(self.code, radius=self.radius, multiplicity=self.multiplicity, **kept)  # pyright: ignore[reportArgumentType]

    @property
    def rows(self) -> int:
        """C, the number of conditions on Q."""
        return count.conditions(self.code.n, self.multiplicity)

    @property
    def lengths(self) -> list[int]:
        """N_t, the number of coefficients of each Q^(t)."""
        degree = self.multiplicity * (self.code.n - self.radius)
        return [degree - t * (self.code.k - 1) for t in range(self.list_size + 1)]

    def radius_with(self, erasures: int) -> int | None:
        """The radius for a word with this many erasures; None with more than n-k."""
        n, k = self.code.n - erasures, self.code.k
        if n < k:
            return None
        return min(self.radius, count.largest_radius(n, k, self.multiplicity, self.list_size))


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


def _check_rows(code: Code, radius: int, s: int) -> None:
    rows = count.conditions(code.n, s)
    if rows > MAX_ROWS:
        least = count.least_multiplicity(code.n, code.k, radius)
        cause = f"radius {radius} needs multiplicity {s}" if s == least else f"multiplicity {s}"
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
