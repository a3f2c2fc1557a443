"""Words in text, as people and their programs write them. What is ambiguous is not guessed."""

import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import TextIO

from ...model.algebra.field import Field, symbol_bytes
from ...model.errors import InputError
from ..console import notice
from .header import counts_columns, is_mostly_hex, is_names
from .soft import soft_word, split_reliabilities

MAX_LINE = 2**22
#: Lines of titles and column names that may come before the first word.
MAX_HEADER_LINES = 3

_ERASURE = re.compile(r"\?+|None|null")
_DECIMAL = re.compile(r"([+-]?[0-9]+(\.[0-9]*)?([eE][+-][0-9]{1,4})?)[uU]?")
_PREFIXED = re.compile(r"0[xX]([0-9a-fA-F]+)[uU]?")
_BARE_HEX = re.compile(r"[0-9a-fA-F?]+")
#: A spreadsheet's #N/A or #REF! is a bad symbol, not a comment that hides the rest of its row.
_COMMENT = re.compile(
    r"#(?!N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!).*|//.*|/\*.*?\*/|(?P<open>/\*.*)"
)
_CONTENT = re.compile(r"""[^\s,;"']""")
#: What stands before the bracket in `const uint8_t words[2][7] = {` and `w = np.array([`.
_DECLARATION = re.compile(
    r"\s*([A-Za-z_][\w\s\[\]:*,]*=)?\s*([A-Za-z_][\w.]*(?=\(\s*\[))?(?=[\[({]|$)"
)
_NUMPY_NOISE = re.compile(r"\bnp\.u?int\d+\((\d+)\)|,\s*dtype\s*=\s*[\w.]+")
_BRACKET = re.compile(r"([\[\]{}()])")


