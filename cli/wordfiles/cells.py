"""Splitting text at its separators."""

import re

from ...model.errors import InputError
from .runs import Located

_CONTENT = re.compile(r"""[^\s,;"']""")


def has_content(text: str) -> bool:
    return bool(_CONTENT.search(text))


def narrowed(line: str) -> str:
    """With no long stretch of blanks, on which patterns are slow. Two tabs are an empty cell."""
    return re.sub(r"\s{9,}", lambda blanks: "\t" * min(blanks[0].count("\t"), 2) or " ", line)


def cells_of(text: str) -> list[str]:
    """The fields between commas, semicolons or tabs, without their quotes."""
    separator = "[,;]" if re.search("[,;]", text) else "\t"
    return [cell.strip().strip("\"'").strip() for cell in re.split(separator, text)]


def tokens_of(text: str, where: str) -> list[str]:
    if not has_content(text):
        return []
    text = text.rstrip(",; \t\xa0").strip()
    if "," in text and ";" in text:
        raise InputError("commas and semicolons are mixed: use one separator, and no decimal comma")
    if not re.search(r"""[,;\t"']""", text):
        return text.split()
    tokens = []
    for cell in cells_of(text):
        if not cell:
            header = "; for a header, --header yes" * (where == "line 1" and not tokens)
            raise Located(
                f"{where}, symbol {len(tokens) + 1}", f"it is empty; write ? for an erasure{header}"
            )
        tokens += [token.strip("\"'") for token in cell.split()]
    return tokens
