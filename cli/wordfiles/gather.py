"""Cutting runs of tokens into words."""

import re
from collections.abc import Iterable, Iterator

from ...model.codes.soft_word import SoftWord
from ...model.decoding.frames import split_frame
from ...model.errors import InputError
from .lines import MAX_LINE
from .runs import End, Located, Run, Token, Wanted, spell
from .soft import soft_word, split_reliabilities
from .symbols import Symbols

_Placed = list[tuple[Run, Token]]
_RUN_TOGETHER = re.compile(r"(?:0[xX])?([0-9a-fA-F?]+)")
_WRAP = "if a {} does not end with its line, use --wrap"


class Gatherer:
    """The words of one file, whatever its form."""

    def __init__(self, wanted: Wanted) -> None:
        self.symbols = Symbols(wanted)
        self._wanted, self._lengths = wanted, wanted.row_lengths
        self._pending: _Placed = []
        self._where = ""
        #: Whether the pending symbols flow, whether they do so as a column, and if a row came.
        self._flowing = self._column = self._had_row = False
        #: The width of flowing hex that is run together, and the digits of a symbol begun.
        self._width, self._digits = 0, ""

    def words(self, runs: Iterable[Run]) -> Iterator[list[int | None]]:
        for run in runs:
            self._where = run.where
            if run.end is End.WORD:
                yield from self._flush()
                yield self._row([(run, token) for token in run.tokens], lone=True)
            elif run.end is End.FLOW or self._wanted.wrap:
                yield from self._flow(run)
            elif run.tokens or not self._column:
                yield from self._take(run)
        if self._digits:
            raise Located(self._where, "the file ends in the middle of a symbol's hex digits")
        yield from self._flush()

    def _take(self, run: Run) -> Iterator[list[int | None]]:
        """A run that may end a row. Rows of one symbol are a column, which flows."""
        if self._column and len(run.tokens) == 1:
            yield from self._flow(run)
            return
        if self._flowing:
            yield from self._flush()
        self._column = False
        self._pending += [(run, token) for token in run.tokens]
        longest = self._lengths[-1] if self._lengths else MAX_LINE
        if run.end is End.ROW and self._begins_column():
            self._column = self._flowing = True
        elif run.end is End.ROW or (run.end is End.OPEN and len(self._pending) >= longest):
            yield from self._flush()

    def _begins_column(self) -> bool:
        if self._had_row or len(self._pending) != 1 or self._lengths[:1] == [1]:
            return False
        run, (token,) = self._pending[0][0], split_reliabilities([self._pending[0][1]])[0]
        in_hex = self._wanted.form == "hex" and isinstance(token, str) and "'" not in token
        digits = len(str(token).lower().removeprefix("0x")) if in_hex else 0
        whole_bytes, enough = self._wanted.hex_widths
        if digits > whole_bytes or (self._lengths and digits == enough * self._lengths[0]):
            return False  # a whole word, run together
        self._value(run, token, 1)  # what is no symbol is refused here, not a word later
        self._longest()
        return True

    def _longest(self) -> int:
        if not self._lengths:
            raise Located(self._where, "nothing shows where a word ends: give its length with --n")
        return self._lengths[-1]

    def _flow(self, run: Run) -> Iterator[list[int | None]]:
        if not run.tokens:
            return
        if not self._flowing:
            yield from self._flush()
        size, self._flowing = self._longest(), True
        tokens = self._spread_hex(run) if self._wanted.wrap else run.tokens
        pending = self._pending + [(run, token) for token in tokens]
        whole = len(pending) - len(pending) % size
        self._pending = pending[whole:]
        for start in range(0, whole, size):
            yield from self._words(pending[start : start + size])

    def _flush(self) -> Iterator[list[int | None]]:
        placed, self._pending = self._pending, []
        if placed:
            yield from self._words(placed)
            self._had_row |= not self._flowing
        self._flowing = False

    def _words(self, placed: _Placed) -> Iterator[list[int | None]]:
        row, depth = self._row(placed), self._wanted.depth
        if depth == 1 or (len(self._wanted.lengths) == 1 and len(row) in self._wanted.lengths):
            yield row
        elif isinstance(row, SoftWord):
            raise Located(self._where, "a frame has reliabilities, which --interleave cannot use")
        else:
            yield from split_frame(row, depth)

    def _row(self, placed: _Placed, *, lone: bool = False) -> list[int | None]:
        tokens = [token for _, token in placed]
        if not lone and len(tokens) in self._lengths and (row := self.symbols.plain(tokens)):
            return row
        try:
            values, reliabilities = split_reliabilities(tokens)
            placed = [(run, value) for (run, _), value in zip(placed, values)]
            if reliabilities and self._wanted.what == "message":
                raise InputError("a message has no reliabilities")
            if self._wanted.form == "hex" and not (reliabilities or lone or self._flowing):
                placed = self._cut_hex(placed)
            octal = self.symbols.is_octal(values, self._where, in_braces=placed[0][0].octal)
            row = [self._value(*item, place, octal) for place, item in enumerate(placed, 1)]
            self._check_length(len(row), lone)
            self.symbols.doubt_hex(values, self._where)
            return soft_word(row, reliabilities) if reliabilities else row
        except Located:
            raise
        except InputError as error:
            raise Located(self._where, error) from None

    def _value(self, run: Run, token: Token, place: int, octal: bool = False) -> int | None:
        try:
            return self.symbols.value(token, octal=octal, signed=run.signed)
        except InputError as error:
            raise Located(f"{run.where}, symbol {place}", error) from None

    def _check_length(self, length: int, lone: bool) -> None:
        self._lengths = self._lengths or [length]
        wanted = self._wanted
        lengths = wanted.lengths or self._lengths if lone else self._lengths
        if length in lengths:
            return
        has = f"where a {wanted.what if lone else wanted.row} has {spell(lengths)}"
        if self._flowing:
            header = "; if the first line is a header, use --header yes"
            raise InputError(
                f"{length} symbol{'s are' if length > 1 else ' is'} left over, {has}"
                + header * (self._column and length == 1)
            )
        hint = _WRAP.format(wanted.row)
        if length - 1 in lengths:
            hint = "if the first column is an index, use --index yes"
        raise InputError(f"{length} symbols, {has}" + f": {hint}" * (not lone))

    def _cut_hex(self, placed: _Placed) -> _Placed:
        """Hex that is run together, wholly or in groups, has whole bytes or just enough digits."""
        length = self._lengths[0] if len(self._lengths) == 1 else None
        if len(placed) == length or any(isinstance(t, int) or "'" in t for _, t in placed):
            return placed
        groups = [(run, re.sub("^0[xX]", "", str(token))) for run, token in placed]
        widths = self._wanted.hex_widths
        single = all(len(group) <= widths[0] for _, group in groups)
        if single and length is None and len(groups) > 1:
            return placed
        total = sum(len(group) for _, group in groups)
        for width in widths:
            whole = all(len(group) % width == 0 for _, group in groups)
            if whole and total == width * (length or total // width):
                return [(r, g[i : i + width]) for r, g in groups for i in range(0, len(g), width)]
        if single:
            return placed
        row, number = self._wanted.row, f"{length} symbols" if length else "symbols"
        raise InputError(
            f"{total} hex digits, where a {row} has {number} of {widths[0]}: {_WRAP.format(row)}"
        )

    def _spread_hex(self, run: Run) -> list[Token]:
        """The same for --wrap. The first group sets the width, and a line may end anywhere."""
        tokens: list[Token] = []
        whole_bytes, enough = self._wanted.hex_widths
        for token in run.tokens:
            group = self._hex_digits(token)
            if not group or not (self._width or len(group) > whole_bytes):
                tokens.append(token)
                continue
            if not self._width:
                padded = whole_bytes == enough or not group[::whole_bytes].strip("0?")
                self._width = whole_bytes if padded else enough
            digits = self._digits + group
            end = len(digits) - len(digits) % self._width
            tokens += [digits[i : i + self._width] for i in range(0, end, self._width)]
            self._digits = digits[end:]
        return tokens

    def _hex_digits(self, token: Token) -> str:
        """Those of a token that is bare hex, or else none."""
        is_hex = self._wanted.form == "hex" and isinstance(token, str)
        found = _RUN_TOGETHER.fullmatch(str(token)) if is_hex else None
        return found[1] if found else ""
