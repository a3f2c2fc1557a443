"""What stands in for the decoder where k = n: every word is a codeword, unless it has a fault."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal

from ..frames.symbols import outside_field
from ..lib.pipeline import delay
from ..lib.ports import Platform
from .links import FAULTS
from .word_decoder import WordDecoderPorts


class NoParityDecoder(WordDecoderPorts):
    """Each beat is its own `correction`, a cycle later, so these go from first to last.

    A dropped word's corrections have no `last`, so the next word overwrites them.
    """

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        beat, correction = self.symbols.payload, self.correction
        taken, first = self.symbols.valid & self.room, Signal(init=1)
        matrix = self._design.matrix
        faults = Signal(FAULTS)
        m.d.comb += [
            self.symbols.ready.eq(self.room),
            self.free.eq(self.room),
            self.claim.eq(taken & beat.last & ~beat.dropped),
            self.faults.eq(delay(m, faults, matrix.count_latency, "faults")),
            self.activity.syndromes.eq(taken),
        ]
        late: Any = Signal(correction.shape())
        m.d.sync += [
            late.valid.eq(taken),
            late.last.eq(self.claim),
            late.place.eq(Cat(beat.position, beat.keep)),
            late.received.eq(beat.symbol.data),
            late.corrected.eq(beat.symbol.data),
        ]
        with m.If(taken):
            earlier = Mux(first, 0, faults.as_value())
            found = Cat(outside_field(beat.symbol, matrix.field), beat.symbol.erased.any())
            m.d.sync += [first.eq(beat.last), faults.eq(earlier | found)]
        m.d.comb += [
            correction.eq(late),
            correction.faults.eq(faults),
            correction.solved.eq(~faults.as_value().any()),
        ]
        return m
