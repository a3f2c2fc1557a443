"""Corrections as they count against the first choices, and not against the trial's word."""

from amaranth import Module, Mux

from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.latency import READ
from ..classical.links import correction_layout
from ..frames.stores import WordStore
from ..lib.pipeline import delay
from ..lib.ports import Block, Platform, port_in, port_out
from .replay import first_choices_link


class Recount(Block):
    """Passes each correction from `i` to `o`, `READ` cycles later, with the symbol's first choice.

    Where the second choice was taken, the first is wrong unless the correction restores it.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, classical = design, design.classical
        self.first_choices = port_in(first_choices_link(design))
        self.i = port_in(correction_layout(classical.matrix, classical.kept_bits))
        self.o = port_out(correction_layout(classical.matrix, classical.kept_bits))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        given, valid = self.first_choices.payload, self.first_choices.valid
        m.submodules.store = store = WordStore(self._design.first_choices, given.symbol.shape())
        late, kept = delay(m, self.i, READ, "late"), store.read_data
        m.d.comb += [
            self.first_choices.ready.eq(store.room),
            *store.write(valid, given.position, given.symbol),
            store.claim.eq(valid & given.last),
            store.filled.eq(store.claim),
            store.read_position.eq(self.i.place.position),
            store.emptied.eq(self.i.valid & self.i.last),
            self.o.eq(late),
            self.o.valid.eq(delay(m, self.i.valid, READ, "valid", reset=True)),
            self.o.received.eq(kept.first),
            self.o.wrong.eq(Mux(kept.flipped, late.corrected != kept.first, late.wrong)),
        ]
        return m