class TextReader:
    """Reads one file. `form` is "hex", "text", or None for text that must not look like hex."""

    def __init__(
        self, field: Field, length: int | None, what: str, form: str | None, header: str | None
    ) -> None:
        self._field, self._length, self._what = field, length, what
        self._form, self._header = form, header
        self._line = self._words = self._skipped = self._depth = 0
        self._in_comment = False
        self._tokens: list[tuple[int, str]] = []  # of the word so far, each with its line
        self._hex_width = 2 * symbol_bytes(field)
        self._decimal_proved = form is not None
        self._hex_differs = False

    @property
    def could_be_hex(self) -> bool:
        return self._hex_differs and not self._decimal_proved

    def words(self, file: TextIO) -> Iterator[list[int | None]]:
        while raw := file.readline(MAX_LINE + 1):
            self._line += 1
            if len(raw) > MAX_LINE:
                raise self._error(
                    f"it is longer than {MAX_LINE:,} characters: put each word on its own"
                )
            if "\0" in raw:
                raise self._error("it is not text: for raw symbols use --format bin")
            line = self._content(raw)
            if _CONTENT.search(line) and not self._is_header(line):
                yield from self._row(line)
        if self._tokens:
            yield self._word()
        if self._in_comment:
            raise self._error("the file ends inside a /* comment")
        if self._skipped and not self._words:
            raise self._error(f"the file has a header and no {self._what}")

    def _error(self, message: str) -> InputError:
        return InputError(f"line {self._line}: {message}")

    def _content(self, line: str) -> str:
        """The line without comments, or the syntax of the program that it was copied from."""
        if self._in_comment:
            line, self._in_comment = "/*" + line, False

        def drop(comment: re.Match[str]) -> str:
            self._in_comment = comment["open"] is not None
            return " "

        line = _COMMENT.sub(drop, line.replace("\ufeff", "").rstrip("\r\n\x1a"))
        line = _NUMPY_NOISE.sub(lambda noise: noise[1] or "", line)
        declaration = _DECLARATION.match(line[:200])
        return line[declaration.end() :] if declaration and declaration[0].strip() else line

    def _row(self, line: str) -> Iterator[list[int | None]]:
        """A closing bracket ends a word. So does the line's end, unless an open one wants more."""
        for part in _BRACKET.split(line):
            if not _BRACKET.fullmatch(part):
                self._tokens += [(self._line, token) for token in self._split(part)]
                continue
            if self._tokens:
                yield self._word()
            self._depth = self._depth + 1 if part in "[{(" else max(0, self._depth - 1)
        wanted = self._length or MAX_LINE
        if self._tokens and (not self._depth or len(self._tokens) >= wanted):
            yield self._word()

    def _split(self, text: str) -> list[str]:
        if not _CONTENT.search(text):
            return []
        text = text.rstrip(",; \t\xa0").strip()
        if "," in text and ";" in text:
            raise self._error(
                "commas and semicolons are mixed: use one separator, and no decimal comma"
            )
        tokens = []
        for cell in _cells(text):
            if not cell:
                place = len(self._tokens) + len(tokens) + 1
                raise InputError(
                    f"line {self._line}, symbol {place}: it is empty; write ? for an erasure"
                )
            tokens += [token.strip("\"'") for token in cell.split()]
        return tokens

    def _is_header(self, line: str) -> bool:
        """A header is names. A row with numbers in it is a word, however badly typed."""
        if self._words or self._tokens or self._header == "no":
            return False
        if self._header == "yes":
            self._skipped, self._header = 1, "no"
            return True
        cells = [cell for cell in _cells(line.strip()) if cell]
        if len(cells) == 1:
            cells = line.split()
        elif counts_columns(cells, named=self._form == "hex") and self._fits(cells):
            doubt = f"line {self._line} could be a {self._what} or a header that counts the columns"
            if self._what == "word":
                raise InputError(f"{doubt}: say --header yes or --header no")
            notice(f"{doubt}: reading it as a message; --header yes skips it")
            return False
        if all(re.fullmatch(r"[0-9a-fA-F]+:\S+|\?+", cell) for cell in cells):
            return False
        if self._skipped == MAX_HEADER_LINES or not is_names(cells, self._length):
            return False
        if is_mostly_hex(cells) and (self._fits(cells) or not counts_columns(cells, named=True)):
            return False
        self._skipped += 1
        notice(f"line {self._line} is a header: skipping it")
        return True

    def _fits(self, cells: list[str]) -> bool:
        """Whether the cells would make a word."""
        try:
            return len([self._symbol(cell) for cell in cells]) == (self._length or len(cells))
        except InputError:
            return False

    def _word(self) -> list[int | None]:
        tokens, self._tokens = self._tokens, []
        values, reliabilities = split_reliabilities([token for _, token in tokens])
        tokens = [(line, value) for (line, _), value in zip(tokens, values)]
        if reliabilities and self._what == "message":
            raise self._error("a message has no reliabilities")
        if self._form == "hex" and len(tokens) != self._length and not reliabilities:
            tokens = self._cut_hex(tokens)
        word = []
        for place, (line, token) in enumerate(tokens, 1):
            try:
                word.append(self._symbol(token))
            except InputError as error:
                raise InputError(f"line {line}, symbol {place}: {error}") from None
        self._length = self._length or len(word)
        if len(word) != self._length:
            raise self._error(f"{len(word)} symbols, where a {self._what} has {self._length}")
        if not self._decimal_proved:
            self._doubt_hex([token for _, token in tokens if not _ERASURE.fullmatch(token)])
        self._words += 1
        try:
            return soft_word(word, reliabilities) if reliabilities else word
        except InputError as error:
            raise self._error(str(error)) from None

    def _cut_hex(self, tokens: list[tuple[int, str]]) -> list[tuple[int, str]]:
        """Hex that is run together, wholly or in groups, has whole bytes or just enough digits."""
        tokens = [(line, re.sub("^0[xX]", "", token)) for line, token in tokens]
        if (
            self._length is None
            and len(tokens) > 1
            and all(len(t) <= self._hex_width for _, t in tokens)
        ):
            return tokens
        total = sum(len(token) for _, token in tokens)
        for width in self._hex_width, (self._field.bits + 3) // 4:
            whole = all(len(token) % width == 0 for _, token in tokens)
            if whole and total == width * (self._length or total // width):
                return [
                    (line, t[i : i + width]) for line, t in tokens for i in range(0, len(t), width)
                ]
        if all(len(token) <= self._hex_width for _, token in tokens):
            return tokens
        wanted = f"{self._length} symbols of " if self._length else "symbols of "
        raise self._error(f"{total} hex digits, where a {self._what} has {wanted}{self._hex_width}")

    def _symbol(self, token: str) -> int | None:
        shown = repr(token if len(token) <= 24 else token[:21] + "...")
        hint = ": for bare hex use --format hex" if _BARE_HEX.fullmatch(token) else ""
        if _ERASURE.fullmatch(token):
            if self._what == "message":
                raise InputError("a message cannot hold an erasure")
            return None
        if prefixed := _PREFIXED.fullmatch(token):
            value = int(prefixed[1], 16)
        elif self._form == "hex":
            if not hint or "?" in token:
                raise InputError(f"{shown} is not hex")
            value, hint = int(token, 16), ""
        elif decimal := _DECIMAL.fullmatch(token):
            value, hint = _exact(decimal[1]), hint if len(token) > 5 else ""
            if value is None:
                raise InputError(f"{shown} is not a whole number")
        else:
            if "\ufffd" in token:
                hint = ": for raw symbols use --format bin"
            raise InputError(f"{shown} is not a symbol{hint}")
        if not 0 <= value < self._field.order:
            raise InputError(f"{shown} is outside {self._field}, 0..{self._field.order - 1}{hint}")
        return int(value)

    def _doubt_hex(self, tokens: list[str]) -> None:
        """Bare hex may happen to have no letter. It then still has hex's fixed width."""
        order = self._field.order
        widths = {len(token) for token in tokens}
        fixed = len(widths) == 1 and widths <= {self._hex_width, (self._field.bits + 3) // 4}
        if not (fixed and all(token.isdigit() and int(token, 16) < order for token in tokens)):
            self._decimal_proved = bool(tokens)
            return
        if all(int(token) < 10 for token in tokens):
            return
        first_doubt, self._hex_differs = not self._hex_differs, True
        if any(token[0] == "0" for token in tokens):
            doubt = f"line {self._line}: these symbols could be padded decimals or bare hex"
            # A few decimals that are padded to their own full width can look so by chance.
            if len(tokens) >= 16 or widths != {len(str(order - 1))}:
                raise InputError(f"{doubt}: say --format text or --format hex")
            if first_doubt:
                notice(f"{doubt}: reading decimals; --format hex reads hex")


def _cells(text: str) -> list[str]:
    """The fields between commas, semicolons or tabs, without their quotes."""
    separator = "[,;]" if re.search("[,;]", text) else "\t"
    return [cell.strip().strip("\"'").strip() for cell in re.split(separator, text)]


def _exact(text: str) -> Decimal | None:
    """The number, if it is whole."""
    try:
        value = Decimal(text)
    except InvalidOperation:
        return None
    return value if value == value.to_integral_value() else None
