"""The classical decoder of one word after another: syndromes, solver, search, Forney's formula."""

from amaranth import Cat, Module
from amaranth.lib import wiring

from ...model.sizing.classical.core import ClassicalDesign
from ..formats import ACTIVITY
from ..frames.stores import WordStore
from ..frames.symbols import symbols_link
from ..lib.ports import Block, Platform, port_in, port_out
from .forney import Forney
from .links import FAULTS, correction_layout
from .search import Search
from .solvers import Solvers
from .syndromes import WordSyndromes


class WordDecoderPorts(Block):
    """Takes words' `symbols`, and gives a `correction` for each position of each good word.

    Attributes:
        faults: Out. A packet's, `matrix.count_latency` + 1 cycles after its last beat.
        free: Out. A whole word could come now, with no wait.
        room: In. The sender can take another word's corrections, which cannot be held up.
        claim: Out. Takes that room, before the word's first correction.
    """

    def __init__(self, design: ClassicalDesign) -> None:
        self._design = design
        self.symbols = port_in(symbols_link(design.lane_bits, design.packets))
        self.faults = port_out(FAULTS)
        self.free = port_out(1)
        self.room = port_in(1)
        self.claim = port_out(1)
        self.correction = port_out(correction_layout(design.matrix, design.kept_bits))
        self.activity = port_out(ACTIVITY)
        super().__init__()


class WordDecoder(WordDecoderPorts):
    """A word waits in a store from its first symbol until the search has visited them all."""

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        design, matrix, beat = self._design, self._design.matrix, self.symbols.payload
        m.submodules.store = store = WordStore(design.stores.received, design.stores.received.bits)
        syndromes = WordSyndromes(matrix, design.lane_bits, design.syndromes_slots)
        m.submodules.syndromes = syndromes
        m.submodules.solvers = solver = Solvers(design.solver, matrix, design.erasure_list)
        m.submodules.search = search = Search(matrix, evaluates=True)
        m.submodules.forney = forney = Forney(matrix, design.kept_bits)
        wiring.connect(m, syndromes.syndromes, solver.syndromes)
        wiring.connect(m, solver.solution, search.solution)

        taken = syndromes.symbols.valid & syndromes.symbols.ready
        # The store leaves the erasures' bits off if the core has none.
        kept = Cat(beat.symbol.data[: matrix.symbols * design.kept_bits], beat.symbol.erased)
        m.d.comb += [
            syndromes.symbols.valid.eq(self.symbols.valid & store.room),
            syndromes.symbols.payload.eq(beat),
            self.symbols.ready.eq(taken),
            *store.write(taken, beat.position, kept),
            store.claim.eq(taken & beat.last & ~beat.dropped),
            store.filled.eq(store.claim),
            store.read_position.eq(search.visit.place.position),
            store.emptied.eq(search.visit.valid & search.visit.last),
            solver.listing.eq(syndromes.listing),
            search.room.eq(self.room),
            forney.visit.eq(search.visit),
            forney.received.eq(store.read_data),
            self.claim.eq(search.solution.valid & search.solution.ready),
            self.correction.eq(forney.correction),
            self.faults.eq(syndromes.faults),
            self.free.eq(store.room & (solver.syndromes.ready | ~solver.syndromes.valid)),
            self.activity.syndromes.eq(syndromes.busy),
            self.activity.fia.eq(solver.running),
            self.activity.sweeping.eq(solver.running),
            self.activity.fia_starved.eq(~solver.running & ~solver.solution.valid),
            self.activity.fia_blocked.eq(~solver.running & solver.solution.valid),
            self.activity.roots.eq(search.running),
        ]
        return m
