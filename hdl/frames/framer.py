"""The framer: gives each beat its place in its packet, and judges the packet's length."""

from amaranth import Const, Module, Mux, Signal, Value
from amaranth.lib import data, stream

from ...model.sizing.frames import Packets
from ..lib.pipeline import wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from .symbols import keep_bits, last_lanes, masked, symbol_layout, symbols_link


class Framer(Block):
    """Passes each beat on within the cycle, while there is `room` for its packet.

    A symbol of the last word is `marked` if any word has an erasure in its column. The places of
    a packet that is too long start again from 0.
    """

    def __init__(self, packets: Packets, bits: int) -> None:
        self._packets = packets
        symbols = symbol_layout(bits, packets.symbols)
        beat = data.StructLayout({"symbol": symbols, "last": 1, "keep": keep_bits(packets)})
        self.beats = port_in(stream.Signature(beat))
        self.room = port_in(1, init=1)
        self.symbols = port_out(symbols_link(bits, packets))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        packets = self._packets
        depth, shortest, longest = packets.depth, packets.shortest, packets.longest
        beat, out = self.beats.payload, self.symbols.payload
        word, position = Signal.like(out.word), Signal.like(out.position)
        overlong = Signal()
        column_erased = Signal(packets.symbols)
        # Whether the packet may end with this beat. It is worked out a beat ahead.
        fits = Signal(init=depth == shortest == 1)
        column_ends = word == depth - 1 if depth > 1 else 1
        at_end = position == longest - 1
        used = every_lane = Const(2**packets.symbols - 1)
        if packets.symbols > 1:
            used = Mux(beat.last, last_lanes(packets, beat.keep), every_lane)
        erased = column_erased | out.symbol.erased
        lanes_fit = self._lanes_fit(m, position) if packets.has_keep else 1
        m.d.comb += [
            self.symbols.valid.eq(self.beats.valid & self.room),
            self.beats.ready.eq(self.symbols.ready & self.room),
            out.symbol.data.eq(masked(beat.symbol.data, used)),
            out.symbol.erased.eq(beat.symbol.erased & used),
            out.keep.eq(beat.keep),
            out.word.eq(word),
            out.position.eq(position),
            out.marked.eq(Mux(column_ends, erased, 0)),
            out.last.eq(beat.last),
            out.dropped.eq(beat.last & ~(fits & lanes_fit)),
        ]

        with m.If(self.beats.valid & self.beats.ready):
            if depth == 1:
                long_enough = (
                    position >= shortest - 2 if packets.varies else position == longest - 2
                )
                m.d.sync += fits.eq(~overlong & ~at_end & long_enough)
            else:
                m.d.sync += [
                    fits.eq(~overlong & (word == depth - 2) & (position >= shortest - 1)),
                    word.eq(wrapped(word, depth)),
                    column_erased.eq(Mux(column_ends, 0, erased)),
                ]
            with m.If(column_ends):
                m.d.sync += [
                    position.eq(Mux(at_end, 0, position + 1)),
                    overlong.eq(overlong | at_end),
                ]
            with m.If(beat.last):
                state = word, position, overlong, column_erased, fits
                m.d.sync += [signal.eq(signal.init) for signal in state]
        return m

    def _lanes_fit(self, m: Module, position: Signal) -> Value:
        """Whether `keep` lets a packet end here: it fills each lane from the first to its last."""
        packets, beat = self._packets, self.beats.payload
        had_hole = Signal()
        with m.If(self.beats.valid & self.beats.ready):
            m.d.sync += had_hole.eq(~beat.last & (had_hole | ~beat.keep.all()))
        unbroken = beat.keep[0] & ~(beat.keep[1:] & ~beat.keep[:-1]).any()
        least = beat.keep[(packets.lengths[0] - 1) % packets.symbols]
        too_few = (position == packets.shortest - 1) & ~least
        too_many = (position == packets.longest - 1) & beat.keep[packets.last_lanes :].any()
        return ~had_hole & unbroken & ~too_few & ~too_many
