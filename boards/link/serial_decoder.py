"""The design that a board runs: the decoder behind a UART."""

from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...hdl.decoder import Decoder
from ...hdl.export.verilog import decoder_memories, memories
from ...hdl.lib.arithmetic import split
from ...hdl.lib.memory import MemoryUse, lookup
from ...hdl.lib.pipeline import high, register, select
from ...model.decoding.parameters import Parameters
from . import protocol
from .framing import Framer, RequestBuffer
from .uart import Receiver, Transmitter


def board_memories(params: Parameters) -> list[MemoryUse]:
    """The RAMs and ROMs of the decoder and of its link."""
    link = RequestBuffer(params.code.n * protocol.request_symbol_bytes(params.code))
    return decoder_memories(params) + memories(link)


class SerialDecoder(wiring.Component):
    """Answers requests one by one, while the next ones arrive.

    The cycles that it reports for a word leave out those spent waiting for the serial link.
    """

    rx: Signal
    tx: Signal

    def __init__(self, params: Parameters, clock_hz: int, divisor: int) -> None:
        protocol.check_carried(params)
        self._params = params.replace(best=False)  # the host picks the nearest from the list
        self._identity = protocol.Identity.of(params, clock_hz).pack()
        self._divisor = divisor
        super().__init__({"rx": high(In), "tx": high(Out)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        code = self._params.code
        symbol_bytes = protocol.request_symbol_bytes(code)
        m.submodules.receiver = receiver = Receiver(self._divisor)
        m.submodules.buffer = buffer = RequestBuffer(code.n * symbol_bytes)
        m.submodules.decoder = decoder = Decoder(self._params)
        m.submodules.framer = framer = Framer()
        m.submodules.transmitter = transmitter = Transmitter(self._divisor)
        wiring.connect(m, receiver.bytes, buffer.bytes)
        wiring.connect(m, framer.bytes, transmitter.bytes)
        m.d.comb += [receiver.pin.eq(self.rx), self.tx.eq(transmitter.pin)]

        # One byte waits here for the framer, and the states below go on when it is free.
        out = framer.content
        with m.If(out.ready):
            m.d.sync += out.valid.eq(0)
        place = Signal(range(len(self._identity)))
        identity = lookup(m, "identity", 8, self._identity, place)
        fetched = Signal(2)  # full when the buffer's value has caught up with its offset
        m.d.sync += fetched.eq(Cat(1, fetched[0]))
        cycles = Signal(32)
        working = Signal()
        counted = register(m, working, "counted")
        m.d.sync += cycles.eq(cycles + counted)
        is_word = buffer.requests.payload
        symbol = Signal(8 * symbol_bytes)
        beat_last = Signal()
        m.d.comb += [
            decoder.s_axis_tdata.eq(symbol[:-1]),
            decoder.s_axis_tuser.eq(symbol[-1]),
            decoder.s_axis_tlast.eq(beat_last),
        ]

        def emit(value: Any, count: int, *, ends_frame: bool = False) -> Any:
            """Send `value` for each `place` below `count`. Gives the cycle of the last."""
            with m.If(~out.valid & fetched[1]):
                m.d.sync += [out.valid.eq(1), out.payload.value.eq(value)]
                m.d.sync += [out.payload.last.eq(ends_frame & (place == count - 1))]
                m.d.sync += place.eq(Mux(place == count - 1, 0, place + 1))
            return ~out.valid & fetched[1] & (place == count - 1)

        def emit_record(*fields: Any, ends_frame: bool = False) -> Any:
            values = split(Cat(fields), 8)
            return emit(select(place, values), len(values), ends_frame=ends_frame)

        def next_offset() -> None:
            m.d.sync += [buffer.offset.eq(buffer.offset + 1), fetched.eq(0)]

        with m.FSM():
            with m.State("idle"):
                m.d.sync += [buffer.offset.eq(2), fetched.eq(0), cycles.eq(0)]
                with m.If(buffer.requests.valid):
                    m.next = "header"
            with m.State("header"):
                kind = Mux(is_word, protocol.DECODE, protocol.HELLO) | protocol.REPLY
                with m.If(emit_record(Const(protocol.VERSION, 8), kind[:8])):
                    m.next = "tag"
            with m.State("tag"):
                with m.If(~out.valid & fetched[1]):
                    next_offset()
                with m.If(emit(buffer.value, 2)):
                    m.next = "fetch"
                    with m.If(~is_word):
                        m.d.comb += buffer.requests.ready.eq(1)
                        m.next = "identity"
            with m.State("identity"):
                with m.If(emit(identity, len(self._identity), ends_frame=True)):
                    m.next = "idle"
            with m.State("fetch"), m.If(fetched[1]):
                next_offset()
                final = protocol.HEADER.size + code.n * symbol_bytes - 1
                m.d.sync += symbol.eq(Cat(symbol[8:], buffer.value))
                m.d.sync += beat_last.eq(buffer.offset == final)
                with m.If(buffer.offset[0] | (symbol_bytes == 1)):
                    m.next = "feed"
            with m.State("feed"):
                m.d.comb += [decoder.s_axis_tvalid.eq(1), working.eq(1)]
                with m.If(decoder.s_axis_tready):
                    m.next = "fetch"
                    with m.If(beat_last):
                        m.d.comb += buffer.requests.ready.eq(1)
                        m.next = "decode"
            with m.State("decode"):
                m.d.comb += working.eq(1)
                with m.If(decoder.m_axis_tvalid):
                    m.next = "distance"
                with m.If(decoder.m_axis_stat_tvalid):
                    m.next = "status"
            with m.State("distance"):
                with m.If(emit_record(Const(protocol.CODEWORD_RECORD, 8), decoder.m_axis_tuser)):
                    m.next = "symbol"
            with m.State("symbol"), m.If(decoder.m_axis_tvalid):
                with m.If(emit_record(decoder.m_axis_tdata)):
                    m.next = "take symbol"
            with m.State("take symbol"):
                m.d.comb += [decoder.m_axis_tready.eq(1), working.eq(1)]
                m.next = "symbol"
                with m.If(decoder.m_axis_tlast):
                    m.next = "decode"
            with m.State("status"):
                record = Const(protocol.STATUS_RECORD, 8), decoder.m_axis_stat_tdata[:16], cycles
                with m.If(emit_record(*record, ends_frame=True)):
                    m.next = "take status"
            with m.State("take status"):
                m.d.comb += decoder.m_axis_stat_tready.eq(1)
                m.next = "idle"
        return m
