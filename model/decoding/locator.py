"""The key equation as the hardware solves it: the FIA on Hankel matrices, a round at a time.

Taken along anti-diagonals, the FIA needs one stored polynomial for each matrix. On one Hankel
matrix that is Berlekamp and Massey's algorithm; on a vertical band, Feng and Tzeng's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..algebra import poly
from ..algebra.field import Field


@dataclass(frozen=True)
class Locator:
    """Lambda: the product of 1 - alpha_j x over the bad positions, if the words can be decoded."""

    #: n-k+1 of them, the constant first. They have a common factor, as nothing is divided.
    coefficients: list[int]
    #: L, the number of those positions. It exceeds the degree where one has the locator 0.
    length: int
    #: Whether no other polynomial of this length solves the key equation.
    unique: bool
    #: For each round, and in it for each sequence: the discrepancy that was cancelled.
    discrepancies: list[int]


def shortest_locator(
    field: Field, sequences: Sequence[Sequence[int]], erased: Sequence[int] = ()
) -> Locator:
    """The shortest recurrence that all these syndromes obey, with the `erased` locators as roots.

    Round r makes the sum of Lambda[j] * S[r-j] zero for each sequence S in turn. The first rounds
    take in an erasure each, in their first step.

    >>> shortest_locator(Field(7), [[1, 3, 2, 6]]).coefficients  # a multiple of 1 - 3x
    [1, 4, 0, 0, 0]
    """
    size = len(sequences[0]) + 1
    current, length, discrepancies = [1] + [0] * (size - 1), 0, []
    # For each sequence: an earlier Lambda, its discrepancy, and its length once multiplied by x.
    stored = [([0] * size, 1, 1) for _ in sequences]
    for r in range(size - 1):
        for i, sequence in enumerate(sequences):
            earlier, scale, reach = stored[i]
            before = current
            if r < len(erased):
                delta = 0 if i else erased[r]
                current = _combined(field, 1, current, delta, [0, *current[:-1]])
                length = r + 1
            else:
                earlier = [0, *earlier[:-1]]
                delta = field.dot(current, sequence[r::-1])
                current = _combined(field, scale, current, delta, earlier)
                if delta and reach > length:
                    earlier, scale, reach, length = before, delta, length, reach
            stored[i] = earlier, scale, reach + 1
            discrepancies.append(delta)
    return Locator(current, length, all(reach > length for *_, reach in stored), discrepancies)


def _combined(field: Field, scale: int, a: poly.Poly, delta: int, b: poly.Poly) -> list[int]:
    """delta * b - scale * a."""
    return field.add_scaled([field.mul(delta, value) for value in b], field.neg(scale), a)
