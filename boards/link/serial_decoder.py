"""The design that a board runs: the decoder behind a UART."""

from typing import Any

from amaranth import (
    ClockDomain,
    ClockSignal,
    DomainRenamer,
    Module,
    Mux,
    ResetSignal,
    Signal,
    Value,
)
from amaranth.lib import wiring
from amaranth.lib.wiring import In

from ...hdl.decoder import Decoder
from ...hdl.lib.ports import Block, Platform, Stream, port_in, port_out
from ...model.decoding.parameters import Parameters
from ...model.inputs import instance
from ...model.ports.format import MEASURE_BITS
from ...model.sizing.design import design_of
from ...model.sizing.frames import Packets
from ...model.sizing.memory import Memory
from .buffer import ByteBuffer, buffer_memory, capacity
from .converter import Narrower, Widener
from .framing import Deframer, Framer
from .identity import Identity
from .records import Records
from .replies import ReplyWriter, identity_memory
from .requests import RequestReader
from .uart import Receiver, Transmitter


def on_a_board(params: Parameters) -> Parameters:
    """The decoder as a board has it. Whether only the best is wanted is up to the host."""
    return instance(params, Parameters, "the decoder").kind.ports.hosted


def board_memories(params: Parameters, buffer_depth: int) -> list[Memory]:
    """The RAMs and ROMs of the decoder and its link. The clock changes the ROM by a byte or two."""
    hello = bytes(Identity.of(params, 10**7, capacity(buffer_depth)))
    link = [buffer_memory(buffer_depth), identity_memory(hello)]
    return design_of(on_a_board(params)).memories + link


class SerialDecoder(Block):
    """Requests flow into the decoder while replies flow out, so it is kept as full as can be.

    From `rx` to `tx`: receiver, buffer, deframer, reader, decoder, writer, framer, transmitter.

    Args:
        params: The decoder.
        clock_hz: Its clock, from which the host learns how long to wait.
        divisor: The cycles of a bit on the wire.
        buffer_depth: The bytes of RAM for requests that the decoder cannot take yet.
    """

    def __init__(self, params: Parameters, clock_hz: int, divisor: int, buffer_depth: int) -> None:
        self._params = on_a_board(params)
        self._identity = Identity.of(params, clock_hz, capacity(buffer_depth))
        self._divisor, self._buffer_depth = divisor, buffer_depth
        self.rx = port_in(1, init=1)
        self.tx = port_out(1, init=1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        params, beat = self._params, Records(self._params).beat
        most_cycles = design_of(params).worst_latency + params.depth * params.code.n
        m.submodules.receiver = receiver = Receiver(self._divisor)
        m.submodules.buffer = buffer = ByteBuffer(self._buffer_depth)
        m.submodules.deframer = deframer = Deframer()
        m.submodules.reader = reader = RequestReader(beat)
        m.submodules.writer = writer = ReplyWriter(beat["data"], bytes(self._identity), most_cycles)
        m.submodules.framer = framer = Framer()
        m.submodules.transmitter = transmitter = Transmitter(self._divisor)
        for source, sink in (
            (receiver.bytes, buffer.i),
            (buffer.o, deframer.bytes),
            (deframer.bits, reader.bits),
            (reader.strays, writer.strays),
            (writer.bits, framer.bits),
            (framer.bytes, transmitter.bytes),
        ):
            wiring.connect(m, source, sink)
        m.d.comb += [receiver.pin.eq(self.rx), self.tx.eq(transmitter.pin)]
        m.d.comb += writer.accepted.eq(reader.accepted)

        decoder = self._decoder(m, restart=writer.strays.ready)
        self._connect(m, decoder, reader.beats, writer)
        return m

    def _connect(self, m: Module, decoder: Any, received: Stream, writer: ReplyWriter) -> None:
        """A decoder whose beats have several symbols is behind a converter."""
        bus, codewords, status = self._params.kind.ports.bus, writer.codewords, writer.status
        if bus.lanes > 1:
            widener, narrower = Widener(bus), Narrower(bus, MEASURE_BITS)
            m.submodules.widener = DomainRenamer("decoding")(widener)
            m.submodules.narrower = DomainRenamer("decoding")(narrower)
            wiring.connect(m, received, widener.i)
            wiring.connect(m, narrower.o, codewords)
            received, codewords = widener.o, narrower.i
            final = 2 ** Packets.of(self._params).last_lanes - 1
            m.d.comb += [  # unless the decoder has a tkeep of its own
                codewords.payload.keep.eq(Mux(decoder.m_axis_tlast, final, -1)),
                writer.beat_ends.eq(narrower.final),
            ]
        elif bus.has_keep:
            m.d.comb += decoder.s_axis_tkeep.eq(1)
        for prefix, link in ("s_axis", received), ("m_axis", codewords), ("m_axis_stat", status):
            signals = {"valid": link.valid, "ready": link.ready, "data": link.payload}
            if link is not status:
                signals |= {field: link.payload[field] for field, _ in link.payload.shape()}
            for field, signal in signals.items():
                if member := dict(decoder.signature.members).get(name := f"{prefix}_t{field}"):
                    port = getattr(decoder, name)
                    m.d.comb += port.eq(signal) if member.flow == In else signal.eq(port)
        # A beat that is offered beside a status is the next packet's.
        with m.If(decoder.m_axis_stat_tvalid):
            m.d.comb += [codewords.valid.eq(0), decoder.m_axis_tready.eq(0)]

    def _decoder(self, m: Module, restart: Value) -> Any:
        """In a domain of its own, so that its reset comes straight from a flip-flop."""
        m.domains.decoding = ClockDomain(local=True)
        reset = Signal(init=1, reset_less=True)
        m.d.sync += reset.eq(ResetSignal() | restart)
        m.d.comb += [ClockSignal("decoding").eq(ClockSignal()), ResetSignal("decoding").eq(reset)]
        m.submodules.decoder = decoder = DomainRenamer("decoding")(Decoder(self._params))
        return decoder
