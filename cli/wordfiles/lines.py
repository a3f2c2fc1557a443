"""The lines of a text file, in whatever encoding and with whatever ends."""

import codecs
import io
from collections.abc import Iterator
from itertools import count
from typing import IO

from .runs import RAW_ADVICE, Located

#: Characters in a line: a word of GF(65536) has room, at 64 for each symbol.
MAX_LINE = 2**22
#: Two more bytes must be read to tell this from the mark of UTF-16.
UTF32_START = codecs.BOM_UTF32_LE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def lines_of(stream: IO[bytes], start: bytes) -> Iterator[str]:
    """The lines without their ends. `start` is the stream's first bytes."""
    # Bytes that are not of the encoding do no harm in a comment, and are no symbol elsewhere.
    text = io.TextIOWrapper(stream, _encoding(start[:4]), "replace")
    for number in count(1):
        line = text.readline(MAX_LINE + 1)
        if not line:
            return
        if len(line) > MAX_LINE:
            cause = f"it is longer than {MAX_LINE:,} characters: put each word on its own"
            raise Located(f"line {number}", cause)
        if "\0" in line:
            raise Located(f"line {number}", f"it is not text: {RAW_ADVICE}")
        yield line.replace("\ufeff", "").rstrip("\r\n\x1a")


def _encoding(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # UTF-16 with no mark: every other byte of its ASCII is zero.
    zeros = [byte == 0 for byte in start]
    if zeros in ([False, True] * 2, [True, False] * 2):
        return "utf-16-be" if zeros[0] else "utf-16-le"
    return "utf-8-sig"
