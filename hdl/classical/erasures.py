"""The list of erasures, which gives a solver one locator for each of its first rounds."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import stream, wiring

from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.latency import READ
from ...model.sizing.memory import Memory, bits_below
from ..frames.stores import read_in_order, stalled_delay
from ..lib.memory import Ram, Rom
from ..lib.pipeline import below, wrapped
from ..lib.ports import Block, Platform, Stream, port_in, port_out
from .links import listing_layout


class ErasureList(Block):
    """A queue that shows a word's entries once it has ended well, and then a locator a cycle.

    The first is on offer `matrix.erasures_latency` cycles after the word's last beat.
    """

    def __init__(self, matrix: CheckMatrix, memory: Memory) -> None:
        self._matrix, self._memory = matrix, memory
        self.listing = port_in(listing_layout(matrix))
        self.locators = port_out(stream.Signature(matrix.field.bits))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.entries = ram = Ram(self._memory)
        listing, depth = self.listing, self._memory.depth
        written = Signal(below(depth))
        committed = Signal(below(depth))
        following = Mux(listing.add, wrapped(written, depth), written)
        m.d.comb += ram.write(listing.add, written, listing.entry)
        m.d.sync += [
            written.eq(Mux(listing.forget, committed, following)),
            Assert(~listing.add | (following != ram.read_address), "too many erasures were listed"),
        ]
        with m.If(listing.commit):
            m.d.sync += committed.eq(following)
        entries = read_in_order(m, ram, committed)
        if self._matrix.symbols > 1:
            self._spread(m, entries)
        else:
            wiring.connect(m, entries, wiring.flipped(self.locators))
        return m

    def _spread(self, m: Module, entries: Stream) -> None:
        """An entry marks lanes of a position. Each cycle looks the lowest one's locator up."""
        matrix, by, lanes = self._matrix, self._matrix.progression, self._matrix.symbols
        assert by is not None
        unused = [0] * (2 ** bits_below(lanes) - lanes)
        table = [
            locator
            for steps in by.lane_steps
            for locator in [
                *(matrix.field.pow(by.ratio, s - by.anchors[-1]) for s in steps),
                *unused,
            ]
        ]
        m.submodules.locators = rom = Rom(matrix.lane_locators, table)
        marks = Signal(lanes)
        position = Signal(len(entries.payload) - lanes, reset_less=True)
        lower = Cat(marks[:lane].any() for lane in range(lanes))
        lowest, others = marks & ~lower, marks & lower
        lane = Cat(
            Cat(lowest[i] for i in range(lanes) if i >> bit & 1).any()
            for bit in range(bits_below(lanes))
        )
        advance = ~self.locators.valid | self.locators.ready
        with m.If(advance):
            m.d.sync += marks.eq(others)
        with m.If(entries.ready & entries.valid):
            m.d.sync += Cat(marks, position).eq(entries.payload)
        m.d.comb += [
            entries.ready.eq(Mux(advance, others, marks) == 0),
            rom.enable.eq(advance),
            rom.address.eq(Cat(lane, position)),
            self.locators.valid.eq(stalled_delay(m, marks.any(), READ, advance, "picked")),
            self.locators.payload.eq(rom.data),
        ]
