"""The stage, the ring and the chain against the model's rounds: each entry, on its very cycle."""

from itertools import pairwise
from random import Random

import pytest

from benches import sender, simulate
from rslist.hdl.chase.chain import Chain
from rslist.hdl.chase.ring import Ring
from rslist.model import Code, Field, Parameters
from rslist.model.decoding import chase_rounds as rounds
from rslist.model.decoding.chase import flips
from rslist.model.sizing.chase.rounds import ISSUE_LATENCY
from rslist.model.sizing.design import design_of

DESIGNS = pytest.mark.parametrize(
    "design",
    [
        design_of(Parameters(Code.cyclic(Field(8), 7, 3), chase=3)),
        design_of(Parameters(Code.cyclic(Field(16), 14, 4), chase=1, lanes=1)),
        design_of(Parameters(Code.cyclic(Field(5), 4, 2), chase=2)),
    ],
    ids=["gf8", "gf16", "gf5"],
)


def problem(design, erasures, rng):
    """A word as the ring takes it, its erasures, and its shared basis. Small fields have zeros."""
    field, basis, table = design.matrix.field, design.ring.basis, design.position_table
    places = rng.sample(range(len(table)), len(table))
    erased, tested = places[:erasures], places[erasures:][: rng.randint(1, basis.tests)]
    sums, changes = (rng.choices(range(field.order), k=k) for k in (basis.redundancy, len(tested)))
    given = [{"used": 1, "position": j, "change": c} for j, c in zip(tested, changes)]
    tests = [rounds.TestPosition(table[j][0], c, table[j][1]) for j, c in zip(tested, changes)]
    tests += [None] * (basis.tests - len(tests))
    first = rounds.first_basis(sums, [table[j][0] for j in erased], tests, basis.degree)
    word = {"syndromes": sums, "tests": given, "ticket": {"erasures": erasures}}
    return word, erased, rounds.shared_basis(field, first)


def values(basis):
    return [(entry.u, entry.w, entry.point, basis.gap) for entry in basis.entries]


async def watch(ctx, link, now):
    """The values of the next basis on a link, which has no pause, and the cycle of its last."""
    (entry,) = await ctx.tick().sample(link.payload).until(link.valid)
    entries = [entry]
    while not entry.last:
        *_, valid, entry = await ctx.tick().sample(link.valid, link.payload)
        assert valid
        entries.append(entry)
    return [(e["values"].u, e["values"].w, e["values"].point, e.gap) for e in entries], now() - 1


@DESIGNS
def test_the_ring(design):
    ring, rng, counts = Ring(design), Random(0), [*range(design.matrix.redundancy + 1)] * 2
    words, erased, bases = zip(*(problem(design, erasures, rng) for erasures in counts))

    async def bench(ctx):
        ctx.set(ring.room, 1)
        begun = 0
        for erasures, basis in zip(counts, bases):
            ended = begun + design.ring.cycles(erasures)
            assert await watch(ctx, ring.shared, bench.now) == (values(basis), ended - 1)
            begun = ended

    listed = [j for each in erased for j in each]
    simulate(ring, bench, sender(ring.word, words), sender(ring.erasures, listed))


@DESIGNS
def test_the_chain(design):
    config, field, rng = design.trials, design.matrix.field, Random(1)
    chain, bases = Chain(config, 4), [problem(design, e % 3, rng)[2] for e in range(4)]
    ends = []

    async def supply(ctx):
        for basis in bases:
            await ctx.tick().until(chain.room)
            for count, (u, w, point, gap) in enumerate(values(basis), 1):
                entry = {"values": {"u": u, "w": w, "point": point}, "gap": gap}
                ctx.set(chain.shared.payload, entry | {"last": count == len(basis.entries)})
                ctx.set(chain.shared.valid, 1)
                await ctx.tick()
            ctx.set(chain.shared.valid, 0)

    async def bench(ctx):
        for shared in bases:
            for trial in range(config.count):
                found, end = await watch(ctx, chain.locators, bench.now)
                assert found == values(rounds.trial_basis(field, shared, flips(trial)))
                ends.append(end)

    simulate(chain, bench, supply)
    basis = config.basis
    begun = 1 + basis.shared_entries
    assert ends[0] == begun + ISSUE_LATENCY + config.entries + basis.tests * basis.stage_latency
    assert {b - a for a, b in pairwise(ends[: config.count])} == {config.cycles}
    assert ends[config.count] - ends[0] == config.word_cycles(config.count)
