"""Titles and column names before the first word. A line that holds data is never one."""

import re
from collections.abc import Iterator
from itertools import groupby
from string import ascii_lowercase

from ....model.errors import InputError
from ...console import notice
from ..cells import cells_of
from ..runs import Reader, Run, Wanted
from ..symbols import Symbols
from .program import only_declares, opens_literal

#: The most lines of them.
MAX_HEADER_LINES = 3
#: So many numbers in a row are data, however long a word is.
_DATA_RUN = 8
#: Names of an index column: those that can mean nothing else, and all.
SURE_INDEX = re.compile(r"|id|idx|index|unnamed: 0", re.I)
INDEX = re.compile(rf"{SURE_INDEX.pattern}|i|no\.?|nr|row|word|frame", re.I)
_DATE_OR_TIME = re.compile(
    r"\b(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|(?<!:)\d\d?(:\d\d){1,2}(?!:))\b"
)
_NUMBER = re.compile(r"\d+|0x[0-9a-f]+|[0-9a-f]{2}", re.I)
_PLAIN_WORD = re.compile(r"\b(?!(?:[0-9a-f]+|None|null|nan)\b)[^\W\d]{3}", re.I)


class Titles(Reader):
    """Skips them with a notice, until it is `closed` by the first symbol."""

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        self.closed = wanted.header == "no"
        self.skipped = 0
        #: The cells of the last line that it skipped, and whether they were in quotes.
        self.names: list[str] = []
        self.quoted = False
        self._lengths = wanted.row_lengths

    def claims(self, line: str) -> bool:
        if self.closed or self.wanted.header == "yes":
            return not self.closed and not only_declares(line)
        if opens_literal(line):
            return False
        first, *others = (cell.removesuffix(".0") for cell in cells_of(line.rstrip(",; \t")))
        if others and INDEX.fullmatch(first) and others == [*map(str, range(len(others)))]:
            return True  # as pandas writes it
        if self.wanted.index == "yes" and line.split() in self._counted():
            return True  # as it prints it
        cells = [cell for cell in cells_of(line.strip()) if cell]
        if len(cells) > 1 and self._is_in_doubt(cells):
            return False
        cells = cells if len(cells) > 1 else _spaced(line)
        return self.skipped < MAX_HEADER_LINES and self._is_title(line, cells)

    def read(self, line: str, where: str) -> Iterator[Run]:
        if self.wanted.header == "yes":
            self.closed = True
        else:
            notice(f"{where} is a header: skipping it")
        self.skipped, self.quoted = self.skipped + 1, line.startswith('"')
        self.names = cells_of(line.rstrip(",; \t"))
        if len(self.names) == 1:
            self.names = _spaced(line)
        return iter(())

    def _counted(self) -> list[list[str]]:
        return [[*map(str, range(length))] for length in self._lengths[-1:]]

    def _is_in_doubt(self, cells: list[str]) -> bool:
        """Whether a row such as 0,1,2 would also make a message. For a word that is an error."""
        if not (_counts_columns(cells, named=self.wanted.form == "hex") and self._fits(cells)):
            return False
        doubt = f"it could be a {self.wanted.row} or a header that counts the columns"
        if self.wanted.what == "word":
            raise InputError(f"{doubt}: say --header yes or --header no")
        notice(f"the first row: {doubt}. Reading it as a message; --header yes skips it")
        return True

    def _is_title(self, line: str, cells: list[str]) -> bool:
        """A header is names. A row with numbers in it is a word, however badly typed."""
        if all(re.fullmatch(r"[0-9a-fA-F]+:\S+|\?+", cell) for cell in cells):
            return False
        names = _is_names(cells, self._lengths)
        if _counts_columns(cells, named=True):
            return names and not self._fits(cells)
        shortest = min(self._lengths[0], _DATA_RUN) if self._lengths else _DATA_RUN
        words = re.findall(r"[^\W_]+", _DATE_OR_TIME.sub(" ", line))
        runs = [len(list(run)) for number, run in groupby(words, _is_number) if number]
        if max(runs, default=0) >= max(shortest, 3) or _holds_bytes(line, words, shortest):
            return False
        prose = words[1:] and line.strip(" \t\"'")[:1].isalpha() and _PLAIN_WORD.search(line)
        few_numbers = 2 * sum(runs) < shortest and self._lengths != [len(cells)]
        return bool(names or (prose and few_numbers)) and not _is_mostly_hex(cells)

    def _fits(self, cells: list[str]) -> bool:
        """Whether the cells would make a word."""
        try:
            row = [Symbols(self.wanted).value(cell) for cell in cells]
        except InputError:
            return False
        return len(row) in (self._lengths or [len(row)])


def _spaced(line: str) -> list[str]:
    return [cell.strip("\"'") or cell for cell in line.split()]


def _is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def _holds_bytes(line: str, words: list[str], shortest: int) -> bool:
    """Escaped bytes, or hex that is run together."""
    digits = max(2 * shortest, 10)
    run_together = any(re.fullmatch(f"(0x)?[0-9a-f]{{{digits},}}", word, re.I) for word in words)
    return run_together or bool(re.search(r"""\\x[0-9a-fA-F]{2}|(?<![\w'" ])b['"]|^b['"]""", line))


def _is_names(cells: list[str], lengths: list[int]) -> bool:
    """Whether every cell is a name; or most are, in a title that has not a word's length."""
    names = [cell for cell in cells if re.match(r"(?!None$|null$)[^\W\d]", cell)]
    if len(names) == len(cells):
        return lengths != [1] or len(cells[0]) > 2  # a lone letter or two may be a slip
    return lengths != [len(cells)] and cells[0] in names and 2 * len(names) > len(cells)


def _is_mostly_hex(cells: list[str]) -> bool:
    """Bare hex can begin with a letter in every symbol, and can have a slip in it."""
    tokens = [token for cell in cells for token in cell.split()]
    if len(tokens) == 1:
        return len(re.findall("[0-9a-fA-F]", tokens[0])) > 0.8 * len(tokens[0])
    return 2 * sum(bool(re.fullmatch("[0-9a-fA-F?]+", token)) for token in tokens) > len(tokens)


def _counts_columns(cells: list[str], *, named: bool) -> bool:
    """Whether the cells go 0, 1, 2 or 1, 2, 3; if `named`, also c0, c1, c2 or a, b, c."""
    cells = [cell.lower() for cell in cells]
    prefix = cells[0].rstrip("0123456789") if named else ""
    counts = ([f"{prefix}{i + start}" for i in range(len(cells))] for start in (0, 1))
    return cells in counts or (named and cells == list(ascii_lowercase[: len(cells)]))
