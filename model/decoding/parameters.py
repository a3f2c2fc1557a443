"""The one validated description of a decoder, from which model and hardware both follow."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..codes.code import Code, Word
from ..codes.soft_word import SoftWord
from ..errors import InputError
from ..inputs import choice, flat, instance, integer, optional_integer
from . import profile as profiles
from . import radius as count
from .suited import suited_profile

MAX_ROWS = 8192
MAX_LANES = 256
MAX_CORES = 16
MAX_TRIALS = 4096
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
        interleave: I, where packets are frames of I words that are decoded together. The radius
            then counts bad columns, and by default is the most that I words reach.
        variable_length: Whether a word of n-k+1 to n symbols is a shortened one. This and
            `interleave` imply the key-equation decoder.
        soft: Whether words have reliabilities. Alone, it takes a profile that suits the code.
        profile: With s numbers: so many of the surest positions get multiplicity s, so many of
            the next s-1, and so on. It implies `soft`. A threshold then decides the list, and
            `radius` only tells how many errors are corrected wherever they lie.
        trials: The most tries at a soft word, each with the multiplicities dealt differently.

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
    interleave: int | None
    variable_length: bool
    #: Empty for hard decisions.
    profile: tuple[int, ...]
    trials: int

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
        interleave: int | None = None,
        variable_length: bool = False,
        soft: bool = False,
        profile: Iterable[int] | None = None,
        trials: int = 1,
    ) -> None:
        code, scan = instance(code, Code, "the code"), choice(scan, SCANS, "scan")
        radius, lanes = optional_integer(radius, "radius"), optional_integer(lanes, "lanes")
        multiplicity = optional_integer(multiplicity, "multiplicity")
        interleave = optional_integer(interleave, "interleave")
        cores, trials = integer(cores, "cores"), integer(trials, "trials")
        limits = ("lanes", lanes, MAX_LANES), ("cores", cores, MAX_CORES)
        for name, value, limit in *limits, ("trials", trials, MAX_TRIALS):
            if value is not None and not 1 <= value <= limit:
                raise InputError(f"{value} {name} is out of range: use 1..{limit}")
        if soft or profile is not None:
            if code.k == code.n:
                raise InputError(
                    "soft decisions need parity symbols, and with k = n there are none"
                )
            _check_soft(radius, multiplicity, scan, interleave, variable_length)
            profile = suited_profile(code, MAX_ROWS) if profile is None else profile
            profile = profiles.checked_profile(profile, code, MAX_ROWS)
            radius, s = profiles.sure_errors(profile, code), len(profile)
            list_size = profiles.list_size(profile, code.k)
        elif trials != 1:
            raise InputError("--trials is for soft decisions: add --soft or --profile")
        elif interleave is not None or variable_length:
            _check_key_equation(code, multiplicity, scan, interleave, variable_length)
            radius, s, list_size = _key_equation_radius(code, radius, interleave), 1, 1
        else:
            radius, s = choose_radius(code, radius, multiplicity)
            _check_rows(code, radius, s)
            list_size = count.least_list_size(code.n, code.k, radius, s)
        vars(self).update(code=code, radius=radius, multiplicity=s, list_size=list_size)
        vars(self).update(lanes=lanes, cores=cores, best=best, scan=scan)
        vars(self).update(interleave=interleave, variable_length=variable_length)
        vars(self).update(profile=profile or (), trials=trials)

    def __str__(self) -> str:
        if self.soft:
            tries = f"{self.trials:,} trial{'s' * (self.trials > 1)}"
            return f"{self.code}, profile {profiles.spell(self.profile)} ({tries})"
        modes = [f"{self.interleave} interleaved"] * (self.interleave is not None)
        modes += ["variable length"] * self.variable_length
        how = ", ".join(modes) or f"s={self.multiplicity}, l={self.list_size}"
        return f"{self.code}, radius {self.radius} ({how})"

    def replace(self, **changes: int | bool | str | None) -> "Parameters":
        """The same decoder with other `lanes`, `cores`, `best`, `scan` or `trials`."""
        names = "lanes", "cores", "best", "scan", "interleave", "variable_length", "trials"
        names += ("profile",) if self.soft else ("radius", "multiplicity")
        return Parameters(self.code, **{name: getattr(self, name) for name in names} | changes)  # pyright: ignore[reportArgumentType]

    @property
    def soft(self) -> bool:
        return bool(self.profile)

    @property
    def threshold(self) -> int:
        """Q's weighted degree is below this. So it is the least score in a soft decoder's list."""
        if self.soft:
            return profiles.threshold(self.profile, self.code.k)
        return self.multiplicity * (self.code.n - self.radius)

    @property
    def classical(self) -> bool:
        """Whether the key-equation decoder does the work, and not the list decoder."""
        within = self.multiplicity == 1 and self.radius <= self.code.classical_radius
        within = within and not self.soft
        return self.interleave is not None or (within and self.scan != "columns")

    @property
    def depth(self) -> int:
        """The words in a packet."""
        return self.interleave or 1

    @property
    def word_lengths(self) -> range:
        """The lengths that a word may have."""
        n = self.code.n
        return range(max(n - self.code.k + 1, 2) if self.variable_length else n, n + 1)

    def code_for(self, word: Word) -> Code:
        """The code that a word belongs to: with `variable_length`, shortened to fit it."""
        return self.code.shortened(len(flat(word, "a word"))) if self.variable_length else self.code

    def check_word(self, word: Word) -> list[int | None]:
        """The word as a list, a `SoftWord` if the decoder is soft; or an InputError."""
        word = word if isinstance(word, SoftWord) else flat(word, "a word")
        if not self.soft:
            return self.code_for(word).check_word(word)
        symbols = self.code.check_word(list(word))
        if isinstance(word, SoftWord):
            return SoftWord(symbols, word.reliabilities)
        if any(symbol is not None for symbol in symbols):
            raise InputError(
                "a word has no reliabilities, but this is a soft-decision decoder: write each "
                "symbol as value:reliability, or leave out --soft and --profile"
            )
        return SoftWord(symbols, [0] * len(symbols))

    @property
    def rows(self) -> int:
        """C, the number of conditions on Q."""
        if self.soft:
            return sum(profiles.heights(self.profile))
        return count.conditions(self.code.n, self.multiplicity)

    @property
    def lengths(self) -> list[int]:
        """N_t, the number of coefficients of each Q^(t)."""
        return [self.threshold - t * (self.code.k - 1) for t in range(self.list_size + 1)]

    def radius_with(self, erasures: int) -> int | None:
        """The radius for a lone word with this many erasures; None with more than n-k."""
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


def _check_soft(
    radius: int | None, s: int | None, scan: str, interleave: int | None, variable_length: bool
) -> None:
    for flag, given, reason in (
        ("--radius", radius is not None, "list by score"),
        ("--multiplicity", s is not None, "take theirs from the profile"),
        ("--scan columns", scan == "columns", "run on the diagonal scan"),
        ("--interleave", interleave is not None, "do not use the classical key equation"),
        ("--variable-length", variable_length, "have a profile for one length"),
    ):
        if given:
            raise InputError(f"{flag} does not go with soft decisions, which {reason}")


def _check_key_equation(
    code: Code, s: int | None, scan: str, interleave: int | None, variable_length: bool
) -> None:
    flag = "--variable-length" if interleave is None else "--interleave"
    if s not in (None, 1) or scan == "columns":
        other = "--scan columns" if scan == "columns" else f"--multiplicity {s}"
        raise InputError(
            f"{other} does not go with {flag}, which solves the classical key equation"
        )
    if interleave is not None and interleave < 1:
        raise InputError(f"an interleaving depth of {interleave} is too small: the least is 1")
    if variable_length and code.roots is None:
        raise InputError("--variable-length needs a cyclic code: --locators fixes the length")
    if variable_length and None in code.message_places:
        raise InputError("--variable-length shortens the message, so --puncture must spare that")


def _key_equation_radius(code: Code, radius: int | None, interleave: int | None) -> int:
    most = count.band_radius(code.n - code.k, interleave or 1)
    if radius is not None and not 0 <= radius <= most:
        what = "--variable-length" if interleave is None else f"depth {interleave}"
        raise InputError(f"{what} does not reach radius {radius}: use 0..{most}")
    return most if radius is None else radius


def largest_multiplicity(n: int) -> int:
    """The largest s whose matrix stays within MAX_ROWS; 0 if there is none."""
    return next(s for s in range(MAX_ROWS) if count.conditions(n, s + 1) > MAX_ROWS)


def _check_rows(code: Code, radius: int, s: int) -> None:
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
