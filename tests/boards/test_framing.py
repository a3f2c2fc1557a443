"""The UART and the framer, each alone."""

from random import Random

import pytest

from benches import respond, simulate
from rslist.boards.link import protocol
from rslist.boards.link.framing import Framer
from rslist.boards.link.uart import Receiver, Transmitter

BYTES = [0x00, 0xFF, 0x55, 0xAA, 0x01, 0x80, 0x7E]


def bits(byte, stop=1):
    return [0, *(byte >> i & 1 for i in range(8)), stop]


def received(levels, divisor):
    receiver = Receiver(divisor)
    stimulus = [[(receiver.pin, level)] for level in [*levels, 1]]
    seen = respond(receiver, stimulus, receiver.bytes.valid << 8 | receiver.bytes.payload)
    return [value & 255 for value in seen if value >> 8]


@pytest.mark.parametrize("divisor", [8, 13])
@pytest.mark.parametrize("rate", [0.98, 1, 1.02])
def test_the_receiver_takes_bytes_back_to_back_at_a_rate_that_is_off(divisor, rate):
    line = [bit for byte in BYTES for bit in bits(byte)]
    times = (int(cycle * rate / divisor) for cycle in range(int(len(line) * divisor / rate)))
    assert received([line[time] for time in times], divisor) == BYTES


def test_the_receiver_drops_a_glitch_and_a_byte_with_no_stop_bit():
    line = [*bits(0x33, stop=0), *[1] * 11, *bits(0x5A)]
    assert received([0, 0, *[1] * 20, *(bit for bit in line for _ in range(8))], 8) == [0x5A]


@pytest.mark.parametrize("byte", BYTES)
def test_the_transmitters_waveform(byte):
    sender = Transmitter(5)
    stimulus = [[(sender.bytes.valid, 1), (sender.bytes.payload, byte)], [(sender.bytes.valid, 0)]]
    assert respond(sender, stimulus, sender.pin) == [
        1,
        *(bit for bit in bits(byte) for _ in range(5)),
        *[1] * 11,
    ]


def test_the_framer_escapes_content_and_checksum_as_the_host_does():
    payloads = [b"", b"\x7e\x7d\x5e\x5d\x20", *(i.to_bytes(2) for i in range(999))]
    frames = {payload: protocol.frame(2, 1, payload) for payload in payloads}
    escaped = [payload for payload in payloads[2:] if protocol.ESCAPE in frames[payload][-4:]]
    chosen, framer, rng, wire = payloads[:2] + escaped[:3], Framer(), Random(1), bytearray()
    assert len(chosen) == 5

    async def bench(ctx):
        bodies = (protocol.HEADER.pack(protocol.VERSION, 2, 1) + payload for payload in chosen)
        beats = [
            {"value": byte, "last": i == len(body) - 1}
            for body in bodies
            for i, byte in enumerate(body)
        ]
        for _ in range(1200):
            ctx.set(framer.content.valid, bool(beats))
            ctx.set(framer.bytes.ready, rng.random() < 0.5)
            if beats:
                ctx.set(framer.content.payload, beats[0])
            if ctx.get(framer.content.valid & framer.content.ready):
                beats.pop(0)
            if ctx.get(framer.bytes.valid & framer.bytes.ready):
                wire.append(ctx.get(framer.bytes.payload))
            await ctx.tick()

    simulate(framer, bench)
    assert wire == b"".join(frames[payload] for payload in chosen)
