"""The decoders that solve the classical key equation: for one word, and for interleaved ones."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from ..codes.code import Code, Word
from ..decoding.assortment import assorted_frames
from ..decoding.classical import decode_interleaved
from ..decoding.frames import frame_results
from ..decoding.parameters import SCANS, Choices, Reach
from ..decoding.radius import band_radius
from ..decoding.radius_choice import choose_radius
from ..decoding.results import Result
from ..errors import InputError
from ..ports.classical import ClassicalFormat, FrameFormat
from ..ports.format import UPPER_HALF
from ..sizing.classical.core import ClassicalDesign, classical_design
from ..sizing.classical.progression import progression_of
from ..sizing.limits import Limit
from .hard import HardKind, random_radius
from .kind import Arguments

#: The status has a bit for each word of a frame.
_, MAX_DEPTH = UPPER_HALF


class ClassicalKind(HardKind):
    """Up to half the minimum distance, the list decoder's results for far less work."""

    name, title = "classical", "key-equation decoder"
    port_format = ClassicalFormat

    @classmethod
    def is_chosen(cls, choices: Choices) -> bool:
        if choices.variable_length or choices.symbols:
            return True
        radius, s = choose_radius(choices.code, choices.radius, choices.multiplicity)
        return s == 1 and radius <= choices.code.classical_radius and choices.scan != "columns"

    @classmethod
    def _reach(cls, choices: Choices) -> Reach:
        code, depth, s = choices.code, choices.interleave, choices.multiplicity
        if depth is None and not choices.variable_length and not choices.symbols:
            return super()._reach(choices)
        flag = "--variable-length" if choices.variable_length else "--symbols"
        flag = flag if depth is None else "--interleave"
        if s not in (None, 1) or choices.scan == "columns":
            other = "--scan columns" if choices.scan == "columns" else f"--multiplicity {s}"
            raise InputError(
                f"{other} does not go with {flag}, which solves the classical key equation"
            )
        if depth is not None and depth < 1:
            raise InputError(f"an interleaving depth of {depth} is too small: the least is 1")
        if choices.variable_length and code.roots is None:
            raise InputError("--variable-length needs a cyclic code: --locators fixes the length")
        if choices.variable_length and None in code.message_places:
            raise InputError(
                "--variable-length shortens the message, so --puncture must spare that"
            )
        radius, most = choices.radius, band_radius(code.n - code.k, depth or 1)
        if radius is not None and not 0 <= radius <= most:
            what = flag if depth is None else f"depth {depth}"
            raise InputError(f"{what} does not reach radius {radius}: use 0..{most}")
        return Reach(most if radius is None else radius, multiplicity=1, list_size=1)

    @classmethod
    def random_arguments(cls, code: Code, rng: Random) -> Arguments:
        radius = random_radius(code.classical_radius, rng)
        return {
            "radius": radius,
            "variable_length": rng.random() < 0.4,
            "symbols": rng.choice([None, None, 1, 2, 3, 4, 7, rng.randint(1, code.n + 1)]),
            "no_erasures": rng.random() < 0.3,
        }

    @property
    def _packet_arguments(self) -> Arguments:
        """Those that make a packet other than n beats of a symbol. No list decoder takes it."""
        return self._given("interleave", "variable_length", "symbols")

    @property
    def arguments(self) -> Arguments:
        implying = self._packet_arguments or {"multiplicity": 1}
        return {"radius": self.params.radius} | implying | self._given("no_erasures")

    @property
    def scans(self) -> tuple[str, ...]:
        return SCANS[:1] if self._packet_arguments else SCANS

    def _candidates(self, code: Code, word: Word) -> Iterable[list[int]]:
        return decode_interleaved(code, [word]) or []

    def hardware_limit(self) -> Limit | None:
        params, code, roots = self.params, self.params.code, self.params.code.roots
        if params.variable_length and roots and (roots.punctured or roots.padding == "middle"):
            return Limit(
                "the hardware cannot shorten a code that is punctured or padded in the middle, as "
                "it learns a word's length too late"
            )
        if params.depth > 1 and code.k == code.n:
            return Limit("with k = n there is no parity for the hardware to interleave")
        if params.depth > MAX_DEPTH:
            return Limit(f"the hardware interleaves up to {MAX_DEPTH} words, not {params.depth}")
        if params.beat_symbols > 1 and (params.interleave or progression_of(code) is None):
            what = "lone words" if params.interleave else "a cyclic code over GF(2^m)"
            cause = f"the hardware takes several symbols a cycle only for {what}"
            return Limit(cause, "leave out --symbols")
        return None

    def size(self) -> ClassicalDesign:
        return classical_design(self.params)

    def _assorted(self, seed: int) -> Iterator[list[int | None]]:
        if self._given("interleave", "variable_length"):
            return assorted_frames(self.params, seed)
        return super()._assorted(seed)

    @property
    def work(self) -> int:
        """Each symbol meets each syndrome. The 40 is a choice: it leaves DVB's testbench all its
        12 words, and that of CCSDS at depth 5 seven frames.
        """
        return 40 * self.params.code.n * max(1, self.solved_rows)

    @property
    def summary(self) -> str:
        params = self.params
        modes = [f"{params.interleave} interleaved"] * (params.interleave is not None)
        modes += ["variable length"] * params.variable_length
        modes += [f"{params.symbols} symbols a beat"] * (params.beat_symbols > 1)
        modes += ["no erasures"] * params.no_erasures
        return f"radius {params.radius} ({', '.join(modes)})" if modes else super().summary

    @property
    def tag(self) -> str:
        return super().tag + f"-p{self.params.symbols}" * (self.params.symbols is not None)

    def advice(self, erasures: set[int]) -> str | None:
        if not self._packet_arguments:
            return super().advice(erasures)
        params = self.params
        most = band_radius(params.code.n - params.code.k, params.depth)
        return f"more errors are corrected with --radius {most}" if most > params.radius else None

    @property
    def solved_rows(self) -> int:
        """One for each syndrome of each word."""
        return self.params.depth * (self.params.code.n - self.params.code.k)


class InterleavedKind(ClassicalKind):
    """The words of a frame share one error locator. Where that fails, each is decoded alone."""

    title = "collaborative decoder"
    port_format = FrameFormat

    @classmethod
    def is_chosen(cls, choices: Choices) -> bool:
        return choices.interleave is not None

    @classmethod
    def random_arguments(cls, code: Code, rng: Random) -> Arguments:
        depth = rng.choice([1, 2, 2, 3, 5])
        radius = random_radius(band_radius(code.n - code.k, depth), rng)
        own = {"radius": radius, "interleave": depth, "symbols": None}
        return super().random_arguments(code, rng) | own

    def decode_packet(self, words: Sequence[list[int | None]]) -> list[Result]:
        params = self.params
        codewords = decode_interleaved(params.code_for(words[0]), words, params.radius)
        if codewords is None:
            alone = (self.decode(word).matches for word in words)
            codewords = [matches[0].codeword if matches else None for matches in alone]
        return frame_results(params, words, codewords)

    @property
    def tag(self) -> str:
        return f"i{self.params.depth}"

    @property
    def remarks(self) -> list[str]:
        depth, radius = self.params.depth, self.params.radius
        return [f"Together, {depth} words correct {radius} bad columns."] * (depth > 1)
