"""Roth and Ruckenstein's search for the factors y - f(x) of Q(x, y)."""

from collections.abc import Sequence

from ..algebra import poly
from ..algebra.field import Field

#: One polynomial in x for each power of y.
Bivariate = Sequence[Sequence[int]]


def candidates(field: Field, q: Bivariate, k: int) -> list[list[int]]:
    """Polynomials of degree below k, among which is every f with Q(x, f(x)) = 0.

    Once Q is divided by the highest power of x that divides it, f(0) is a root of Q(0, y). For each
    such root, (f - f(0))/x is a root of Q(x, x y + f(0)), and the same step repeats on that.

    They are no more than Q's degree in y. Some may be only the first k terms of a root that is a
    power series, so the caller must check each one's distance or score.
    """
    found: list[list[int]] = []
    nodes: list[tuple[list[int], Bivariate]] = [([], q)]  # each with f's coefficients so far
    while nodes:
        prefix, q = nodes.pop()
        divided = min(next(i for i, c in enumerate(part) if c) for part in q if any(part))
        q = [poly.trim(part[divided:]) for part in q]
        roots = _univariate_roots(field, poly.trim([part[0] if part else 0 for part in q]))
        if len(prefix) < k - 1:
            nodes += [([*prefix, root], _substitute(field, q, root)) for root in roots]
        else:
            found += [[*prefix, root] for root in roots]
    return found


def _univariate_roots(field: Field, p: Sequence[int]) -> list[int]:
    if len(p) == 1:
        return []
    if len(p) == 2:
        return [field.neg(field.div(p[0], p[1]))]
    values = poly.evaluate(field, p, range(field.order))
    return [element for element, value in enumerate(values) if value == 0]


def _substitute(field: Field, q: Bivariate, root: int) -> Bivariate:
    """Q(x, x y + root)."""
    parts = list(q)
    for low in range(len(parts) - 1):
        for t in reversed(range(low, len(parts) - 1)):
            parts[t] = poly.add_scaled(field, parts[t], root, parts[t + 1])
    return [[0] * t + list(part) for t, part in enumerate(parts)]
