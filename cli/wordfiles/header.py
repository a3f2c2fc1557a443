"""Telling a row of column names from a badly typed first word."""

import re
from string import ascii_lowercase


def is_names(cells: list[str], length: int | None) -> bool:
    """Whether every cell is a name; or most are, in a title that has not a word's `length`."""
    names = [cell for cell in cells if re.match(r"(?!None$|null$)[^\W\d]", cell)]
    if len(names) == len(cells):
        return length != 1 or len(cells[0]) > 2  # a lone letter or two may be a slip
    return len(cells) != length and cells[0] in names and 2 * len(names) > len(cells)


def is_mostly_hex(cells: list[str]) -> bool:
    """Bare hex can begin with a letter in every symbol, and can have a slip in it."""
    tokens = [token for cell in cells for token in cell.split()]
    if len(tokens) == 1:
        return len(re.findall("[0-9a-fA-F]", tokens[0])) > 0.8 * len(tokens[0])
    return 2 * sum(bool(re.fullmatch("[0-9a-fA-F?]+", token)) for token in tokens) > len(tokens)


def counts_columns(cells: list[str], *, named: bool) -> bool:
    """Whether the cells go 0, 1, 2 or 1, 2, 3; if `named`, also c0, c1, c2 or a, b, c."""
    cells = [cell.lower() for cell in cells]
    prefix = cells[0].rstrip("0123456789") if named else ""
    counts = ([f"{prefix}{i + start}" for i in range(len(cells))] for start in (0, 1))
    return cells in counts or (named and cells == list(ascii_lowercase[: len(cells)]))
