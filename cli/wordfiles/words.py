"""Word files: opening them, and writing words out."""

import io
import os
import stat
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ...model.algebra.field import Field, symbol_bytes
from ...model.codes.code import Word
from ...model.errors import InputError
from .forms.binary import NPY, WRAPPED, read_npy, read_raw
from .gather import Gatherer
from .lines import lines_of
from .runs import Run, Wanted
from .soft import with_reliabilities
from .text import read_text

FORMATS = ("text", "hex", "bin")
#: The flags that are about text alone.
_TEXT_FLAGS = ("index", "leading_zeros", "signed")


class WordFile:
    """The words, or messages, in a file. They are read as they are asked for.

    With --frames the file holds frames, and these are their words.
    """

    def __init__(self, stream: Any, name: str, wanted: Wanted) -> None:
        self._stream, self._name, self._wanted = stream, name, wanted
        self._gatherer = Gatherer(wanted)

    @property
    def may_pause(self) -> bool:
        """Whether the next word can be long in coming, as from a pipe or a keyboard."""
        try:
            return not stat.S_ISREG(os.fstat(self._stream.fileno()).st_mode)
        except OSError:
            return False

    @property
    def could_be_hex(self) -> bool:
        return self._gatherer.symbols.could_be_hex

    def __iter__(self) -> Iterator[list[int | None]]:
        try:
            yield from self._gatherer.words(self._runs())
        except InputError as error:
            raise InputError(f"{self._name}, {error}") from None

    def _runs(self) -> Iterator[Run]:
        wanted, source = self._wanted, _Source(self._stream)
        start = source.start(least=1 if wanted.form == "bin" else 2)
        stream = io.BufferedReader(source)
        if wanted.form == "bin":
            if start.startswith(NPY) and wanted.header != "no":
                raise InputError(
                    "it is a NumPy .npy file: leave out --format bin to read its array, "
                    "or add --header no to take all its bytes as symbols"
                )
            return read_raw(stream, wanted)
        if start.startswith(NPY):
            return read_npy(stream, wanted)
        for mark, kind in WRAPPED.items():
            if start.startswith(mark):
                raise InputError(f"it is {kind}")
        return read_text(lines_of(stream, start), wanted)


class _Source(io.RawIOBase):
    """A stream whose start can be looked at. No read waits for more than is there."""

    def __init__(self, stream: Any) -> None:
        # A thread that waits in a buffered stream holds its lock, and Python could not exit.
        self._read = getattr(stream, "raw", stream).read
        self._ahead = b""

    def start(self, least: int) -> bytes:
        """Enough to tell its kind and its encoding."""

        def undecided(start: bytes) -> bool:
            marks = NPY, *([*WRAPPED, b"\xff\xfe\0\0"] if least > 1 else [])
            wide = least > 1 and len(start) < 4 and b"\0" in start
            return wide or any(mark.startswith(start) and mark != start for mark in marks)

        while len(self._ahead) < least or undecided(self._ahead):
            if not (more := self._read(io.DEFAULT_BUFFER_SIZE)):
                break
            self._ahead += more
        return self._ahead

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._ahead[: len(buffer)] or self._read(len(buffer)) or b""
        buffer[: len(data)], self._ahead = data, self._ahead[len(data) :]
        return len(data)


@contextmanager
def open_words(
    args: Namespace, field: Field, length: int | range | None, what: str = "word"
) -> Iterator[WordFile]:
    """The command's FILE. Without a `length`, or a range of them, the first word sets it."""
    for flag in _TEXT_FLAGS:
        if args.format == "bin" and getattr(args, flag):
            raise InputError(f"--{flag.replace('_', '-')} does not go with --format bin")
    wanted = Wanted(
        field,
        [length] if isinstance(length, int) else length or [],
        what,
        depth=args.interleave if getattr(args, "frames", False) else 1,
        form=args.format,
        **{flag: getattr(args, flag) for flag in ("header", "wrap", *_TEXT_FLAGS)},
    )
    with ExitStack() as stack:
        try:
            if args.file == "-" and sys.stdin is None:
                raise InputError("standard input is closed: name a FILE")
            stream = (
                sys.stdin.buffer if args.file == "-" else stack.enter_context(open(args.file, "rb"))
            )
        except OSError as error:
            raise InputError(f"cannot read {args.file}: {error.strerror}") from None
        yield WordFile(stream, "standard input" if args.file == "-" else args.file, wanted)


def symbol_text(symbol: int | None, field: Field, form: str | None) -> str:
    if form != "hex":
        return "?" if symbol is None else str(symbol)
    size = symbol_bytes(field)
    return "??" * size if symbol is None else f"{symbol:0{2 * size}x}"


def word_text(word: Word) -> str:
    return " ".join(with_reliabilities(["?" if s is None else str(s) for s in word], word))


def write_word(word: Word, field: Field, form: str | None) -> None:
    """Raw symbols have no mark for an erasure, and show one as 0."""
    if form == "bin":
        size = symbol_bytes(field)
        sys.stdout.buffer.write(b"".join((s or 0).to_bytes(size, "little") for s in word))
        sys.stdout.buffer.flush()
    else:
        values = [symbol_text(symbol, field, form) for symbol in word]
        print(" ".join(with_reliabilities(values, word)), flush=True)
