"""Cutting runs of tokens into rows, and holding back the rows that later runs could shift."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from itertools import islice

from ...model.algebra.field import MAX_ORDER
from ...model.codes.captures import CCSDS_MARKER
from ...model.errors import InputError
from .blanks import Blanks
from .captures import MARKER_ADVICE, holds_marker
from .held import Held
from .hex_runs import WrappedHex, cut_row, is_whole_word
from .layout import COLUMNS_ADVICE, Layout
from .runs import SOFT_ADVICE, End, Located, Row, Run, Shifted, Token, Wanted, spell
from .soft import soft_word, split_soft
from .symbols import Symbols

#: Tokens, each with the run that it came in.
_Placed = list[tuple[Run, Token]]


class Gatherer:
    """The rows of one file, whatever its form.

    A row ends where its run says so. Symbols *flow* where only their count ends a row: with
    --wrap, in forms such as a dump, and in a column, which is a file with a symbol on each line.
    One symbol too few or too many then shifts every later word, and shows only when the flow ends.
    So in a complete file such words are held back until then.

    `stop_waiting` is called before it reads past an error for the sake of its advice.
    """

    def __init__(self, wanted: Wanted, stop_waiting: Callable[[], None]) -> None:
        self.symbols = Symbols(wanted)
        self._wanted, self._lengths, self._stop_waiting = wanted, wanted.row_lengths, stop_waiting
        self._runs: Iterator[Run] = iter(())
        self._hex = WrappedHex(wanted)
        #: The row so far, and the place of the last run.
        self._pending: _Placed = []
        self._where = ""
        self._flowing = self._in_column = self._had_row = False
        #: Whether a row within the open brackets came in several runs, and its count ended it.
        self._ended_by_count = False
        self._blanks = Blanks()

    def rows(self, runs: Iterable[Run]) -> Iterator[Row]:
        self._runs = iter(runs)
        with closing(Held[Row]()) as held:
            try:
                for run in self._runs:
                    for row in self._take(run):
                        held.add(row)
                    if not (run.hold or run.end is End.BLANK or self._awaits_end):
                        yield from held.release()
                for row in self._finish():
                    held.add(row)
            except Shifted as error:
                if self._wanted.marker is None and any(map(holds_marker, held.release())):
                    raise InputError(f"{error}; {MARKER_ADVICE}") from None
                raise
            except InputError:
                yield from held.release()
                raise
            yield from held.release()

    @property
    def _awaits_end(self) -> bool:
        """Whether only the file's end can confirm the rows. Markers would confirm them sooner."""
        wanted = self._wanted
        return wanted.complete and (self._in_column or wanted.wrap) and not wanted.marker

    def _take(self, run: Run) -> Iterator[Row]:
        """The rows that a run completes."""
        if run.end is End.BLANK:
            self._blanks.add(run)
            if self._flowing:
                self._blanks.refuse_error_cell()
            return
        self._where = run.where
        is_one_word = run.end is End.WORD and len(run.tokens) in self._wanted.lengths
        if run.end is End.FLOW or (self._wanted.wrap and not is_one_word):
            yield from self._flow(run)
        elif self._in_column and len(run.tokens) == 1:
            self._blanks.refuse_empty_cell(self._wanted.row, within_row=bool(self._pending))
            yield from self._flow(run)
        elif run.tokens or not self._in_column:
            yield from self._extend_row(run)
        if run.tokens:
            self._blanks.clear()

    def _finish(self) -> Iterator[Row]:
        if self._hex.begun:
            raise Shifted(self._where, "the file ends in the middle of a symbol's hex digits")
        yield from self._flush()

    def _extend_row(self, run: Run) -> Iterator[Row]:
        if self._in_column and self._pending:
            raise Located(run.where, f"{len(run.tokens)} symbols, where each line above has one")
        if self._flowing:
            yield from self._flush()
        self._in_column = False
        longest = self._lengths[-1] if self._lengths else MAX_ORDER * self._wanted.depth
        self._pending += [(run, token) for token in run.tokens[: longest + 1]]
        if len(self._pending) > longest:
            unread = max(len(run.tokens) - longest - 1, 0)
            try:
                self._values(self._pending)  # a token that is no symbol is the likelier cause
            except Located as error:
                if run.end is not End.ROW or self._had_row:
                    raise InputError(str(error)) from None
                soft = self._wanted.soft_advice([len(self._pending) + unread])
                # The row's length tells which --soft-input, where one number could not.
                cause = str(error).removesuffix(SOFT_ADVICE).rstrip(":; ") if soft else error
                raise InputError(f"{cause}; {soft or COLUMNS_ADVICE}") from None
            ended = run.end is not End.MORE
            raise self._wrong_length(self._pending, len(self._pending) + unread, ended=ended)
        if run.end is End.ROW and self._begins_column():
            self._blanks.refuse_error_cell()
            self._in_column = self._flowing = True
        elif run.end is End.WORD:
            placed, self._pending, self._had_row = self._pending, [], True
            yield self._row(placed, may_be_word=True)
        elif run.end is End.ROW:
            yield from self._flush()
            self._ended_by_count = False
        elif run.end is End.OPEN and len(self._pending) == longest:
            self._ended_by_count |= self._pending[0][0] is not self._pending[-1][0]
            yield from self._flush()

    def _begins_column(self) -> bool:
        if self._had_row or len(self._pending) != 1 or self._lengths[:1] == [1]:
            return False
        (token,), _ = split_soft([self._pending[0][1]])
        if is_whole_word(token, self._wanted):
            return False
        self._values(self._pending)  # what is no symbol is refused here, not a word later
        self._flow_length()
        return True

    def _flow_length(self) -> int:
        if not self._lengths:
            raise Located(self._where, "nothing shows where a word ends: give its length with --n")
        return self._lengths[-1]

    def _flow(self, run: Run) -> Iterator[Row]:
        if not run.tokens:
            return
        if not self._flowing:
            self._blanks.refuse_error_cell()
            yield from self._flush()
        length, self._flowing = self._flow_length(), True
        is_wrapped_hex = self._wanted.wrap and self._wanted.form == "hex"
        tokens = self._hex.symbols(run.tokens) if is_wrapped_hex else iter(run.tokens)
        while more := [(run, token) for token in islice(tokens, length - len(self._pending))]:
            self._pending += more
            if len(self._pending) == length:
                placed, self._pending = self._pending, []
                yield self._row(placed)

    def _flush(self) -> Iterator[Row]:
        """Ends the row, or the flow, here."""
        placed, self._pending = self._pending, []
        if placed:
            yield self._row(placed)
            self._had_row |= not self._flowing
        self._flowing = False

    def _row(self, placed: _Placed, *, may_be_word: bool = False) -> Row:
        """`may_be_word` allows a single word in a file of frames, as a message always may be."""
        wanted, tokens = self._wanted, [token for _, token in placed]
        symbols = self.symbols.plain(tokens)
        if symbols is None:
            symbols = self._values(placed, cut_hex=not (may_be_word or self._flowing))
        self._lengths = self._lengths or [len(symbols)]
        may_be_word |= wanted.what == "message" and len(wanted.lengths) == 1
        is_word = may_be_word and len(symbols) in wanted.lengths
        if not is_word and len(symbols) not in self._lengths:
            raise self._wrong_length(placed, len(symbols))
        return Row(placed[0][0].where, symbols, 1 if is_word else wanted.depth)

    def _values(self, placed: _Placed, *, cut_hex: bool = False) -> list[int | None]:
        tokens, soft = split_soft([token for _, token in placed])
        runs = [run for run, _ in placed]
        if cut_hex and self._wanted.form == "hex" and not soft:
            length = self._lengths[0] if len(self._lengths) == 1 else None
            cut = cut_row(tokens, length, self._wanted)
            if isinstance(cut, int):
                raise self._wrong_length(placed, cut / self._wanted.hex_widths[0], digits=cut)
            runs = [run for run, group in zip(runs, cut) for _ in group]
            tokens = [token for group in cut for token in group]
        where, values, seconds = self._where, [], []
        try:
            if soft and self._wanted.what == "message":
                raise InputError("a message has no reliabilities")
            octal = self.symbols.is_octal(tokens, where, in_braces=runs[0].octal)
            for run, token in zip(runs, tokens):
                where = f"{run.where}, symbol {len(values) + 1}"
                if len(run.lines) == len(tokens):
                    where = f"{run.lines[len(values)]}, {run.where}"
                values.append(self.symbols.value(token, octal=octal, signed=run.signed))
                second = soft and soft.seconds[len(seconds)]
                if second:
                    where += ", its second choice"
                    seconds.append(self.symbols.value(second, octal=octal, signed=run.signed))
                else:
                    seconds.append(None)
            where = self._where
            if len(values) in (self._lengths or [len(values)]):
                self.symbols.doubt_hex(tokens, where)
            return soft_word(values, soft.reliabilities, seconds) if soft else values
        except InputError as error:
            raise Located(where, error) from None

    def _wrong_length(
        self, placed: _Placed, length: float, *, ended: bool = True, digits: int = 0
    ) -> Located:
        """The error for a row that has `length` symbols so far, or so many `digits` of hex."""
        wanted, first, where = self._wanted, placed[0][0].where, self._where
        has = f"where a {wanted.row} has {spell(self._lengths or range(1, MAX_ORDER + 1))}"
        if self._flowing:
            cause = f"{length} symbol{'s are' if length > 1 else ' is'} left over, {has}"
            cause += ": one may be missing or extra anywhere above"
            if self._in_column and length == 1:
                cause += "; if the first line is a header, use --header yes"
            elif self._in_column and self._blanks.suspect:
                cause += f"; {self._blanks.suspect} is empty"
            return Shifted(where, cause)
        self._stop_waiting()
        layout = Layout(wanted, placed[0][1], length, ended, self._runs)
        advice = ""
        if self._begins_with_marker(placed):
            advice = MARKER_ADVICE
        elif self._lengths and not (self._had_row or wanted.columns or wanted.transpose):
            advice = layout.advice(self._lengths)
        cause = f"{layout.first_length:.0f} symbols, {has}"
        if digits:
            cause = f"{digits} hex digits, {has} symbols of {wanted.hex_widths[0]}"
        error = Shifted if self._ended_by_count else Located
        lines = where if first == where else f"{first} to {where}"
        return error(lines, f"{cause}: {advice}" if advice else cause)

    def _begins_with_marker(self, placed: _Placed) -> bool:
        tokens = [token for _, token in placed[: len(CCSDS_MARKER)]]
        if str(tokens[0]).lower().removeprefix("0x").startswith(CCSDS_MARKER.hex()):
            return True
        with suppress(InputError):
            return [*map(self.symbols.value, tokens)] == [*CCSDS_MARKER]
        return False
