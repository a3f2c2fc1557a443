"""Several symbols a cycle, no erasures, and messages without their parity."""

from collections import Counter
from contextlib import closing
from itertools import pairwise, product
from random import Random

import pytest
from amaranth import Fragment, Module, Signal

from benches import receive, sender, simulate
from libfec import libfec_link_codeword, libfec_link_decode, needs_libfec
from rslist.hdl import Decoder, StreamDecoder, StreamEncoder
from rslist.hdl.export.verilog import memories
from rslist.hdl.lib.checks import Target
from rslist.model import Code, Field, InputError, Parameters, standard_code
from rslist.model.codes.sample_words import corrupt
from rslist.model.ports.bus import Transfer
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from rslist.sim.native import AmaranthPorts
from rslist.sim.ports import Traffic
from support import (
    TINY,
    check_packets,
    check_under_pauses,
    compiled,
    exhaustive,
    mixed_packets,
    needs_compiler,
    outcome,
    packet,
    words_for,
)


def cyclic(q, n, k, **conventions):
    return Code.cyclic(Field(q), n, k, **conventions)


#: Small enough for Amaranth's simulator.
DESIGNS = {
    "spare lane": Parameters(cyclic(16, 15, 11, first_root=3), symbols=4),
    "round ahead": Parameters(cyclic(16, 12, 8), symbols=3, no_erasures=True, best=True),
    "serial start": Parameters(cyclic(32, 31, 27), symbols=1, no_erasures=True, message_only=True),
    "one beat": Parameters(cyclic(8, 7, 4), symbols=9, best=True),
    "two gaps": Parameters(cyclic(16, 12, 7, padding="middle").punctured([9]), symbols=5),
    "low message": Parameters(cyclic(16, 13, 9, order="low-first"), symbols=3, message_only=True),
    "one check": Parameters(cyclic(4, 3, 2), symbols=2),
}
SHORTENED = {
    f"{order}, {symbols}": Parameters(
        cyclic(16, 14, 11, order=order), symbols=symbols, variable_length=True, message_only=True
    )
    for order, symbols in [("high-first", 4), ("low-first", 2), ("high-first", 1)]
}
#: Its beats have over 64 bits, and a tkeep.
COMPILED = Parameters(cyclic(32, 30, 26), symbols=13, variable_length=True, best=True)


def each(designs):
    return pytest.mark.parametrize("params", designs.values(), ids=designs)


def check_no_gap(ports, params, packets):
    """The input is never held up, and every whole word has the data sheet's latency."""
    replies, design, bus = (
        check_packets(ports, params, packets),
        design_of(params),
        params.kind.ports.bus,
    )
    paces = [after.began - before.began for before, after in pairwise(replies)]
    assert paces == [bus.beats(len(symbols)) for symbols in packets[:-1]]
    sizes = range(params.code.n, design.packets.beats * bus.lanes + 1)
    whole = [reply for reply, symbols in zip(replies, packets) if len(symbols) in sizes]
    assert {reply.ended - reply.began for reply in whole} == {design.status_latency}
    assert "stays high" in design.figures["Pauses"]


