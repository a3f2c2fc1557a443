"""The syndrome unit: a word's n-k syndromes, its erasures, and what is wrong with it."""

from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import wiring

from ...model.sizing.classical.check_matrix import CheckMatrix
from ..frames.stores import credit
from ..frames.symbols import counted, field_bits, outside_field, place_layout, symbols_link
from ..lib.arithmetic import from_symbol
from ..lib.pipeline import Queue, below, delay, delays
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held
from .links import FAULTS, listing_layout, syndromes_link
from .steps import paced
from .sums import Sums


class WordSyndromes(Block):
    """Takes words one after another, with no gap, and offers each one's `syndromes`.

    `slots` words can have ended whose syndromes are not yet taken. `listing` is for an
    `ErasureList`. `faults` is right `matrix.count_latency` + 1 cycles after a packet's last beat,
    dropped or not.
    """

    def __init__(self, matrix: CheckMatrix, lane_bits: int, slots: int) -> None:
        self._matrix, self._slots = matrix, slots
        self.symbols = port_in(symbols_link(lane_bits, matrix.packets))
        self.syndromes = port_out(syndromes_link(matrix))
        self.listing = port_out(listing_layout(matrix))
        self.faults = port_out(FAULTS)
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        matrix, beat, late = self._matrix, self.symbols.payload, self._matrix.listing_latency
        m.submodules.sums = sums = Sums(matrix)
        # Nothing behind this point can wait, so a word ends only when its sums will have a place.
        room = Signal()
        completes = beat.last & ~beat.dropped
        step = paced(m, matrix, beat.position, self.symbols.valid & (room | ~completes))
        ended = delays(m, step.ends & completes, matrix.sums_latency, "ended", reset=True)
        taken = self.syndromes.valid & self.syndromes.ready
        values = field_bits(beat.symbol, matrix.field.bits, erasures=matrix.erasures)
        m.d.comb += [
            room.eq(credit(m, self._slots, ended[0], taken)),
            self.symbols.ready.eq(step.ends),
            self.busy.eq(step.active),
            sums.step.eq(step),
            sums.last.eq(beat.last),
            sums.values.eq(Cat(from_symbol(matrix.code, value) for value in values)),
        ]

        erasures, listed = self._judge(m, step.ends)
        word: Any = Signal(self.syndromes.payload.shape())
        facts, known = word.descriptor, matrix.sums_latency - matrix.count_latency - 1
        m.d.comb += [
            word.sums.eq(sums.sums),
            facts.erasures.eq(delay(m, erasures, known, "erasures")),
            facts.faults.eq(delay(m, self.faults, known, "faults")),
            facts.anchor.eq(1),
        ]
        if matrix.packets.varies or matrix.packets.has_keep:
            place = place_layout(matrix.packets)(Cat(beat.position, beat.keep))
            m.d.comb += facts.end.eq(delay(m, place, matrix.sums_latency, "end"))
        if matrix.erasures:
            if matrix.packets.varies and matrix.progression:
                anchor = delay(m, sums.locator, matrix.sums_latency - late, "anchor")
                m.d.comb += facts.anchor.eq(anchor)
            marks = Cat(beat.marked, beat.position)
            entry = sums.locator if matrix.symbols == 1 else delay(m, marks, late, "marks")
            dropped = delay(m, step.ends & beat.dropped, late, "dropped", reset=True)
            listed = delay(m, listed, late - matrix.count_latency, "listed", reset=True)
            m.d.comb += self.listing.eq(Cat(listed, ended[late], dropped, entry))
        self._offer(m, word, ended[-1])
        return m

    def _judge(self, m: Module, ends: Value) -> tuple[Value, Value]:
        """Drive `faults`. Gives the count of listed erasures, and whether this beat lists any."""
        matrix, beat, most = self._matrix, self.symbols.payload, self._matrix.redundancy
        outside = outside_field(beat.symbol, matrix.field)
        ends = delay(m, ends, matrix.count_latency, "ends", reset=True)
        last = delay(m, beat.last, matrix.count_latency, "last")
        first, erasures = Signal(init=1), Signal(below(most + 1), reset_less=True)
        count = counted(m, beat.marked, "marked") if matrix.erasures else Const(0)
        earlier = Mux(first, 0, erasures)
        over = earlier + count > most if matrix.symbols > 1 else count & (earlier == most)
        faults = Signal(FAULTS, reset_less=True)
        with m.If(ends):
            m.d.sync += [
                first.eq(last),
                erasures.eq(Mux(over, earlier, earlier + count)),
                faults.eq(Mux(first, 0, faults.as_value()) | Cat(outside, over)),
            ]
        m.d.comb += self.faults.eq(faults)
        return erasures if matrix.erasures else Const(0), ends & (count != 0) & ~over

    def _offer(self, m: Module, word: Record, complete: Value) -> None:
        """Keep each word until it is taken. One slot is a plain register."""
        if self._slots > 1:
            m.submodules.slots = queue = Queue(word.shape(), self._slots)
            m.d.comb += [queue.i.valid.eq(complete), queue.i.payload.eq(word)]
            m.d.sync += Assert(~complete | queue.i.ready, "a word's syndromes found no slot")
            wiring.connect(m, queue.o, wiring.flipped(self.syndromes))
            return
        m.d.comb += self.syndromes.payload.eq(held(m, word, complete, "slot"))
        waits = self.syndromes.valid & ~self.syndromes.ready
        m.d.sync += self.syndromes.valid.eq(complete | waits)
