"""The intake: frames and checks packets, and keeps them until their lists have left."""

from amaranth import Cat, Module, Signal
from amaranth.lib import data, stream, wiring

from ...model.sizing.frontend.intake import IntakeConfig
from ..formats import received_layout
from ..lib.memory import Ram
from ..lib.pipeline import Queue, below
from ..lib.ports import Block, Platform, port_in, port_out
from ..links import VERDICT, WordLink, points_link


class Intake(Block):
    """Checks each packet, stores it, and passes its first n symbols on to the syndrome unit.

    A word takes `IntakeConfig.cycles`: one to find a slot, n to come in, and one for its verdict.

    Attributes:
        points: Out. The symbols as they come, and then whether the packet is a word to decode.
        verdicts: Out. One for every packet. Taking it frees the packet's slot.
        word: Out. Reads the packet of the oldest verdict.
        free: Out. High while a packet could begin with no wait.
    """

    def __init__(self, config: IntakeConfig, descriptor: data.StructLayout) -> None:
        self._config = config
        self.received = port_in(stream.Signature(received_layout(config.code)))
        self.points = port_out(points_link(config.code.field.bits, descriptor))
        self.verdicts = port_out(stream.Signature(VERDICT))
        self.word = port_out(WordLink(config.code.n, config.kept_bits))
        self.free = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        code, slots = self._config.code, self._config.slots
        position = Signal(below(code.n))
        m.submodules.verdicts = verdicts = Queue(VERDICT, slots)
        m.submodules.words = words = Ram(self._config.memory, self.word.symbol.shape())
        wiring.connect(m, verdicts.o, wiring.flipped(self.verdicts))
        newest = Signal(below(slots))
        oldest = Signal(below(slots))
        with m.If(self.verdicts.valid & self.verdicts.ready):
            m.d.sync += oldest.eq(oldest + 1)
        m.d.comb += [
            words.read_enable.eq(self.word.enable),
            words.read_address.eq(Cat(self.word.position, oldest)),
            self.word.symbol.eq(words.read_data),
        ]

        beat, point = self.received.payload, self.points.payload
        has_n = Signal()  # n symbols have come, so any more are too many
        verdict = Signal(VERDICT)
        erasures = Signal(point.descriptor.erasures.shape())
        kept = Cat(beat.data[: self._config.kept_bits], beat.erased)
        m.d.comb += [
            verdicts.i.payload.eq(verdict),
            point.symbol.eq(beat.data),
            point.erased.eq(beat.erased),
            point.descriptor.erasures.eq(erasures),
            point.good.eq(
                ~(verdict.wrong_length | verdict.outside_field | verdict.too_many_erasures)
            ),
            *words.write(0, Cat(position, newest), kept),
        ]

        with m.FSM():
            with m.State("wait for a slot"):
                m.d.sync += [position.eq(0), has_n.eq(0), verdict.eq(0), erasures.eq(0)]
                with m.If(verdicts.i.ready):
                    m.next = "receive"
            with m.State("receive"):
                m.d.comb += [
                    self.received.ready.eq(self.points.ready),
                    self.free.eq(self.points.ready & (position == 0) & ~has_n),
                    self.points.valid.eq(self.received.valid & ~has_n),
                ]
                with m.If(self.received.valid & self.points.ready):
                    m.d.comb += words.write_enable.eq(~has_n)
                    m.d.sync += position.eq(position + 1)
                    with m.If(position == code.n - 1):
                        m.d.sync += has_n.eq(1)
                    with m.If(~beat.erased & (beat.data >= code.field.order)):
                        m.d.sync += verdict.outside_field.eq(1)
                    with m.If(beat.erased & ~verdict.too_many_erasures):
                        m.d.sync += [
                            erasures.eq(erasures + 1),
                            verdict.too_many_erasures.eq(erasures == code.n - code.k),
                        ]
                    with m.If(beat.last):
                        m.d.sync += verdict.wrong_length.eq(has_n | (position != code.n - 1))
                        m.next = "judge"
            with m.State("judge"):
                m.d.comb += [self.points.valid.eq(1), point.end.eq(1)]
                with m.If(self.points.ready):
                    m.d.comb += verdicts.i.valid.eq(1)
                    m.d.sync += newest.eq(newest + 1)
                    m.next = "wait for a slot"
        return m
