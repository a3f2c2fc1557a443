"""What `rslist encode --json` writes, as it is or laid out by another program."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ....model.errors import InputError
from ..lines import MAX_LINE
from ..runs import End, Reader, Run, Token

_FIRST_KEY = re.compile(r'[\s\[,{]*(?="[A-Za-z_]\w*"\s*:)')


class JsonRows(Reader):
    """A row's word is its `received`, with any `reliabilities`; its message is its `message`."""

    #: The row so far, from its first key.
    _row = ""

    def claims(self, line: str) -> bool:
        return bool(self._row or _FIRST_KEY.match(line))

    def read(self, line: str, where: str) -> Iterator[Run]:
        for piece in re.split("(?<=})", line):
            if self._row:
                self._row += piece
            elif start := _FIRST_KEY.match(piece):
                self._row = "{" + piece[start.end() :]
            elif piece.strip(" \t,[]{"):
                raise InputError(f"{piece.strip()[:24]!r} is not a row of JSON")
            if len(self._row) > MAX_LINE:
                raise InputError(f"a row of JSON is longer than {MAX_LINE:,} characters")
            if self._row.endswith("}"):
                row, self._row = self._row, ""
                yield Run(where, self._tokens(row), End.WORD)

    def finish(self, where: str) -> Iterator[Run]:
        if self._row:
            raise InputError("the file ends inside a row of JSON")
        return iter(())

    def _tokens(self, text: str) -> list[Token]:
        key = "received" if self.wanted.what == "word" else "message"
        try:
            row = json.loads(text, parse_float=Decimal)
        except json.JSONDecodeError as error:
            if text.count("{") == 1:
                raise InputError(f"this row is not valid JSON: {error.msg}") from None
            row = {}  # it was cut at the end of an inner object, and our rows have none
        except (ValueError, RecursionError):
            row = {}
        symbols = row.get(key)
        if not symbols or not isinstance(symbols, list):
            raise InputError(f'this is not JSON with a list "{key}", as encode --json writes')
        reliabilities = row.get("reliabilities") if key == "received" else None
        if reliabilities is None:
            return [_token(symbol) for symbol in symbols]
        if not isinstance(reliabilities, list) or len(reliabilities) != len(symbols):
            raise InputError(f'"reliabilities" must be a list of {len(symbols)} numbers')
        values = (hex(s) if isinstance(s := _token(symbol), int) else s for symbol in symbols)
        return [f"{value}:{reliability}" for value, reliability in zip(values, reliabilities)]


def _token(symbol: Any) -> Token:
    whole = isinstance(symbol, Decimal) and abs(symbol.adjusted()) < 9 and symbol % 1 == 0
    return int(symbol) if type(symbol) is int or whole else str(symbol)
