"""The one validated description of a decoder, from which model and hardware both follow."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..codes.code import Code, Word
from ..codes.soft_word import SoftWord
from ..errors import InputError
from ..inputs import boolean, choice, flat, instance, integer, optional_integer, real
from . import radius as count

if TYPE_CHECKING:
    from ..kinds.kind import Kind

#: Choices, well above what the reference designs use, which catch a slip of the keyboard.
MAX_LANES, MAX_CORES = 256, 16
#: A choice: 64 symbols of 10 bits are the widest bus that Ethernet cores commonly have.
MAX_SYMBOLS = 64
#: The status has 16 bits for a trial's number.
MAX_TRIALS = 65_536
#: The most test positions of Chase's decoder. A choice: each doubles the trials, and their false
#: decodes, for about 0.04 dB.
MAX_CHASE = 12
SCANS = ("diagonals", "columns")


class Choices(NamedTuple):
    """The arguments of `Parameters` that choose a kind of decoder, as they were given."""

    code: Code
    radius: int | None
    multiplicity: int | None
    scan: str
    interleave: int | None
    variable_length: bool
    soft: bool
    profile: Iterable[int] | None
    #: 1 if none were given, and then `trials_given` is false.
    trials: int
    symbols: int | None
    no_erasures: bool
    chase: int | None
    confirm: float | None
    deep: bool
    trials_given: bool


class Reach(NamedTuple):
    """The attributes of `Parameters` that a kind of decoder works out from those."""

    radius: int
    multiplicity: int
    list_size: int
    profile: tuple[int, ...] = ()
    #: These two are None where they are as given.
    trials: int | None = None
    confirm: float | None = None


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
            The default is 1.
        symbols: P, the symbols in a beat of either stream. It implies the key-equation decoder.
        no_erasures: Whether to build a smaller core, which has no port for erasures. A word with
            an erasure is then refused.
        message_only: Whether the hardware sends each codeword's message in its place. An engine's
            results are the same with it and without.
        chase: E, for Chase's decoder. It takes soft words, and tries the second choices at the E
            least sure positions in all 2^E ways, which are then its `trials`. Each trial is
            decoded classically, within `radius`.
        confirm: With a profile, the most that the chance may be of decoding a word of pure noise.
            A codeword then counts only if its `evidence`, from every position and from second
            choices too, reaches the result's `bar`.
        deep: Whether to take the `profile`, `trials` and `confirm` that reach deepest for the
            code, wherever they are not given. It implies `soft`.

    >>> from rslist.model import standard_code
    >>> jt65 = Parameters(standard_code("jt65"), radius=33)
    >>> jt65.multiplicity, jt65.list_size
    (2, 4)
    """

    code: Code
    radius: int
    multiplicity: int
    #: l, the highest power of y in Q. No list is longer.
    list_size: int
    lanes: int | None
    cores: int
    best: bool
    scan: str
    interleave: int | None
    variable_length: bool
    #: The profile that was given or chosen; empty for hard decisions.
    profile: tuple[int, ...]
    trials: int
    symbols: int | None
    no_erasures: bool
    message_only: bool
    chase: int | None
    confirm: float | None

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
        trials: int | None = None,
        symbols: int | None = None,
        no_erasures: bool = False,
        message_only: bool = False,
        chase: int | None = None,
        confirm: float | None = None,
        deep: bool = False,
    ) -> None:
        from ..kinds import KINDS  # not at the top, since every kind is built on this class

        choices = Choices(
            instance(code, Code, "the code"),
            optional_integer(radius, "radius"),
            optional_integer(multiplicity, "multiplicity"),
            choice(scan, SCANS, "scan"),
            optional_integer(interleave, "interleave"),
            boolean(variable_length, "variable_length"),
            boolean(soft, "soft"),
            profile,
            1 if trials is None else _within(trials, "trials", MAX_TRIALS),
            None if symbols is None else _within(symbols, "symbols", MAX_SYMBOLS),
            boolean(no_erasures, "no_erasures"),
            None if chase is None else _within(chase, "chase positions", MAX_CHASE),
            None if confirm is None else _chance(confirm, "confirm"),
            boolean(deep, "deep"),
            trials_given=trials is not None,
        )
        lanes = None if lanes is None else _within(lanes, "lanes", MAX_LANES)
        cores, best = _within(cores, "cores", MAX_CORES), boolean(best, "best")
        if boolean(message_only, "message_only") and None in code.message_places:
            cause = "its message is punctured" if code.roots else "it is given by --locators"
            raise InputError(f"--message-only needs a code whose words hold the message: {cause}")
        kind = next(kind for kind in KINDS if kind.is_chosen(choices))
        reach = kind.reach(choices)._asdict()
        values = choices._asdict() | {name: v for name, v in reach.items() if v is not None}
        del values["soft"], values["deep"], values["trials_given"]  # which only chose the others
        values["message_only"] = bool(message_only)
        vars(self).update(values, lanes=lanes, cores=cores, best=best, _kind=kind)

    def __str__(self) -> str:
        return f"{self.code}, {self.kind.summary}"

    def replace(self, **changes: float | bool | str | None) -> "Parameters":
        """The same decoder with other `lanes`, `cores`, `best`, `scan`, `trials` and so on.

        `deep=True` chooses `profile`, `trials` and `confirm` anew.
        """
        kept = "lanes", "cores", "best", "scan", "message_only"
        given = {name: getattr(self, name) for name in kept} | self.kind.arguments
        if changes.get("deep"):
            given |= dict.fromkeys(("profile", "trials", "confirm"))
        return Parameters(self.code, **given | changes)  # pyright: ignore[reportArgumentType]

    @cached_property
    def kind(self) -> "Kind":
        """Private to rslist: all that depends on which kind of decoder this is."""
        return vars(self)["_kind"](self)

    @property
    def soft(self) -> bool:
        """Whether words have reliabilities."""
        return bool(self.profile or self.chase)

    @property
    def deep(self) -> bool:
        """Whether the profile and `confirm` are those that `deep` takes, whatever the trials."""
        from .deep import DEEP_CONFIRM, deep_profile  # not at the top: it reads the limits here

        return self.confirm == DEEP_CONFIRM and self.profile == deep_profile(self.code)

    @property
    def threshold(self) -> int:
        """Q's weighted degree is below this. So it is the least score in a soft decoder's list."""
        return self.kind.threshold

    @property
    def classical(self) -> bool:
        """Whether the key-equation decoder does the work, and not the list decoder."""
        return self.kind.name in ("classical", "chase")

    @property
    def depth(self) -> int:
        """The number of words in a packet: `interleave`, or else 1."""
        return self.interleave or 1

    @property
    def beat_symbols(self) -> int:
        """The number of symbols in a beat: `symbols`, or else 1."""
        return self.symbols or 1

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
        return self.kind.check_word(word if isinstance(word, SoftWord) else flat(word, "a word"))

    @property
    def rows(self) -> int:
        """C, the number of conditions on Q."""
        return self.kind.rows

    @property
    def lengths(self) -> list[int]:
        """For each power t of y in Q, the number of its coefficients, N_t."""
        return [self.threshold - t * (self.code.k - 1) for t in range(self.list_size + 1)]

    def radius_with(self, erasures: int) -> int | None:
        """The radius for a lone word with this many erasures; None with more than n-k."""
        n, k = self.code.n - erasures, self.code.k
        if n < k:
            return None
        return min(self.radius, count.largest_radius(n, k, self.multiplicity, self.list_size))


def _within(value: int, name: str, most: int) -> int:
    value = integer(value, name)
    if not 1 <= value <= most:
        raise InputError(f"{value} {name} is out of range: use 1..{most}")
    return value


def _chance(value: float, name: str) -> float:
    value = real(value, name)
    if not 0 < value < 1:
        raise InputError(f"{name} {value:g} is out of range: use a chance between 0 and 1, as 0.01")
    return value
