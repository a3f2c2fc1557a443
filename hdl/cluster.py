"""Several cores behind the streams of one."""

from collections.abc import Callable
from typing import Any

from amaranth import Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from .core import Core
from .lib.copies import copies
from .lib.pipeline import StreamRegister, below, wrapped


class Cluster(wiring.Component):
    """Deals packets to its cores, and gathers their results in the order of the packets.

    It has `count` cores: `first`, and others just like it from `another`.
    """

    received: Any
    results: Any

    def __init__(self, first: Core, another: Callable[[], Core], count: int) -> None:
        self._cores = first, another, count
        super().__init__(
            {
                "received": In(stream.Signature(first.received.payload.shape())),
                "results": Out(stream.Signature(first.results.payload.shape())),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        cores = copies(m, platform, "core", *self._cores)
        wiring.connect(m, wiring.flipped(self.received), self._deal(m, cores))
        wiring.connect(m, self._gather(m, cores), wiring.flipped(self.results))
        return m

    def _deal(self, m: Module, cores: list[Any]) -> Any:
        """Packets go to the cores in turn. A register on each way lets the cores lie far apart."""
        beat = self.received.payload.shape()
        m.submodules.input = shared = StreamRegister(beat)
        turn = Signal(below(len(cores)), name="dealing")
        with m.If(shared.o.valid & shared.o.ready & shared.o.payload.last):
            m.d.sync += turn.eq(wrapped(turn, len(cores)))
        for i, core in enumerate(cores):
            m.submodules[f"to_core{i}"] = link = StreamRegister(self.received.payload.shape())
            wiring.connect(m, link.o, core.received)
            m.d.comb += link.i.payload.eq(shared.o.payload)
            with m.If(turn == i):
                m.d.comb += [link.i.valid.eq(shared.o.valid), shared.o.ready.eq(link.i.ready)]
        return shared.i

    def _gather(self, m: Module, cores: list[Any]) -> Any:
        """Results come from the cores in the same turn, which a status beat passes on."""
        beat = self.results.payload.shape()
        m.submodules.output = shared = StreamRegister(beat)
        turn = Signal(below(len(cores)), name="gathering")
        with m.If(shared.i.valid & shared.i.ready & shared.i.payload.is_status):
            m.d.sync += turn.eq(wrapped(turn, len(cores)))
        for i, core in enumerate(cores):
            m.submodules[f"from_core{i}"] = link = StreamRegister(self.results.payload.shape())
            wiring.connect(m, core.results, link.i)
            with m.If(turn == i):
                wiring.connect(m, link.o, shared.i)
        return shared.o
