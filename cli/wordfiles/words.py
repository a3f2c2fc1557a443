"""Word files: opening them, and writing words out."""

import io
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import IO

from ...model.algebra.field import Field, symbol_bytes
from ...model.codes.captures import randomize
from ...model.codes.code import Word
from ...model.codes.soft_word import LEAST, MOST, SoftWord
from ...model.decoding.frames import split_frame
from ...model.errors import InputError
from .captures import packet_runs, refusing_markers
from .flags import wanted_from
from .forms.binary import NPY, SIGNATURES, check_raw_size, check_raw_start, read_arrays, read_binary
from .gather import Gatherer
from .lines import UTF32_START, lines_of
from .reshape import transposed
from .runs import RAW_FORMATS, Row, Run, Wanted
from .soft import tokens_of
from .source import Source
from .text import Text

#: How many symbols of a complete file are searched for markers before its first word is given:
#: well under a second's reading, as raw bytes and as text.
_SEARCHED_RAW, _SEARCHED_TEXT = 2**20, 2**16


class WordFile:
    """The words, or messages, in a file. They are read as they are asked for.

    With --frames the file holds frames, and these are their words.
    """

    def __init__(self, stream: IO[bytes], name: str, wanted: Wanted) -> None:
        self._source, self._name, self._wanted = Source(stream), name, wanted
        self._stream = io.BufferedReader(self._source)
        self._gatherer: Gatherer | None = None
        #: The forms that the file has been taken for so far, such as "a table".
        self.forms: list[str] = []

    @property
    def may_pause(self) -> bool:
        """Whether the next word can be long in coming, as from a pipe or a keyboard."""
        return self._source.may_pause

    @property
    def could_be_hex(self) -> bool:
        return self._gatherer is not None and self._gatherer.symbols.could_be_hex

    def __iter__(self) -> Iterator[list[int | None]]:
        try:
            for _, symbols, depth in self._rows():
                if self._wanted.randomizer:
                    symbols = randomize(symbols, self._wanted.randomizer)
                yield from split_frame(symbols, depth) if depth > 1 else [symbols]
        except InputError as error:
            raise InputError(f"{self._name}, {error}") from None

    def _rows(self) -> Iterator[Row]:
        is_raw = self._wanted.form in RAW_FORMATS
        # Two bytes show most encodings, but a raw word may have only one.
        signatures = [NPY] if is_raw else [*SIGNATURES, UTF32_START]
        start = self._source.start(signatures, least=1 if is_raw else 2)
        wanted = replace(self._wanted, complete=self._source.complete)
        if is_raw:
            check_raw_start(start, wanted)
        if wanted.marker and not wanted.lengths:
            raise InputError("--marker needs --n, the length of a word")
        if wanted.soft_input:
            rows = self._soft_rows(start, wanted)
        elif wanted.marker:
            rows = self._packets(start, wanted)
        else:
            rows = self._gathered(self._runs(start, wanted), wanted)
        if wanted.marker:
            return rows
        if wanted.marker is None and wanted.what == "word" and wanted.field.order == 256:
            if wanted.complete:
                at_hand = _SEARCHED_RAW if wanted.form == "bin" else _SEARCHED_TEXT
            else:
                at_hand = len(start) if wanted.form == "bin" else 0
            rows = refusing_markers(rows, at_hand, is_fixed=len(wanted.lengths) <= 1)
        if is_raw and wanted.to_end and (size := self._source.size()):
            first = [*islice(rows, 1)]  # which refuses markers, the likelier cause of a wrong size
            check_raw_size(size, wanted)
            return chain(first, rows)
        return rows

    def _packets(self, start: bytes, wanted: Wanted) -> Iterator[Row]:
        """With --marker, a file of any form is one flow of bytes."""
        size = len(wanted.marker or b"") + wanted.row_lengths[-1] * symbol_bytes(wanted.field)
        as_bytes = replace(wanted, field=Field(256), lengths=[size], depth=1, wrap=True)
        runs = self._runs(start, as_bytes)
        if wanted.form == "bin":
            capture = (Row(run.where, [*map(int, run.tokens)], 1) for run in runs)
        else:
            capture = self._gathered(runs, replace(as_bytes, lengths=range(1, size + 1)))
        gatherer = Gatherer(replace(wanted, wrap=False, form="bin"), self._source.stop_waiting)
        return gatherer.rows(packet_runs(capture, wanted))

    def _soft_rows(self, start: bytes, wanted: Wanted) -> Iterator[Row]:
        from .soft_input import binary, markers, rows, text  # numpy is slow to load

        if wanted.form in RAW_FORMATS:
            self.forms.append(f"raw {wanted.form} numbers")
            pieces = binary.raw_pieces(self._stream, wanted)
        elif start.startswith(SIGNATURES):
            pieces = read_arrays(self._stream, start, wanted, self.forms, binary.array_pieces)
        else:
            pieces = text.text_pieces(self._runs(start, text.as_cells(wanted)), wanted)
        return (markers.marked_rows if wanted.marker else rows.soft_rows)(pieces, wanted)

    def _gathered(self, runs: Iterator[Run], wanted: Wanted) -> Iterator[Row]:
        self._gatherer = Gatherer(wanted, self._source.stop_waiting)
        return self._gatherer.rows(runs)

    def _runs(self, start: bytes, wanted: Wanted) -> Iterator[Run]:
        # The rows of a transposed file are as long as it has words.
        in_file = replace(wanted, lengths=[]) if wanted.transpose else wanted
        if wanted.form == "bin" or start.startswith(SIGNATURES):
            runs = read_binary(self._stream, start, in_file, self.forms)
        else:
            runs = Text(in_file, self.forms).runs(lines_of(self._stream, start))
        return transposed(runs, wanted) if wanted.transpose else runs


@contextmanager
def open_words(
    args: Namespace,
    field: Field,
    length: int | range | None,
    what: str = "word",
    *,
    to_end: bool = False,
) -> Iterator[WordFile]:
    """The command's FILE. Without a `length`, or a range of them, the first word sets it."""
    wanted = wanted_from(args, field, length, what, to_end=to_end)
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
    return " ".join(tokens_of(word, lambda symbol: "?" if symbol is None else str(symbol)))


def word_json(number: int, word: Word) -> dict[str, object]:
    """A row of JSON that is read back as this word."""
    row: dict[str, object] = {"word": number, "received": word}
    if isinstance(word, SoftWord):
        doubles = (min(max(float(r), LEAST), MOST) if r else 0 for r in word.reliabilities)
        row["reliabilities"] = [*doubles]
        row |= {"seconds": word.seconds} if word.has_seconds else {}
    return row


def write_word(word: Word, field: Field, form: str | None, marker: bytes = b"") -> None:
    """Raw symbols have no mark for an erasure, and show one as 0."""
    if form == "bin":
        size = symbol_bytes(field)
        sys.stdout.buffer.write(marker + b"".join((s or 0).to_bytes(size, "little") for s in word))
        sys.stdout.buffer.flush()
    else:
        values = tokens_of(word, lambda symbol: symbol_text(symbol, field, form))
        print(" ".join([*(symbol_text(byte, field, form) for byte in marker), *values]), flush=True)
