"""Several cores behind the streams of one."""

from collections.abc import Sequence
from typing import Any

from amaranth import Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from .core import Core
from .lib.pipeline import StreamRegister, below, wrapped


class Cluster(wiring.Component):
    """Deals packets to its cores, and gathers their results in the order of the packets."""

    received: Any
    results: Any

    def __init__(self, cores: Sequence[Core]) -> None:
        self._cores = cores
        super().__init__(
            {
                "received": In(stream.Signature(cores[0].received.payload.shape())),
                "results": Out(stream.Signature(cores[0].results.payload.shape())),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        for i, core in enumerate(self._cores):
            m.submodules[f"core{i}"] = core
        wiring.connect(m, wiring.flipped(self.received), self._deal(m))
        wiring.connect(m, self._gather(m), wiring.flipped(self.results))
        return m

    def _deal(self, m: Module) -> Any:
        """Packets go to the cores in turn. A register on each way lets the cores lie far apart."""
        beat = self.received.payload.shape()
        m.submodules.input = shared = StreamRegister(beat)
        turn = Signal(below(len(self._cores)), name="dealing")
        with m.If(shared.o.valid & shared.o.ready & shared.o.payload.last):
            m.d.sync += turn.eq(wrapped(turn, len(self._cores)))
        for i, core in enumerate(self._cores):
            m.submodules[f"to_core{i}"] = link = StreamRegister(self.received.payload.shape())
            wiring.connect(m, link.o, core.received)
            m.d.comb += link.i.payload.eq(shared.o.payload)
            with m.If(turn == i):
                m.d.comb += [link.i.valid.eq(shared.o.valid), shared.o.ready.eq(link.i.ready)]
        return shared.i

    def _gather(self, m: Module) -> Any:
        """Results come from the cores in the same turn, which a status beat passes on."""
        beat = self.results.payload.shape()
        m.submodules.output = shared = StreamRegister(beat)
        turn = Signal(below(len(self._cores)), name="gathering")
        with m.If(shared.i.valid & shared.i.ready & shared.i.payload.is_status):
            m.d.sync += turn.eq(wrapped(turn, len(self._cores)))
        for i, core in enumerate(self._cores):
            m.submodules[f"from_core{i}"] = link = StreamRegister(self.results.payload.shape())
            wiring.connect(m, core.results, link.i)
            with m.If(turn == i):
                wiring.connect(m, link.o, shared.i)
        return shared.o
