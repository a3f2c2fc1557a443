"""The syndromes of a received word: in closed form, and from the paper's power series.

S[b,t] is the sequence that fills the Hankel block in band b, for the power t of y. Position j has
the locator alpha_j, the received point y_j and a weight w_j. docs/algorithm.md derives the closed
form.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import comb

from ..algebra import poly
from ..algebra.field import Field
from ..algebra.matrix import BlockHankel, Shape
from ..codes.code import Code, Word
from .diagonals import Syndromes, interpolation_system
from .parameters import Parameters
from .weights import scattered_weights, weights_for


@lru_cache(maxsize=64)
def interpolation_shape(params: Parameters) -> Shape:
    """The Guruswami-Sudan matrix: s bands of l+1 blocks. At s = 1 it is Sudan's single band."""
    n, k, s = params.code.n, params.code.k, params.multiplicity
    return Shape(tuple(params.lengths), tuple((s - b) * n for b in range(s)), k - 1, n)


@lru_cache(maxsize=64)
def sudan_weights(code: Code) -> tuple[int, ...]:
    """The weights w_j = 1/G'(alpha_j), where G is the product of (x - alpha_j).

    With these, the power sums are the paper's explicit Sudan syndromes, and P[1] the classical
    ones.
    """
    return tuple(poly.lagrange_weights(code.field, code.locators))


def power_sum_period(code: Code) -> tuple[int, int]:
    """(start, period): from index `start` on, the power sums repeat with this period.

    That is because alpha^(q-1) = 1, except for the locator 0, which adds to index 0 alone.
    """
    return int(0 in code.locators), code.field.order - 1


def power_sums(
    code: Code, word: Word, weights: Sequence[int], lengths: Sequence[int]
) -> list[list[int]]:
    """P[u][i] = sum over j of w_j y_j^u alpha_j^i, for i < lengths[u]. An erasure has w_j = 0."""
    field, points = code.field, code.points(word)
    start, period = power_sum_period(code)
    most = min(max(lengths), start + period)
    terms = [0 if symbol is None else w for symbol, w in zip(word, weights)]
    tables = []
    for length in lengths:
        table = poly.power_sums(field, code.locators, terms, min(length, most), most)
        while len(table) < length:
            table.append(table[-period])
        tables.append(table)
        terms = list(field.products(terms, points))
    return tables


def closed_form_matrix(
    params: Parameters, word: Word, weights: Sequence[int] | None = None
) -> BlockHankel:
    """The column scan's matrix, with scattered weights unless others are given.

    S[b,t][i] = binom(t,b) binom(i,a) P[t-b][i-a], where a = s-b-1 and P are the `power_sums`.
    """
    code, s, shape = params.code, params.multiplicity, interpolation_shape(params)
    field = code.field
    lengths = [shape.heights[0] + width for width in shape.widths]
    sums = power_sums(code, word, weights or scattered_weights(code), lengths)

    def syndrome(b: int, t: int) -> list[int]:
        a, length = s - b - 1, shape.heights[b] + shape.widths[t] - 1
        if t < b:
            return [0] * length
        binomials = (field.from_int(comb(t, b) * comb(i, a)) for i in range(length))
        return list(field.products(binomials, [0] * a + sums[t - b]))

    blocks = range(len(shape.widths))
    return BlockHankel(field, shape, [[syndrome(b, t) for t in blocks] for b in range(s)])


def fractional_syndromes(params: Parameters, word: Word) -> Syndromes:
    """The diagonal scan's syndromes, in the closed form that `Weights` gives."""
    code, s, system = params.code, params.multiplicity, interpolation_system(params)
    field, weights = code.field, weights_for(code, s, fractional=True)
    powers = range(system.degree + 1)
    lengths = [system.syndromes_needed(0, t) for t in powers]
    sums = [power_sums(code, word, family, lengths) for family in weights.of_word(word)]

    def syndrome(b: int, t: int) -> list[int]:
        total = [0] * system.syndromes_needed(b, t)
        terms = [(s - b - 1, sums[-1])] if b else zip(weights.derivatives, sums)
        for a, family in terms if system.binomial(b, t) else ():
            term = field.products(_binomials(field, a, len(total)), [0] * a + family[t - b])
            total = field.add_scaled(total, system.binomial(b, t), list(term))
        return total

    return [[syndrome(b, t) for t in powers] for b in range(s)]


@lru_cache(maxsize=1024)
def _binomials(field: Field, a: int, length: int) -> list[int]:
    """binom(i,a), for each i below `length`."""
    return [field.from_int(comb(i, a)) for i in range(length)]


def power_series_matrix(params: Parameters, word: Word) -> BlockHankel:
    """The paper's matrix, from the expansions of R^(t-b) / G^(s-b) in powers of 1/x.

    S[b,t][i] is binom(t,b) times the coefficient of x^(-1-i) there. R interpolates the received
    points and G vanishes on their locators; erased positions are left out of both.
    """
    code, s, shape = params.code, params.multiplicity, interpolation_shape(params)
    field, points = code.field, code.points(word)
    kept = [j for j, symbol in enumerate(word) if symbol is not None]
    locators = [code.locators[j] for j in kept]
    r = poly.interpolate(field, locators, [points[j] for j in kept])

    def band(b: int) -> list[list[int]]:
        denominator = poly.from_roots(field, locators * (s - b))
        numerator, sequences = [1], []
        for t, width in enumerate(shape.widths):
            length = shape.heights[b] + width - 1
            if t > b:
                _, numerator = poly.divide(field, poly.multiply(field, numerator, r), denominator)
            quotient, _ = poly.divide(field, [0] * length + numerator, denominator)
            series = (quotient + [0] * length)[:length][::-1]
            sequences.append(field.add_scaled([0] * length, field.from_int(comb(t, b)), series))
        return sequences

    return BlockHankel(field, shape, [band(b) for b in range(s)])
