"""Collaborative decoding: finds a frame's bad columns, for the classical decoder to fill in."""

from amaranth import Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import wiring

from ...model.sizing.classical.core import ClassicalDesign
from ...model.sizing.latency import READ
from ..classical.erasures import ErasureList
from ..classical.search import Search
from ..classical.syndromes import WordSyndromes
from ..frames.stores import Replay, WordStore, reordered, stalled_delay
from ..frames.symbols import symbols_link
from ..lib.pipeline import Queue, StreamRegister, register
from ..lib.ports import Block, Platform, port_in, port_out
from .solver import BandSolver


class Collaborator(Block):
    """Takes frames column by column, and gives their words one after another.

    Where the words' shared locator has all its roots, those columns are marked in every word, and
    as erasures they are then all that is wrong. Otherwise each word has only its own erasures
    marked, and is decoded alone.
    """

    def __init__(self, design: ClassicalDesign) -> None:
        self._design = design
        link = symbols_link(design.lane_bits, design.packets)
        self.columns = port_in(link)
        self.words = port_out(link)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        design, matrix, packets = self._design, self._design.matrix, self._design.packets
        assert design.band is not None
        stores, bits = design.stores, design.lane_bits
        frames = Replay(stores.arriving, bits, packets)
        wiring.connect(m, wiring.flipped(self.columns), frames.i)
        words = reordered(m, "frames", frames)
        m.submodules.replay = replay = Replay(stores.waiting, bits, packets, by_words=True)
        m.submodules.syndromes = syndromes = WordSyndromes(matrix, bits, design.syndromes_slots)
        m.submodules.erasures = erasures = ErasureList(matrix, design.erasure_list)
        m.submodules.band = band = BandSolver(design.band, matrix)
        m.submodules.search = search = Search(matrix, evaluates=False)
        wiring.connect(m, syndromes.syndromes, band.syndromes)
        wiring.connect(m, erasures.locators, band.erasures)
        wiring.connect(m, band.solution, search.solution)
        m.d.comb += [
            erasures.listing.eq(syndromes.listing),
            syndromes.symbols.valid.eq(words.valid & replay.i.ready),
            syndromes.symbols.payload.eq(words.payload),
            words.ready.eq(syndromes.symbols.valid & syndromes.symbols.ready),
            replay.i.valid.eq(words.ready),
            replay.i.payload.eq(words.payload),
        ]

        m.submodules.output = output = StreamRegister(self.words.payload.shape())
        marked = self._marks(m, search, replay)
        m.d.comb += [
            output.i.valid.eq(replay.o.valid),
            output.i.payload.eq(replay.o.payload),
            output.i.payload.marked.eq(marked),
            replay.o.ready.eq(output.i.ready),
        ]
        wiring.connect(m, output.o, wiring.flipped(self.words))
        return m

    def _marks(self, m: Module, search: Search, replay: Replay) -> Value:
        """Keep each frame's roots, and then release it. Gives the mark for the replay's symbol."""
        packets, visit, advance = self._design.packets, search.visit, replay.o.ready
        store = self._design.stores.bad_columns
        m.submodules.roots = roots = WordStore(store, 1)
        m.submodules.outcomes = outcomes = Queue(1, store.rows)
        first = Signal(init=1)
        with m.If(visit.valid):
            m.d.sync += first.eq(visit.last)
            with m.If(first):
                m.d.sync += replay.releases.payload.eq(visit.place.position)
        frame_ends = replay.reading & replay.place.last & (replay.place.word == packets.depth - 1)
        m.d.comb += [
            search.room.eq(roots.room),
            roots.claim.eq(search.solution.valid & search.solution.ready),
            *roots.write(visit.valid, visit.place.position, visit.root),
            roots.filled.eq(visit.valid & visit.last),
            roots.read_enable.eq(advance),
            roots.read_position.eq(replay.place.position),
            roots.emptied.eq(advance & frame_ends),
            replay.releases.valid.eq(register(m, roots.filled, "searched", reset=True)),
            outcomes.i.valid.eq(replay.releases.valid),
            outcomes.i.payload.eq(register(m, visit.solved, "solved")),
            outcomes.o.ready.eq(roots.emptied),
        ]
        m.d.sync += Assert(~replay.reading | outcomes.o.valid, "a frame left with no outcome")
        together = stalled_delay(m, outcomes.o.payload & replay.reading, READ, advance, "together")
        return Mux(together, roots.read_data, replay.o.payload.symbol.erased)
