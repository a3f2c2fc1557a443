"""A word a line, between spaces, tabs, commas or semicolons."""

import re
from collections.abc import Iterator

from ..cells import cells_of, tokens_of
from ..runs import End, Reader, Run, Wanted
from .titles import INDEX, SURE_INDEX, Titles

#: As in a MAC address. With one colon alone it is a soft symbol.
_JOINED = re.compile(r"[0-9a-f?]{2}(?:[:-][0-9a-f?]{2})*[:-]?", re.I)


class Table(Reader):
    """Its first column is left out if the header, or `--index yes`, calls that an index."""

    def __init__(self, wanted: Wanted, titles: Titles) -> None:
        super().__init__(wanted)
        self._titles, self._lengths = titles, wanted.row_lengths
        self._joined = False

    def claims(self, line: str) -> bool:
        return True

    def read(self, line: str, where: str) -> Iterator[Run]:
        line = line.strip()
        if self.wanted.form == "hex" and _JOINED.fullmatch(line):
            self._joined |= line.count(":") > 1 or "-" in line
            line = re.sub("[:-]", " ", line) if self._joined else line
        if self._has_index(line):
            separator = "[,;]" if re.search("[,;]", line) else "\t" if "\t" in line else r"\s"
            line = re.sub(rf""" *("[^"]*"|.*?)({separator}|$)""", "", line, count=1)
        yield Run(where, tokens_of(line, where), End.ROW)

    def _has_index(self, line: str) -> bool:
        if self.wanted.index or not self._titles.names:
            return self.wanted.index == "yes"
        cells = cells_of(line.rstrip(",;"))
        width = len(cells if len(cells) > 1 else line.split())
        names, fixed = self._titles.names, len(self._lengths) == 1
        if width < 2 or self._lengths == [width]:
            return False
        if width == len(names):
            return bool((INDEX if fixed else SURE_INDEX).fullmatch(names[0]))
        # R and pandas can leave the index out of the header. R then quotes it, and the names.
        as_in_r = self._titles.quoted and re.match(r'"[^"\s]+"[\s,;]+[0-9]', line)
        return width == len(names) + 1 and bool(self._lengths == [width - 1] or as_in_r)
