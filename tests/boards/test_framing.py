"""The UART, the buffer and the framing, each alone."""

import zlib
from random import Random

import pytest

from benches import receive, respond, sender, simulate
from rslist.boards.link import protocol
from rslist.boards.link.buffer import ByteBuffer, capacity
from rslist.boards.link.framing import Deframer, Framer
from rslist.boards.link.uart import Receiver, Transmitter

BYTES = [0x00, 0xFF, 0x55, 0xAA, 0x01, 0x80, 0x7E]


def bits(byte, stop=1):
    return [0, *(byte >> i & 1 for i in range(8)), stop]


def received(levels, divisor):
    receiver = Receiver(divisor)
    stimulus = [[(receiver.pin, level)] for level in [*levels, 1]]
    seen = respond(receiver, stimulus, receiver.bytes.valid << 8 | receiver.bytes.payload)
    return [value & 255 for value in seen if value >> 8]


@pytest.mark.parametrize("divisor", [8, 9, 13])
@pytest.mark.parametrize("rate", [0.98, 1, 1.02])
def test_the_receiver_takes_bytes_back_to_back_at_a_rate_that_is_off(divisor, rate):
    line = [bit for byte in BYTES for bit in bits(byte)]
    times = (int(cycle * rate / divisor) for cycle in range(int(len(line) * divisor / rate)))
    assert received([line[time] for time in times], divisor) == BYTES


def test_the_receiver_drops_a_glitch_and_a_byte_with_no_stop_bit():
    line = [*bits(0x33, stop=0), *[1] * 11, *bits(0x5A)]
    assert received([0, 0, *[1] * 20, *(bit for bit in line for _ in range(8))], 8) == [0x5A]


def test_the_transmitter_sends_bytes_back_to_back():
    transmitter, levels = Transmitter(5), []

    async def bench(ctx):
        async for _, _, level in ctx.tick().sample(transmitter.pin):
            levels.append(level)
            if len(levels) == 500:
                break

    simulate(transmitter, bench, sender(transmitter.bytes, BYTES))
    wanted = [bit for byte in BYTES for bit in bits(byte) for _ in range(5)]
    start = levels.index(0)
    assert levels[start:] == wanted + [1] * (500 - start - len(wanted))


@pytest.mark.parametrize("depth", [8, 512])
def test_the_buffer_holds_its_capacity_wherever_it_starts(depth):
    buffer, rng = ByteBuffer(depth), Random(0)

    async def bench(ctx):
        for count in 3, capacity(depth), 1, 5:
            data = list(rng.randbytes(count))
            ctx.set(buffer.i.valid, 1)
            for byte in data:
                ctx.set(buffer.i.payload, byte)
                await ctx.tick()
            ctx.set(buffer.i.valid, 0)
            assert [await receive(ctx, buffer.o, rng) for _ in data] == data
            await ctx.tick().repeat(5)
            assert not ctx.get(buffer.o.valid)

    simulate(buffer, bench)


def awkward_frames():
    """With bytes to escape in the payload, and in the checksum."""
    frames = [protocol.Frame(2, 2, 1, i.to_bytes(2)) for i in range(999)]
    escaped = [frame for frame in frames if protocol.ESCAPE in bytes(frame)[-4:]]
    return [protocol.Frame(2, 2, 1, payload) for payload in (b"", b"~}^] \x01")] + escaped[:3]


def bits_of(data):
    return [byte >> i & 1 for byte in data for i in range(8)]


def test_the_framer_pads_and_escapes_as_the_host_does():
    frames, framer, rng, beats = awkward_frames(), Framer(), Random(1), []
    for frame in frames:
        content = bits_of(b"\x02\x02\x01\x00" + frame.payload)
        while len(content) % 8 != 1 and not content[-1]:
            content.pop()
        beats += [{"value": bit, "last": i == len(content)} for i, bit in enumerate(content, 1)]
    wire = b"".join(map(bytes, frames))

    async def bench(ctx):
        assert bytes([await receive(ctx, framer.bytes, rng) for _ in wire]) == wire

    simulate(framer, bench, sender(framer.bits, beats, rng))


def test_the_deframer_gives_each_frames_bits_and_its_verdict():
    frames, deframer, rng = awkward_frames(), Deframer(), Random(2)
    wire, wanted = b"", []
    for number, frame in enumerate(frames * 2):
        body = b"\x02\x02\x01\x00" + frame.payload
        body += zlib.crc32(body).to_bytes(4, "little")
        damage = number % 2
        wire += bytes([protocol.FLAG, 2 ^ damage]) + bytes(frame)[2:]
        wanted += [(bit, 0) for bit in bits_of([2 ^ damage, *body[1:]])] + [(not damage, 1)]

    async def bench(ctx):
        found = [await receive(ctx, deframer.bits, rng) for _ in wanted]
        assert [(bit.value, bit.end) for bit in found] == wanted
        await ctx.tick().repeat(4)

    simulate(deframer, bench, sender(deframer.bytes, wire, rng))
