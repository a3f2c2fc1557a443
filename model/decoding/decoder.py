"""Decoding a word with any decoder, and the list decoder's FIA under each scan."""

from collections.abc import Iterable

from ..codes.code import Word
from ..codes.soft_word import as_given
from ..errors import InputError
from ..inputs import boolean, instance
from .diagonals import Scan, interpolation_system, scan
from .fia import Trace, fia
from .parameters import Parameters
from .results import Result
from .syndromes import closed_form_matrix, fractional_syndromes, power_series_matrix


def interpolate(
    params: Parameters, word: Word, *, adapted: bool = True, power_series: bool = False
) -> Trace:
    """The FIA's steps on a word's syndrome matrix, and the Q that they find.

    Q is the same for the plain FIA and the adapted one, and for the paper's `power_series`
    syndromes and the hardware's closed form. Only the steps differ.

    Args:
        params: The code, the radius and the multiplicity.
        word: n symbols, with None for an erasure.
        adapted: Start each column where the Hankel structure allows, not at row 0.
        power_series: Take the syndromes from the paper's power series, not the closed form.
    """
    if instance(params, Parameters, "the decoder").soft:
        raise InputError(
            "interpolate runs the paper's column scan, which takes no soft decisions: give it a "
            "decoder with a radius, or see a soft word's steps with rslist trace --soft"
        )
    power_series = boolean(power_series, "power_series")
    syndromes = power_series_matrix if power_series else closed_form_matrix
    return fia(syndromes(params, params.code.check_word(word)), adapted=adapted)


def scan_diagonals(params: Parameters, word: Word) -> Scan:
    """The diagonal scan of a word. Each erasure takes s factors out of G0."""
    system = interpolation_system(params).shortened(params.multiplicity * word.count(None))
    return scan(system, fractional_syndromes(params, word))


def decode(
    params: Parameters,
    word: Word,
    reliabilities: Iterable[float] | None = None,
    seconds: Iterable[int | None] | None = None,
) -> Result:
    """Every codeword within the radius of a word, in which None is an erasure.

    A soft decoder takes a `SoftWord`, or the symbols' `reliabilities`, and gives a `SoftResult`.

    Args:
        params: The decoder.
        word: n symbols, with None for an erasure.
        reliabilities: For a soft decoder, how sure each symbol is; larger is surer.
        seconds: With those, each symbol's second choice.

    >>> from rslist.model import Code, Field
    >>> code = Code.generalized(Field(7), k=2, locators=range(7))
    >>> [m.message for m in decode(Parameters(code, radius=3), [0, 0, 0, 0, 4, 5, 6]).matches]
    [[0, 0], [0, 1]]
    """
    instance(params, Parameters, "the decoder")
    return params.kind.decode(params.check_word(as_given(word, reliabilities, seconds)))
