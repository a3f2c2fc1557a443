"""What to try when words fail. The likely causes come first, and the conventions last."""

from argparse import Namespace
from collections.abc import Iterator, Sequence

from ..model.codes.code import Word
from ..model.codes.soft_word import SoftWord
from ..model.decoding.parameters import Parameters
from ..model.decoding.results import Result
from .neighbours import neighbour
from .neighbours.sample import Sample, is_constant

#: Other readings are tried when more than this share of the words fail. It is well below all of
#: them, because noise decodes too: half the time with 4 parity symbols in a word of 255.
DOUBTFUL_SHARE = 0.25
#: What each raw --format holds. Numbers of another type are read as noise, with no error.
_RAW_NUMBERS = {
    "f32": "little-endian floats of 32 bits, and not doubles or complex numbers",
    "i8": "single signed bytes, and not wider numbers",
}


def too_many_erasures(params: Parameters, word: Word) -> str | None:
    """Why no decoder could do anything with the word, if that is so."""
    erasures, redundancy = sum(symbol is None for symbol in word), params.code.n - params.code.k
    if erasures <= redundancy:
        return None
    return f"has too many erasures ({erasures}, where the code fills in at most n-k = {redundancy})"


class Failures:
    """Counts the words of a run, and what kept some from decoding."""

    def __init__(self, params: Parameters) -> None:
        self.params = params
        self.words = self.failed = self._hopeless = 0
        self._first_hopeless = ""
        #: The numbers of erasures in the other words that failed.
        self._erasures: set[int] = set()
        #: Words that were corrected to one repeated symbol, as unpacked bits and filler often are.
        self._flattened = 0
        self._sample = Sample(params)
        #: Whether the decoder uses second choices, and no word has had one.
        self._lacks_seconds = params.kind.ports.has_seconds

    def add(self, packet: Sequence[Word], results: Sequence[Result]) -> None:
        self._sample.add(packet)
        for word, result in zip(packet, results):
            self._lacks_seconds &= not (isinstance(word, SoftWord) and word.has_seconds)
            if result.matches:
                nearest = result.matches[0]
                self._flattened += nearest.distance > 0 and is_constant(nearest.codeword)
            elif cause := too_many_erasures(self.params, word):
                self._first_hopeless = self._first_hopeless or f"word {self.words} {cause}"
                self._hopeless += 1
            else:
                self._erasures.add(sum(symbol is None for symbol in word))
            self.words, self.failed = self.words + 1, self.failed + (not result.matches)

    def advice(self, args: Namespace) -> Iterator[str]:
        is_classical = self._lacks_seconds and self.params.chase is not None
        if is_classical and self.words:
            yield (
                "no word had a second choice, so --chase did no more than a classical decoder: "
                "write value/second:reliability, or use --soft-input llr, bits or scores"
            )
        others = self._hopeless - 1
        if others > 0:
            yield f"{self._first_hopeless}; so {'have' if others > 1 else 'has'} {others:,} more"
        elif self._hopeless and not (args.best and not args.json):  # which has said so already
            yield self._first_hopeless
        failed = self.failed - self._hopeless
        tally = f"{failed:,} of {self.words:,} words had no codeword"
        doubtful = failed + self._flattened > DOUBTFUL_SHARE * self.words
        if doubtful and (fitting := neighbour(args, self.params, self._sample)):
            flattened = f", and {self._flattened:,} were corrected to one repeated symbol"
            yield tally + flattened if self._flattened else tally
            yield fitting
            return
        if not failed:
            return
        further = None if is_classical else self.params.kind.advice(self._erasures)
        if further:
            place = f" (leave out --multiplicity {args.multiplicity})" * bool(args.multiplicity)
            yield f"{tally}; {further}{place}"
        elif failed > 1:
            yield tally
        if self.failed == self.words:
            code = self.params.code
            if args.format in _RAW_NUMBERS:
                yield f"check that the file holds {_RAW_NUMBERS[args.format]}"
            flags = f"--field {code.field.order} --k {code.k}"
            if args.soft_input:
                flags += f" --n {code.n} --soft-input {args.soft_input}"
                flags += f" --format {args.format}" * bool(args.format)
            doubt = "that does not help" if further else "they have few errors"
            yield (
                f"no word decoded. If {doubt}, the conventions may be wrong: give a few clean "
                f"codewords to rslist identify {flags} FILE"
            )
