"""Titles and column names before the first word. A line that holds data is never one."""

import re
from collections.abc import Iterator
from string import ascii_lowercase

from ....model.algebra.field import MAX_ORDER
from ....model.errors import InputError
from ...console import notice
from ..cells import cells_of, counts, holds_data, least_data, number_runs
from ..runs import Reader, Run, Wanted
from ..symbols import Symbols
from .syntax import only_declares, opens_literal

#: A title, a subtitle and the column names. More prose than that is not a table.
MAX_HEADER_LINES = 3
#: Characters for each column's name, as in "received symbol 1023", with quotes and padding.
_NAME_WIDTH = 40
#: Names of an index column: those that can mean nothing else, and all.
SURE_INDEX = re.compile(r"|id|idx|index|unnamed: 0", re.I)
INDEX = re.compile(rf"{SURE_INDEX.pattern}|i|no\.?|nr|row|word|frame", re.I)
#: What programs write for a missing number. A row of these is a lost word, not a row of names.
_MISSING = r"None|null|nan|na|inf|Err:\d+"
_NAME = re.compile(rf"(?!(?:{_MISSING})$)[^\W\d]", re.I)
_PLAIN_WORD = re.compile(rf"\b(?!(?:[0-9a-f]+|{_MISSING})\b)[^\W\d]{{3}}", re.I)
#: value:reliability, value/second:reliability, or an erasure.
_SOFT_OR_ERASED = re.compile(r"[0-9a-fA-F]+(?:/[\w?]+(?=:(?:[\d.]|inf)))?:\S+|\?+")


class Titles(Reader):
    """Skips them with a notice, until it is `closed` by the first symbol."""

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        self.closed = wanted.header == "no" or wanted.array is not None
        self.skipped = 0
        #: The last line that it skipped, and that line's cells.
        self.line = ""
        self.names: list[str] = []
        self._lengths = wanted.row_lengths

    def claims(self, line: str) -> bool:
        if self.closed or self.wanted.header == "yes":
            return not self.closed and not only_declares(line)
        # Prose is given the room of 20 names. The first cells show what a longer line is.
        room = _NAME_WIDTH * max(self._lengths[-1] if self._lengths else MAX_ORDER // 16, 20)
        line = line[:room]
        if opens_literal(line) or re.match(r"\s*\w+\[\d+\]\s*<?=", line):
            return False
        first, *others = (cell.removesuffix(".0") for cell in cells_of(line.rstrip(",; \t")))
        if others and INDEX.fullmatch(first):
            is_lettered = first and not others[0].isdigit() and _counts_by_name(others)
            if is_lettered or counts(others, starts=(0,)):
                return True  # as pandas writes it
        cells = [cell for cell in cells_of(line.strip()) if cell]
        if len(cells) > 1 and self._could_be_both(cells):
            self._doubt_first_row()
            return False
        if len(cells) == 1:
            cells = _spaced(line)
            if self.wanted.index == "yes" and [len(cells)] == self._lengths[-1:] and counts(cells):
                return True  # as pandas prints it
            if self.wanted.what == "word" and len(cells) > 3 and self._could_be_both(cells):
                notice("the first row counts: reading it as a word; --header yes skips it")
        return self.skipped < MAX_HEADER_LINES and self._is_title(line, cells)

    def read(self, line: str, where: str) -> Iterator[Run]:
        if self.wanted.header == "yes":
            self.closed = True
        else:
            notice(f"{where} is a header: skipping it")
        self.skipped, self.line = self.skipped + 1, line.strip()
        self.names = cells_of(line.rstrip(",; \t"))
        if len(self.names) == 1:
            self.names = _spaced(line)
        return iter(())

    def _could_be_both(self, cells: list[str]) -> bool:
        """Whether a row such as 0,1,2 both counts the columns and would make a word."""
        is_counting = _counts_by_name(cells) if self.wanted.form == "hex" else counts(cells)
        return is_counting and self._makes_word(cells)

    def _doubt_first_row(self) -> None:
        doubt = f"it could be a {self.wanted.row} or a header that counts the columns"
        if self.wanted.what == "word":
            raise InputError(f"{doubt}: say --header yes or --header no")
        notice(f"the first row: {doubt}. Reading it as a message; --header yes skips it")

    def _is_title(self, line: str, cells: list[str]) -> bool:
        """A header is names or prose. A row with numbers in it is a word, however badly typed."""
        if all(map(_SOFT_OR_ERASED.fullmatch, cells)):
            return False
        are_names = _are_names(cells, self._lengths)
        if _counts_by_name(cells):
            return are_names and not self._makes_word(cells)
        if holds_data(line, self.wanted) or _is_mostly_hex(cells):
            return False
        begins_with_letter = line.strip(" \t\"'")[:1].isalpha()
        is_prose = (
            begins_with_letter and re.search(r"\w[\W_]+\w", line) and _PLAIN_WORD.search(line)
        )
        has_few_numbers = 2 * sum(number_runs(line)) < least_data(self.wanted)
        return are_names or bool(is_prose and has_few_numbers and self._lengths != [len(cells)])

    def _makes_word(self, cells: list[str]) -> bool:
        try:
            row = [*map(Symbols(self.wanted).value, cells)]
        except InputError:
            return False
        return len(row) in (self._lengths or [len(row)])


def _spaced(line: str) -> list[str]:
    return [cell.strip("\"'") or cell for cell in line.split()]


def _are_names(cells: list[str], lengths: list[int]) -> bool:
    """Whether every cell is a name; or most are, in a title that has not a word's length."""
    names = [cell for cell in cells if _NAME.match(cell)]
    if len(names) == len(cells):
        return lengths != [1] or len(cells[0]) > 2  # a lone letter or two may be a mistyped symbol
    return lengths != [len(cells)] and cells[0] in names and 2 * len(names) > len(cells)


def _is_mostly_hex(cells: list[str]) -> bool:
    """Bare hex can begin with a letter in every symbol, and can have a typing error in it."""
    tokens = [token for cell in cells for token in cell.split()]
    if len(tokens) == 1:  # 0.8 leaves "data", with 3 hex digits in 4, a name
        return len(re.findall("[0-9a-fA-F]", tokens[0])) > 0.8 * len(tokens[0])
    return 2 * sum(bool(re.fullmatch("[0-9a-fA-F?]+", token)) for token in tokens) > len(tokens)


def _counts_by_name(cells: list[str]) -> bool:
    """The same, or c0, c1, c2, or a, b, c."""
    cells = [cell.lower() for cell in cells]
    is_alphabet = cells == list(ascii_lowercase[: len(cells)])
    return is_alphabet or counts(cells, prefix=cells[0].rstrip("0123456789"))
