"""Word files: opening them, raw symbols, and writing words out. `text` reads the text forms."""

import codecs
import io
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from typing import Any

from ...model.algebra.field import Field, symbol_bytes
from ...model.codes.code import Word
from ...model.errors import InputError
from .soft import with_reliabilities
from .text import TextReader

FORMATS = ("text", "hex", "bin")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class WordFile:
    """The words, or messages, in a file. They are read as they are asked for."""

    def __init__(
        self, stream: Any, args: Namespace, field: Field, length: int | None, what: str
    ) -> None:
        self._stream, self._args = stream, args
        self._field, self._length, self._what = field, length, what
        self._name = "standard input" if args.file == "-" else args.file
        self._text: TextReader | None = None

    @property
    def interactive(self) -> bool:
        return self._stream.isatty()

    @property
    def could_be_hex(self) -> bool:
        """Whether all that was read as decimal would also read, differently, as bare hex."""
        return self._text is not None and self._text.could_be_hex

    def __iter__(self) -> Iterator[list[int | None]]:
        try:
            yield from self._raw() if self._args.format == "bin" else self._lines()
        except InputError as error:
            raise InputError(f"{self._name}, {error}") from None

    def _lines(self) -> Iterator[list[int | None]]:
        args = self._args
        self._text = TextReader(self._field, self._length, self._what, args.format, args.header)
        # Bytes that are not of the encoding do no harm in a comment, and are no symbol elsewhere.
        text = io.TextIOWrapper(self._stream, _encoding(self._stream.peek(4)[:4]), "replace")
        try:
            yield from self._text.words(text)
        finally:
            if not text.closed:
                text.detach()

    def _raw(self) -> Iterator[list[int | None]]:
        if self._length is None:
            raise InputError("--format bin needs --n, the length of a word")
        size = symbol_bytes(self._field)
        for number in count():
            data = self._stream.read(size * self._length)
            if not data:
                return
            where = f"{self._what} {number}"
            if len(data) < size * self._length:
                raise InputError(
                    f"{where}: the file ends after {len(data)} of its {size * self._length} bytes"
                )
            word = [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
            for place, symbol in enumerate(word, 1):
                if symbol >= self._field.order:
                    raise InputError(f"{where}, symbol {place}: {symbol} is outside {self._field}")
            yield [*word]


@contextmanager
def open_words(
    args: Namespace, field: Field, length: int | None, what: str = "word"
) -> Iterator[WordFile]:
    """The command's FILE. Without a `length`, the first word sets it."""
    with ExitStack() as stack:
        try:
            if args.file == "-" and sys.stdin is None:
                raise InputError("standard input is closed: name a FILE")
            stream = (
                sys.stdin.buffer if args.file == "-" else stack.enter_context(open(args.file, "rb"))
            )
        except OSError as error:
            raise InputError(f"cannot read {args.file}: {error.strerror}") from None
        yield WordFile(stream, args, field, length, what)


def word_text(word: Word) -> str:
    return " ".join(with_reliabilities(["?" if s is None else str(s) for s in word], word))


def write_word(word: Word, field: Field, form: str | None) -> None:
    """Raw symbols have no mark for an erasure, and show one as 0."""
    size = symbol_bytes(field)
    if form == "bin":
        sys.stdout.buffer.write(b"".join((s or 0).to_bytes(size, "little") for s in word))
        sys.stdout.buffer.flush()
    elif form == "hex":
        values = ["??" * size if s is None else f"{s:0{2 * size}x}" for s in word]
        print(*with_reliabilities(values, word), flush=True)
    else:
        print(word_text(word), flush=True)


def _encoding(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # UTF-16 with no mark: every other byte of its ASCII is zero.
    zeros = [byte == 0 for byte in start]
    if zeros in ([False, True] * 2, [True, False] * 2):
        return "utf-16-be" if zeros[0] else "utf-16-le"
    return "utf-8-sig"
