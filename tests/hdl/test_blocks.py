"""The datapath's blocks, each alone, at the latency that it states."""

from math import comb

import pytest
from amaranth import Module
from amaranth.lib import wiring

from benches import pack, respond, simulate, vectors
from rslist.hdl.fia.columns.stores import AdStore, SyndromeStore
from rslist.hdl.fia.mac import DiscrepancyMac
from rslist.hdl.frontend.syndromes import SyndromeUnit
from rslist.hdl.lib.arithmetic import MultiplierArray
from rslist.hdl.lib.memory import Ram, bank_depths
from rslist.hdl.links import descriptor_layout
from rslist.hdl.roots.reencoder import Reencoder
from rslist.hdl.roots.taylor import TaylorShift
from rslist.model import Code, Field, Parameters
from rslist.model.decoding.syndromes import closed_form_matrix
from rslist.model.sizing.architecture import architecture
from rslist.model.sizing.latency import multiply_latency
from support import SMALL, words_for

FIELDS = [Field(q) for q in (2, 3, 4, 17, 31, 37, 64, 257, 929, 4093, 4096)] + [Field(256, 0x11B)]
DESIGNS = [SMALL, Parameters(Code.generalized(Field(7), 3, range(7)), multiplicity=3, lanes=5)]


@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_multiplier_array(field):
    array = MultiplierArray(field, 3)
    factors, operands, addends = (
        vectors(field, 80, 1, 1)[0],
        *(vectors(field, 3, 80, s) for s in (2, 3)),
    )
    early = factors[array.factor_lead :]
    stimulus = [
        [(array.factor, f), (array.operand, pack(field, a)), (array.addend, pack(field, c))]
        for f, a, c in zip(early, operands, addends)
    ]
    results = respond(array, stimulus, array.result)[multiply_latency(field) :]
    for i in range(1, 79):
        expected = [field.add(field.mul(factors[i], a), c) for a, c in zip(operands[i], addends[i])]
        assert results[i] == pack(field, expected)


@pytest.mark.parametrize("order, lanes", [(64, 1), (64, 16), (16, 17), (4, 70), (17, 1), (929, 5)])
def test_discrepancy_mac(order, lanes):
    field = Field(order)
    mac, t, s = (
        DiscrepancyMac(field, lanes),
        vectors(field, lanes, 12, 1),
        vectors(field, lanes, 12, 2),
    )
    firsts = [i in (0, 1, 4, 5, 6) for i in range(12)]
    stimulus = [
        [(mac.coefficients, pack(field, a)), (mac.syndromes, pack(field, b)), (mac.first, first)]
        for a, b, first in zip(t, s, firsts)
    ]
    total = 0
    for a, b, first, seen in zip(
        t, s, firsts, respond(mac, stimulus, mac.discrepancy)[mac.latency :]
    ):
        total = field.add(0 if first else total, field.dot(a, b))
        assert seen == total


@pytest.mark.parametrize("order", [16, 17, 929])
@pytest.mark.parametrize("folded", [False, True])
def test_taylor_shift(order, folded):
    field = Field(order)
    block, rows = TaylorShift(field, 4, 5, folded=folded), vectors(field, 6, 8, 1)
    interval, stimulus = block.latency if folded else 1, []
    for shift, *p in rows:
        stimulus += [[(block.load, 1), (block.shift, shift), (block.polynomial, pack(field, p))]]
        stimulus += [[(block.load, 0), (block.shift, 1)]] * (interval - 1)
    seen = respond(block, stimulus, block.shifted)[block.latency :: interval]
    for (shift, *p), result in zip(rows, seen):
        weights = [
            [field.mul(field.from_int(comb(t, b)), field.pow(shift, t - b)) for t in range(b, 5)]
            for b in range(5)
        ]
        assert result == pack(field, [field.dot(p[b:], weights[b]) for b in range(5)])


@pytest.mark.parametrize("depth", [1, 5, 1025, 2049, 3300, 40_000])
def test_ram_across_its_banks(depth):
    ram, edges, start = Ram("test", 16, depth), set(), 0
    for part in bank_depths(depth):
        edges |= {start, min(start + part, depth) - 1}
        start += part
    stimulus = [
        [(ram.write_enable, 1), (ram.write_address, a), (ram.write_data, a + 1)] for a in edges
    ]
    stimulus += [[(ram.write_enable, 0), (ram.read_address, a)] for a in edges] + [
        [(ram.read_keep, 0)]
    ]
    seen = respond(ram, stimulus, ram.read_data)[len(edges) + 2 :]
    assert seen[: len(edges) + 1] == [*(a + 1 for a in edges), 0]


def test_a_store_keeps_each_column_and_reads_zero_beyond_it():
    config = architecture(SMALL).fia
    layout, field, store = config.layout, config.field, AdStore(config)
    places = [(c, chunk) for c in range(len(layout.columns)) for chunk in range(layout.chunks)]
    values = vectors(field, layout.lanes, len(places), 1)
    stimulus = [
        [(store.write_enable, 1), (store.write_column, c), (store.write_chunk, chunk)]
        for c, chunk in places
    ] + [[(store.write_enable, 0), (store.read_enable, 1)]]
    for cycle, value in zip(stimulus[1:], values):
        cycle.append((store.write_data, pack(field, value)))
    start = len(stimulus) + config.store_latency
    stimulus += [[(store.read_column, c), (store.read_chunk, chunk)] for c, chunk in places]
    for (column, chunk), value, seen in zip(
        places, values, respond(store, stimulus, store.read_data)[start:]
    ):
        exists = [
            chunk < len(group.segments) and group.segments[chunk].first_column <= column
            for group in layout.groups
            for _ in range(group.width)
        ]
        assert seen == pack(field, [symbol * kept for symbol, kept in zip(value, exists)])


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


@pytest.mark.parametrize("params", DESIGNS, ids=str)
def test_reencoder(params):
    config, code = architecture(params).checker.encoder, params.code
    block, f, symbols, cycles = Reencoder(config), vectors(code.field, code.k, 1, 5)[0], [], []

    async def bench(ctx):
        ctx.set(block.start, 1)
        ctx.set(block.coefficients.valid, 1)
        left, done = f[::-1], False
        while not done:
            ctx.set(block.coefficients.payload, left[0] if left else 0)
            watched = block.coefficients.ready, block.valid, block.symbol, block.done
            *_, taken, valid, symbol, done = await ctx.tick().sample(*watched)
            left = left[taken:]
            symbols.extend([symbol] * valid)
            cycles.append(1)

    simulate(block, bench)
    assert symbols == code.evaluate(f)
    assert len(cycles) - 1 == config.cycles
