"""The ring of stages, which makes the rounds that all of a word's trials share."""

from amaranth import Module, Mux, Signal
from amaranth.lib import stream, wiring

from ...model.decoding.chase_rounds import Role
from ...model.sizing.chase.core import ChaseDesign
from ..lib.memory import LongQueue
from ..lib.pipeline import register
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held
from .feeder import Feeder
from .links import entries_link, entry_layout, ticket_layout, word_link
from .stage import Stage, in_series


class Ring(Block):
    """Takes a `word` while there is `room` for its `shared` basis, and gives that with a `ticket`.

    The basis goes through the stages and a queue, lap after lap, until its head is a CHOICE. One
    word is in the ring at a time, for `design.ring.cycles`.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, basis = design, design.ring.basis
        self.word = port_in(word_link(design))
        self.erasures = port_in(stream.Signature(basis.field.bits))
        self.room = port_in(1)
        self.shared = port_out(entries_link(basis))
        self.ticket = port_out(ticket_layout(basis))
        self.running = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, basis, shared = self._design.ring, self._design.ring.basis, self.shared
        m.submodules.feeder = feeder = Feeder(self._design)
        m.submodules.queue = queue = LongQueue(config.queue, entry_layout(basis))
        wiring.connect(m, wiring.flipped(self.word), feeder.word)
        wiring.connect(m, wiring.flipped(self.erasures), feeder.erasures)
        m.d.comb += feeder.start.eq(self.word.valid & self.room & ~self.running)
        m.d.sync += self.running.eq(
            feeder.start | (self.running & ~(shared.valid & shared.payload.last))
        )

        lap, feeding = entries_link(basis).create(), feeder.o.valid
        m.d.comb += [
            queue.o.ready.eq(~feeding),
            lap.valid.eq(register(m, feeding | queue.o.valid, "lap_valid", reset=True)),
            lap.payload.eq(register(m, Mux(feeding, feeder.o.payload, queue.o.payload), "lap")),
        ]
        stages = [Stage(basis, takes_factors=True) for _ in range(config.stages)]
        out = in_series(m, stages, lap, lap)

        was_done = Signal(reset_less=True)
        is_done = Mux(out.payload.first, out.payload.role == Role.CHOICE, was_done)
        m.d.sync += was_done.eq(is_done)
        m.d.comb += [
            queue.i.valid.eq(out.valid & ~is_done),
            queue.i.payload.eq(out.payload),
            shared.valid.eq(out.valid & is_done),
            shared.payload.eq(out.payload),
            self.ticket.eq(held(m, self.word.payload.ticket, ~self.running, "ticket")),
        ]
        return m
