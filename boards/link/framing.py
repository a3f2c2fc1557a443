"""The board's side of the protocol's framing: flags, escapes and CRC-32."""

from typing import Any

from amaranth import Cat, Module, Mux, ResetInserter, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.crc.catalog import CRC32_ISO_HDLC
from amaranth.lib.wiring import In, Out

from ...hdl.lib.arithmetic import split
from ...hdl.lib.memory import Ram
from ...hdl.lib.pipeline import Queue, below, register, select
from . import protocol

FRAME_BYTE = data.StructLayout({"value": 8, "last": 1})


class Checksum(wiring.Component):
    """The CRC-32 of zlib, a bit a cycle: a byte takes far longer than that on the wire."""

    start: Signal
    valid: Signal
    data: Signal
    busy: Signal
    value: Signal
    matches: Signal

    def __init__(self) -> None:
        inputs = {"start": In(1), "valid": In(1), "data": In(8)}
        super().__init__(inputs | {"busy": Out(1), "value": Out(32), "matches": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        crc: Any = ResetInserter(self.start)(CRC32_ISO_HDLC(data_width=1).create())
        m.submodules.crc = crc
        bits = Signal(9)  # those still to go, under a 1
        m.d.sync += bits.eq(Mux(self.valid, Cat(self.data, 1), bits[1:]))
        m.d.comb += [
            self.busy.eq(bits[1:].any()),
            crc.valid.eq(self.busy),
            crc.data.eq(bits[0]),
            self.value.eq(crc.crc),
            self.matches.eq(crc.match_detected),
        ]
        return m


class RequestBuffer(wiring.Component):
    """Keeps up to WINDOW whole, undamaged requests, and forgets every other frame.

    `requests` says of the oldest whether it holds a word. Until it is taken, `value` is its byte
    at `offset`, two cycles later. A bare header is a hello, of whatever version, so that any
    host can learn which version this is.
    """

    bytes: Any
    requests: Any
    offset: Signal
    value: Signal

    def __init__(self, word_bytes: int) -> None:
        self._bare = protocol.HEADER.size + protocol.CHECKSUM_BYTES
        self._full = self._bare + word_bytes
        super().__init__(
            {
                "bytes": In(stream.Signature(8, always_ready=True)),
                "requests": Out(stream.Signature(1)),
                "offset": In(below(self._full + 1)),
                "value": Out(8),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.crc = crc = Checksum()
        m.submodules.waiting = waiting = Queue(1, protocol.WINDOW)
        m.submodules.slots = slots = Ram("serial link", 8, protocol.WINDOW << len(self.offset))
        wiring.connect(m, waiting.o, wiring.flipped(self.requests))
        newest = Signal(below(protocol.WINDOW))
        oldest = Signal(below(protocol.WINDOW))
        with m.If(self.requests.valid & self.requests.ready):
            m.d.sync += oldest.eq(oldest + 1)

        escaped = Signal()
        spoilt = Signal()
        foreign = Signal()
        length = Signal.like(self.offset, name="length")
        raw, arrived = self.bytes.payload, self.bytes.valid
        is_flag, is_escape = raw == protocol.FLAG, raw == protocol.ESCAPE
        byte = register(m, raw ^ Mux(escaped, protocol.ESCAPE_MASK, 0), "byte")
        content = register(m, arrived & ~is_flag & ~is_escape, "content", reset=True)
        flag = register(m, arrived & is_flag, "flag", reset=True)
        with m.If(arrived):
            m.d.sync += escaped.eq(is_escape)

        fits = register(m, waiting.i.ready & (length != self._full), "fits")
        intact = register(m, crc.matches & ~spoilt, "intact")
        is_word = register(m, (length == self._full) & ~foreign, "is_word")
        is_hello = register(m, length == self._bare, "is_hello")
        m.d.comb += [
            crc.start.eq(flag),
            crc.valid.eq(content),
            crc.data.eq(byte),
            *slots.write(content & fits, Cat(length, newest), byte),
            slots.read_address.eq(Cat(self.offset, oldest)),
            self.value.eq(slots.read_data),
            waiting.i.payload.eq(is_word),
        ]
        with m.If(content):
            m.d.sync += [length.eq(length + fits), spoilt.eq(spoilt | ~fits)]
            for place, expected in enumerate((protocol.VERSION, protocol.DECODE)):
                with m.If((length == place) & (byte != expected)):
                    m.d.sync += foreign.eq(1)
        with m.If(flag):
            m.d.sync += [length.eq(0), spoilt.eq(0), foreign.eq(0)]
            with m.If(intact & (is_word | is_hello)):
                m.d.comb += waiting.i.valid.eq(1)
                m.d.sync += newest.eq(newest + 1)
        return m


class Framer(wiring.Component):
    """Puts a frame's bytes between flags, with their checksum, escaping as needed."""

    content: Any
    bytes: Any

    def __init__(self) -> None:
        ports = {"content": In(stream.Signature(FRAME_BYTE)), "bytes": Out(stream.Signature(8))}
        super().__init__(ports)

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.crc = crc = Checksum()
        content, out = self.content, self.bytes
        byte = Signal(8)
        ending = Signal()
        checksum_sent = Signal(range(protocol.CHECKSUM_BYTES + 1))
        m.d.comb += crc.data.eq(byte)

        def send(value: Any, then: str) -> None:
            m.d.comb += [out.valid.eq(1), out.payload.eq(value)]
            with m.If(out.ready):
                m.next = then

        with m.FSM():
            with m.State("idle"):
                m.d.comb += crc.start.eq(1)
                m.d.sync += [ending.eq(0), checksum_sent.eq(0)]
                with m.If(content.valid):
                    m.next = "open"
            with m.State("open"):
                send(protocol.FLAG, "take")
            with m.State("take"), m.If(~crc.busy):
                with m.If(~ending):
                    m.d.comb += content.ready.eq(1)
                    with m.If(content.valid):
                        m.d.sync += [
                            byte.eq(content.payload.value),
                            ending.eq(content.payload.last),
                        ]
                        m.next = "inspect"
                with m.Elif(checksum_sent == protocol.CHECKSUM_BYTES):
                    m.next = "close"
                with m.Else():
                    m.d.sync += byte.eq(select(checksum_sent, split(crc.value, 8)))
                    m.d.sync += checksum_sent.eq(checksum_sent + 1)
                    m.next = "inspect"
            with m.State("inspect"):
                m.d.comb += crc.valid.eq(checksum_sent == 0)
                m.next = "send"
                with m.If(byte.matches(protocol.FLAG, protocol.ESCAPE)):
                    m.d.sync += byte.eq(byte ^ protocol.ESCAPE_MASK)
                    m.next = "escape"
            with m.State("escape"):
                send(protocol.ESCAPE, "send")
            with m.State("send"):
                send(byte, "take")
            with m.State("close"):
                send(protocol.FLAG, "idle")
        return m
