"""Array literals, as programming languages declare and print them.

No language is told from another. Whatever is not known here as syntax is left among the symbols,
where it is an error, so nothing is dropped unseen.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ....model.errors import InputError
from ..cells import has_content, tokens_of
from ..comments import BYTES
from ..runs import End, Reader, Run, Wanted, raw_symbols

_NAME = r"[A-Za-z_][\w.]*+(?:::[\w.]++)*+"
_GENERIC = r"<[\w\s:,<>\[\]]{0,80}>"
#: The types and the name in `const uint8_t words[2][7] =` or `let w: [u8; 7] =`.
_TARGET = (
    rf"[A-Za-z_](?:[\w\s:*&,.]|{_GENERIC}|\[(?:[^\[\]]|\[[^\[\]]*\])*+\]|\(\([^=]*?\)\)){{0,200}}"
)
_DECLARATION = re.compile(
    rf"\s*(?:(?:>>>?|(?:In |Out)\[\d+\]:)\s*)?"
    rf"(?:{_TARGET}(?:=|<-)|{_TARGET}:(?=\s*[\[({{\0])|(?!new\b){_TARGET}(?<=[\w\]\s])(?=\(?\{{)"
    r"|return\b)?\s*"
)
#: What holds no symbols: imports, the heads of scopes, and the likes of `int length = 26;`.
_STATEMENT = re.compile(
    r"\s*(?:import\s+[\w.\"*]+(?:\s+as\s+\w+)?;?|from\s+[\w.]+\s+import\s[\w\s,*]+"
    r"|package\s+[\w.]+;?|(?:using|use)\s[\w\s:.]+;|`[a-z]+\b[^{]*|end(?:module|package)?"
    r"|initial(?: begin)?"
    r"|(?:reg|logic|wire|bit|integer)\b(?:\s|\[[\w*-]+:[\w*-]+\]|[A-Za-z_]\w*+)++;"
    r"|[\w\s]*\b(?:class|namespace|module|interface)\s+\w+\s*[{;]"
    r"|[\w\s]+\smain\([^()]*\)\s*\{?|return(?: 0)?;|>>>?\s*\w*"
    rf"|[A-Za-z_][\w\s:]*=\s*(?:{_NAME}\([\w\s*^]+\)|\d{{1,5}}[uUL]*)\s*;?)\s*"
)
_INTEGER = r"(?:std::|np\.|numpy\.)?(?:u?int\d*(?:_t)?|U?INT\d+_C|s?byte|char|short|long|GF|Some)"
_NUMBER = r"\s*(-?\d\w*)\s*"
#: Syntax that says nothing about the symbols. What the first group matches is kept.
_NOISE = [
    re.compile(pattern)
    for pattern in (
        r"(?<=[)\]\0])\.(?:'|(?:to_vec|into|tolist|astype|reshape)\((?:[^()]|\([^()]*\))*\))()",
        r"(?:,|^)\s*(?:dtype|order|shape|device|irreducible_poly)\s*=\s*(?:\([^()]*\)|[^,()]+)()",
        rf"(?:\b{_INTEGER}|static_cast{_GENERIC})\({_NUMBER}\)",
        rf"std::byte\{{{_NUMBER}\}}",
        rf"\(\s*(?:(?:const|unsigned|signed)\s+)*{_INTEGER}\s*(?:\[\d*\])*\)()",
        r"\bnew\s+\w+\s*(?:\[\d*\]\s*)+(?=\{|$)()",
        r"(?:\[(?:\d*|\.\.\.)\])+[a-z]\w*(?=[{(])()",
        r"(?<=[{,])\s*(?:\[\d+\]|\.\w+)\s*=(?=\s*\{)()|^\s*\[\d+\]\s*=(?=\s*\{)",
        rf"\bnew\s+(?={_NAME}(?:{_GENERIC})?\()()",
        r"(?:\bvec!|&)(?=\[)()|\s+as\s+[ui]\d+\b",
        r"""(?<=array\()['"][bBhHiIlL]['"],()""",
    )
]
#: Symbols in a notation of their own, and how `symbols` reads them.
_RESPELLED = (
    (re.compile(r"'\\x([0-9a-fA-F]{2})'"), r"0x\1"),
    (re.compile(r"(?<![\w'])(?='[hdbo][0-9a-fA-F_]+\s*(?:[,}]|$))"), "32"),
    (re.compile(r"(?<![^\s\[,])--(?![^\s\],])"), "?"),
)
_MARK = re.compile(
    rf"{BYTES}|(?P<call>(?<![\w.]){_NAME}(?:{_GENERIC})?\()|(?P<open>'\{{|[\[({{])"
    r"|(?P<close>[\])}])"
)
_OPENING = re.compile(rf"(?:{_NAME}(?:{_GENERIC})?\(\s*)*+(?:$|'?[\[({{\0])")
_LISTING = re.compile(rf"(?:{_NAME}(?:{_GENERIC})?\()++\s*-?\d\w*\s*,")
#: Most lines have none, and are spared the patterns above.
_SYNTAX = re.compile(r"[^\d\s,\[\]{}()]")
_SIGNED = re.compile(r"(?<!unsigned )\b(?:s?byte|int8(?:_t)?|i8|signed char)\b")
#: Deeper than any array, and so a file that is not one.
_MAX_DEPTH = 64


