"""How the hardware finds each trial's error locator, without solving the key equation afresh.

Only `Role` and the first gap go into a core. The rest is the reference that its stages are tested
against. `chase` has the decoder itself.

**One key equation for all trials.** Position j has the *point* z_j = 1/alpha_j, and a weight v_j in
the syndromes. An error e there adds v_j e / (1 - alpha_j z) to their series S(z), which is taken
from the first choices. Treat the test positions as erased: let G be the product of z - z_j over
them and the true erasures. If Lambda is 0 at the points of a trial's errors, then Lambda G clears
every denominator in S, and leaves a polynomial N. Of S only n-k coefficients are known, so

    Lambda G S - N = 0  mod z^(n-k).

**One more condition at each test position.** Let the trial's choice there be the first choice plus
c, and let G_j be G without the factor z - z_j. Then

    c G_j(z_j) Lambda(z_j) - (alpha_j / v_j) N(z_j) = 0.

For if that choice is right, then e = -c, and N(z_j) comes from this one term of S. If it is wrong,
then Lambda(z_j) and N(z_j) are both 0. Trials differ only in their E values of c.

**Rounds.** All these conditions are linear. The pairs (Lambda, N) that meet some of them are the
sums of polynomial multiples of two pairs: the *rows* u and w of a *basis*. A row's *discrepancy*
for a condition is its left side, and its *degree* is the number of errors that it stands for,
max(deg Lambda, deg N + 1 - deg G). A *round* makes both rows meet one more condition, as in
Beckermann and Labahn's algorithm. Of the rows that fail it, the one of lower degree is the *pivot*.
A multiple of the pivot cancels the other row's discrepancy, and the pivot itself is multiplied by
z - p, where p is the condition's point. The key equation's n-k conditions have p = 0, and their
rounds are the FIA's. At the end, the row of lower degree has the trial's Lambda.

**Entries.** No row is ever evaluated, and N is not kept. A basis is a list of *entries*: both rows'
discrepancies for each condition to come, and then the coefficients of their Lambdas. A round uses
up the first entry, the *head*, and changes all the others by one rule. So hardware can make it as
they stream past. The conditions that depend on the trial come last, and the rounds before them are
made once for a word.
"""

from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from ..algebra.field import Field


class Role(IntEnum):
    """What an entry holds. They come in this order."""

    #: No condition, but a factor z - z_j of G. Its round multiplies the discrepancies of the row
    #: with Lambda = 1 by that. It spares Lambda itself, and the choices at j, which have G_j.
    FACTOR = 0
    #: A coefficient of Lambda G S - N.
    SYNDROME = 1
    #: The condition for the first choice at a test position, or after it that for the second.
    CHOICE = 2
    #: A coefficient of Lambda.
    LOCATOR = 3


class Entry(NamedTuple):
    role: Role
    #: The two rows' values.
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
    #: The second choice less the first, which is its c.
    change: int
    #: alpha_j / v_j.
    scale: int


#: A head whose round changes nothing.
VOID = Entry(Role.FACTOR, 0, 0)
#: The gap before any round, when u has degree 0 and w degree 1.
FIRST_GAP = -1


def first_basis(
    syndromes: Sequence[int],
    erased: Sequence[int],
    tests: Sequence[TestPosition | None],
    degree: int,
) -> Basis:
    """The rows u = (1, 0) and w = (0, -1), with G = 1 so far, and Lambda up to `degree`.

    `erased` holds the erasures' points. A test position that the word is too short for is None.
    """
    entries = [Entry(Role.FACTOR, 1, 0, point) for point in erased]
    entries += [Entry(Role.FACTOR, 1, 0, test.point) if test else VOID for test in tests]
    entries += [Entry(Role.SYNDROME, s, int(i == 0), 0, i > 0) for i, s in enumerate(syndromes)]
    for point, change, scale in (test or (0, 0, 0) for test in tests):
        entries += [Entry(Role.CHOICE, u, scale, point) for u in (0, change)]
    entries += [Entry(Role.LOCATOR, int(i == 0), 0, 0, i > 0) for i in range(degree + 1)]
    return Basis(entries, FIRST_GAP)


def after_round(field: Field, basis: Basis) -> Basis:
    """The basis that meets its head's condition too. The pivot becomes w, and the other row u."""
    head, gap = basis.entries[0], basis.gap
    if not head.u and not head.w:
        return Basis(basis.entries[1:], gap)
    is_u = head.u != 0 and (head.w == 0 or gap < 0)
    entries = []
    for before, entry in pairwise(basis.entries):
        pivot, lower = (entry.u, before.u) if is_u else (entry.w, before.w)
        is_spared = entry.role == Role.LOCATOR or entry.point == head.point
        if head.role != Role.FACTOR or not is_spared:  # the pivot times z - p
            pivot = field.mul(field.sub(entry.point, head.point), pivot)
            pivot = field.add(pivot, lower if entry.shifts else 0)
        # This mix of the rows is 0 at the head. A row's scale is free, so it needs no division.
        other = field.sub(field.mul(head.w, entry.u), field.mul(head.u, entry.w))
        entries.append(entry._replace(u=other, w=pivot))
    # The pivot's degree has risen by 1, and if it was u the rows have changed places.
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

    `spare` is n-k less the erasures. The rows' degrees add up to one more than that, so the gap
    gives the lower one. The trial decodes if Lambda has as many roots as it stands for errors, all
    at the points of positions that are not erased.
    """
    locator = [entry.u if basis.gap < 0 else entry.w for entry in basis.entries]
    return (locator, (spare + 1 - abs(basis.gap)) // 2) if basis.gap else None
