"""Which conventions make some given words codewords."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import gcd

from ..algebra import poly
from ..algebra.field import Field
from ..errors import InputError
from .catalogue import STANDARDS, standard_code
from .code import ORDERS, Code, Roots, check_size

#: Up to this field size every irreducible polynomial is tried.
SEARCHED_ORDER = 4096


@dataclass(frozen=True)
class Fit:
    field: Field
    roots: Roots


def matching_standards(order: int, k: int, words: Sequence[Sequence[int]]) -> list[str]:
    """The standards over GF(order) of which all the words are codewords."""
    names = []
    for name, standard in STANDARDS.items():
        with suppress(InputError):
            if standard.field == order and _holds(standard_code(name, len(words[0]), k), words):
                names.append(name)
    return names


def matching_conventions(
    order: int, k: int, words: Sequence[Sequence[int]], modulus: int | None = None
) -> list[Fit]:
    """The cyclic codes that hold the words, the plainest first.

    A code has several descriptions. For each polynomial and symbol order this gives those with
    the least root step.
    """
    n = len(words[0])
    check_size(Field(order, modulus), n, k)
    if not any(map(any, words)):
        raise InputError("the zero word is in every code: give some other codewords")
    fits = [
        Fit(field, Roots(first, step, way))
        for field in _fields(order, modulus)
        for way in ORDERS
        for step, first in _progressions(field, _common_roots(field, words, way, n - k), n, n - k)
    ]
    return sorted(fits, key=lambda fit: (fit.roots.step, fit.roots.first))


def _holds(code: Code, words: Sequence[Sequence[int]]) -> bool:
    return all(code.encode(code.message(word)) == list(word) for word in words)


def _fields(order: int, modulus: int | None) -> Iterator[Field]:
    default = Field(order, modulus)
    if modulus is not None or default.degree == 1 or order > SEARCHED_ORDER:
        yield default
        return
    for candidate in range(order + 1, 2 * order):
        with suppress(InputError):
            yield Field(order, candidate)


def _common_roots(field: Field, words: Sequence[Sequence[int]], way: str, least: int) -> set[int]:
    """The exponents e for which every word vanishes at a^e; none, if there cannot be `least`."""
    common: list[int] = []
    for word in words:
        other = poly.trim(word[::-1] if way == "high-first" else word)
        while other:
            if len(other) <= least:
                return set()
            common, other = other, poly.trim(poly.divide(field, common, other)[1])
    powers = [field.pow(field.base, e) for e in range(field.element_order(field.base))]
    return {e for e, value in enumerate(poly.evaluate(field, common, powers)) if value == 0}


def _progressions(field: Field, roots: set[int], n: int, length: int) -> list[tuple[int, int]]:
    """(step, first) for the runs step * (first + i) among the exponents, at the least step."""
    period = field.element_order(field.base)
    for step in range(1, period // 2 + 1 if len(roots) >= length else 0):
        shared = gcd(step, period)
        if period // shared < n:
            continue
        firsts = [
            e // shared * pow(step // shared, -1, period // shared) % (period // shared)
            for e in sorted(roots)
            if e % shared == 0 and all((e + step * i) % period in roots for i in range(1, length))
        ]
        if firsts:
            return [(step, first) for first in firsts]
    return []
