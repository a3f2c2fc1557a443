"""Interleaved words: frames as they are sent, and their decoding, together or else alone."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar, overload

from ..codes.code import Word, distance
from ..codes.soft_word import SoftWord
from ..errors import InputError
from ..inputs import flat, instance, integer, rows
from .classical import erased_columns, interleaved_radius
from .parameters import Parameters
from .results import Match, Result

T = TypeVar("T")


@overload
def join_frame(words: Sequence[SoftWord]) -> SoftWord: ...  # pyright: ignore[reportOverlappingOverload]
@overload
def join_frame(words: Sequence[Sequence[T]]) -> list[T]: ...
def join_frame(words: Sequence[Sequence[Any]]) -> list[Any]:
    """I words as one frame, with symbol j of word i at place j*I + i.

    Args:
        words: The words of one frame, all of one length. `SoftWord`s make a `SoftWord`.

    >>> join_frame([[1, 2, 3], [4, 5, 6]])
    [1, 4, 2, 5, 3, 6]
    """
    words = list(rows(words, "word"))
    symbols = [flat(word, "a word") for word in words]
    check_one_length(symbols)
    frame = [symbol for column in zip(*symbols) for symbol in column]
    soft = [word for word in words if isinstance(word, SoftWord)]
    if not soft:
        return frame
    if len(soft) < len(words):
        raise InputError("either all the words of a frame have reliabilities, or none has")
    reliabilities = join_frame([word.reliabilities for word in soft])
    return SoftWord(frame, reliabilities, join_frame([word.seconds for word in soft]))


def check_one_length(words: Sequence[Sequence[object]]) -> None:
    """Refuses words that could not be those of one frame."""
    if len({len(word) for word in words}) > 1:
        lengths = ", ".join(str(len(word)) for word in words)
        raise InputError(f"the words of a frame must have one length, and these have {lengths}")


@overload
def split_frame(frame: SoftWord, depth: int) -> list[SoftWord]: ...  # pyright: ignore[reportOverlappingOverload]
@overload
def split_frame(frame: Sequence[T], depth: int) -> list[list[T]]: ...
def split_frame(frame: Sequence[Any], depth: int) -> Sequence[list[Any]]:
    """The words of a frame. Those of a `SoftWord` keep their reliabilities and second choices.

    Args:
        frame: Symbols as they are sent, symbol j of word i at place j * depth + i.
        depth: How many words it holds.
    """
    if isinstance(frame, SoftWord):
        parts = list(frame), frame.reliabilities, frame.seconds
        return [SoftWord(*word) for word in zip(*(split_frame(part, depth) for part in parts))]
    frame, depth = flat(frame, "a frame"), integer(depth, "depth")
    if depth < 1 or len(frame) % depth:
        raise InputError(f"a frame of {len(frame)} symbols does not hold {depth} whole words")
    return [list(frame[i::depth]) for i in range(depth)]


def check_frame(params: Parameters, words: Sequence[Word]) -> list[list[int | None]]:
    """The words of one packet as lists, or an InputError that says what is wrong with them."""
    words = list(rows(words, "word"))
    if len(words) != instance(params, Parameters, "the decoder").depth:
        raise InputError(f"a frame has {params.depth} words, not {len(words)}")
    checked = [params.check_word(word) for word in words]
    check_one_length(checked)
    return checked


def frames_of(params: Parameters, words: Iterable[Word]) -> Iterator[list[list[int | None]]]:
    """The checked words of each packet: `params.depth` in a row."""
    source, number = iter(words), 0
    while block := list(islice(source, params.depth)):
        if len(block) < params.depth:
            raise InputError(f"the last block has {len(block)} of its {params.depth} words")
        try:
            checked = check_frame(params, block)
        except InputError as error:
            raise InputError(f"{params.kind.ports.content} {number}: {error}") from None
        yield checked
        number += 1


def decode_frame(params: Parameters, words: Sequence[Word]) -> list[Result]:
    """A result for each word of a frame. Where they cannot be decoded together, each is alone.

    Args:
        params: The decoder, with `interleave`.
        words: As many words as that says.

    >>> from rslist.model import Code, Field
    >>> params = Parameters(Code.cyclic(Field(8), 7, 2), interleave=2)
    >>> words = [[1, 2, 3, 0, 0, 0, 0], [4, 4, 1, 0, 0, 0, 0]]
    >>> [result.matches[0].distance for result in decode_frame(params, words)]
    [3, 3]
    """
    words = check_frame(params, words)
    return params.kind.decode_packet(words)


def frame_results(
    params: Parameters, words: Sequence[Word], codewords: Sequence[list[int] | None]
) -> list[Result]:
    """The results that these codewords make; None is a word that did not decode.

    A result has the frame's radius, which counts bad columns among those with no erasure. But a
    word may have been decoded alone, because the frame had too many erased columns or because its
    errors exceed the frame's radius. Its result then has the radius of a lone word.
    """
    code = params.code_for(words[0])
    erased = set(erased_columns(words))
    shared = interleaved_radius(code, params.depth, len(erased))
    results = []
    for word, c in zip(words, codewords):
        matches = [] if c is None else [Match(distance(word, c), c, code.message(c))]
        kept = [None if j in erased else symbol for j, symbol in enumerate(word)]
        if shared is None or (c is not None and distance(kept, c) > shared):
            radius = params.radius_with(sum(symbol is None for symbol in word))
        else:
            radius = min(shared, params.radius)
        results.append(Result(radius, matches, len(matches), False))
    return results
