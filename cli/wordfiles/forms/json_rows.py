"""Rows of JSON, such as `rslist encode --json` writes, as they are or laid out anew."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ....model.errors import InputError
from ...console import notice
from ..lines import MAX_LINE
from ..runs import End, Reader, Run, Token, Wanted
from .arrays import listed

_FIRST_KEY = re.compile(r'[\s\[,{]*+(?="[A-Za-z_][\w -]*"\s*:)')
_BRACE_OR_STRING = re.compile(r'[{}]|"(?:[^"\\]|\\.)*+"')
#: The keys of `encode --json`.
_OWN_KEYS = {"word", "received", "reliabilities", "codeword", "message"}
#: Other keys that would change what the symbols mean: with any value, and with a list. A single
#: number under one of the latter tells of the whole word, as a QR code's "mask" does.
_MEANINGFUL_KEY = re.compile("(?:^|_)eras|eras[ue]|punctur|revers", re.I)
_MEANINGFUL_LIST = re.compile("mask|missing|reliab|confiden|llr|permut", re.I)


class JsonRows(Reader):
    """A row's word is its `received`, with any `reliabilities` and `seconds`.

    Its message is its `message`. With --array, that key alone is read. It may hold a list of words.
    """

    form = "JSON"

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        self._key = wanted.array or ("received" if wanted.what == "word" else "message")
        #: The row so far, and how many of its braces are open.
        self._row, self._depth = "", 0
        self._unused_noticed = False

    def claims(self, line: str) -> bool:
        return bool(self._depth or _FIRST_KEY.match(line))

    def read(self, line: str, where: str) -> Iterator[Run]:
        at = 0
        while True:
            if not self._depth:
                if not (start := _FIRST_KEY.match(line, at)):
                    break
                self._row, self._depth, at = "{", 1, start.end()
            end = self._row_end(line, at)
            self._row, at = self._row + line[at:end], end
            if len(self._row) > MAX_LINE:
                raise InputError(f"a row of JSON is longer than {MAX_LINE:,} characters")
            if self._depth:
                return
            for tokens in self._words(self._parsed()):
                yield Run(where, tokens, End.WORD if tokens else End.ROW)
        if line[at:].strip(" \t,[]{"):
            raise InputError(f"{line[at:].strip()[:24]!r} is not a row of JSON")

    def finish(self, where: str) -> Iterator[Run]:
        if self._depth:
            raise InputError("the file ends inside a row of JSON")
        return iter(())

    def _row_end(self, line: str, at: int) -> int:
        for found in _BRACE_OR_STRING.finditer(line, at):
            self._depth += {"{": 1, "}": -1}.get(found[0], 0)
            if not self._depth:
                return found.end()
        return len(line)

    def _parsed(self) -> dict[str, Any]:
        def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            if sum(key == self._key for key, _ in pairs) > 1:
                raise InputError(f'this row has "{self._key}" twice')
            return dict(pairs)

        try:
            return json.loads(self._row, parse_float=Decimal, object_pairs_hook=without_repeats)
        except json.JSONDecodeError as error:
            raise InputError(f"this row is not valid JSON: {error.msg}") from None
        except InputError:
            raise
        except (ValueError, RecursionError):
            raise InputError("this row of JSON has a huge number, or is nested too deep") from None

    def _words(self, row: dict[str, Any]) -> Iterator[list[Token]]:
        symbols = row.get(self._key)
        if not symbols or not isinstance(symbols, list):
            lists = [key for key, value in row.items() if value and isinstance(value, list)]
            others = f"; it has {listed(lists)}, and --array NAME reads one" if lists else ""
            raise InputError(f'this is not JSON with a list "{self._key}"{others}')
        if self.wanted.array:
            yield from _innermost(symbols)
            return
        self._check_other_keys(row, symbols)
        tokens, reliabilities = [*map(_token, symbols)], row.get("reliabilities")
        if reliabilities is None or self._key != "received":
            yield tokens
            return
        if not isinstance(reliabilities, list) or len(reliabilities) != len(symbols):
            raise InputError(f'"reliabilities" must be a list of {len(symbols)} numbers')
        values = [*map(_prefixed, tokens)]
        if _has_seconds(row, symbols):
            values = [f"{a}/{_prefixed(_token(b))}" for a, b in zip(values, row["seconds"])]
        yield [f"{value}:{reliability}" for value, reliability in zip(values, reliabilities)]

    def _check_other_keys(self, row: dict[str, Any], symbols: list[Any]) -> None:
        own = _OWN_KEYS | ({"seconds"} if _has_seconds(row, symbols) else set())
        others = {key: value for key, value in row.items() if value and key not in own}
        lists = [key for key, value in others.items() if isinstance(value, list | dict)]
        for key, value in others.items() if self._key == "received" else ():
            matters = _MEANINGFUL_KEY.search(key) or (key in lists and _MEANINGFUL_LIST.search(key))
            if matters and not _repeats_erasures(value, symbols):
                raise InputError(
                    f'"{key}" may change what "received" means, and is not understood: write null '
                    'for an erasure and "reliabilities" for a soft word, or use --array received. '
                    "For soft numbers, name their key with --array and add --soft-input"
                )
        if lists and not self._unused_noticed:
            notice(f'reading "{self._key}", and not {listed(lists)}')
            self._unused_noticed = True


def _has_seconds(row: dict[str, Any], symbols: list[Any]) -> bool:
    """Whether "seconds" has a second choice for each symbol of a soft word. It may hold times."""
    seconds = row.get("seconds")
    if not (row.get("reliabilities") and isinstance(seconds, list)):
        return False
    are_symbols = all(not isinstance(s, Decimal) or isinstance(_token(s), int) for s in seconds)
    return are_symbols and len(seconds) == len(symbols)


def _repeats_erasures(value: Any, symbols: list[Any]) -> bool:
    """Whether a value only counts, lists or masks the symbols that are null already."""
    mask = [symbol is None for symbol in symbols]
    places = [place for place, is_erased in enumerate(mask) if is_erased]
    if isinstance(value, list) and all(isinstance(place, int) for place in value):
        return value == mask or sorted(value) in (places, [place + 1 for place in places])
    return value == len(places)


def _innermost(values: list[Any]) -> Iterator[list[Token]]:
    """The lists of numbers in a list of any depth, and an empty one where an outer list ends."""
    pending = [values]
    while pending:
        row = pending.pop()
        if row and all(value and isinstance(value, list) for value in row):
            pending += [], *reversed(row)
        else:
            yield [*map(_token, row)]


def _prefixed(token: Token) -> str:
    """A symbol as text that means the same in every --format."""
    return hex(token) if isinstance(token, int) else token


def _token(symbol: Any) -> Token:
    # 7.0 is a symbol, but 1e999999 must not be worked out.
    is_whole = isinstance(symbol, Decimal) and abs(symbol.adjusted()) < 9 and symbol % 1 == 0
    return int(symbol) if type(symbol) is int or is_whole else str(symbol)
