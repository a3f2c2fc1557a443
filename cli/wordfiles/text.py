"""Text files: each line goes to the reader of its form."""

from collections.abc import Iterable, Iterator

from ...model.errors import InputError
from .cells import has_content, narrowed
from .comments import Comments
from .forms.dumps import Dump
from .forms.json_rows import JsonRows
from .forms.matlab import MatlabDisplay
from .forms.memory import MemoryImage
from .forms.program import Program
from .forms.table import Table
from .forms.titles import Titles
from .forms.verilog import Elements, WideNumber
from .runs import End, Located, Reader, Run, Wanted


def read_text(lines: Iterable[str], wanted: Wanted) -> Iterator[Run]:
    comments, titles = Comments(in_hex=wanted.form == "hex"), Titles(wanted)
    # These have no comments, and may hold what looks like one.
    verbatim = JsonRows(wanted), Dump(wanted)
    others = MatlabDisplay(wanted), MemoryImage(wanted), Elements(wanted), WideNumber(wanted)
    others += titles, Program(wanted)
    table = Table(wanted, titles)

    def reader_of(line: str) -> tuple[Reader | None, str]:
        if not comments.opened and (reader := next((r for r in verbatim if r.claims(line)), None)):
            return reader, line
        line = narrowed(comments.removed(line))
        if not has_content(line):
            return None, line
        return next(r for r in (*others, table) if r.claims(line)), line

    where, found = "line 0", False
    try:
        for number, raw in enumerate(lines, 1):
            where = f"line {number}"
            reader, line = reader_of(raw)
            for run in reader.read(line, where) if reader else ():
                found |= bool(run.tokens)
                # Within a literal that is still open there are only symbols.
                titles.closed |= found or run.end is End.OPEN
                yield run
        for reader in *verbatim, *others:
            for run in reader.finish(where):
                found = True
                yield run
    except Located:
        raise
    except InputError as error:
        raise Located(where, error) from None
    if comments.opened:
        raise Located(where, f"the file ends inside a {comments.opened} comment")
    if titles.skipped and not found:
        raise Located(where, f"the file has a header and no {wanted.row}")
