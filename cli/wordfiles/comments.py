"""Taking out comments, and so also finding the strings of bytes, in which there are none."""

import re

from ...model.errors import InputError

#: What such a string becomes: its kind and its bytes in hex, between two characters that no line
#: has. Kind "c" is a string that the next line may continue.
BYTES = r"\0(?P<kind>[bc])(?P<bytes>[0-9a-f]*)\0"

_QUOTED = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
_FOLLOWED = r"""(?=\s*(?:$|[,;)\]}#/\\.+]|b?["']))"""
_HEX_CALL = r"(?:fromhex|unhexlify|parseHex|hex!|hex::decode|hex\.DecodeString)"
_STRING = (
    rf"""(?<![^\s=(\[{{,*&])(?:(?:\w+(?:\(\))?\.)*+{_HEX_CALL}\(\s*b?(?P<hex>{_QUOTED})\s*\)"""
    rf"""|(?P<string>b{_QUOTED}|(?="[^"]*\\x){_QUOTED}){_FOLLOWED}"""
    r"|(?P<bare>(?:\\x[0-9a-fA-F]{2})++)(?=\s*$))"
)
#: A spreadsheet's #N/A or #REF! is a bad symbol, not a comment that hides the rest of its row.
_COMMENT = (
    r"#(?!N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!).*|//.*|/\*.*?\*/"
    r"|(?P<open>/\*.*|^\s*%\{\s*$)|(?<![^\s,;\]])%.*|^```.*"
)
_EITHER = re.compile(f"{_STRING}|{_COMMENT}")
_EITHER_BEGINS = re.compile(r"""["'\\#/%`]""")
_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|([0-7]{1,3})|(.))")
_LETTERS = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?"))


class Comments:
    """Those of the shell, C and MATLAB, and Markdown's fences.

    `in_hex` says that a string of hex digits is hex.
    """

    def __init__(self, *, in_hex: bool) -> None:
        self._in_hex = in_hex
        #: What began the comment that an earlier line left open, if one did.
        self.opened = ""

    def removed(self, line: str) -> str:
        if self.opened == "%{":
            self.opened = "" if line.strip() == "%}" else self.opened
            return ""
        line, self.opened = self.opened + " " + line if self.opened else line, ""
        return _EITHER.sub(self._replacement, line) if _EITHER_BEGINS.search(line) else line

    def _replacement(self, found: re.Match[str]) -> str:
        literal = found["hex"] or found["string"]
        if not literal and not found["bare"]:
            self.opened = (found["open"] or "").strip()[:2]
            return " "
        text = literal.removeprefix("b")[1:-1] if literal else found["bare"]
        is_hex = re.fullmatch(r"\s*(?:[0-9a-fA-F]{2}\s*)++", text)
        if found["hex"] and not is_hex:
            raise InputError(f"{text[:24]!r} is not whole bytes of hex")
        if is_hex and (found["hex"] or self._in_hex):
            return f"\0b{''.join(text.split()).lower()}\0"
        kind = "c" if found[0].startswith('"') else "b"
        return f"\0{kind}{_unescaped(text).hex()}\0"


def _unescaped(text: str) -> bytes:
    def character(escape: re.Match[str]) -> str:
        if (
            escape[3] is None
            and (value := int(escape[1] or escape[2], 16 if escape[1] else 8)) < 256
        ):
            return chr(value)
        if escape[3] not in _LETTERS:
            raise InputError(f"{escape[0]} is not the escape of a byte")
        return _LETTERS[escape[3]]

    if not text.isascii():
        raise InputError("a string of bytes has a character that is not ASCII: write it as \\xNN")
    return _ESCAPE.sub(character, text).encode("latin-1")
