"""The board's side of the framing: flags, escapes and CRC-32.

Behind it a frame is a stream of bits. A byte takes so long on the wire that there is time for that.
"""

from typing import Any

from amaranth import Cat, Module, Mux, ResetInserter, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.crc.catalog import CRC32_ISO_HDLC
from amaranth.lib.wiring import In, Out

from ...hdl.lib.pipeline import register
from .protocol import CHECKSUM_BYTES, ESCAPE, ESCAPE_MASK, FLAG

#: A frame's next bit, checksum included. Or its `end`, where `value` says whether it was intact.
RECEIVED_BIT = data.StructLayout({"value": 1, "end": 1})
SENT_BIT = data.StructLayout({"value": 1, "last": 1})


def _checksum(m: Module, start: Signal) -> Any:
    """The CRC-32 of zlib, a bit a cycle."""
    m.submodules.crc = crc = ResetInserter(start)(CRC32_ISO_HDLC(data_width=1).create())
    return crc


class Deframer(wiring.Component):
    """The bits between two flags, lowest first, and at least two cycles apart."""

    bytes: Any
    bits: Any

    def __init__(self) -> None:
        ports = {"bytes": In(stream.Signature(8)), "bits": Out(stream.Signature(RECEIVED_BIT))}
        super().__init__(ports)

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        raw, out = self.bytes, self.bits
        passed = register(m, out.valid & out.ready, "passed", reset=True)
        ended = register(m, passed & out.payload.end, "ended")
        crc = _checksum(m, ended)
        m.d.comb += [crc.valid.eq(passed), crc.data.eq(out.payload.value)]
        intact = register(m, crc.match_detected, "intact")
        is_flag = register(m, raw.payload == FLAG, "is_flag")
        is_escape = register(m, raw.payload == ESCAPE, "is_escape")

        # A token goes round: waiting, sorting, then picking, offering and passing for each bit.
        waiting = Signal(init=1)
        sorting = register(m, waiting & raw.valid, "sorting", reset=True)
        escaped = Signal()
        begun = Signal()
        index = Signal(3)
        skipped = is_escape | (is_flag & ~begun)
        done = out.payload.end | index.all()
        picking = register(m, (sorting & ~skipped) | (passed & ~done), "picking", reset=True)
        m.d.sync += [
            raw.ready.eq((sorting & skipped) | (passed & done)),
            waiting.eq(raw.ready | (waiting & ~raw.valid)),
            out.valid.eq(picking | (out.valid & ~out.ready)),
        ]
        with m.If(picking):
            bit = (raw.payload ^ Mux(escaped, ESCAPE_MASK, 0)).bit_select(index, 1)
            m.d.sync += out.payload.value.eq(Mux(is_flag, intact, bit))
            m.d.sync += [out.payload.end.eq(is_flag), begun.eq(~is_flag)]
        with m.If(passed):
            m.d.sync += index.eq(index + 1)
        with m.If(raw.ready):
            m.d.sync += [escaped.eq(is_escape), index.eq(0)]
        return m


class Framer(wiring.Component):
    """Fills a frame's last byte with zeros, and puts it all between flags, with its checksum."""

    bits: Any
    bytes: Any

    def __init__(self) -> None:
        ports = {"bits": In(stream.Signature(SENT_BIT)), "bytes": Out(stream.Signature(8))}
        super().__init__(ports)

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        bits, out = self.bits, self.bytes
        # One of these is set at a time. The last four offer a byte.
        idle = Signal(init=1)
        gathering, inspecting = Signal(name="gathering"), Signal(name="inspecting")
        opening, escaping, sending, closing = (
            Signal(name=name) for name in ("opening", "escaping", "sending", "closing")
        )
        ending = Signal()
        summing = Signal()
        sums = Signal(range(CHECKSUM_BYTES))
        index = Signal(3)
        byte = Signal(8, reset_less=True)

        # Fed with its own inverted output, the CRC's register merely shifts.
        crc = _checksum(m, idle)
        bit = Mux(summing, crc.crc[0], bits.payload.value & ~ending)
        shifts = gathering & (ending | bits.valid)
        m.d.comb += [crc.valid.eq(shifts), crc.data.eq(bit ^ summing)]
        m.d.comb += bits.ready.eq(gathering & ~ending)
        with m.If(shifts):
            m.d.sync += [byte.eq(Cat(byte[1:], bit)), index.eq(index + 1)]
            m.d.sync += ending.eq(ending | bits.payload.last)

        special = byte.matches(FLAG, ESCAPE)
        escaped = register(m, special, "escaped")
        whole, sent = shifts & index.all(), sending & out.ready
        final = sums == CHECKSUM_BYTES - 1
        m.d.sync += [
            idle.eq((idle & ~bits.valid) | (closing & out.ready)),
            opening.eq((idle & bits.valid) | (opening & ~out.ready)),
            gathering.eq((opening & out.ready) | (sent & ~final) | (gathering & ~whole)),
            inspecting.eq(whole),
            escaping.eq((inspecting & special) | (escaping & ~out.ready)),
            sending.eq((inspecting & ~special) | Mux(out.ready, escaping, sending)),
            closing.eq((sent & final) | (closing & ~out.ready)),
        ]
        with m.If(sent):
            m.d.sync += [summing.eq(ending), sums.eq(sums + summing)]
        with m.If(idle):
            m.d.sync += [ending.eq(0), summing.eq(0)]
        content = byte ^ Mux(escaped, ESCAPE_MASK, 0)
        m.d.comb += [
            out.valid.eq(opening | escaping | sending | closing),
            out.payload.eq(Mux(sending, content, Mux(escaping, ESCAPE, FLAG))),
        ]
        return m