@dataclass
class _Bracket:
    #: The bracket itself; "call" for that of a function.
    kind: str
    #: Whether a list has closed within it.
    has_list: bool = False


def _stripped(line: str) -> str:
    """The line without its noise."""
    if not _SYNTAX.search(line):
        return line.strip()
    for pattern in _NOISE:
        line = pattern.sub(lambda noise: noise[1] or "", line)
    return line


def _literal(line: str) -> str:
    """The line from its first literal on, if only a declaration stands before that."""
    line = _stripped(line)
    declared = _DECLARATION.match(line[:400])
    rest = line[declared.end() :] if declared else line
    return rest if _OPENING.match(rest) or _LISTING.match(rest) else line.strip()


def only_declares(line: str) -> bool:
    return not has_content(_literal(line))


def opens_literal(line: str) -> bool:
    """Whether the line is surely a program's, and no title."""
    return bool(_OPENING.match(_literal(line)) or "\0" in line or _is_statement(line))


def _is_statement(line: str) -> bool:
    return len(line) < 400 and bool(
        _STATEMENT.fullmatch(line) or _STATEMENT.fullmatch(_stripped(line))
    )


class Program(Reader):
    """A bracket ends a word. So does a line's end, unless an open bracket wants more."""

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        self._open: list[_Bracket] = []
        self._signed = False

    def claims(self, line: str) -> bool:
        if self._open or re.search(r"[\[\]{}()]", line):
            return True
        return not line.lstrip()[:1].isdigit() and opens_literal(line)

    def read(self, line: str, where: str) -> Iterator[Run]:
        syntax = _SYNTAX.search(line)
        if syntax and _is_statement(line):
            return
        signed = bool(syntax and _SIGNED.search(line))
        self._signed = signed or (self._signed and (bool(self._open) or line.strip()[0] == "{"))
        # MATLAB's dots carry a row on to the next line, as a backslash does elsewhere.
        line, continued = re.subn(r"(?<=[^\s,])\s*,?\s*(?:\.\.\.|\\)\s*$", "", line)
        if re.search(r"(?<![^\s,])\.\.\.", line):
            raise InputError("... stands for symbols that were not printed: use numpy.save")
        for pattern, spelling in _RESPELLED if syntax else ():
            line = pattern.sub(spelling, line)
        kind = ""
        for statement in re.split(r"(?<=[\])}]);(?=\s*[A-Za-z_])", line):
            text, at = _literal(statement), 0
            for mark in _MARK.finditer(text):
                yield from self._between(text[at : mark.start()], where, after_bytes=bool(kind))
                yield self._marked(mark, where)
                at, kind = mark.end(), mark["kind"]
            yield from self._between(text[at:], where, after_bytes=bool(kind))
        yield Run(where, [], End.OPEN if self._open or continued or kind == "c" else End.ROW)

    def _marked(self, mark: re.Match[str], where: str) -> Run:
        if mark["kind"]:
            return Run(
                where, raw_symbols(bytes.fromhex(mark["bytes"]), self.wanted.field), End.MORE
            )
        if mark["close"]:
            del self._open[-1:]
            if self._open:
                self._open[-1].has_list = True
        elif len(self._open) < _MAX_DEPTH:
            self._open.append(_Bracket(mark["open"] or "call"))
        return Run(where, [], End.ROW)

    def _between(self, text: str, where: str, *, after_bytes: bool) -> Iterator[Run]:
        inside = self._open[-1] if self._open else _Bracket("")
        if after_bytes and re.fullmatch(r"[\s,;+]*", text):
            yield Run(where, [], End.ROW if text.strip(" \t+") else End.MORE)
        elif not (inside.kind == "call" and inside.has_list and text.count(",") <= 3):
            # Otherwise it is a function's further arguments, as in gf([1 2 3], 8).
            *rows, rest = text.split(";") if inside.kind == "[" else [text]
            for row in rows:
                tokens = tokens_of(row, where)
                yield self._run(tokens, where, End.OPEN if len(tokens) == 1 else End.ROW)
            yield self._run(tokens_of(rest, where), where, End.MORE)

    def _run(self, tokens: list[str], where: str, end: End) -> Run:
        octal = bool(self._open) and self._open[-1].kind == "{"
        return Run(where, tokens, end, octal=octal, signed=self._signed)
