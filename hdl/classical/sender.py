"""The sender: keeps corrected words until their verdict, then sends packet and status."""

from math import ceil
from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import data, stream

from ...model.ports.classical import FrameFormat
from ...model.sizing.classical.core import ClassicalDesign
from ...model.sizing.latency import READ
from ..formats import status_layout
from ..frames.stores import WordStore, stalled_delay
from ..frames.symbols import counted, place_layout
from ..lib.pipeline import Queue, below, delay, register, wrapped
from ..lib.ports import Block, Platform, Record, Stream, port_in, port_out
from ..lib.registers import held
from ..links import VERDICT
from .links import FAULTS, correction_layout


class Sender(Block):
    """For each verdict: the packet, if it decoded or `best` asks for it, and with its end a status.

    A packet of a right length takes a cycle for each of its beats, sent or not, and any other one
    cycle. So no packet takes longer here than it did to come in, and none delays the next.

    A word's corrections may come once its `room` has been `claim`ed. `results` moves only while
    its sink is ready, so that must be a `StreamRegister`. So many `flips`, which are second choices
    that were taken before decoding, can add to a word's distance.
    """

    def __init__(self, design: ClassicalDesign, result: data.StructLayout, flips: int = 0) -> None:
        self._design, depth = design, design.packets.depth
        self._most_distance = design.matrix.redundancy + flips
        outcome = {"failed": depth, "distance": below(depth * self._most_distance + 1)}
        facts = {"faults": FAULTS, "end": place_layout(design.packets)}
        self._summary = data.StructLayout(outcome | facts)
        self.room = port_out(1)
        self.claim = port_in(1)
        self.correction = port_in(correction_layout(design.matrix, design.kept_bits))
        self.verdicts = port_in(stream.Signature(VERDICT))
        self.results = port_out(stream.Signature(result))
        self.sending = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        design, correction = self._design, self.correction
        echoed = len(correction.received) * design.params.best
        kept = data.StructLayout({"corrected": len(correction.corrected), "received": echoed})
        store = WordStore(design.stores.corrected, kept, read=design.packets.depth)
        m.submodules.store = store
        symbols = Cat(correction.corrected, correction.received)
        m.d.comb += [
            self.room.eq(store.room),
            store.claim.eq(self.claim),
            *store.write(correction.valid, correction.place.position, symbols),
            store.filled.eq(correction.valid & correction.last),
        ]
        self._send(m, store, self._summarise(m))
        return m

    def _summarise(self, m: Module) -> Stream:
        """Gives a summary of each packet: its failed words, its distance, faults and length."""
        design, depth, correction = self._design, self._design.packets.depth, self.correction
        late = design.matrix.count_latency
        valid = delay(m, correction.valid, late, "valid", reset=True)
        wrong = counted(m, correction.wrong, "wrong")
        correction = delay(m, correction, late, "late")
        first = Signal(init=1)
        distance = Signal(below(self._most_distance + 1), reset_less=True)
        end = Signal.like(correction.place, reset_less=True)
        with m.If(valid):
            m.d.sync += [first.eq(correction.last), distance.eq(Mux(first, 0, distance) + wrong)]
            # The search begins at the last position. With no parity, that one comes last.
            with m.If(first if design.matrix.redundancy else 1):
                m.d.sync += end.eq(correction.place)

        ended = register(m, valid & correction.last, "ended", reset=True)
        faults = register(m, correction.faults.as_value(), "faults")
        decoded = register(m, correction.solved, "solved")
        word = Signal(below(depth))
        summary = Signal(self._summary, reset_less=True)
        earlier = self._summary(Mux(word == 0 if depth > 1 else 1, 0, summary.as_value()))
        with m.If(ended):
            m.d.sync += [
                word.eq(wrapped(word, depth)),
                summary.failed.eq(Cat(summary.failed[1:], ~decoded)),
                summary.distance.eq(earlier.distance + Mux(decoded, distance, 0)),
                summary.faults.eq(earlier.faults.as_value() | faults),
                summary.end.eq(end if design.packets.varies or design.packets.has_keep else 0),
            ]
        packets = ceil(design.stores.corrected.rows / depth)
        m.submodules.summaries = queue = Queue(self._summary, packets)
        m.d.sync += queue.i.valid.eq(ended & (word == depth - 1))
        m.d.comb += queue.i.payload.eq(summary)
        m.d.sync += Assert(~queue.i.valid | queue.i.ready, "a frame's outcome found no room")
        return queue.o

    def _send(self, m: Module, store: WordStore, summaries: Stream) -> None:
        """The next packet is looked at in the cycle of this one's last beat."""
        design, packets, advance = self._design, self._design.packets, self.results.ready
        verdict, next_up = self.verdicts.payload, summaries.payload
        busy, last = Signal(), Signal(init=1)  # `last` is also set while idle
        word = Signal(below(packets.depth), reset_less=True)
        position = Signal(below(packets.longest), reset_less=True)
        summary: Any = Signal(self._summary, reset_less=True)
        wrong_length = Signal(reset_less=True)

        def end_of(summary: Record) -> Value:
            return summary.end.position if packets.varies else Const(packets.longest - 1)

        begins = self.verdicts.valid & (verdict.wrong_length | summaries.valid)
        is_word = begins & ~verdict.wrong_length
        m.d.comb += [
            self.verdicts.ready.eq(advance & last & begins),
            summaries.ready.eq(advance & last & is_word),
        ]
        with m.If(advance & last):
            m.d.sync += [
                busy.eq(begins),
                last.eq(~is_word | ((end_of(next_up) == 0) & (packets.depth == 1))),
                self.sending.eq(is_word & (design.params.best | (next_up.failed == 0))),
                Cat(word, position).eq(0),
                summary.eq(Mux(verdict.wrong_length, 0, next_up)),
                wrong_length.eq(verdict.wrong_length),
            ]
            with m.If(verdict.wrong_length):
                m.d.sync += summary.faults.eq(Cat(verdict[name] for name in FAULTS.members))
        with m.Elif(advance):
            if packets.depth == 1:
                m.d.sync += [position.eq(position + 1), last.eq(position == end_of(summary) - 1)]
            else:
                m.d.sync += [
                    word.eq(wrapped(word, packets.depth)),
                    position.eq(position + (word == packets.depth - 1)),
                    last.eq((word == packets.depth - 2) & (position == end_of(summary))),
                ]

        status = Signal(status_layout(FrameFormat.status_fields))
        beat: Any = Signal(self.results.payload.shape())
        closing = busy & last
        m.d.comb += [
            status.count.eq(~wrong_length & (summary.failed == 0)),
            status.wrong_length.eq(wrong_length),
            *(status[name].eq(summary.faults[name]) for name in FAULTS.members),
            status.failed.eq(summary.failed if design.framed else 0),
            beat.last.eq(last),
            beat.keep.eq(Mux(last, summary.end.keep, -1)),
            beat.end.eq(summary.end),
            beat.is_data.eq(self.sending),
            beat.measure.eq(summary.distance),
            beat.is_status.eq(closing),
            beat.info.eq(status),
            store.read_enable.eq(advance),
            store.read_keep.eq(self.sending),
            store.read_word.eq(word),
            store.read_position.eq(position),
            store.emptied.eq(advance & closing & ~wrong_length),
        ]
        failed = summary.failed.bit_select(word, 1) & design.params.best
        echo, late = Signal(), Cat(failed, beat)
        for stage in range(READ):
            late = held(m, late, advance, f"beat{stage}")
        symbol = store.read_data
        m.d.comb += [
            self.results.valid.eq(stalled_delay(m, self.sending | closing, READ, advance, "valid")),
            Cat(echo, self.results.payload).eq(late),
            self.results.payload.data.eq(Mux(echo, symbol.received, symbol.corrected)),
        ]
