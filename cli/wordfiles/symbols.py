"""The ways to write one symbol, and the doubts that a whole word can leave about its base."""

import re
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation

from ...model.errors import InputError
from ..console import notice
from .runs import RAW_ADVICE, SOFT_ADVICE, Token, Wanted
from .soft import NUMBER

_ERASURE = re.compile(r"\?+|None|null")
#: The type after a number in Rust or C, as in 7_u8 or 7UL.
_SUFFIX = r"(?:_?[ui](?:8|16|32|64|size)|[uU][lL]{0,2}|L{1,2}[uU]?)?"
_DECIMAL = re.compile(rf"([+-]?[0-9]+(\.[0-9]*)?([eE][+-][0-9]{{1,4}})?){_SUFFIX}")
_PREFIXED = re.compile(rf"(-?)0([xXbBoO])([0-9a-fA-F]+(?:[_'][0-9a-fA-F]+)*){_SUFFIX}")
_VERILOG = re.compile(r"([0-9]{1,6})'[sS]?([hHdDbBoO])([0-9a-fA-F][0-9a-fA-F_]*)")
_LEADING_ZERO = re.compile(rf"(0[0-9]{{1,30}}){_SUFFIX}")
#: Decimals with no leading zero, between single spaces.
_SIMPLE = re.compile(r"(?:(?:0|[1-9][0-9]{0,4})(?: (?!$)|$))++")
_BARE_HEX = re.compile(r"[0-9a-fA-F?]+")
_JOINED_HEX = re.compile(r"[0-9a-fA-F]+([:-][0-9a-fA-F]+){2,}:?")
#: A few padded decimals may also be valid hex by chance. In GF(64), where 40 of the values are,
#: so many are once in 1,800 words: seldom enough to stop and ask.
_TOO_MANY_FOR_CHANCE = 16
_BASES = {"x": 16, "h": 16, "d": 10, "o": 8, "b": 2}


