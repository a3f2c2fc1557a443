"""The syndrome unit writes the model's syndromes, in the cycles that it states."""

from dataclasses import replace
from random import Random

import pytest

from benches import sender, simulate
from rslist.hdl.frontend.syndromes import SyndromeUnit
from rslist.hdl.links import descriptor_layout
from rslist.model import Code, Field, Parameters
from rslist.model.decoding.syndromes import closed_form_matrix, fractional_syndromes
from rslist.model.sizing.list.core import list_design
from support import words_for

#: Code, multiplicity, scan, lanes of the power sums, erasures in a pass of the weights.
CASES = {
    "scattered": (Code.cyclic(Field(8), 6, 2), 2, "columns", 3, 1),
    "locator 0": (Code.generalized(Field(5), 2, range(5)), 2, "columns", 2, 1),
    "three prime families": (Code.cyclic(Field(5), 4, 2, order="low-first"), 3, "diagonals", 4, 1),
    "three families": (Code.generalized(Field(4), 1, [3, 0, 1]), 3, "diagonals", 1, 2),
    "a slow multiplier": (Code.generalized(Field(37), 1, [1, 2, 7, 0]), 2, "diagonals", 4, 2),
    "more lanes than positions": (Code.cyclic(Field(16), 4, 1), 1, "diagonals", 7, 1),
    "a stride": (Code.cyclic(Field(8), 7, 2), 2, "diagonals", 7, 3),
    "a stride past the period": (Code.generalized(Field(4), 2, range(4)), 4, "diagonals", 4, 1),
    "a stride and families": (Code.generalized(Field(4), 2, [2, 0, 1]), 6, "diagonals", 4, 1),
}


def written_by(config, words):
    """What the unit writes for each word, and the cycle on which it commits each."""
    unit, stores, commits = SyndromeUnit(config, descriptor_layout(config.sums.code)), [], []
    beats = [{"symbol": 1, "erased": 1}, {"end": 1, "good": 0}]  # a bad packet first
    for each in words:
        beats += [{"symbol": symbol or 0, "erased": symbol is None} for symbol in each]
        beats += [{"end": 1, "good": 1, "descriptor": {"erasures": each.count(None)}}]

    async def bench(ctx):
        link, written = unit.store, {}
        ctx.set(link.ready, 1)
        watched = link.enable, link.address, link.window, link.commit, link.descriptor
        async for _, _, enable, address, window, commit, descriptor in ctx.tick().sample(*watched):
            if enable:
                written[enable, address] = window >> len(link.window) - config.sums.code.field.bits
            if commit:
                assert descriptor.erasures == words[len(stores)].count(None)
                stores.append(written)
                commits.append(bench.now())
                written = {}
                if len(stores) == len(words):
                    return

    simulate(unit, bench, sender(unit.points, beats))
    return stores, commits


def tables_of(params, tables, word):
    if params.scan == "columns":
        model, moved = closed_form_matrix(params, word).syndromes, 0
    else:
        model, moved = fractional_syndromes(params, word), params.multiplicity * word.count(None)
    return {
        (1 << table.ram, address): model[table.band][table.power][i - moved * table.is_divisor]
        for table in tables
        for address, i in zip(table.addresses, table.indices[table.lead :])
    }


@pytest.mark.parametrize("case", CASES)
def test_the_tables_and_their_cycles(case):
    code, s, scan, lanes, per_pass = CASES[case]
    params = Parameters(code, multiplicity=s, scan=scan, lanes=1)
    config = list_design(params).syndromes
    points = replace(config.points, erasures_per_pass=per_pass)
    config = replace(config, points=points, sums=replace(config.sums, lanes=lanes))
    rng, word = Random(1), words_for(params, 1)[0]
    counts = [max(range(code.n - code.k + 1), key=points.cycles_with), 0, code.n - code.k, 1, 0]
    erased = (rng.sample(range(code.n), count) for count in counts)
    words = [[None if j in places else r for j, r in enumerate(word)] for places in erased]
    stores, commits = written_by(config, words)
    assert stores == [tables_of(params, config.writer.tables, each) for each in words]
    assert commits[0] == code.n + 4 + config.latency
    assert commits[-1] - commits[-3] <= 2 * config.cycles


def test_the_weights_set_the_pace_that_they_state():
    params = Parameters(Code.cyclic(Field(16), 15, 3), multiplicity=1, scan="diagonals", lanes=1)
    config = list_design(params).syndromes
    points = replace(config.points, erasures_per_pass=1)
    config = replace(config, points=points, sums=replace(config.sums, lanes=15))
    _, commits = written_by(config, [[None] * 8 + [1] * 7] * 3)
    assert commits[2] - commits[1] == points.cycles_with(8) == config.cycles
