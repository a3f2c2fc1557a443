"""Leaving the parity out of each codeword that a core sends."""

from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, stream

from ...model.codes.code import Code
from ...model.sizing.frames import Packets
from ..formats import has_data, is_gapless
from ..lib.pipeline import below, wrapped
from ..lib.ports import Block, Platform, Record, port_in, port_out
from .symbols import last_lanes, masked


class Stripper(Block):
    """Passes a core's results on, with only the message of each codeword. It makes no gap.

    The message of a high-first code is a codeword's first symbols, and that of a low-first code
    its last. Where it begins within a beat, moving it down to the first lane delays everything by
    a cycle. `o` may withdraw a beat, so its sink must be a `StreamRegister`.
    """

    def __init__(self, code: Code, packets: Packets, result: data.StructLayout) -> None:
        self._code, self._packets = code, packets
        # The parity's whole beats, and the lanes that are left over.
        self._beats, self._lanes = divmod(code.n - code.k, packets.symbols)
        self.i = port_in(stream.Signature(result))
        self.o = port_out(stream.Signature(result))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        packets, beat = self._packets, self.i.payload
        word, position = Signal(below(packets.depth)), Signal(below(packets.longest))
        column_ends = word == packets.depth - 1
        with m.If(self.i.valid & self.i.ready & has_data(beat)):
            m.d.sync += [word.eq(wrapped(word, packets.depth)), position.eq(position + column_ends)]
            with m.If(beat.last):
                m.d.sync += Cat(word, position).eq(0)
        m.d.comb += [self.i.ready.eq(self.o.ready), self.o.payload.eq(beat)]
        if not self._code.message_places[0]:
            self._cut_short(m, position, column_ends)
        elif self._lanes:
            self._move_down(m, position >= self._beats)
        else:
            self._give(m, self.i.valid, beat, has_data(beat) & (position >= self._beats))
        return m

    def _give(self, m: Module, valid: Value, beat: Record, is_message: Value) -> None:
        """Offer a beat if it has a part of the message, or a status."""
        m.d.comb += self.o.valid.eq(valid & (is_message | beat.is_status))
        if is_gapless(beat):
            m.d.comb += self.o.payload.is_data.eq(is_message)

    def _cut_short(self, m: Module, position: Value, column_ends: Value) -> None:
        """End each packet where its parity begins."""
        packets, beat, out, lanes = self._packets, self.i.payload, self.o.payload, self._lanes
        end = beat.end.position if packets.varies else Const(packets.longest - 1)
        used = last_lanes(packets, beat.end.keep if packets.has_keep else Const(0))
        # If the last beat is parity alone, the message ends a beat earlier.
        final = Mux(used[lanes], end - self._beats, end - self._beats - 1)
        kept = Mux(used[lanes], used[lanes:], Cat(Const(-1, packets.symbols - lanes), used[:lanes]))
        ends = column_ends & (position == final)
        keep = Mux(ends, kept, -1)[: packets.symbols]
        self._give(m, self.i.valid, beat, has_data(beat) & (position <= final))
        m.d.comb += [out.last.eq(ends), out.data.eq(masked(beat.data, keep))]
        if packets.has_keep:
            m.d.comb += out.keep.eq(keep)

    def _move_down(self, m: Module, past_parity: Value) -> None:
        """The message begins within a beat. So each beat waits for the lanes that complete it."""
        packets, later, out, lanes = self._packets, self.i.payload, self.o.payload, self._lanes
        beat: Any = Signal(later.shape(), reset_less=True)
        holding = Signal()
        complete = holding & (beat.last | self.i.valid)
        with m.If(self.o.ready & (complete | ~holding)):
            m.d.sync += [holding.eq(self.i.valid), beat.eq(later)]
            m.d.sync += beat.is_data.eq(later.is_data & past_parity)
        used, later_used = (
            Mux(each.last, last_lanes(packets, each.keep), -1)[: packets.symbols]
            for each in (beat, later)
        )
        bits = lanes * len(beat.data) // packets.symbols
        m.d.comb += [
            out.eq(beat),
            out.data.eq(Cat(beat.data[bits:], Mux(beat.last, 0, later.data[:bits]))),
            out.keep.eq(Cat(used[lanes:], Mux(beat.last, 0, later_used[:lanes]))),
            out.last.eq(beat.last | ~later_used[lanes]),
        ]
        self._give(m, complete, beat, beat.is_data & used[lanes])
