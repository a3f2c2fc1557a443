"""Symbols that are written `value:reliability`, or `value/second:reliability`."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...model.codes.soft_word import SoftWord
from .runs import Token

#: A real number, as programs print one.
NUMBER = re.compile(r"[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,6})?|inf|infinity)", re.I)


class SoftParts(NamedTuple):
    """What the tokens of a soft word have beside their values. None is a part that one lacks."""

    seconds: list[str | None]
    reliabilities: list[str | None]


def split_soft(tokens: Sequence[Token]) -> tuple[list[Token], SoftParts | None]:
    """Each token's value, and their other parts, which are None for a hard word."""
    if not any(isinstance(token, str) and token.count(":") == 1 for token in tokens):
        return list(tokens), None
    values: list[Token] = []
    parts = SoftParts([], [])
    for token in tokens:
        choices, _, reliability = str(token).partition(":")
        value, _, second = choices.partition("/")
        values.append(value if value and second else choices)
        parts.seconds.append(second if value and second else None)
        parts.reliabilities.append(reliability or None)
    return values, parts


def soft_word(
    symbols: Sequence[int | None],
    reliabilities: Sequence[str | None],
    seconds: Sequence[int | None],
) -> SoftWord:
    """The numbers are read exactly, so that no rounding makes a tie or an erasure."""
    numbers = (Decimal(r) if r and NUMBER.fullmatch(r) else r for r in reliabilities)
    return SoftWord(symbols, numbers, seconds)


def tokens_of(word: Sequence[int | None], spell: Callable[[int | None], str]) -> list[str]:
    """The tokens of a word, hard or soft. `spell` writes one symbol."""
    if not isinstance(word, SoftWord):
        return [*map(spell, word)]
    return [
        spell(symbol) + ("" if second is None else f"/{spell(second)}") + (f":{r}" if r else "")
        for symbol, second, r in zip(word, word.seconds, word.reliabilities)
    ]
