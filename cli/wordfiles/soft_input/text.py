"""Soft input as text, in any form that has rows: a word a row, a symbol a row, or a column."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from ....model.errors import InputError
from ..blanks import Blanks
from ..cells import DECIMAL_COMMA
from ..held import Held
from ..reshape import whole_rows
from ..runs import End, Located, Run, Shifted, Token, Wanted
from ..soft import NUMBER
from ..symbols import Symbols
from .pieces import Piece, expected, symbols_advice

#: Decimals between single spaces, or a misprint that `float` refuses.
_PLAIN = re.compile(r"[-+0-9.eE ]+")
#: Bits with nothing between them: more digits than a demodulator's whole numbers have.
_RUN_TOGETHER = re.compile(r"[01]{12,}")


def as_cells(wanted: Wanted) -> Wanted:
    """What the readers of text are told: that a row may have any number of cells."""
    return replace(wanted, lengths=[], depth=1)


def text_pieces(runs: Iterable[Run], wanted: Wanted) -> Iterator[Piece]:
    """The numbers of each word or frame; with --marker, of each line."""
    rows = _filled_rows(runs, wanted)
    if wanted.soft_input == "pairs":
        pieces = _pairs(rows, wanted)
    else:
        pieces = (Piece(row.where, np.array(_numbers(row)), gap) for row, gap in rows)
    return pieces if wanted.marker else _Cutter(wanted).rows(pieces)


def _filled_rows(runs: Iterable[Run], wanted: Wanted) -> Iterator[tuple[Run, int]]:
    """Each row and its `Piece.gap`. It waits for as long as its reader would hold it back."""
    blanks, gap = Blanks(), 0
    flowing = (run._replace(end=End.ROW) if run.end is End.FLOW else run for run in runs)
    with closing(Held[tuple[Run, int]]()) as held:
        for row in whole_rows(flowing, "--soft-input", enough=None):
            if row.end is End.BLANK:
                blanks.add(row)
                blanks.refuse_error_cell()
            if row.tokens:
                held.add((row, gap))
            gap = 0 if row.tokens else gap + 1
            if not (row.hold and wanted.complete):
                yield from held.release()
        yield from held.release()


def _numbers(row: Run) -> list[float]:
    texts = [*map(str, row.tokens)]
    if len(texts) == 1 and _RUN_TOGETHER.fullmatch(texts[0]):
        raise Located(row.where, "these look like bits that run together: put spaces between them")
    if _PLAIN.fullmatch(" ".join(texts)):
        try:
            return [*map(float, texts)]
        except ValueError:
            pass
    return [_number(text, f"{row.where}, number {place}") for place, text in enumerate(texts, 1)]


def _number(token: Token, where: str) -> float:
    # A typeset minus, and the suffix of a float in C or Java.
    text = re.sub(r"(?<=[\d.])[fF]$", "", str(token).replace("\u2212", "-"))
    if NUMBER.fullmatch(text) or text.lower().lstrip("+-") == "nan":
        return float(text)
    hint = ""
    if text.count(":") == 1:
        hint = ": for value:reliability, leave out --soft-input"
    elif "\ufffd" in text:
        hint = ": for raw numbers use --format f32 or i8"
    raise Located(where, f"{text[:24]!r} is not a number, as --soft-input needs{hint}")


def _pairs(rows: Iterator[tuple[Run, int]], wanted: Wanted) -> Iterator[Piece]:
    """Each symbol beside its reliability: from a row of two, or from two longer rows."""
    reader = Symbols(wanted)

    def pair(symbol: Token, reliability: Token, where: str) -> tuple[int, float]:
        try:
            value = reader.value(symbol)
        except InputError as error:
            raise Located(where, f"{error}; --soft-input pairs has the symbols first") from None
        return (0, 0) if value is None else (value, _number(reliability, where))

    for row, gap in rows:
        if len(row.tokens) == 2:
            yield Piece(row.where, np.array(pair(row.tokens[0], row.tokens[1], row.where)), gap)
            continue
        lengths = wanted.row_lengths
        if len(row.tokens) == 1 or not (wanted.wrap or len(row.tokens) in lengths or not lengths):
            advice = "; choose two columns with --columns" * (len(row.tokens) > 2)
            raise Located(row.where, f"{_counted(len(row.tokens))}, and {expected(wanted)}{advice}")
        below, _ = next(rows, (None, 0))
        if below is None or len(below.tokens) != len(row.tokens):
            cause = f"its {len(row.tokens)} symbols need a row of as many reliabilities below them"
            raise Located(row.where, f"with --soft-input pairs {cause}")
        where = f"{row.where} and {below.where}"
        cells = enumerate(zip(row.tokens, below.tokens), 1)
        yield Piece(where, np.ravel([pair(a, b, f"{where}, symbol {j}") for j, (a, b) in cells]))


class _Cutter:
    """Takes rows that are whole words, or else cuts a flow of numbers into words by their count.

    A number that is lost from a flow shifts every later word, and shows only at the end. So in a
    complete file such words wait until then. The rows of a word are evenly spaced, so a wider gap,
    such as a blank line or an outer bracket, ends one. --wrap goes by the count alone.
    """

    def __init__(self, wanted: Wanted) -> None:
        self._wanted, self._width = wanted, wanted.numbers_per_symbol
        self._sizes = [self._width * length for length in wanted.row_lengths]

    def rows(self, pieces: Iterator[Piece]) -> Iterator[Piece]:
        first = next(pieces, None)
        if first is None:
            return
        size = len(first.numbers)
        if self._wanted.wrap or (size in (1, self._width) and size not in self._sizes):
            with closing(Held[Piece]()) as held:
                for row in self._cut(first, pieces):
                    held.add(row)
                    if not self._wanted.complete:
                        yield from held.release()
                yield from held.release()
            return
        sizes = self._sizes or [size] * (size % self._width == 0)
        if size not in sizes:
            advice = self._advice(first) + symbols_advice(first.numbers, self._wanted)
            raise Located(first.where, self._wrong_size(size) + advice)
        yield first
        for piece in pieces:
            if len(piece.numbers) not in sizes:
                cause = f"{_counted(len(piece.numbers))}, and the first row has {size}"
                raise Located(
                    piece.where, self._wrong_size(len(piece.numbers)) if self._sizes else cause
                )
            yield piece

    def _cut(self, first: Piece, others: Iterator[Piece]) -> Iterator[Piece]:
        if not self._sizes:
            raise Located(first.where, "nothing shows where a word ends: give its length with --n")
        longest, piece = self._sizes[-1], first
        pending: list[float] = []
        start = end = first.where
        spacing: int | None = None
        while piece:
            if len(piece.numbers) != len(first.numbers) and not self._wanted.wrap:
                cause = f"{_counted(len(piece.numbers))}, where each row above has"
                raise Shifted(piece.where, f"{cause} {len(first.numbers)}")
            if pending and not self._wanted.wrap:
                spacing = piece.gap if spacing is None else spacing
                if piece.gap > spacing and len(pending) in self._sizes:
                    yield Piece(_span(start, end), np.array(pending))
                    pending = []
                elif piece.gap != spacing:
                    raise self._parted(piece.where, len(pending))
            start, end = start if pending else piece.where, piece.where
            pending += piece.numbers.tolist()
            whole = len(pending) - len(pending) % longest
            for at in range(0, whole, longest):
                yield Piece(_span(start, end), np.array(pending[at : at + longest]))
                start = end
            del pending[:whole]
            piece = next(others, None)
        if len(pending) in self._sizes:
            yield Piece(_span(start, end), np.array(pending))
        elif pending:
            cause = f"{_counted(len(pending))} left over, and {expected(self._wanted)}"
            header = "; if the first line is a header, use --header yes"
            is_one_row = len(pending) == len(first.numbers)
            raise Shifted(end, f"{cause}: one may be missing or extra above{header * is_one_row}")

    def _parted(self, where: str, size: int) -> Shifted:
        return Shifted(
            where,
            f"the blank lines or brackets between rows change after {self._wrong_size(size)}: "
            "if none is missing, use --wrap",
        )

    def _wrong_size(self, size: int) -> str:
        return f"{_counted(size)}, and {expected(self._wanted)}"

    def _advice(self, first: Piece) -> str:
        """The flag that may read a file with this first row."""
        size, wanted = len(first.numbers), self._wanted
        # A decimal comma cuts each number in two, of which the second has no sign.
        is_doubled = size / 2 in (1, self._width, *self._sizes) and min(first.numbers[1::2]) >= 0
        if is_doubled and not np.any(first.numbers % 1) and first.numbers.max() > 1:
            return f"; {DECIMAL_COMMA}"
        if size in wanted.row_lengths:
            return f": if each column is a symbol or a {wanted.row}, use --transpose"
        if size - 1 in (1, self._width, *self._sizes):
            return ": if the first column is an index, use --index yes; else choose with --columns"
        return f": if a {wanted.row} does not end with its row, use --wrap"


def _counted(numbers: int) -> str:
    return f"{numbers} number{'s' * (numbers != 1)}"


def _span(start: str, end: str) -> str:
    return end if start == end else f"{start} to {end}"
