from itertools import product
from random import Random

import pytest

from rslist.model import Field, InputError


def digits(field, value):
    p = field.characteristic
    return [value // p**i % p for i in range(field.degree + 1)]


def by_definition(field, a, b, c):
    """a * b + c, as polynomials over GF(p) modulo the field's."""
    p, m = field.characteristic, field.degree
    if m == 1:
        return (a * b + c) % p
    total = digits(field, c) + [0] * m
    for (i, x), (j, y) in product(enumerate(digits(field, a)), enumerate(digits(field, b))):
        total[i + j] += x * y
    for top in range(2 * m, m - 1, -1):
        factor = total[top]
        for i, digit in enumerate(digits(field, field.poly)):
            total[top - m + i] -= factor * digit
    return sum(digit % p * p**i for i, digit in enumerate(total[:m]))


@pytest.mark.parametrize(
    "order, poly",
    [(q, None) for q in (2, 3, 4, 9, 17, 27, 64, 125, 256, 929, 4096, 59049, 65521, 65536)]
    + [(256, 0x11B), (9, 10)],  # irreducible, but not primitive
)
def test_arithmetic_follows_the_definition(order, poly):
    field, rng = Field(order, poly), Random(order)
    a, b, c = ([0, order - 1, *(rng.randrange(order) for _ in range(60))] for _ in range(3))
    for x, y, z in zip(a, b, c):
        assert field.add(field.mul(x, y), z) == by_definition(field, x, y, z)
        assert field.add(field.sub(x, y), y) == x
        assert x == 0 or by_definition(field, x, field.inv(x), 0) == 1
    total = 0
    for x, y in zip(a, b):
        total = by_definition(field, x, y, total)
    assert field.dot(a, b) == total
    scaled = [by_definition(field, b[5], y, z) for y, z in zip(a[:40], c)]
    assert field.add_scaled(c, b[5], a[:40]) == scaled + c[40:]


def test_defaults_are_the_usual_ones():
    assert [Field(q).poly for q in (8, 16, 64, 256)] == [0xB, 0x13, 0x43, 0x11D]
    assert [Field(p).base for p in (7, 17, 41, 929)] == [3, 3, 6, 3]


def test_exactly_the_irreducible_polynomials_are_taken():
    def taken(order, poly):
        try:
            return bool(Field(order, poly))
        except InputError:
            return False

    # Gauss's count of the monic irreducible polynomials of each degree.
    for order, count in (16, 3), (64, 9), (256, 30), (27, 8), (25, 10):
        assert sum(taken(order, poly) for poly in range(3 * order)) == count
