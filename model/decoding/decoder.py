"""The list decoder: syndromes, FIA, roots, distance check."""

from collections.abc import Iterable

from ..codes.code import Word, distance
from ..codes.soft_word import SoftWord
from ..errors import InputError
from ..inputs import instance
from .classical import decode_interleaved
from .diagonals import Scan, interpolation_system, scan
from .fia import Trace, fia, multiplications
from .parameters import Parameters
from .results import Match, Result
from .roots import candidates
from .soft import decode_soft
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
        raise InputError("the column scan takes no soft decisions: they need --scan diagonals")
    syndromes = power_series_matrix if power_series else closed_form_matrix
    return fia(syndromes(params, params.code.check_word(word)), adapted=adapted)


def scan_diagonals(params: Parameters, word: Word) -> Scan:
    """The diagonal scan of a word. Erasures would change G0, so with them Q0 is kept."""
    syndromes = fractional_syndromes(params, word)
    reduced = all(symbol is not None for symbol in word)
    return scan(interpolation_system(params), syndromes, reduced=reduced)


def needed_multiplications(params: Parameters, word: Word) -> int:
    """Those on polynomials, by the chosen scan of a word with no erasures."""
    if params.scan == "columns":
        return multiplications(interpolate(params, word))
    return interpolation_system(params).multiplications(scan_diagonals(params, word).moves)


def decode(params: Parameters, word: Word, reliabilities: Iterable[float] | None = None) -> Result:
    """Every codeword within the radius of a word, in which None is an erasure.

    A soft decoder takes a `SoftWord`, or the symbols' `reliabilities`, and gives a `SoftResult`.

    Args:
        params: The decoder.
        word: n symbols, with None for an erasure.
        reliabilities: For a soft decoder, how sure each symbol is; larger is surer.

    >>> from rslist.model import Code, Field
    >>> code = Code.generalized(Field(7), k=2, locators=range(7))
    >>> [m.message for m in decode(Parameters(code, radius=3), [0, 0, 0, 0, 4, 5, 6]).matches]
    [[0, 0], [0, 1]]
    """
    instance(params, Parameters, "the decoder")
    word = params.check_word(word if reliabilities is None else SoftWord(word, reliabilities))
    if isinstance(word, SoftWord):
        return decode_soft(params, word)
    code = params.code_for(word)
    radius = params.radius_with(word.count(None))
    if radius is None:
        return Result(None, [], 0, False)
    if params.classical:
        codewords = decode_interleaved(code, [word]) or []
    else:
        q = (interpolate if params.scan == "columns" else scan_diagonals)(params, word).q
        codewords = map(code.evaluate, candidates(code.field, q, code.k) if q else ())
    matches = sorted(
        Match(d, c, code.message(c)) for c in codewords if (d := distance(word, c)) <= radius
    )
    tie = len(matches) > 1 and matches[0].distance == matches[1].distance
    return Result(radius, matches[:1] if params.best else matches, len(matches), tie)
