"""Symbols that are written `value:reliability`."""

import re
from collections.abc import Sequence
from decimal import Decimal

from ...model.codes.soft_word import SoftWord
from .runs import Token

_NUMBER = re.compile(r"[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,6})?|inf|infinity)", re.I)


def split_reliabilities(tokens: Sequence[Token]) -> tuple[list[Token], list[str | None] | None]:
    """Each token's value and reliability. The latter are None for a hard word."""
    if not any(isinstance(token, str) and token.count(":") == 1 for token in tokens):
        return list(tokens), None
    parts = [str(token).partition(":") for token in tokens]
    return [value for value, _, _ in parts], [reliability or None for _, _, reliability in parts]


def soft_word(symbols: Sequence[int | None], reliabilities: Sequence[str | None]) -> SoftWord:
    """The numbers are read exactly, so that no rounding makes a tie or an erasure."""
    numbers = (Decimal(r) if r and _NUMBER.fullmatch(r) else r for r in reliabilities)
    return SoftWord(symbols, numbers)


def with_reliabilities(values: Sequence[str], word: Sequence[int | None]) -> list[str]:
    """The tokens of a word, hard or soft, from its symbols as they are written."""
    if not isinstance(word, SoftWord):
        return list(values)
    return [f"{v}:{r}" if r else v for v, r in zip(values, word.reliabilities)]
