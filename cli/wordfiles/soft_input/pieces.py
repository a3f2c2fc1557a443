"""What the readers of soft input give, and how their errors describe what was wanted."""

from typing import NamedTuple

import numpy as np

from ....model.channels.soft_input import Numbers
from ..runs import Wanted, spell


class Piece(NamedTuple):
    """The numbers of one row, in order. With --marker they may begin and end anywhere."""

    #: The place to name in a message, such as "line 3".
    where: str
    numbers: Numbers
    #: In text, the blank lines and brackets between the row before and this one.
    gap: int = 0


def expected(wanted: Wanted) -> str:
    """Such as "with --soft-input llr a word has 208 numbers, 8 for each of its 26 symbols"."""
    width, lengths = wanted.numbers_per_symbol, wanted.row_lengths
    start = f"with --soft-input {wanted.soft_input} a {wanted.row} has"
    if not lengths:
        return f"{start} {width} numbers for each symbol"
    if wanted.soft_input == "pairs":
        return f"{start} two columns or two rows of {spell(lengths)}"
    total = spell([width * length for length in lengths])
    return f"{start} {total} numbers, {width} for each symbol"


def are_symbols(numbers: Numbers, wanted: Wanted) -> Numbers:
    """For each number, whether it is an element of the field."""
    return np.isin(numbers, np.arange(wanted.field.order))


def symbols_advice(row: Numbers, wanted: Wanted) -> str:
    """For the first row of a file of the wrong shape, if it could be a hard word."""
    is_word = len(row) in wanted.row_lengths and bool(are_symbols(row, wanted).all())
    return "; if the numbers are the symbols themselves, leave out --soft-input" * is_word
