"""Many sums of constant multiples in GF(2^m), as one network of XORs that share their terms."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, product
from math import ceil

from amaranth import Cat, Const, Module, Signal, Value

from ...model.algebra.field import Field
from ...model.sizing.latency import BINARY_FAN_IN
from .pipeline import register, wire

#: The inputs of a LUT, and so the most bits that one shared term adds up.
LUT_INPUTS = 4
#: Terms are shared only within a tile of at most so many inputs and results. OTN's networks are
#: one tile each. As one tile, KP4's are smaller, but so tangled that an ECP5's router stalls.
TILE_BITS = 128


def constant_sums(
    m: Module, field: Field, vector: Value, rows: Sequence[Sequence[int]], stages: int, name: str
) -> Signal:
    """For each row, the sum of its constants times the symbols of `vector`, `stages` cycles later.

    Each bit of the result is the XOR of about half the vector's bits. The first stage makes the
    XORs of a few bits that many results need, which halves the LUTs. The others add them up.
    """
    columns = tuple(
        sum(field.mul(row[i], 1 << bit) << j * field.bits for j, row in enumerate(rows))
        for i in range(len(vector) // field.bits)
        for bit in range(field.bits)
    )
    results = len(rows) * field.bits
    groups: list[list[int]] = []
    # For each result, its terms in each of the tiles that it lies across.
    tiled: list[list[list[int]]] = [[] for _ in range(results)]
    for outputs, inputs in product(_cut(results), _cut(len(columns))):
        part = tuple((columns[i] >> outputs.start) % 2 ** len(outputs) for i in inputs)
        shared = list(enumerate(_shared_terms(part), len(groups)))
        groups += [[inputs[i] for i in bits] for _, (bits, _) in shared]
        for place, result in enumerate(outputs):
            tiled[result].append([term for term, (_, users) in shared if users >> place & 1])
    given = wire(m, vector, f"{name}_inputs")
    terms = wire(m, Cat(_xor(given, bits) for bits in groups), f"{name}_terms")
    if stages > 1 and any(len(bits) > 1 for bits in groups):
        terms, stages = register(m, terms, f"{name}_shared"), stages - 1
    fan_in = BINARY_FAN_IN[1]
    for stage in range(stages - 1):
        parts = [
            [t[i : i + fan_in] for t in each for i in range(0, len(t), fan_in)] for each in tiled
        ]
        terms = register(m, Cat(_xor(terms, p) for each in parts for p in each), f"{name}{stage}")
        places = iter(range(len(terms)))
        tiled = [[[next(places) for _ in each]] for each in parts]
    total = Cat(_xor(terms, [*chain(*each)]) for each in tiled)
    return register(m, total, name) if stages else wire(m, total, name)


def _cut(count: int) -> list[range]:
    """So many bits in the fewest equal runs that fit a tile."""
    runs = ceil(count / TILE_BITS)
    return [range(count * i // runs, count * (i + 1) // runs) for i in range(runs)]


def _xor(vector: Value, bits: Sequence[int]) -> Value:
    """The XOR of these bits, as a tree whose nodes are LUTs."""
    terms: list[Value] = [vector[bit] for bit in bits] or [Const(0, 1)]
    while len(terms) > 1:
        terms = [*terms[LUT_INPUTS:], Cat(terms[:LUT_INPUTS]).xor()]
    return terms[0]


@lru_cache(maxsize=64)
def _shared_terms(columns: tuple[int, ...]) -> list[tuple[list[int], int]]:
    """The terms of a network: the inputs that each adds up, and a mask of the results that use it.

    `columns` has that mask for each input. The choice is greedy: the input with the most users
    left is joined by those that the most of them use too.
    """
    left, shared = list(columns), list[tuple[list[int], int]]()
    candidates = [i for i, users in enumerate(left) if users.bit_count() > 1]
    while candidates:
        group = [max(candidates, key=lambda i: left[i].bit_count())]
        users, options = left[group[0]], []
        while len(group) < min(LUT_INPUTS, len(candidates)):
            others = (i for i in candidates if i not in group)
            group = [*group, max(others, key=lambda i, users=users: (left[i] & users).bit_count())]
            users &= left[group[-1]]
            # A LUT does three XORs of two bits. Weighting by the square of a term's size favours
            # full LUTs, which makes the networks of Ethernet and OTN 5 to 14% smaller.
            saved = users.bit_count() * (len(group) - 1) - (LUT_INPUTS - 1)
            options += [(saved * len(group) ** 2, group, users)] * (saved > 0)
        if not options:
            candidates.remove(group[0])
            continue
        _, group, users = max(options)
        for i in group:
            left[i] &= ~users
        shared.append((group, users))
    return [*shared, *(([i], users) for i, users in enumerate(left) if users)]
