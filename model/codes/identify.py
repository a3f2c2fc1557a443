"""Which conventions make some given words codewords."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import gcd

from ..algebra import poly
from ..algebra.field import Field
from ..errors import InputError
from .catalogue import STANDARDS, standard_code
from .code import ORDERS, PADDINGS, Code, Roots, check_size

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
    the least root step. Middle padding is tried only if nothing else fits.
    """
    n = len(words[0])
    check_size(Field(order, modulus), n, k)
    if not any(map(any, words)):
        raise InputError("the zero word is in every code: give some other codewords")
    if k == n:
        raise InputError("with k = n every word is a codeword, so nothing tells codes apart")
    for padding in PADDINGS:
        fields = _fields(order, modulus)
        if fits := [fit for field in fields for fit in _fits(field, k, words, padding)]:
            return sorted(fits, key=lambda fit: (fit.roots.step, fit.roots.first))
    return []


def _fits(field: Field, k: int, words: Sequence[Sequence[int]], padding: str) -> Iterator[Fit]:
    """Where x is not primitive, the least primitive element reaches the codes that x cannot."""
    n = len(words[0])
    for way in ORDERS:
        polynomials = [word[::-1] if way == "high-first" else word for word in words]
        if padding == "middle":
            polynomials = [[*p[n - k :], *p[: n - k]] for p in polynomials]
        common = _common_factor(field, polynomials, n - k)
        for a in dict.fromkeys((field.base, field.primitive)) if common else ():
            period = field.element_order(a)
            values = poly.evaluate(field, common, [field.pow(a, e) for e in range(period)])
            runs = _progressions(period, {e for e in range(period) if not values[e]}, n, n - k)
            yield from (Fit(field, Roots(first, step, way, a, padding)) for step, first in runs)
            if runs:
                break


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


def _common_factor(field: Field, polynomials: Sequence[poly.Poly], least: int) -> list[int]:
    """Their greatest common divisor; or nothing, if its degree is below `least`."""
    common: list[int] = []
    for other in map(poly.trim, polynomials):
        while other:
            if len(other) <= least:
                return []
            common, other = other, poly.trim(poly.divide(field, common, other)[1])
    return common


def _progressions(period: int, roots: set[int], n: int, length: int) -> list[tuple[int, int]]:
    """(step, first) for the runs step * (first + i) among the exponents, at the least step."""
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
