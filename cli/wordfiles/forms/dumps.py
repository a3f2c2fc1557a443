"""Hex dumps with offsets: xxd, hexdump -C, od, tcpdump, Wireshark and gdb."""

import re
from collections.abc import Iterator

from ....model.errors import InputError
from ..runs import End, Reader, Run, Wanted, raw_symbols

_LINE = re.compile(
    r"\s*(?:0x)?(?P<offset>[0-9a-f]{4,16})(?: <[^>]*>)?(?P<colon>:)?(?:\s+(?P<rest>\S.*)?)?", re.I
)
_GROUP = r"(?:0x)?(?:[0-9a-f]{2}|\?\?)+(?=\s|$)"
_BYTE = r"(?:[0-9a-f]{2}|\?\?)(?=\s|$)"
_GROUPS = re.compile(rf"(?:{_GROUP}(?:[ \t]{_GROUP})*)?", re.I)
_HALVES = re.compile(rf"(?:{_BYTE} ){{8}}(?: {_BYTE}){{1,8}}", re.I)


class Dump(Reader):
    """The bytes of a dump are those of a `bin` file. The offsets show that none is missing."""

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        #: The first offset in each base that all the offsets so far agree with.
        self._starts: dict[int, int] = {}
        self._first = self._previous = ""
        self._count = 0
        self._repeats = False

    def claims(self, line: str) -> bool:
        found = _LINE.fullmatch(line)
        if self._starts:
            if found and not found["colon"] and len(found["offset"]) != len(self._first):
                return False
            return bool(found) or line.strip() == "*"
        groups, text = _columns(found["rest"] or "") if found else ([], "")
        if not found or not groups or self.wanted.form == "text":
            return False
        shown = _shows("".join(groups), text)
        if found["colon"]:
            return shown or self.wanted.form == "hex" or not text.strip()
        if len(groups) < 2 or len(found["offset"]) <= len(groups[0]):
            return False
        from_zero = not found["offset"].strip("0") and len(set(map(len, groups))) == 1
        return shown or (from_zero and self.wanted.form == "hex")

    def read(self, line: str, where: str) -> Iterator[Run]:
        found = _LINE.fullmatch(line)
        if not found:
            self._repeats = True
            return
        offset, digits = found["offset"], self._digits(found["rest"] or "", bool(found["colon"]))
        if not self._starts or offset == self._first:
            yield Run(where, [], End.ROW)
            # Seven digits are od's, whose offsets are octal.
            bases = (8, 16, 10) if len(offset) == 7 else (16, 10)
            self._starts = {b: at for b in bases if (at := _number(offset, b)) is not None}
            self._first, self._count = offset, 0
        if self._repeats and self._previous:
            base, start = next(iter(self._starts.items()))
            while self._count < (_number(offset, base) or 0) - start:
                yield self._run(self._previous, where)
        starts = self._starts.items()
        self._starts = {b: at for b, at in starts if _number(offset, b) == at + self._count}
        if not self._starts:
            raise InputError(
                f"the dump's offset {offset} does not follow the {self._count} bytes before it: "
                "a line is missing or damaged"
            )
        self._repeats, self._previous = False, digits
        yield self._run(digits, where)

    def finish(self, where: str) -> Iterator[Run]:
        if self._repeats:
            raise InputError("the dump ends with *, and no offset says how often its line repeats")
        return iter(())

    def _digits(self, rest: str, colon: bool) -> str:
        groups, text = _columns(rest)
        if text.strip() and not (groups and re.match(r"\s\s|\s*[|>]", text)):
            raise InputError(f"{text.split()[0][:24]!r} is not hex")
        digits = "".join(groups)
        if not _shows(digits, text):
            swapped = "".join(g[i - 2 : i] for g in groups for i in range(len(g), 0, -2))
            numbers = not colon or "0x" in rest[:2] or _shows(swapped, text)
            if numbers and len(digits) > 2 * len(groups):
                raise InputError(
                    "this dump groups its bytes into numbers, which can swap them: "
                    "make it with hexdump -C, od -tx1 or plain xxd"
                )
            if not self._starts and self.wanted.form != "hex":
                raise InputError("it looks like a dump: if its numbers are hex, use --format hex")
        return digits

    def _run(self, digits: str, where: str) -> Run:
        field, width = self.wanted.field, self.wanted.hex_widths[0]
        symbols = raw_symbols(bytes.fromhex(digits.replace("?", "0")), field)
        tokens = ["?" if "?" in digits[i * width :][:width] else s for i, s in enumerate(symbols)]
        self._count += len(digits) // 2
        return Run(where, tokens, End.FLOW)


def _columns(rest: str) -> tuple[list[str], str]:
    """Groups of digits, and the text. Two spaces end the groups, unless they halve a line."""
    groups, text = [], rest
    for pattern in _GROUPS, _HALVES:
        if (body := pattern.match(rest)) and not _shows("".join(groups), text):
            groups, text = body[0].lower().replace("0x", "").split(), rest[body.end() :]
    return groups, text


def _number(offset: str, base: int) -> int | None:
    return int(offset, base) if all(int(digit, 16) < base for digit in offset) else None


def _shows(digits: str, text: str) -> bool:
    """Whether a text column is that of these bytes."""
    if not text.strip() or not re.fullmatch("([0-9a-fA-F]{2})+", digits):
        return False
    shown = "".join(chr(byte) if 32 <= byte < 127 else "." for byte in bytes.fromhex(digits))
    return text.strip() in (shown.strip(), f"|{shown}|", f">{shown}<")
