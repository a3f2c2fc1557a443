"""Between a file and its decoder, where the file's words are not as the decoder takes them.

Hard decoders know frames and shortened words themselves. A soft decoder takes each word of a frame
alone, and one with a profile takes only words of the full length.
"""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..model.codes.code import Word
from ..model.codes.soft_word import SoftWord
from ..model.decoding.frames import frames_of
from ..model.decoding.parameters import Parameters
from ..model.decoding.results import Result
from ..model.decoding.shortened import cut_down, filled_up
from ..model.errors import InputError
from .code_flags import given, parameters_from

#: The words of a packet as they were read, and checked as the decoder takes them.
Packet = tuple[list[Word], list[list[int | None]]]
#: The flags that choose a decoder with a profile.
_PROFILE_FLAGS = ("soft", "profile", "deep")


def words_for(params: Parameters, args: Namespace, words: Iterable[Word]) -> Iterator[Word]:
    """A file's words. Of --soft-input, a hard decoder takes the first choices."""
    takes_soft_words = "reliability" in params.kind.ports.user_fields
    return map(list, words) if args.soft_input and not takes_soft_words else iter(words)


@dataclass(frozen=True)
class Reception:
    """A decoder, and how its words lie in the file."""

    params: Parameters
    #: The words in each packet of the file.
    depth: int
    #: Whether words may be shortened, and are filled up for the decoder.
    fills: bool = False

    @classmethod
    def of(cls, args: Namespace) -> "Reception":
        has_profile = bool(given(args, _PROFILE_FLAGS))
        is_alone = has_profile or args.chase is not None
        if is_alone and args.interleave and not args.frames:
            raise InputError(
                "--interleave alone does not go with soft decisions, which take each word by "
                "itself: add --frames if the file holds frames"
            )
        fills = has_profile and args.variable_length
        params = parameters_from(
            args,
            interleave=None if is_alone else args.interleave,
            variable_length=args.variable_length and not fills,
            message_only=False,  # the report picks the message out, which it can for any code
        )
        return cls(params, args.interleave or 1, fills)

    @property
    def word_lengths(self) -> range:
        if self.fills:  # this refuses a code that cannot be shortened
            return Parameters(self.params.code, variable_length=True).word_lengths
        return self.params.word_lengths

    @property
    def decoder(self) -> Parameters:
        """What the engine runs. The best codeword of a filled word may not be one that is kept."""
        return self.params.replace(best=False) if self.fills else self.params

    def packets(self, words: Iterable[Word]) -> Iterator[Packet]:
        read: list[Word] = []
        checked: list[list[int | None]] = []

        def taken() -> Iterator[Word]:
            for word in words:
                read.append(word)
                yield self._filled(word) if self.fills else word

        for block in frames_of(self.params, taken()):
            checked += block
            if len(checked) == self.depth:
                yield read[:], checked
                read.clear()
                checked = []

    def results(self, words: Sequence[Word], found: Iterable[Result]) -> list[Result]:
        """The results of these words, from what the `decoder` found."""
        code, best = self.params.code, self.params.best
        if not self.fills:
            return list(found)
        return [cut_down(code, word, result, best=best) for word, result in zip(words, found)]

    def _filled(self, word: Word) -> Word:
        if isinstance(word, SoftWord):
            return filled_up(self.params.code, word)
        # The decoder refuses a hard word, unless it is all erasures.
        return [*word, *[None] * (self.params.code.n - len(word))]
