"""A trial of Chase's decoder as the hardware solves it: a round for each test position.

Let G be the product of z - z_j over the erased and the test positions, where z_j = 1/alpha_j is a
position's *point*. Every trial's key equation is then Lambda G S = N mod z^(n-k), with the first
choices' syndromes S. Trials differ only in one condition at each test position: that
N(z_j) = d_j z_j (G / (z - z_j))(z_j) Lambda(z_j), where the trial's choice adds d_j to S_0.

The pairs (Lambda, N) that meet the conditions so far have a basis of two *rows*, u and w. A round
meets one more condition, as in Beckermann and Labahn's algorithm. Of the rows that fail it, the one
of lower degree is the *pivot*. It cancels the other's discrepancy, and is itself multiplied by z
less the condition's point. At the point 0 that is a round of the FIA on the Hankel matrix.

No row is ever evaluated. The basis is a list of *entries*: both rows' discrepancies for every
condition to come, and then their Lambdas. So a round uses up the first entry, the *head*, and
changes all the others alike. Only the last E rounds are made for each trial.
"""

from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from ..algebra.field import Field


class Role(IntEnum):
    """What an entry holds. They come in this order."""

    #: The factor of G for one position. Its round leaves Lambda alone, and that position's choices.
    FACTOR = 0
    #: A coefficient of Lambda G S - N.
    SYNDROME = 1
    #: The condition for the first choice at a test position, or after it that for the second.
    CHOICE = 2
    #: A coefficient of Lambda.
    LOCATOR = 3


class Entry(NamedTuple):
    role: Role
    u: int
    w: int
    #: Multiplying a row by z multiplies its value here by this.
    point: int = 0
    #: Whether that also adds the value of the entry before, which is the next lower coefficient.
    shifts: bool = False


class Basis(NamedTuple):
    entries: list[Entry]
    #: The degree of u, less that of w.
    gap: int


class TestPosition(NamedTuple):
    point: int
    #: The second choice less the first.
    change: int
    #: alpha_j over the position's weight in the syndromes.
    scale: int


#: A head whose round changes nothing.
VOID = Entry(Role.FACTOR, 0, 0)


def first_basis(
    syndromes: Sequence[int],
    erased: Sequence[int],
    tests: Sequence[TestPosition | None],
    degree: int,
) -> Basis:
    """The rows (1, 0) and (0, -1), with Lambda up to `degree`.

    `erased` holds the erasures' points. A test position that the word is too short for is None.
    """
    entries = [Entry(Role.FACTOR, 1, 0, point) for point in erased]
    entries += [Entry(Role.FACTOR, 1, 0, test.point) if test else VOID for test in tests]
    entries += [Entry(Role.SYNDROME, s, int(i == 0), 0, i > 0) for i, s in enumerate(syndromes)]
    for point, change, scale in (test or (0, 0, 0) for test in tests):
        entries += [Entry(Role.CHOICE, u, scale, point) for u in (0, change)]
    entries += [Entry(Role.LOCATOR, int(i == 0), 0, 0, i > 0) for i in range(degree + 1)]
    return Basis(entries, -1)


def after_round(field: Field, basis: Basis) -> Basis:
    """The basis that meets its head's condition too. The pivot becomes w."""
    head, gap = basis.entries[0], basis.gap
    if not head.u and not head.w:
        return Basis(basis.entries[1:], gap)
    is_u = head.u != 0 and (head.w == 0 or gap < 0)
    entries = []
    for before, entry in pairwise(basis.entries):
        pivot, lower = (entry.u, before.u) if is_u else (entry.w, before.w)
        is_spared = entry.role == Role.LOCATOR or entry.point == head.point
        if head.role != Role.FACTOR or not is_spared:
            pivot = field.mul(field.sub(entry.point, head.point), pivot)
            pivot = field.add(pivot, lower * entry.shifts)
        other = field.sub(field.mul(head.w, entry.u), field.mul(head.u, entry.w))
        entries.append(entry._replace(u=other, w=pivot))
    return Basis(entries, -gap - 1 if is_u else gap - 1)


def shared_basis(field: Field, basis: Basis) -> Basis:
    """After the rounds that all trials share."""
    while basis.entries[0].role != Role.CHOICE:
        basis = after_round(field, basis)
    return basis


def trial_basis(field: Field, shared: Basis, flips: int) -> Basis:
    """After the rounds of a trial, which takes the second choice where `flips` has a 1."""
    tests = sum(entry.role == Role.CHOICE for entry in shared.entries) // 2
    chosen = [shared.entries[2 * i + (flips >> i & 1)] for i in range(tests)]
    basis = Basis(chosen + shared.entries[2 * tests :], shared.gap)
    for _ in chosen:
        basis = after_round(field, basis)
    return basis


def trial_locator(basis: Basis, spare: int) -> tuple[list[int], int] | None:
    """A trial's Lambda, and the number of errors that it stands for; None if it is not unique.

    The rows' degrees add up to `spare` + 1, where `spare` is n-k less the erasures. The trial
    decodes if Lambda has that many roots, all at the points of positions that are not erased.
    """
    locator = [entry.u if basis.gap < 0 else entry.w for entry in basis.entries]
    return (locator, (spare + 1 - abs(basis.gap)) // 2) if basis.gap else None