def bursts(params):
    """Whole words around long runs of the shortest bad packets, with erasures and without.

    The words' spare lanes have symbols and erasures in them, which must be ignored.
    """
    design, n = design_of(params), params.code.n
    size = 1 if design.packets.shortest > 1 else n + params.beat_symbols
    spare = [[1, None][lane % 2] for lane in range(-n % params.beat_symbols + 1)]
    words = [
        packet(word + spare[i % 2 :][: len(spare) - 1])
        for i, word in enumerate(words_for(params, 12))
    ]
    runts = [packet([1] * size)] * (design.latency + 3)
    erased = [packet([None] * (n - params.code.k + 1)), *runts[:1]] * (design.latency // 3)
    return [*words[:4], *runts, *words[:2], *erased, *words[4:], *runts[:3], *words[:1]]


def test_the_designs_have_each_kind_of_solver():
    solvers = [design_of(params).solver for params in DESIGNS.values()]
    assert {solver.start for solver in solvers} == {"parallel", "ahead", "serial"}
    assert {solver.count > 1 for solver in solvers} == {True, False}


@each(DESIGNS)
def test_no_traffic_makes_a_gap(params):
    with closing(AmaranthPorts(params)) as ports:
        check_no_gap(ports, params, mixed_packets(params, 12, 1) + bursts(params))
    assert Counter(design_of(params).memories) == Counter(memories(Decoder(params)))


@each(DESIGNS | SHORTENED | {"no parity": Parameters(cyclic(8, 5, 5), symbols=2)})
def test_gaps_stalls_bad_packets_and_a_reset(params):
    with closing(AmaranthPorts(params)) as ports:
        ports.offer([beat for beats in mixed_packets(params, 9, 1) for beat in beats])
        ports.wait(design_of(params).latency + 3)
        ports.reset()
        ports.set_traffic(Traffic(20, 40, 40))
        ports.stall(120)
        check_packets(ports, params, mixed_packets(params, 30, 2))


def test_erasures_are_in_time_for_a_solver_that_was_held_up():
    """With one check, a solver needs a locator in every other cycle."""
    params, rng = DESIGNS["one check"], Random(1)
    with closing(AmaranthPorts(params)) as ports:
        ports.set_traffic(Traffic(70, 0, 0))
        for turn in range(8):
            ports.stall(150)
            check_packets(
                ports, params, [packet(rng.sample([None, 1, 2], 3)) for _ in range(20 + turn)]
            )


def test_the_erasures_of_an_overlong_packet_fit_their_list():
    """It has an erasure in each beat, so it lists more beats than any word has."""
    params = Parameters(cyclic(16, 15, 7), symbols=8)
    overlong = packet([None, *[1] * 7] * 9)
    words = [packet([None if j in (i % 8, 14) else 0 for j in range(15)]) for i in range(12)]
    with closing(AmaranthPorts(params)) as ports:
        ports.stall(150)
        check_packets(ports, params, [each for word in words for each in (word, overlong)])


@needs_compiler
def test_the_compiled_core_under_pauses_stalls_and_resets():
    check_under_pauses(COMPILED, 120)
    first, second, after = map(packet, words_for(COMPILED, 3))
    with compiled(COMPILED) as ports:
        ports.stall(2000)
        runts = [packet([None] * 5), packet([1])] * 100
        assert check_packets(ports, COMPILED, runts + [first] * 40)[-1].began > 2000
        for cycle in range(design_of(COMPILED).latency + 9):
            ports.offer(first + second)
            ports.wait(cycle)
            ports.reset()
            check_packets(ports, COMPILED, [after])


@needs_compiler
def test_a_tkeep_with_a_hole_is_a_wrong_length():
    full = 2**13 - 1
    keeps = [(full, 1), (full, 0b101), (full, 0), (full >> 1, 1), (0b1111,), (0b11111,)]
    keeps += [(full, full, 0b1111), (full, full, 0b11111), (full, 0b10)]
    with compiled(COMPILED) as ports:
        for beats in keeps:
            # The lanes past the highest that is kept hold an error and an erasure.
            spare = [(31 << 5 * k.bit_length(), 2 << k.bit_length()) for k in beats]
            fields = [(data % 2**65, user % 2**13) for data, user in spare]
            ports.offer_transfers(
                Transfer(*fields[i - 1], i == len(beats), k) for i, k in enumerate(beats, 1)
            )
        replies = ports.wait(200)
    assert [reply.status for reply in replies] == [1, 256, 256, 256, 256, 1, 1, 256, 256]
    sent = [codeword for reply in replies for codeword in reply.packets]
    assert sent == [(0, [0] * size) for size in (14, 5, 30)]


def test_short_words_keep_the_pace_that_the_data_sheet_gives():
    params = Parameters(cyclic(32, 30, 28), symbols=2, variable_length=True, lanes=5)
    design, rng = design_of(params), Random(1)
    assert "fewer than 3 beats" in design.figures["Pauses"]
    sizes = [30, *[5] * 9, 30, 30, *rng.choices([5, 6, 7, 18, 30], k=20), 30]
    packets = [packet([rng.choice([0] * 20 + [None, 7]) for _ in range(n)]) for n in sizes]
    with closing(AmaranthPorts(params)) as ports:
        check_no_gap(ports, params, packets)


@pytest.mark.parametrize("no_erasures", [False, True])
@pytest.mark.parametrize("name, symbols", [("dvb", 1), ("g709", 16), ("g709", 64), ("kp4", 32)])
def test_more_lanes_than_the_default_make_no_gap(name, symbols, no_erasures):
    code, flags = standard_code(name), {"symbols": symbols, "no_erasures": no_erasures}
    default = design_of(Parameters(code, **flags))
    for lanes in range(default.lanes, 257, 5):
        assert design_of(Parameters(code, lanes=lanes, **flags)).keeps_pace, lanes


@needs_compiler
@pytest.mark.parametrize(
    "params",
    [
        Parameters(cyclic(8, 4, 1, first_root=2), symbols=3),
        pytest.param(
            Parameters(cyclic(8, 6, 2), symbols=2, no_erasures=True), marks=pytest.mark.slow
        ),
    ],
    ids=["erasures", "none"],
)
def test_every_word_of_a_tiny_code(params):
    """Without erasures, the words that begin with a 5 and a 0 have every syndrome."""
    choices = [[5], [0], *[range(8)] * 4] if params.no_erasures else [[*range(8), None]] * 4
    words = list(product(*choices))
    with open_engine(params) as engine:
        for word, result in zip(words, engine.decode(words), strict=True):
            assert outcome(result) == exhaustive(params, word), word


@needs_compiler
@needs_libfec
@pytest.mark.slow
@pytest.mark.parametrize(
    "name, symbols, cycles", [("g709", 16, 16), ("kr4", 8, 66), ("kp4", 32, 17)]
)
def test_ethernet_and_otn_against_libfec_at_line_rate(name, symbols, cycles):
    params, rng = Parameters(standard_code(name), symbols=symbols, no_erasures=True), Random(1)
    counts = [*range(params.radius + 4), params.code.n] * 8
    words = [corrupt(params.code, libfec_link_codeword(name, rng), e, rng) for e in counts]
    with compiled(params) as ports:
        replies = list(ports.replies(map(packet, words)))
        check_no_gap(ports, params, bursts(params))
    for word, reply in zip(words, replies, strict=True):
        theirs = libfec_link_decode(name, word)
        assert [symbols for _, symbols in reply.packets] == [theirs] * (theirs is not None)
    assert {after.ended - before.ended for before, after in pairwise(replies)} == {cycles}


@pytest.mark.parametrize("name", ["low message", "high-first, 4"])
def test_the_encoder_looped_into_the_decoder(name):
    """The wire between them spoils a symbol of each packet's first beat."""
    params, m, rng = (DESIGNS | SHORTENED)[name], Module(), Random(1)
    m.submodules.encoder = encoder = StreamEncoder(params)
    m.submodules.decoder = decoder = StreamDecoder(params)
    sent, taken, bus = encoder.codewords, decoder.received, params.kind.ports.bus
    first = Signal(init=1)
    with m.If(sent.valid & sent.ready):
        m.d.sync += first.eq(sent.payload.last)
    m.d.comb += [taken.payload[name].eq(sent.payload[name]) for name, _ in sent.payload.shape()]
    m.d.comb += [taken.payload.data.eq(sent.payload.data ^ first), taken.valid.eq(sent.valid)]
    m.d.comb += [sent.ready.eq(taken.ready), decoder.status.ready.eq(1)]
    sizes = range(params.code.k - 3 * params.variable_length, params.code.k + 1)
    messages = [rng.choices(range(16), k=rng.choice(sizes)) for _ in range(12)]
    transfers = [beat for message in messages for beat in bus.transfers(packet(message))]
    fields = [name for name, _ in encoder.messages.payload.shape()]
    beats = [{name: getattr(beat, name) for name in fields} for beat in transfers]

    async def bench(ctx):
        for beat in beats:
            found = await receive(ctx, decoder.codewords)
            assert {name: found[name] for name in fields} == beat and found.distance == 1

    simulate(Fragment.get(m, Target(checks=True)), bench, sender(encoder.messages, beats))


def test_a_list_decoder_can_do_without_erasures_and_parity():
    params = Parameters(TINY.code, radius=3, lanes=2, no_erasures=True, message_only=True)
    with closing(AmaranthPorts(params)) as ports:
        replies = check_packets(ports, params, mixed_packets(params, 3, 1))
    assert {len(symbols) for reply in replies for _, symbols in reply.packets} == {2}


@pytest.mark.parametrize(
    "code, arguments, cause",
    [
        (TINY.code, {"symbols": 65}, "use 1..64"),
        (TINY.code, {"symbols": 2, "radius": 3}, "--symbols does not reach radius 3"),
        (TINY.code, {"symbols": 2, "scan": "columns"}, "does not go with --symbols"),
        (TINY.code, {"symbols": 2, "soft": True}, "--symbols does not go with soft"),
        (TINY.code, {"no_erasures": True, "soft": True}, "--no-erasures does not go with soft"),
        (TINY.code, {"symbols": 2, "interleave": 2}, "only for lone words"),
        (cyclic(7, 6, 2), {"symbols": 2}, "only for a cyclic code over GF"),
        (TINY.code.punctured([0]), {"message_only": True}, "its message is punctured"),
    ],
)
def test_what_is_refused(code, arguments, cause):
    with pytest.raises(InputError, match=cause):
        design_of(Parameters(code, **arguments))
