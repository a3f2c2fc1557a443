"""The syndrome unit, in the cycles that it states."""

import pytest
from amaranth import Module
from amaranth.lib import wiring

from benches import simulate
from rslist.hdl.fia.columns.stores import SyndromeStore
from rslist.hdl.frontend.syndromes import SyndromeUnit
from rslist.hdl.links import descriptor_layout
from rslist.model import Code, Field, Parameters
from rslist.model.decoding.syndromes import closed_form_matrix
from rslist.model.sizing.architecture import architecture
from support import SMALL, words_for

DESIGNS = [SMALL, Parameters(Code.generalized(Field(7), 3, range(7)), multiplicity=3, lanes=5)]


@pytest.mark.parametrize("params", DESIGNS, ids=str)
def test_the_syndrome_unit_fills_the_store_with_the_matrix_on_time(params):
    arch, word = architecture(params), words_for(params, 3)[2]
    matrix, bits, commits = closed_form_matrix(params, word), arch.fia.field.bits, []
    config, descriptor = arch.fia, descriptor_layout(params.code)
    m = Module()
    m.submodules.unit = unit = SyndromeUnit(arch.sums, arch.writer, descriptor)
    m.submodules.store = store = SyndromeStore(config, descriptor)
    wiring.connect(m, unit.store, store.write)

    async def bench(ctx):
        beats = [{"symbol": s or 0, "erased": s is None} for s in word] + [{"end": 1, "good": 1}]
        beats, cycle = beats * 2, 0
        while len(commits) < 2:
            ctx.set(unit.points.valid, bool(beats))
            ctx.set(unit.points.payload, beats[0] if beats else {})
            *_, taken, commit = await ctx.tick().sample(unit.points.ready, unit.store.commit)
            beats, cycle = beats[taken:], cycle + 1
            commits.extend([cycle] * commit)
        for row, (theta, kappa) in enumerate(config.shape.rows):
            chunks = []
            for chunk in range(config.layout.chunks):
                for signal, value in (
                    (store.theta, theta),
                    (store.kappa, kappa),
                    (store.chunk, chunk),
                ):
                    ctx.set(signal, value)
                await ctx.tick().repeat(config.store_latency)
                chunks.append(ctx.get(store.syndromes))
            places = [config.layout.locate(*column) for column in config.layout.columns]
            entries = [chunks[chunk] >> lane * bits & 2**bits - 1 for chunk, lane in places]
            assert entries == matrix.row(row, len(places))[: len(places)]

    simulate(m, bench)
    assert commits[1] - commits[0] == max(arch.sums.cycles, arch.writer.cycles)
