"""The encoder, against the model's `encode` and other programs."""

from itertools import count
from random import Random

import pytest
import reedsolo
from amaranth import ClockDomain, Fragment, Module, Signal

from benches import simulate
from libfec import libfec_codeword, libfec_link_codeword, needs_libfec
from rslist.hdl import Encoder
from rslist.hdl.lib.checks import Target
from rslist.model import Code, Field, Parameters, join_frame, standard_code
from rslist.model.sizing.encoder import encoder_config
from support import packet

HIGH, LOW = (Code.cyclic(Field(16), 11, 6, order=order) for order in ("high-first", "low-first"))
SPREAD = Code.generalized(Field(8), 3, [3, 0, 7, 1, 4], [1, 5, 2, 2, 7])
DESIGNS = {
    "high": Parameters(HIGH),
    "low": Parameters(LOW),
    "generalized": Parameters(SPREAD),
    "high frames": Parameters(HIGH, interleave=3, variable_length=True),
    "low frames": Parameters(LOW, interleave=2, variable_length=True),
    "generalized frames": Parameters(SPREAD, interleave=2),
    "prime": Parameters(standard_code("pdf417", 7, 3)),
    "low prime": Parameters(Code.cyclic(Field(13), 5, 4, order="low-first")),
    "generalized prime": Parameters(Code.generalized(Field(37), 2, [0, 36, 5], [2, 1, 30])),
    "shortest": Parameters(Code.generalized(Field(2), 1, [1, 0])),
    "shortest low": Parameters(Code.cyclic(Field(4), 2, 1, order="low-first")),
    "middle": Parameters(Code.cyclic(Field(16), 9, 4, generator=9, padding="middle")),
    "middle prime": Parameters(Code.cyclic(Field(13), 5, 2, padding="middle"), interleave=2),
    "no parity": Parameters(Code.cyclic(Field(8), 3, 3)),
}
WIDE = {
    f"{name}, {symbols} lanes{', any length' * varies}": Parameters(
        code, symbols=symbols, variable_length=varies
    )
    for name, code, widths, varies in [
        ("high", HIGH, [2, 4, 16], False),
        ("high", HIGH, [1, 4], True),
        ("low", LOW, [3, 5, 11], False),
        ("low", LOW, [4], True),
        ("middle", DESIGNS["middle"].code, [3], False),
        (
            "middle low",
            Code.cyclic(Field(16), 9, 4, order="low-first", padding="middle"),
            [2],
            False,
        ),
        ("punctured", HIGH.punctured([7, 10]), [4], False),
        ("punctured low", LOW.punctured([0, 3]), [2], False),
        ("no parity", DESIGNS["no parity"].code, [2], False),
    ]
    for symbols in widths
}
PUNCTURED = {
    "the end": Parameters(HIGH.punctured([8, 9, 10])),
    "the message": Parameters(HIGH.punctured([0, 2, 5]), interleave=2),
    "all the parity": Parameters(HIGH.punctured(range(6, 11))),
    "low": Parameters(LOW.punctured([0, 7])),
    "low message": Parameters(LOW.punctured([10])),
    "generalized, to k = n": Parameters(SPREAD.punctured([0, 3])),
}


def run(source, messages, *, pauses=0.0, reset_at=None):
    """The packets that come out, and the cycle of each beat. A reset starts the messages anew."""
    m, rng, packets, cycles = Module(), Random(1), [[]], []
    m.domains.sync = domain = ClockDomain("sync")
    m.submodules.encoder = e = Encoder(source)
    patience = encoder_config(source).latency + 20
    bus = source.kind.ports.bus
    beats = [beat for each in messages for beat in bus.transfers(packet(each))]
    s_keep, m_keep = (getattr(e, f"{side}_axis_tkeep", Signal(bus.lanes)) for side in "sm")
    final = (source.code.n - 1) % bus.lanes + 1

    async def bench(ctx):
        sent, offering, quiet, held = 0, False, 0, None
        await ctx.tick()
        for cycle in count():
            offering = sent < len(beats) and (offering or rng.random() >= pauses)
            data, _, last, keep = beats[sent] if offering else (0, 0, rng.getrandbits(1), 0)
            data |= rng.getrandbits(64) << keep.bit_length() * bus.lane_bits  # in the spare lanes
            ctx.set(s_keep, keep)
            ready = rng.random() >= pauses
            inputs = e.s_axis_tdata, e.s_axis_tlast, e.s_axis_tvalid, e.m_axis_tready, domain.rst
            for port, value in zip(inputs, (data, last, offering, ready, cycle == reset_at)):
                ctx.set(port, value)
            out = ctx.get(e.m_axis_tvalid) and (ctx.get(e.m_axis_tdata), ctx.get(e.m_axis_tlast))
            assert not held or out == held, "a stalled output changed"
            held = not ready and out
            if out and ready:
                used = (ctx.get(m_keep).bit_length() or final) if out[1] else bus.lanes
                assert out[0] >> used * bus.lane_bits == 0, "a spare lane is not 0"
                packets[-1] += bus.split(out[0], used)
                packets.extend([[]] * out[1])
                cycles.append(cycle)
            if offering and ctx.get(e.s_axis_tready):
                sent, offering, quiet = sent + 1, False, 0
            if cycle == reset_at:
                sent, offering, held, packets[:] = 0, False, None, [[]]
            quiet = 0 if out or cycle == reset_at else quiet + 1
            if quiet > patience:
                return
            await ctx.tick()

    simulate(Fragment.get(m, Target(checks=True)), bench)
    assert packets.pop() == []
    return packets, cycles


