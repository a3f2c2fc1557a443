"""Between the link, which moves a symbol at a time, and a decoder whose beats have several."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream

from ...hdl.lib.ports import Block, Platform, port_in, port_out
from ...model.ports.bus import Bus


def _beat(lanes: int, bits: int, user: int, *, keep: bool) -> stream.Signature:
    fields = {"data": lanes * bits, "user": user, "last": 1}
    return stream.Signature(data.StructLayout(fields | ({"keep": lanes} if keep else {})))


class Widener(Block):
    """Gathers symbols from `i` into a beat for `o`, until that is full or the packet ends."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self.i = port_in(_beat(1, bus.lane_bits, 1, keep=False))
        self.o = port_out(_beat(bus.lanes, bus.lane_bits, bus.lanes, keep=True))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        bus, symbol, beat = self._bus, self.i.payload, self.o.payload
        m.d.comb += self.i.ready.eq(~self.o.valid)
        # A symbol goes into all the lanes that are still free. The decoder ignores the spare ones.
        for lane, filled in enumerate(beat.keep):
            with m.If(~filled & ~self.o.valid):
                m.d.sync += beat.data.word_select(lane, bus.lane_bits).eq(symbol.data)
                m.d.sync += beat.user[lane].eq(symbol.user)
        with m.If(self.i.valid & self.i.ready):
            m.d.sync += [beat.keep.eq(Cat(1, beat.keep)), beat.last.eq(symbol.last)]
            m.d.sync += self.o.valid.eq(symbol.last | beat.keep[-2])
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += [self.o.valid.eq(0), beat.keep.eq(0)]
        return m


class Narrower(Block):
    """Gives each beat from `i` to `o`, a symbol at a time. `final` marks a beat's last symbol."""

    def __init__(self, bus: Bus, user: int) -> None:
        self._bus = bus
        self.i = port_in(_beat(bus.lanes, bus.lane_bits, user, keep=True))
        self.o = port_out(_beat(1, bus.lane_bits, user, keep=False))
        self.final = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        beat: Any = Signal(self.i.payload.shape())
        symbol, moves = self.o.payload, ~self.o.valid | self.o.ready
        m.d.comb += [
            self.final.eq(~beat.keep[1]),
            self.i.ready.eq(moves & self.final),
            self.o.valid.eq(beat.keep[0]),
            symbol.data.eq(beat.data),
            symbol.user.eq(beat.user),
            symbol.last.eq(beat.last & self.final),
        ]
        with m.If(self.i.ready):
            m.d.sync += [
                beat.eq(self.i.payload),
                beat.keep.eq(Mux(self.i.valid, self.i.payload.keep, 0)),
            ]
        with m.Elif(moves):
            m.d.sync += [
                beat.data.eq(beat.data[self._bus.lane_bits :]),
                beat.keep.eq(beat.keep[1:]),
            ]
        return m
