"""Polynomials over a field, as lists of coefficients with the constant first."""

from collections.abc import Iterable, Sequence
from math import comb

from .field import Field

Poly = Sequence[int]


def trim(a: Poly) -> list[int]:
    """Without its zero leading coefficients; the zero polynomial is []."""
    length = len(a)
    while length and not a[length - 1]:
        length -= 1
    return list(a[:length])


def add_scaled(field: Field, a: Poly, factor: int, b: Poly) -> list[int]:
    """a + factor * b."""
    return field.add_scaled([*a, *[0] * (len(b) - len(a))], factor, b)


def multiply(field: Field, a: Poly, b: Poly) -> list[int]:
    product = [0] * (len(a) + len(b) - 1)
    for shift, factor in enumerate(a):
        if factor:
            window = slice(shift, shift + len(b))
            product[window] = field.add_scaled(product[window], factor, b)
    return product


def divide(field: Field, a: Poly, b: Poly) -> tuple[list[int], list[int]]:
    """Quotient and remainder. The leading coefficient of b is not zero."""
    rest = list(a)
    quotient = [0] * max(0, len(a) - len(b) + 1)
    for shift in reversed(range(len(quotient))):
        window = slice(shift, shift + len(b))
        quotient[shift] = field.div(rest[shift + len(b) - 1], b[-1])
        rest[window] = field.add_scaled(rest[window], field.neg(quotient[shift]), b)
    return quotient, rest[: len(b) - 1]


def evaluate(field: Field, a: Poly, points: Sequence[int]) -> list[int]:
    """The value at each of the points."""
    values = [0] * len(points)
    ones = [1] * len(points)
    for coefficient in reversed(a):
        values = field.add_scaled(list(field.products(values, points)), coefficient, ones)
    return values


def from_roots(field: Field, roots: Iterable[int]) -> list[int]:
    """The product of (x - root)."""
    product = [1]
    for root in roots:
        product = field.add_scaled([0, *product], field.neg(root), product)
    return product


def interpolate(field: Field, points: Sequence[int], values: Sequence[int]) -> list[int]:
    """Lagrange's polynomial through the values, with one coefficient for each point."""
    whole = from_roots(field, points)
    slopes = evaluate(field, derivative(field, whole), points)
    result = [0] * len(points)
    for point, value, slope in zip(points, values, slopes):
        others, _ = divide(field, whole, [field.neg(point), 1])
        result = field.add_scaled(result, field.div(value, slope), others)
    return result


def derivative(field: Field, a: Poly, order: int = 1) -> list[int]:
    """Hasse's derivative: its value at x is the coefficient of e^order in a(x + e)."""
    return [field.mul(field.from_int(comb(i, order)), a[i]) for i in range(order, len(a))]
