"""Several cores behind the streams of one."""

from collections.abc import Callable

from amaranth import Cat, Module, Signal
from amaranth.lib import stream, wiring

from .lib.copies import copies
from .lib.pipeline import Queue, StreamRegister, below, wrapped
from .lib.ports import Block, Platform, Stream, port_in, port_out
from .shell import CoreShell

#: The packets under way that the cluster can remember, for each core. A choice: it costs a few
#: bits of FIFO each, and with fewer than a core holds at full speed, the dealing would wait.
PACKETS_PER_CORE = 16


class Cluster(Block):
    """Deals packets to whichever core is free, and gathers their results in the packets' order.

    It has `count` cores: `first`, and others just like it from `another`.
    """

    def __init__(self, first: CoreShell, another: Callable[[], CoreShell], count: int) -> None:
        self._cores = first, another, count
        self.received = port_in(stream.Signature(first.received.payload.shape()))
        self.results = port_out(stream.Signature(first.results.payload.shape()))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        cores = copies(m, platform, "core", *self._cores)
        m.submodules.order = order = Queue(below(len(cores)), PACKETS_PER_CORE * len(cores))
        wiring.connect(m, wiring.flipped(self.received), self._deal(m, cores, order.i))
        wiring.connect(m, self._gather(m, cores, order.o), wiring.flipped(self.results))
        return m

    def _deal(self, m: Module, cores: list[CoreShell], order: Stream) -> Stream:
        """A packet goes to the next core that is free, whose number joins `order`.

        That core is chosen as the packet before ends, so that no cycle lies between the two. A
        register on the way to each core lets the cores lie far apart.
        """
        beat = self.received.payload.shape()
        m.submodules.input = shared = StreamRegister(beat)
        turn, upcoming = (Signal(below(len(cores)), name=name) for name in ("turn", "upcoming"))
        dealing = Signal()
        free = Signal(len(cores), init=1)  # after a reset the first core is, before it can say so
        m.d.sync += free.eq(Cat(core.free for core in cores))
        found = free.bit_select(upcoming, 1)
        m.d.comb += order.payload.eq(upcoming)
        with m.If(~dealing | (shared.o.valid & shared.o.ready & shared.o.payload.last)):
            m.d.comb += order.valid.eq(found)
            m.d.sync += [dealing.eq(found & order.ready), turn.eq(upcoming)]
            with m.If(~found | order.ready):
                m.d.sync += upcoming.eq(wrapped(upcoming, len(cores)))
        for i, core in enumerate(cores):
            m.submodules[f"to_core{i}"] = link = StreamRegister(beat)
            wiring.connect(m, link.o, core.received)
            m.d.comb += link.i.payload.eq(shared.o.payload)
            with m.If(dealing & (turn == i)):
                m.d.comb += [link.i.valid.eq(shared.o.valid), shared.o.ready.eq(link.i.ready)]
        return shared.i

    def _gather(self, m: Module, cores: list[CoreShell], order: Stream) -> Stream:
        """Results come from the first core in `order`, up to a status beat."""
        beat = self.results.payload.shape()
        m.submodules.output = shared = StreamRegister(beat)
        m.submodules.next = turn = StreamRegister(order.payload.shape())
        wiring.connect(m, order, turn.i)
        m.d.comb += turn.o.ready.eq(shared.i.valid & shared.i.ready & shared.i.payload.is_status)
        for i, core in enumerate(cores):
            m.submodules[f"from_core{i}"] = link = StreamRegister(beat)
            wiring.connect(m, core.results, link.i)
            with m.If(turn.o.valid & (turn.o.payload == i)):
                wiring.connect(m, link.o, shared.i)
        return shared.o
