"""The weight w_j that each position has in the syndromes.

Any nonzero weights describe the same conditions on Q. The column scan takes scattered ones. The
diagonal scan leaves out Q0, and for that band 0 needs the partial fractions of 1/G0, where G0 is
the product of (x - alpha_j) to the power of position j's multiplicity.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from random import Random

from ..algebra import poly
from ..algebra.field import Field
from ..codes.code import Code, Word


def partial_fractions(
    field: Field, locators: Sequence[int], multiplicities: Sequence[int]
) -> list[list[int]]:
    """The coefficients c[j][a] in 1/G0 = sum of c[j][a] / (x - alpha_j)^(a+1).

    G0 is the product of (x - alpha_j)^m_j. Its Taylor series at alpha_j begins with the term of
    order m_j, and c[j] is the inverse of that series, reversed.

    >>> partial_fractions(Field(7), [0, 1], [2, 1])
    [[6, 6], [1]]
    """
    g0 = poly.from_roots(field, (x for x, m in zip(locators, multiplicities) for _ in range(m)))
    orders = range(min(filter(None, multiplicities), default=0), 2 * max(multiplicities))
    taylor = {r: poly.evaluate(field, poly.derivative(field, g0, r), locators) for r in orders}
    return [
        poly.inverse_series(field, [taylor[m + r][j] for r in range(m)], m)[::-1] if m else []
        for j, m in enumerate(multiplicities)
    ]


@dataclass(frozen=True)
class Weights:
    """A hard decoder's weights. A family is a w_j for every position, and gives power sums P[u][i].

    Band b takes the last family, and with a = s-b-1:

        S[b,t][i] = binom(t,b) binom(i,a) P[t-b][i-a]

    Band 0 has such a term for every family, each with its own a: see `derivatives`.
    """

    code: Code
    multiplicity: int
    #: Whether the weights are the partial fractions of 1/G0, and not scattered ones.
    fractional: bool

    @property
    def stride(self) -> int:
        """Only one in so many of band 0's syndromes can be nonzero: the last of each such run.

        In GF(2^m) it is the largest power of 2 that divides s, since G0 is then a polynomial in
        x^stride. Other characteristics could do the same, but hardly ever divide s.
        """
        s = self.multiplicity
        return s & -s if self.fractional and self.code.field.characteristic == 2 else 1

    @property
    def families(self) -> int:
        return self.multiplicity // self.stride if self.fractional else 1

    @property
    def derivatives(self) -> range:
        """Each family's a in band 0. Its weights are the fractions over (x - alpha_j)^(a+1)."""
        return range(self.stride - 1, self.multiplicity, self.stride)[-self.families :]

    @cached_property
    def poles(self) -> tuple[int, ...]:
        """Each alpha_j^stride: the roots of G0 as a polynomial in x^stride, `families` times."""
        return tuple(self.code.field.pow(alpha, self.stride) for alpha in self.code.locators)

    @cached_property
    def values(self) -> tuple[tuple[int, ...], ...]:
        """For each family, the weight of each position, if nothing is erased."""
        if not self.fractional:
            return (scattered_weights(self.code),)
        return self._fractions([self.families] * self.code.n)

    def of_word(self, word: Word) -> tuple[tuple[int, ...], ...]:
        """The same for this word. An erased position is no root of G0, which changes them all."""
        if not self.fractional or None not in word:
            return self.values
        return self._fractions([0 if symbol is None else self.families for symbol in word])

    def _fractions(self, multiplicities: Sequence[int]) -> tuple[tuple[int, ...], ...]:
        fractions = partial_fractions(self.code.field, self.poles, multiplicities)
        return tuple(zip(*(each or [0] * self.families for each in fractions)))

    @cached_property
    def quiet_rows(self) -> int:
        """How many of the last family's P[0][i] are zero before the first that is not.

        Each erasure takes up to s of them away, since it multiplies w_j by (alpha_j - alpha_i)^s.
        """
        code = self.code
        sums = poly.power_sums(code.field, code.locators, self.values[-1], code.n, code.n)
        return next(i for i, total in enumerate(sums) if total)


@lru_cache(maxsize=64)
def weights_for(code: Code, multiplicity: int, *, fractional: bool) -> Weights:
    """The `Weights`, cached so that every word of a code shares their tables."""
    return Weights(code, multiplicity, fractional)


@lru_cache(maxsize=64)
def scattered_weights(code: Code) -> tuple[int, ...]:
    """The column scan's weights: pseudo-random, and the same on every run.

    Regular weights make the first power sums zero. The first columns then go far down the matrix
    alone, while the hardware's multipliers idle.
    """
    scatter = Random(0)
    return tuple(1 + int(scatter.random() * (code.field.order - 1)) for _ in range(code.n))
