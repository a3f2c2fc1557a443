"""A soft word, or a frame, from the numbers of each row."""

from collections.abc import Iterable, Iterator

import numpy as np

from ....model.channels.soft_input import (
    Numbers,
    as_precise_as,
    first_nan,
    word_from_llrs,
    word_from_scores,
)
from ....model.codes.soft_word import SoftWord
from ....model.errors import InputError
from ...console import notice
from ..runs import BIT_INPUTS, Located, Row, Wanted
from .pieces import Piece, are_symbols


def soft_rows(pieces: Iterable[Piece], wanted: Wanted) -> Iterator[Row]:
    """With a notice at the end if all bits came out alike, though their numbers differ."""
    symbols, varies = set[int | None](), False
    for piece in pieces:
        row = soft_row(piece, wanted)
        if len(symbols) < 2:
            symbols |= {*row.symbols}
            varies |= piece.numbers.min() < piece.numbers.max()
        yield row
    if wanted.soft_input in BIT_INPUTS and varies and symbols in ({0}, {wanted.field.order - 1}):
        notice(
            f"every bit was read as {int(symbols != {0})}, since only a number's sign counts. "
            "Unpacked bits, 0 and 1, need --soft-input bits; from unsigned soft bits, such as "
            "0..255, subtract the middle first"
        )


def soft_row(piece: Piece, wanted: Wanted) -> Row:
    numbers, kind = piece.numbers.reshape(-1, wanted.numbers_per_symbol), wanted.soft_input
    if place := first_nan(numbers):
        cause = f"one of its numbers is NaN, which --soft-input {kind} cannot rank"
        advice = "write 0 where nothing is known"
        if wanted.form == "f32":
            advice += ", and check that the file holds little-endian floats of 32 bits"
        raise Located(f"{piece.where}, symbol {place}", f"{cause}: {advice}")
    if kind in BIT_INPUTS:
        word = word_from_llrs(numbers, positive=int(kind == "bits"))
    elif kind == "scores":
        word = word_from_scores(numbers)
    else:
        word = _from_pairs(numbers, wanted, piece.where)
    return Row(piece.where, word, wanted.depth)


def _from_pairs(pairs: Numbers, wanted: Wanted, where: str) -> SoftWord:
    symbols = pairs[:, 0].astype(np.float64)
    is_symbol = are_symbols(symbols, wanted)
    if not is_symbol.all():
        place = int(is_symbol.argmin())
        cause = f"{symbols[place]:g} is not a symbol of {wanted.field}"
        raise Located(
            f"{where}, symbol {place + 1}", f"{cause}; --soft-input pairs has the symbols first"
        )
    try:
        return SoftWord(symbols.astype(int), as_precise_as(pairs, pairs[:, 1]))
    except InputError as error:
        raise Located(where, error) from None