def examples(params, number, *, whole=False):
    """Messages as packets, and their codewords."""
    rng, messages, codewords = Random(2), [], []
    for turn in range(number):
        lengths = params.word_lengths
        n = lengths[-1] if whole else [lengths[0], lengths[-1], rng.choice(lengths)][turn % 3]
        code = params.code_for([0] * n)
        block = [rng.choices(range(code.field.order), k=code.k) for _ in range(params.depth)]
        messages.append(join_frame(block))
        codewords.append(join_frame([code.encode(message) for message in block]))
    return messages, codewords


@pytest.mark.parametrize("name", DESIGNS | WIDE)
def test_a_beat_leaves_in_every_cycle(name):
    params = (DESIGNS | WIDE)[name]
    messages, codewords = examples(params, 12, whole=True)
    packets, cycles = run(params, messages)
    latency = encoder_config(params).latency
    assert packets == codewords and cycles == list(range(latency, latency + len(cycles)))


@pytest.mark.parametrize("name", list(DESIGNS)[:6])
def test_pauses_and_wrong_lengths(name):
    params = DESIGNS[name]
    messages, codewords = examples(params, 6)
    whole = params.depth * params.code.k
    wrong = [whole + 1, 2 * whole, whole - 1]
    mixed = [each for size, good in zip(wrong, messages) for each in ([1] * size, good)]
    packets, _ = run(params, mixed + messages[3:], pauses=0.4)
    sizes = [params.depth * n for n in params.word_lengths]
    assert [packet for packet in packets if len(packet) in sizes] == codewords


@pytest.mark.parametrize("name", WIDE)
def test_wide_beats_under_pauses_wrong_lengths_and_a_reset(name):
    params = WIDE[name]
    messages, codewords = examples(params, 12)
    wrong = [[1] * (params.code.k + params.symbols * beats) for beats in (1, 3)]
    packets, _ = run(
        params, [wrong[0], *messages[:5], wrong[1], *messages[5:]], pauses=0.4, reset_at=9
    )
    assert [packet for packet in packets if len(packet) in params.word_lengths] == codewords


@needs_libfec
@pytest.mark.parametrize("name, symbols", [("g709", 16), ("kp4", 16), ("kr4", 5)])
def test_ethernet_and_otn_against_libfec(name, symbols):
    params = Parameters(standard_code(name), symbols=symbols)
    codewords = [libfec_link_codeword(name, Random(seed)) for seed in range(2)]
    packets, cycles = run(params, [codeword[: params.code.k] for codeword in codewords])
    assert packets == codewords and cycles[-1] - cycles[0] == 2 * -(-params.code.n // symbols) - 1


@pytest.mark.parametrize("name", PUNCTURED)
def test_punctured_codes(name):
    params, config = PUNCTURED[name], encoder_config(PUNCTURED[name])
    messages, codewords = examples(params, 5)
    packets, cycles = run(params, messages)
    assert packets == codewords and cycles[0] == config.latency
    assert cycles[-1] - cycles[-1 - len(codewords[0])] == config.cycles
    wrong = [[1] * (len(messages[0]) + excess) for excess in (-3, -2, -1, 1, 2)]
    packets, _ = run(params, [each for pair in zip(wrong, messages) for each in pair], pauses=0.4)
    assert [packet for packet in packets if len(packet) == len(codewords[0])] == codewords


@pytest.mark.parametrize("name", ["high", "low", "generalized"])
def test_a_reset_forgets_everything(name):
    messages, codewords = examples(DESIGNS[name], 2)
    for cycle in range(2, encoder_config(DESIGNS[name]).latency + 12, 7):
        assert run(DESIGNS[name], messages, reset_at=cycle)[0] == codewords


def test_dvb_of_any_length_against_reedsolo():
    messages = [list(Random(size).randbytes(size)) for size in (188, 1, 50)]
    packets, _ = run(Parameters(standard_code("dvb"), variable_length=True), messages)
    assert packets == [list(reedsolo.RSCodec(16).encode(bytes(each))) for each in messages]


@needs_libfec
def test_a_ccsds_codeblock_against_libfec():
    frame = join_frame([libfec_codeword("ccsds-dual", 40, Random(i)) for i in range(2)])
    params = Parameters(standard_code("ccsds-dual", 40), interleave=2)
    assert run(params, [frame[:16]])[0] == [frame]
