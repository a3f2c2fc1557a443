"""The board's side of the framing: flags, escapes and CRC-32.

The rest of the link sees a frame as a stream of bits. That takes little logic, and is quick enough,
since each bit lasts several cycles on the wire.
"""

from typing import Any

from amaranth import Cat, Module, Mux, ResetInserter, Signal
from amaranth.lib import data, stream
from amaranth.lib.crc.catalog import CRC32_ISO_HDLC

from ...hdl.lib.pipeline import register
from ...hdl.lib.ports import Block, Platform, port_in, port_out
from .protocol import CHECKSUM_BYTES, ESCAPE, ESCAPE_MASK, FLAG

#: A frame's next bit, checksum included. Or its `end`, where `value` says whether it was intact.
RECEIVED_BIT = data.StructLayout({"value": 1, "end": 1})
#: A frame's next bit, and whether it is the last before the padding and the checksum.
SENT_BIT = data.StructLayout({"value": 1, "last": 1})


def _checksum(m: Module, start: Signal) -> Any:
    """The CRC-32 of zlib, a bit a cycle."""
    m.submodules.crc = crc = ResetInserter(start)(CRC32_ISO_HDLC(data_width=1).create())
    return crc


class Deframer(Block):
    """Gives the bits between two flags, unescaped, lowest first, and at least two cycles apart.

    One state is set at a time. A byte goes from `waiting` to `inspecting`, where an escape or a
    frame's opening flag is dropped. Each bit of any other is then in `picking` for a cycle, on
    offer until it is taken, and in `passed` for a cycle. A closing flag makes one `end` beat.
    """

    def __init__(self) -> None:
        self.bytes = port_in(stream.Signature(8))
        self.bits = port_out(stream.Signature(RECEIVED_BIT))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        raw, out = self.bytes, self.bits
        passed = register(m, out.valid & out.ready, "passed", reset=True)
        ended = register(m, passed & out.payload.end, "ended")
        crc = _checksum(m, ended)
        m.d.comb += [crc.valid.eq(passed), crc.data.eq(out.payload.value)]
        intact = register(m, crc.match_detected, "intact")
        byte = register(m, raw.payload, "byte")  # from a RAM block, which may lie far off
        is_flag = register(m, raw.payload == FLAG, "is_flag")
        is_escape = register(m, raw.payload == ESCAPE, "is_escape")

        waiting = Signal(init=1)
        inspecting = register(m, waiting & raw.valid, "inspecting", reset=True)
        escaped = Signal()
        in_frame = Signal()
        index = Signal(3)
        skipped = is_escape | (is_flag & ~in_frame)
        done = out.payload.end | index.all()
        picking = register(m, (inspecting & ~skipped) | (passed & ~done), "picking", reset=True)
        m.d.sync += [
            raw.ready.eq((inspecting & skipped) | (passed & done)),
            waiting.eq(raw.ready | (waiting & ~raw.valid)),
            out.valid.eq(picking | (out.valid & ~out.ready)),
        ]
        with m.If(picking):
            bit = (byte ^ Mux(escaped, ESCAPE_MASK, 0)).bit_select(index, 1)
            m.d.sync += out.payload.value.eq(Mux(is_flag, intact, bit))
            m.d.sync += [out.payload.end.eq(is_flag), in_frame.eq(~is_flag)]
        with m.If(passed):
            m.d.sync += index.eq(index + 1)
        with m.If(raw.ready):
            m.d.sync += [escaped.eq(is_escape), index.eq(0)]
        return m


class Framer(Block):
    """Fills a frame's last byte with zeros, and puts it all between flags, with its checksum.

    One state is set at a time. From `idle`, `opening` offers a flag. Each byte then goes through
    `gathering` its bits, a cycle of `inspecting`, `escaping` if it needs that, and `sending`.
    After the checksum's last byte, `closing` offers a flag.
    """

    def __init__(self) -> None:
        self.bits = port_in(stream.Signature(SENT_BIT))
        self.bytes = port_out(stream.Signature(8))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        bits, out = self.bits, self.bytes
        idle = Signal(init=1)
        states = "opening", "gathering", "inspecting", "escaping", "sending", "closing"
        opening, gathering, inspecting, escaping, sending, closing = (
            Signal(name=n) for n in states
        )
        ending = Signal()  # the frame's last bit has come
        in_checksum = Signal()
        checksum_byte = Signal(range(CHECKSUM_BYTES))
        index = Signal(3)
        byte = Signal(8, reset_less=True)

        # Fed with its own inverted output, the CRC's register merely shifts.
        crc = _checksum(m, idle)
        bit = Mux(in_checksum, crc.crc[0], bits.payload.value & ~ending)
        shifts = gathering & (ending | bits.valid)
        m.d.comb += [crc.valid.eq(shifts), crc.data.eq(bit ^ in_checksum)]
        m.d.comb += bits.ready.eq(gathering & ~ending)
        with m.If(shifts):
            m.d.sync += [byte.eq(Cat(byte[1:], bit)), index.eq(index + 1)]
            m.d.sync += ending.eq(ending | bits.payload.last)

        special = byte.matches(FLAG, ESCAPE)
        escaped = register(m, special, "escaped")
        gathered, sent = shifts & index.all(), sending & out.ready
        final = checksum_byte == CHECKSUM_BYTES - 1
        m.d.sync += [
            idle.eq((idle & ~bits.valid) | (closing & out.ready)),
            opening.eq((idle & bits.valid) | (opening & ~out.ready)),
            gathering.eq((opening & out.ready) | (sent & ~final) | (gathering & ~gathered)),
            inspecting.eq(gathered),
            escaping.eq((inspecting & special) | (escaping & ~out.ready)),
            sending.eq((inspecting & ~special) | Mux(out.ready, escaping, sending)),
            closing.eq((sent & final) | (closing & ~out.ready)),
        ]
        with m.If(sent):
            m.d.sync += [in_checksum.eq(ending), checksum_byte.eq(checksum_byte + in_checksum)]
        with m.If(idle):
            m.d.sync += [ending.eq(0), in_checksum.eq(0)]
        content = byte ^ Mux(escaped, ESCAPE_MASK, 0)
        m.d.comb += [
            out.valid.eq(opening | escaping | sending | closing),
            out.payload.eq(Mux(sending, content, Mux(escaping, ESCAPE, FLAG))),
        ]
        return m
