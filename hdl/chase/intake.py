"""The intake: what the trials need of a word, gathered as it comes in."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring

from ...model.sizing.chase.core import ChaseDesign
from ..classical.erasures import ErasureList
from ..classical.links import FAULTS
from ..classical.syndromes import WordSyndromes
from ..frames.symbols import symbols_link
from ..lib.arithmetic import from_symbol, subtract
from ..lib.pipeline import below, delay, register, wrapped
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held
from ..links import VERDICT
from .links import mask_link, positions_layout, soft_layout, test_layout, word_link
from .ranker import Ranker
from .replay import chosen_symbol


class Intake(Block):
    """Takes `symbols`, and offers each good `word` with the positions of its `erasures`.

    A word ends only once the one before has been taken, so one register holds all of its facts.
    A short word is filled up with zeros at its end. The locators are in progression, so its code
    is the same as if the zeros lay before it.

    Attributes:
        verdicts: Out. One for each packet.
        positions: Out. Each good word's test positions.
        masks: Out. Where it has erasures, or was filled up.
        free: Out. A whole word could come now, with no wait.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, self._soft = design, soft_layout(design.classical.lane_bits)
        self.symbols = port_in(symbols_link(self._soft.size, design.classical.packets))
        self.word = port_out(word_link(design))
        self.erasures = port_out(stream.Signature(design.matrix.field.bits))
        self.verdicts = port_out(stream.Signature(VERDICT, always_ready=True))
        self.positions = port_out(stream.Signature(positions_layout(design), always_ready=True))
        self.masks = port_out(mask_link(design))
        self.free = port_out(1)
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        design, matrix, word = self._design, self._design.matrix, self.word.payload
        m.submodules.syndromes = syndromes = WordSyndromes(matrix, design.classical.lane_bits, 1)
        m.submodules.erasures = erasures = ErasureList(matrix, design.erasure_list)
        m.submodules.ranker = ranker = Ranker(test_layout(design), design.ring.basis.tests)
        wiring.connect(m, erasures.locators, wiring.flipped(self.erasures))
        soft: Any = self._soft(self.symbols.payload.symbol.data)
        beat, sums = syndromes.symbols.payload, syndromes.syndromes
        taken = syndromes.symbols.valid & syndromes.symbols.ready
        m.d.comb += [
            syndromes.symbols.valid.eq(self.symbols.valid),
            self.symbols.ready.eq(syndromes.symbols.ready),
            *(
                beat[n].eq(self.symbols.payload[n])
                for n in ("position", "marked", "last", "dropped")
            ),
            beat.symbol.erased.eq(beat.marked),
            beat.symbol.data.eq(chosen_symbol(soft.choices, matrix.field, flipped=0)),
        ]
        padding = self._pad(m, syndromes, taken) if design.classical.packets.varies else 0
        self._write_masks(m, beat, taken, beat.marked | padding)

        ranked, bits = ranker.symbols.payload.ranked, matrix.field.bits
        first, second = (
            from_symbol(matrix.code, soft.choices[n][:bits]) for n in ("first", "second")
        )
        ended = delay(m, taken & beat.last & ~beat.dropped, 2, "ended", reset=True)
        m.d.comb += [
            ranker.symbols.valid.eq(taken),
            ranker.symbols.payload.last.eq(beat.last),
            ranked.reliability.eq(soft.reliability),
            ranked.test.used.eq(~(beat.marked | padding)),
            ranked.test.position.eq(beat.position),
            ranked.test.change.eq(subtract(matrix.field, second, first)),
            self.positions.valid.eq(ended),
            self.positions.payload.eq(Cat(test.position for test in ranker.tests)),
            # The list holds positions, not locators. With no locator 0, they have as many bits.
            erasures.listing.eq(syndromes.listing),
            erasures.listing.entry.eq(delay(m, beat.position, matrix.listing_latency, "listed")),
        ]
        m.d.comb += [
            self.word.valid.eq(sums.valid),
            sums.ready.eq(self.word.ready),
            word.syndromes.eq(sums.payload.sums),
            word.tests.eq(held(m, ranker.tests, ended, "tests")),
            word.ticket.erasures.eq(sums.payload.descriptor.erasures),
            word.ticket.faulty.eq(sums.payload.descriptor.faults.as_value().any()),
            self.verdicts.valid.eq(register(m, taken & beat.last, "judged", reset=True)),
            self.verdicts.payload.wrong_length.eq(register(m, beat.dropped, "dropped")),
            *(self.verdicts.payload[name].eq(syndromes.faults[name]) for name in FAULTS.members),
            self.free.eq(~(sums.valid | padding)),
            self.busy.eq(syndromes.busy),
        ]
        return m

    def _pad(self, m: Module, syndromes: WordSyndromes, taken: Value) -> Signal:
        """Give the syndrome unit zeros after a short word. Returns whether it is getting one."""
        given, beat, end = (
            self.symbols.payload,
            syndromes.symbols.payload,
            self._design.params.code.n - 1,
        )
        padding, position = Signal(), Signal.like(beat.position, reset_less=True)
        is_short = given.last & ~given.dropped & (given.position != end)
        with m.If(padding):
            m.d.comb += [syndromes.symbols.valid.eq(1), self.symbols.ready.eq(0), beat.eq(0)]
            m.d.comb += [beat.position.eq(position), beat.last.eq(position == end)]
        with m.Elif(is_short):
            m.d.comb += beat.last.eq(0)
        with m.If(taken):
            m.d.sync += [
                position.eq(beat.position + 1),
                padding.eq(Mux(padding, ~beat.last, is_short)),
            ]
        return padding

    def _write_masks(self, m: Module, beat: Record, taken: Value, excluded: Value) -> None:
        """Gather a bit for each symbol into the lanes of the search's positions."""
        packets, mask = self._design.trials.search.packets, self.masks.payload
        lane, position = Signal(below(packets.symbols)), Signal.like(mask.position)
        lanes = Signal(packets.symbols, reset_less=True)
        is_full = lane == packets.symbols - 1
        with m.If(taken):
            m.d.sync += [
                lanes.eq(Cat(lanes[1:], excluded)),
                lane.eq(wrapped(lane, packets.symbols)),
            ]
            m.d.sync += position.eq(position + is_full)
            with m.If(beat.last):
                m.d.sync += [lane.eq(0), position.eq(0)]
        writes = taken & (is_full | beat.last) & ~beat.dropped
        m.d.comb += [
            self.masks.valid.eq(register(m, writes, "mask_valid", reset=True)),
            mask.position.eq(register(m, position, "mask_position")),
            mask.last.eq(register(m, beat.last, "mask_last")),
            mask.lanes.eq(Mux(mask.last, lanes[packets.symbols - packets.last_lanes :], lanes)),
        ]