class Symbols:
    """Reads the tokens of one file, and remembers what they showed of their base."""

    def __init__(self, wanted: Wanted) -> None:
        self._wanted = wanted
        self._zeros = wanted.leading_zeros
        self._octal_noticed = False
        self._decimal_proved = wanted.form is not None
        self._hex_differs = False
        self._may_be_soft = wanted.what == "word" and not wanted.soft_input

    @property
    def could_be_hex(self) -> bool:
        """Whether all that was read as decimal would also read, differently, as bare hex."""
        return self._hex_differs and not self._decimal_proved

    def plain(self, tokens: Sequence[Token]) -> list[int | None] | None:
        """The symbols of the usual row, of values or simple decimals, quickly; else None."""
        try:
            text = " ".join(tokens)  # pyright: ignore[reportArgumentType, reportCallIssue]
            simple = self._decimal_proved and self._wanted.form != "hex" and _SIMPLE.fullmatch(text)
        except TypeError:
            simple = {*map(type, tokens)} == {int}
        values = [*map(int, tokens)] if simple else [-1]
        return [*values] if min(values) >= 0 and max(values) < self._wanted.field.order else None

    def value(self, token: Token, *, octal: bool = False, signed: bool = False) -> int | None:
        """The symbol that a token stands for. None is an erasure."""
        field = self._wanted.field
        if isinstance(token, int):
            value, shown, hint = token, str(token), ""
        elif _ERASURE.fullmatch(token):
            if self._wanted.what == "message":
                raise InputError("a message cannot hold an erasure")
            return None
        else:
            shown = repr(token if len(token) <= 24 else token[:21] + "...")
            value, hint = self._number(token, shown, octal)
        if -128 <= value < 0 and 128 < field.order <= 256:
            value += 256 * (signed or self._wanted.signed)
            hint = ": for signed bytes use --signed, and for an erasure write ?"
        if not 0 <= value < field.order:
            if value < 0 and self._may_be_soft:
                hint += f"{'; ' if hint else ': '}{SOFT_ADVICE}"
            raise InputError(f"{shown} is outside {field}, 0..{field.order - 1}{hint}")
        return int(value)

    def _number(self, token: str, shown: str, octal: bool) -> tuple[int | Decimal, str]:
        """The token's value, and what to advise if that is outside the field."""
        in_hex, bare_hex = self._wanted.form == "hex", _BARE_HEX.fullmatch(token)
        if in_hex and bare_hex and "?" not in token:
            return int(token, 16), ""
        if written := _PREFIXED.fullmatch(token) or _VERILOG.fullmatch(token):
            try:
                value = int(re.sub("[_']", "", written[3]), _BASES[written[2].lower()])
            except ValueError:
                raise InputError(f"{shown} is not a number in its base") from None
            if written[1].isdigit() and value.bit_length() > int(written[1]):
                raise InputError(f"{shown} does not fit its {written[1]} bits")
            return -value if written[1] == "-" else value, ""
        if in_hex:
            raise InputError(f"{shown} is not hex")
        hint = ": for bare hex use --format hex" if bare_hex or _JOINED_HEX.fullmatch(token) else ""
        if padded := _LEADING_ZERO.fullmatch(token):
            if octal and re.search("[89]", padded[1]):
                raise InputError(f"{shown} is not octal: for decimals use --leading-zeros decimal")
            if octal:
                return int(padded[1], 8), ""
            if len(token) <= 5 and not re.search("[89]", token):
                return int(padded[1]), ": for octal use --leading-zeros octal"
        if decimal := _DECIMAL.fullmatch(token):
            if (value := _exact(decimal[1])) is None:
                advice = f": {SOFT_ADVICE}" * self._may_be_soft
                raise InputError(f"{shown} is not a whole number{advice}")
            return value, hint if len(token) > 5 else ""
        if "\ufffd" in token:
            hint = f": {RAW_ADVICE}"
        elif NUMBER.fullmatch(token) and self._may_be_soft and not hint:
            hint = f": {SOFT_ADVICE}"
        elif re.fullmatch(r"\d+/\d+", token):
            hint = ": a second choice needs a reliability, as in value/second:reliability"
        elif token.startswith("#"):
            hint = ": it looks like a spreadsheet's error cell; write ? for an erasure"
        raise InputError(f"{shown} is not a symbol{hint}")

    def is_octal(self, tokens: Sequence[Token], where: str, *, in_braces: bool) -> bool:
        """Whether this word's leading zeros mean octal, as they do within the braces of C."""
        if self._wanted.form == "hex" or self._wanted.leading_zeros:
            return self._zeros == "octal"
        texts = [token for token in tokens if isinstance(token, str) and token[:1].isdigit()]
        padded = [found[1] for text in texts if (found := _LEADING_ZERO.fullmatch(text))]
        if self._zeros is None and re.search("[89]", "".join(padded)):
            self._zeros = "decimal"  # no language would take it
        if self._zeros == "decimal" or all(int(digits) < 8 for digits in padded):
            return False
        if not in_braces:
            if len(padded) == len(texts) and not self._octal_noticed:
                notice(
                    f"{where}: reading {max(padded)} as decimal; --leading-zeros octal reads octal"
                )
            self._octal_noticed = True
            return False
        if self._zeros is None and len(padded) < len(texts) and len(set(map(len, texts))) == 1:
            raise InputError(
                f"{max(padded)} could be octal, as in C, or a padded decimal: "
                "say --leading-zeros octal or --leading-zeros decimal"
            )
        self._zeros = "octal"
        return True

    def doubt_hex(self, tokens: Sequence[Token], where: str) -> None:
        """Refuses, or remembers, a row of decimals that may be bare hex with no letter in it.

        Such hex still shows hex's fixed width.
        """
        if self._decimal_proved:
            return
        texts = [t for t in tokens if isinstance(t, str) and not _ERASURE.fullmatch(t)]
        order, widths = self._wanted.field.order, set(map(len, texts))
        fixed = len(widths) == 1 and widths <= {*self._wanted.hex_widths} and self._zeros != "octal"
        if not (fixed and all(text.isdigit() and int(text, 16) < order for text in texts)):
            self._decimal_proved = bool(texts)
            return
        if all(int(text) < 10 for text in texts):
            return
        first_doubt, self._hex_differs = not self._hex_differs, True
        if any(text[0] == "0" for text in texts):
            doubt = "these symbols could be padded decimals or bare hex"
            if len(texts) >= _TOO_MANY_FOR_CHANCE or widths != {len(str(order - 1))}:
                raise InputError(f"{doubt}: say --format text or --format hex")
            if first_doubt:
                notice(f"{where}: {doubt}: reading decimals; --format hex reads hex")


def _exact(text: str) -> Decimal | None:
    """The number, if it is whole."""
    try:
        value = Decimal(text)
    except InvalidOperation:
        return None
    return value if value == value.to_integral_value() else None
