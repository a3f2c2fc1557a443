"""Codes whose locators are successive powers, so that hardware can step by constant multipliers."""

from collections.abc import Sequence
from functools import lru_cache

from ..algebra.field import Field
from .code import Code


@lru_cache(maxsize=64)
def progression(code: Code) -> tuple[int | None, range]:
    """A ratio r in GF(2^m), and the order of positions whose locators are r^(n-1), ..., r, 1.

    Where neither direction has such a ratio, it is None and the order is forwards.
    """
    forwards = range(code.n)
    if code.field.characteristic == 2:
        for order in forwards, forwards[::-1]:
            if ratio := _ratio(code.field, [code.locators[j] for j in reversed(order)]):
                return ratio, order
    return None, forwards


@lru_cache(maxsize=64)
def multiplier_ratio(code: Code) -> int | None:
    """The g for which the multipliers, in the order of `progression`, are g^(n-1), ..., g, 1."""
    return _ratio(code.field, [code.multipliers[j] for j in reversed(progression(code)[1])])


def _ratio(field: Field, values: Sequence[int]) -> int | None:
    """The r for which the values are 1, r, r^2 and so on."""
    ratio = values[1] if len(values) > 1 else 1
    return ratio if all(value == field.pow(ratio, e) for e, value in enumerate(values)) else None
