"""The stages around the solvers, each alone, against their definitions."""

from collections import Counter
from random import Random

import pytest
from amaranth import Module

from benches import pack, receive, sender, simulate
from key_equation_support import beats
from rslist.hdl import Decoder
from rslist.hdl.classical.erasures import ErasureList
from rslist.hdl.classical.forney import Forney
from rslist.hdl.classical.search import Search
from rslist.hdl.classical.syndromes import WordSyndromes
from rslist.hdl.export.verilog import memories
from rslist.model import Code, Field, Parameters
from rslist.model.algebra import poly
from rslist.model.codes.sample_words import corrupt, random_codeword
from rslist.model.sizing.design import design_of

CYCLIC = Code.cyclic(Field(16), 12, 7, first_root=3, root_step=2)
CODES = {
    "progression": CYCLIC,
    "gaps and weights": Code.generalized(
        Field(16), 2, [1, 2, 4, 3, 6, 11, 5], [1, 7, 2, 2, 9, 3, 4]
    ),
    "zero locator": Code.generalized(Field(8), 2, [5, 1, 0, 7, 2, 3, 6], [1, 2, 3, 4, 5, 6, 7]),
    "prime": Code.cyclic(Field(13), 8, 3),
}
each_code = pytest.mark.parametrize("code", CODES.values(), ids=CODES)


def checks(matrix):
    """The locators and the weights, as the hardware scales them."""
    field, progression, locators = matrix.field, matrix.progression, matrix.code.locators
    if progression is None:
        return locators, matrix.weights
    weights = (
        [field.div(w, matrix.weights[-1]) for w in matrix.weights]
        if progression.gain
        else matrix.weights
    )
    return [field.div(alpha, locators[-1]) for alpha in locators], weights


def sums_of(matrix, word):
    field, (locators, weights) = matrix.field, checks(matrix)
    terms = list(field.products([symbol or 0 for symbol in word], weights))
    return [field.dot(terms, [field.pow(x, i) for x in locators]) for i in range(matrix.redundancy)]


@each_code
def test_syndromes_and_erasures(code):
    design, rng, field = (
        design_of(Parameters(code, multiplicity=1, radius=1)),
        Random(2),
        code.field,
    )
    m = Module()
    m.submodules.unit = unit = WordSyndromes(design.matrix, design.lane_bits, 1)
    m.submodules.erasures = erasures = ErasureList(design.matrix, design.erasure_list)
    m.d.comb += erasures.listing.eq(unit.listing)
    words = [rng.choices([*range(field.order), None, None], k=code.n) for _ in range(4)]
    words += [random_codeword(code, rng), [None] * code.n]
    place = {"position": lambda i, _: i, "marked": lambda _, s: s is None}
    dropped = beats([None, 1, None], dropped=lambda i, _: i == 2, **place)
    stream = [beat for word in words for beat in dropped + beats(word, **place)]

    async def bench(ctx):
        for word in words:
            await ctx.tick().repeat(1 + 3 * design.matrix.cycles * (word is words[1]))
            given = await receive(ctx, unit.syndromes, rng)
            assert given.sums == pack(field, sums_of(design.matrix, word))
            assert given.sums == 0 or word is not words[4]
            erased = [x for x, symbol in zip(checks(design.matrix)[0], word) if symbol is None]
            assert given.descriptor.faults.too_many_erasures == (
                len(erased) > design.matrix.redundancy
            )
            listed = [
                await receive(ctx, erasures.locators) for _ in range(given.descriptor.erasures)
            ]
            anchor = given.descriptor.anchor
            assert [field.div(x, anchor) for x in listed] == erased[: design.matrix.redundancy]

    simulate(m, bench, sender(unit.symbols, stream, rng))


@each_code
def test_the_search_and_forneys_formula_find_each_error(code):
    design, rng, field = design_of(Parameters(code, radius=2)), Random(3), code.field
    m, redundancy = Module(), design.matrix.redundancy
    m.submodules.search = search = Search(design.matrix, evaluates=True)
    m.submodules.forney = forney = Forney(design.matrix, field.bits)
    m.d.comb += [search.room.eq(1), forney.visit.eq(search.visit)]
    errors = [
        corrupt(code, [0] * code.n, count, rng) for count in (redundancy, 0, 1, 2, redundancy, 3)
    ]
    errors += [[3] * redundancy + [0] * code.k, [0] * code.k + [5] * redundancy]

    def solution(error, extra=0):
        bad = [x for x, value in zip(checks(design.matrix)[0], error) if value]
        locator, sums = poly.from_roots(field, bad)[::-1], sums_of(design.matrix, error)
        evaluator = pack(field, poly.multiply(field, locator, sums)[redundancy:])
        facts = {"length": len(bad) + extra, "plausible": 1, "first_syndrome": sums[0]}
        return {"locator": pack(field, locator), "evaluator": evaluator, **facts}

    async def bench(ctx):
        seen = []
        while len(seen) < code.n * (len(errors) + 1):
            (correction,) = (
                await ctx.tick().sample(forney.correction).until(forney.correction.valid)
            )
            seen.append((bench.now(), correction))
        words = [[c for _, c in seen[i : i + code.n]] for i in range(0, len(seen), code.n)]
        for error, word in zip(errors, words):
            found = {c.place.position: field.neg(c.corrected) for c in word}
            assert found == dict(enumerate(error))
        assert [word[-1].solved for word in words] == [1] * len(errors) + [0]
        assert seen[-1][0] - seen[code.n - 1][0] == len(errors) * design.matrix.cycles

    solutions = [*map(solution, errors), solution(errors[2], extra=2)]
    simulate(m, bench, sender(search.solution, solutions))


@each_code
@pytest.mark.parametrize("depth", [1, 3])
def test_the_list_of_memories_is_the_designs(code, depth):
    params = Parameters(code, interleave=depth, best=depth == 1)
    assert Counter(design_of(params).memories) == Counter(memories(Decoder(params)))
