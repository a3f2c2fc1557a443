"""A trial's partial fractions and syndromes, each block alone."""

from random import Random

import pytest

from benches import simulate
from rslist.hdl.soft.fractions import Fractions
from rslist.hdl.soft.syndromes import TrialSyndromes
from rslist.model import Code, Field, Parameters
from rslist.model.decoding.soft import soft_syndromes, soft_system
from rslist.model.decoding.weights import partial_fractions
from rslist.model.sizing.diagonals.config import DiagonalsConfig
from rslist.model.sizing.memory import bits_below
from rslist.model.sizing.soft.front import FractionsConfig, TrialSyndromesConfig
from soft_support import banks_of, fill_banks, multiplicities

BINARY = [(8, (1, 2, 2), 4), (8, (2, 1), 1), (8, (3, 0), 4), (16, (5,), 5)]
PRIME = [(7, (1, 0, 3), 4), (37, (2, 1), 2), (7, (5,), 2)]


def trials(field, profile):
    """Three sets of (locators, values), with zeros among both."""
    rng, count = Random(field.order), sum(profile)
    for _ in range(3):
        locators = rng.sample([0, *rng.sample(range(1, field.order), count - 1)], count)
        yield locators, [rng.choice([0, *[rng.randrange(field.order)] * 3]) for _ in locators]


def terms(field, profile, locators, values):
    fractions = partial_fractions(field, locators, multiplicities(profile))
    return [(a, y, c) for a, y, each in zip(locators, values, fractions) for c in each[::-1]]


@pytest.mark.parametrize("q, profile, lanes", BINARY + PRIME)
def test_fractions(q, profile, lanes):
    field = Field(q)
    config = FractionsConfig(field, profile, lanes)
    block, jobs = Fractions(config), list(trials(field, profile))

    async def bench(ctx):
        banks = await banks_of(ctx, bench, block.terms, len(jobs), ["points", "fractions"])
        for job, bank in zip(jobs, banks):
            found = [(p.alpha, p.y, c) for p, c in zip(bank["points"], bank["fractions"])]
            assert found == terms(field, profile, *job)
        assert banks[1]["cycle"] - banks[0]["cycle"] == config.cycles

    given = [{"points": [{"alpha": a, "y": y} for a, y in zip(*job)]} for job in jobs]
    simulate(block, bench, fill_banks(block.dealt, given))


@pytest.mark.parametrize("q, profile, lanes", [*BINARY, *PRIME, (8, (1, 2, 2), 15)])
def test_syndromes(q, profile, lanes):
    field = Field(q)
    system = soft_system(Parameters(Code.generalized(field, 2, range(q)), profile=profile))
    tables = DiagonalsConfig(system, 8).tables
    config = TrialSyndromesConfig(field, profile, tables, lanes)
    block, jobs = TrialSyndromes(config), list(trials(field, profile))

    async def bench(ctx):
        store, ends = block.store, []
        watched = store.enable, store.address, store.window, store.commit
        ctx.set(store.ready, 1)
        for locators, values in jobs:
            written, commit = {}, False
            while not commit:
                _, _, enable, address, value, commit = await ctx.tick().sample(*watched)
                if enable >> tables[-1].ram:  # the divisor's RAM heeds only the low bits
                    address %= 2 ** bits_below(tables[-1].length)
                written |= {(enable, address): value} if enable else {}
            code = Code.generalized(field, 2, locators)
            expected = soft_syndromes(code, system, values, multiplicities(profile))
            wanted = {
                (1 << table.ram, address): value
                for table in tables
                for address, value in zip(
                    table.addresses, expected[table.band][table.power][table.first :]
                )
            }
            assert {place: written[place] for place in wanted} == wanted
            assert not any(written[place] for place in written.keys() - wanted.keys())
            ends.append(bench.now())
        assert ends[1] - ends[0] == config.cycles

    each = [terms(field, profile, *job) for job in jobs]
    given = [
        {"points": [{"alpha": a, "y": y} for a, y, _ in t], "fractions": [c for *_, c in t]}
        for t in each
    ]
    simulate(block, bench, fill_banks(block.terms, given))
