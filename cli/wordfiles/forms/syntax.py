"""What surrounds the symbols in a program: declarations, casts, and statements without data.

No language is told from another. Whatever is not known here as syntax is left among the symbols,
where it is an error, so nothing is dropped unseen.
"""

import re
from functools import lru_cache

from ..cells import has_content

_NAME = r"[A-Za-z_][\w.]*+(?:::[\w.]++)*+"
_GENERIC = r"<[\w\s:,<>\[\]]{0,80}>"
#: The types and the name in `const uint8_t words[2][7] =` or `let w: [u8; 7] =`.
_TARGET = (
    rf"[A-Za-z_](?:[\w\s:*&,.]|{_GENERIC}|\[(?:[^\[\]]|\[[^\[\]]*\])*+\]|\(\([^=]*?\)\)){{0,200}}"
)
#: A prompt, then what may stand before a literal: `w =`, `w <-`, `w:`, `T w` before {, `return`.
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
#: Syntax that says nothing about the symbols, each with a sign that a line may have it. What a
#: pattern's first group matches is kept.
_NOISE = [
    (sign, re.compile(pattern))
    for sign, pattern in (
        # .tolist() and the like; but order="F" would move the symbols
        (
            ".",
            r"(?<=[)\]\0])\.(?:'|(?:to_vec|into|tolist|astype|reshape)"
            r"""\((?![^()]*["']F["'])(?:[^()]|\([^()]*\))*\))()""",
        ),
        # dtype=np.uint8
        (
            "=",
            r"(?:,|^)\s*(?:dtype|order|shape|device|irreducible_poly)\s*=\s*"
            r"(?:\([^()]*\)|[^,()]+)()",
        ),
        ("(", rf"(?:\b{_INTEGER}|static_cast{_GENERIC})\({_NUMBER}\)"),  # np.uint8(7)
        ("float", r"\bnp\.float\d+\(([-+.\w]+)\)"),  # as numpy prints a list of its numbers
        ("byte", rf"std::byte\{{{_NUMBER}\}}"),
        ("(", rf"\(\s*(?:(?:const|unsigned|signed)\s+)*{_INTEGER}\s*(?:\[\d*\])*\)()"),  # (byte)
        ("new", r"\bnew\s+\w+\s*(?:\[\d*\]\s*)+(?=\{|$)()"),  # new byte[]
        ("]", r"(?<!\])(?:\[(?:\d*|\.\.\.)\])++[a-z]\w*(?=[{(])()"),  # Go's []byte
        ("=", r"(?<=[{,])\s*(?:\[\d+\]|\.\w+)\s*=(?=\s*\{)()|^\s*\[\d+\]\s*=(?=\s*\{)"),  # [2] =
        ("new", rf"\bnew\s+(?={_NAME}(?:{_GENERIC})?\()()"),  # new ArrayList<>(
        ("[", r"(?:\bvec!|&)(?=\[)()"),
        (" as ", r"\s+as\s+[ui]\d+\b()"),
        ("array(", r"""(?<=array\()['"][bBhHiIlL]['"],()"""),  # array('B', ..)
    )
]
#: Symbols in a notation of their own, each with its sign, and as `symbols` reads them: C's '\x07',
#: SystemVerilog's 'h07 without a width, and numpy's masked --.
_RESPELLED = (
    ("'", re.compile(r"'\\x([0-9a-fA-F]{2})'"), r"0x\1"),
    ("'", re.compile(r"(?<![\w'])(?='[hdbo][0-9a-fA-F_]+\s*(?:[,}]|$))"), "32"),
    ("--", re.compile(r"(?<![^\s\[,])--(?![^\s\],])"), "?"),
)
#: A function's name and its bracket.
CALL = rf"{_NAME}(?:{_GENERIC})?\("
#: A literal's start, perhaps within calls: `np.array([`. And a call that lists numbers: `c(1, `.
_OPENING = re.compile(rf"(?:{CALL}\s*)*+(?:$|'?[\[({{\0])")
_LISTING = re.compile(rf"(?:{CALL})++\s*-?\d\w*\s*,")
#: Anything but plain or hex numbers in brackets. Most lines have none, and skip the patterns above.
_SYNTAX = re.compile(r"[^\dxXa-fA-F\s,\[\]{}()]|(?<!\w)[xXa-fA-F]")
_SIGNED = re.compile(r"(?<!unsigned )\b(?:s?byte|int8(?:_t)?|i8|signed char)\b")
#: Characters in the longest declaration or statement: four full lines of source.
LONGEST_STATEMENT = 400


@lru_cache(maxsize=1)  # several readers ask about each line
def _stripped(line: str) -> str:
    """The line without its noise."""
    if not _SYNTAX.search(line):
        return line.strip()
    for sign, pattern in _NOISE:
        if sign in line:
            line = pattern.sub(lambda noise: noise[1] or "", line)
    return line


def respelled(line: str) -> str:
    for sign, pattern, spelling in _RESPELLED:
        line = pattern.sub(spelling, line) if sign in line else line
    return line


def declares_signed_bytes(line: str) -> bool:
    return bool(_SYNTAX.search(line) and _SIGNED.search(line))


def _declaration(line: str) -> tuple[str, str]:
    """The declaration that a line begins with, and the rest. Only a literal may follow it."""
    line = _stripped(line)
    declared = _DECLARATION.match(line[:LONGEST_STATEMENT])
    head, rest = (
        line[: declared.end() if declared else 0],
        line[declared.end() if declared else 0 :],
    )
    if rest.startswith("(") and re.fullmatch(rf"\s*{_NAME}\s*", head):
        return "", line.strip()  # a name with no type is called, not declared: flip({1, 2})
    return (head, rest) if _OPENING.match(rest) or _LISTING.match(rest) else ("", line.strip())


def literal_of(line: str) -> str:
    """The line from its first literal on, if only a declaration stands before that."""
    return _declaration(line)[1]


def declared_name(line: str) -> str:
    """The name that a line gives to a literal, an element or a number; or none."""
    head = line[:LONGEST_STATEMENT]
    assigned = re.match(
        rf"\s*({_TARGET})<?=(?!=)|\s*({_NAME})\.(?:append|push(?:_back)?|add)\(", head
    )
    head = _declaration(line)[0] or (assigned[1] or assigned[2] if assigned else "")
    head = re.sub(
        r"^\s*(In |Out)\[\d+\]:|\(\(.*\)\)|<.*>|\[.*?\]+|\b(?:PROGMEM|return)\b", " ", head
    )
    before_type = re.split(r"(?<!:):(?!:)", head)[0]
    return "".join(re.findall(r"[A-Za-z_][\w.]*", before_type)[-1:])


def only_declares(line: str) -> bool:
    return not has_content(literal_of(line))


def opens_literal(line: str) -> bool:
    """Whether the line is surely a program's, and no title."""
    return bool(_OPENING.match(literal_of(line)) or "\0" in line or is_statement(line))


def is_statement(line: str) -> bool:
    """Whether the line is a statement that holds no symbols."""
    if len(line) >= LONGEST_STATEMENT or not _SYNTAX.search(line):
        return False
    return bool(_STATEMENT.fullmatch(line) or _STATEMENT.fullmatch(_stripped(line)))
