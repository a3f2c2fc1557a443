"""Which flag would read a file whose first row has the wrong length. The next rows tell."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from ...model.errors import InputError
from .runs import End, Run, Token, Wanted

COLUMNS_ADVICE = "if only some cells of a row are symbols, choose them with --columns"
#: How far to look: the rows of a transposed frame of 16 long words, or a second's reading.
_MOST_RUNS, _MOST_TOKENS = 5000, 2**21


@dataclass
class _Shape:
    #: The row's first token.
    first: Token
    #: Its symbols; a fraction if a line of hex ends within one.
    length: float = 0


class Layout:
    """The shapes of a file's rows, read from `runs`.

    They follow a row that begins with `first`, has `length` symbols so far, and may have `ended`.
    """

    def __init__(
        self, wanted: Wanted, first: Token, length: float, ended: bool, runs: Iterator[Run]
    ) -> None:
        self._wanted, self._rows = wanted, [_Shape(first, length)]
        #: Whether these are all the rows of the file.
        self._all = False
        tokens = 0
        with suppress(InputError):
            for run in islice(chain(runs, [None]), _MOST_RUNS):
                self._all = run is None
                if run is None or (tokens := tokens + len(run.tokens)) > _MOST_TOKENS:
                    break
                if run.end is not End.BLANK and run.tokens:
                    self._rows += [_Shape(run.tokens[0])] * ended
                    self._rows[-1].length += self._symbols(run.tokens)
                    ended = False
                ended |= run.end not in (End.MORE, End.OPEN)

    def _symbols(self, tokens: Sequence[Token]) -> float:
        width = self._wanted.hex_widths[0]
        if self._wanted.form != "hex" or isinstance(tokens[0], int):
            return len(tokens)
        digits = [len(str(token).removeprefix("0x")) for token in tokens]
        is_run_together = str(tokens[0]).isalnum() and digits[0] > width
        return sum(digits) / width if is_run_together or len(tokens) == 1 else len(tokens)

    @property
    def first_length(self) -> float:
        return self._rows[0].length

    def advice(self, lengths: Sequence[int]) -> str:
        """Empty if no flag would help, as when one row is damaged."""
        widths = [shape.length for shape in self._rows]
        is_even = len(set(widths)) == 1
        soft = self._wanted.soft_advice([len(widths), int(widths[0])]) if is_even else ""
        return "; ".join(filter(None, [self._hard_advice(lengths, widths), soft]))

    def _hard_advice(self, lengths: Sequence[int], widths: list[float]) -> str:
        row, width, is_even = self._wanted.row, widths[0], len(set(widths)) == 1
        if is_even and (width - 1 in lengths or width == 2) and self._counts(lengths[-1]):
            return "if the first column is an index, use --index yes; else choose with --columns"
        if is_even and self._all and lengths == [len(widths)]:
            return f"if each column is a {row}, use --transpose"
        if self._is_wrapped(widths, lengths[-1]):
            return f"if a {row} does not end with its line, use --wrap"
        has_spare_cells = width > lengths[-1] and (len(widths) > 1 or width < 2 * lengths[-1])
        is_column_of_table = width < lengths[-1] <= len(widths)
        if is_even and (has_spare_cells or is_column_of_table):
            return COLUMNS_ADVICE
        return ""

    def _counts(self, length: int) -> bool:
        """Whether the first column counts the rows, or counts up to `length` again and again."""
        firsts = [str(shape.first) for shape in self._rows]
        if not all(first.isdecimal() and len(first) < 20 for first in firsts):
            return False
        steps = [int(first) - int(firsts[0]) for first in firsts]
        if len(steps) == 1:
            return int(firsts[0]) <= 1
        return all(step in (i, i % length) for i, step in enumerate(steps))

    def _is_wrapped(self, widths: list[float], length: int) -> bool:
        """Whether lines were folded at one width, afresh for each word or not at all."""
        if self._all and sum(widths) % length:
            return False
        if widths[0] == 2 or (len(widths) > 1 and widths[0] == length + 1):
            return False  # far more likely a label beside the symbols
        total = 0
        for width in widths[:-1]:
            total += width
            if width == length or (width != widths[0] and total % length):
                return False
        return widths[-1] != length and (len(widths) != 2 or widths[0] >= widths[1])
