"""--columns and --transpose, on the rows of any form."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from .cells import counts
from .runs import End, Located, Run, Token, Wanted, spell

T = TypeVar("T")

#: The most cells that --transpose keeps, at 8 bytes each: 65,000 words of 255 symbols.
_MAX_CELLS = 2**24


def chosen(cells: Sequence[T], columns: Sequence[int], where: str) -> list[T]:
    if len(cells) <= max(columns):
        cause = f"its {len(cells)} cells end at {len(cells) - 1}, and --columns asks for"
        raise Located(where, f"{cause} {max(columns)}")
    return [cells[column] for column in columns]


def choosing_columns(
    runs: Iterable[Run], columns: Sequence[int], is_table: Callable[[], bool] = lambda: False
) -> Iterator[Run]:
    """For the forms whose cells are all numbers. A table has chosen its own cells."""
    width = 0
    for row in whole_rows(runs, "--columns", enough=max(columns) + 1):
        if row.tokens and row.end is not End.BLANK and not is_table():
            _check_width(len(row.tokens), width or len(row.tokens), row.where)
            cells = chosen(row.tokens, columns, row.where)
            row, width = row._replace(tokens=cells), len(row.tokens)
        yield row


def transposed(runs: Iterable[Run], wanted: Wanted) -> Iterator[Run]:
    """Each column as a row. None is whole before the file ends."""
    rows: list[list[Token]] = []
    lines: list[str] = []
    last, blank, lengths = None, "", wanted.row_lengths
    for row in whole_rows(runs, "--transpose", enough=None):
        if row.end is End.BLANK and rows:
            blank = row.where
        if row.end is End.BLANK or not row.tokens:
            continue
        if blank and len(lengths) != 1:  # else the count of rows shows whether one is missing
            raise Located(blank, "it is empty, within the columns: write ? for an erasure")
        _check_width(len(row.tokens), len(rows[0] if rows else row.tokens), row.where)
        if lengths and len(rows) == lengths[-1]:
            cause = f"a {wanted.row} has {spell(lengths)} symbols, and this row is one more"
            raise Located(row.where, f"with --transpose {cause}")
        if (len(rows) + 1) * len(row.tokens) > _MAX_CELLS:
            raise Located(row.where, f"--transpose takes at most {_MAX_CELLS:,} cells")
        rows.append([sys.intern(t) if isinstance(t, str) else t for t in row.tokens])
        lines.append(row.where)
        last = row
    if last and lengths and len(rows) not in lengths:
        cause = f"a {wanted.row} has {spell(lengths)} rows, and the file ends after {len(rows)}"
        raise Located(last.where, f"with --transpose {cause}")
    # A word of three symbols may well count by chance.
    may_have_index = wanted.what == "word" and not (wanted.index or wanted.columns) and rows[3:]
    if may_have_index and counts([row[0] for row in rows]):
        cause = "the first column counts the rows, so it could be a word or an index"
        raise Located(lines[0], f"{cause}: say --index yes or --index no")
    for number, column in enumerate(zip(*rows)):
        assert last is not None
        yield Run(f"column {number}", column, End.ROW, False, last.octal, last.signed, lines)


def _check_width(width: int, first_width: int, where: str) -> None:
    if width != first_width:
        raise Located(where, f"this row has {width} cells, and the first has {first_width}")


def whole_rows(runs: Iterable[Run], flag: str, enough: int | None) -> Iterator[Run]:
    """A run for each row. Within brackets, a line's end ends a row that has `enough` cells."""
    begun: Run | None = None
    tokens: list[Token] = []
    for run in runs:
        if run.end is End.FLOW:
            raise Located(run.where, f"this form has no rows, so {flag} has no meaning for it")
        if run.end is End.BLANK:
            yield run
            continue
        begun = begun if tokens else run
        tokens += run.tokens
        is_long_enough = run.end is End.OPEN and enough is not None and len(tokens) >= enough
        if run.end in (End.ROW, End.WORD) or is_long_enough:
            assert begun is not None
            end = End.WORD if run.end is End.WORD else End.ROW
            yield begun._replace(tokens=tokens, end=end, hold=run.hold)
            tokens = []
    if begun and tokens:
        yield begun._replace(tokens=tokens, end=End.ROW)
