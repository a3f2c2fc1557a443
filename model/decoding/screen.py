"""A quick test that spares the model most of the trials that would fail. It changes no result."""

from collections.abc import Sequence
from functools import cache
from itertools import compress

from ..algebra import poly
from ..algebra.field import logarithms
from ..codes.code import Code, Word
from .locator import shortest_locator


class Screen:
    """For a profile of multiplicity 1, whose trials reach no further than a classical decoder.

    The positions that a trial deals to are a punctured code. If its list is not empty, the key
    equation of that code has a short locator, with all its roots among those positions.
    """

    def __init__(self, code: Code, word: Word, errors: int) -> None:
        self._code, self._values, self._errors = code, code.points(word), errors
        self._log_differences = cache(self._differences)

    def passes(self, multiplicities: Sequence[int]) -> bool:
        """False only if the trial's list is empty."""
        code, field = self._code, self._code.field
        used = list(compress(range(code.n), multiplicities))
        locators = [code.locators[j] for j in used]
        # Lagrange's weight of a position is 1 over the product of its differences from the others.
        exponents = (-sum(map(self._log_differences(j).__getitem__, used)) for j in used)
        weights = (field.pow(field.primitive, e % (field.order - 1)) for e in exponents)
        terms, syndromes = list(field.products(weights, (self._values[j] for j in used))), []
        for _ in range(len(used) - code.k):
            syndromes.append(field.sum(terms))
            terms = list(field.products(terms, locators))
        locator = shortest_locator(field, [syndromes])
        if locator.length > self._errors:
            return False
        backwards = locator.coefficients[locator.length :: -1]
        return poly.evaluate(field, backwards, locators).count(0) == locator.length

    def _differences(self, position: int) -> list[int]:
        """The logarithm of this position's locator less each one; 0 for its own."""
        field, locators = self._code.field, self._code.locators
        return logarithms(field, (field.sub(locators[position], each) or 1 for each in locators))
