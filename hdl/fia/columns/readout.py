"""Q's way out of the FIA engine."""

from typing import Any

from amaranth import Module, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ....model.sizing.architecture import Architecture
from ...formats import Formats
from ...lib.arithmetic import split
from ...lib.memory import Rom
from ...lib.pipeline import below, delay, delays, register, select


class Readout(wiring.Component):
    """Sends a `finished` polynomial from the T store to the root finder, a symbol at a time.

    It reads the store, at `bank` and `chunk`, only in cycles that the next word's sweeps leave
    `free`. So it never delays them, and the FIA's timing is the same whatever went before.
    """

    finished: Any
    free: Signal
    bank: Signal
    chunk: Signal
    lanes: Signal
    q: Any

    def __init__(self, arch: Architecture) -> None:
        self._arch = arch
        f = Formats(arch)
        super().__init__(
            {
                "finished": In(stream.Signature(f.finished)),
                "free": In(1),
                "bank": Out(1),
                "chunk": Out(f.chunk),
                "lanes": In(f.vector),
                "q": Out(f.q_burst()),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        arch, order = self._arch, self._arch.readout_order
        entries = [
            dict(zip(("chunk", "lane"), arch.layout.locate(nu, mu)))
            | {"row_end": following is None or following[1] != mu, "end": following is None}
            for (nu, mu), following in zip(order, [*order[1:], None])
        ]
        fields = {
            "chunk": len(self.chunk),
            "lane": below(arch.layout.lanes),
            "row_end": 1,
            "end": 1,
        }
        m.submodules.order = table = Rom("scan order", data.StructLayout(fields), entries)

        place = Signal(below(len(order)))
        asking = Signal()
        fetching = Signal()
        reading = Signal()
        m.d.comb += [
            table.enable.eq(self.free),
            table.address.eq(place),
            self.chunk.eq(table.data.chunk),
        ]
        with m.If(self.free):
            m.d.sync += [fetching.eq(asking), reading.eq(fetching)]

        with m.FSM():
            with m.State("idle"):
                m.d.sync += place.eq(0)
                with m.If(self.finished.valid & self.q.ready):
                    m.next = "ask"
            with m.State("ask"):
                m.d.comb += asking.eq(1)
                with m.If(self.free):
                    m.d.sync += place.eq(place + 1)
                    with m.If(place == len(order) - 1):
                        m.next = "drain"
            with m.State("drain"):
                with m.If(self.q.valid & self.q.end):
                    m.next = "release"
            with m.State("release"):
                m.d.comb += self.finished.ready.eq(1)
                m.d.sync += self.bank.eq(~self.bank)
                m.next = "idle"

        # Choose the lane in two steps: one in eight, then one of those.
        entry = delays(m, table.data, arch.store_latency + 2, "entry")
        symbols, lane = split(self.lanes, arch.field.bits), entry[arch.store_latency].lane
        eighths = [
            register(m, select(lane, symbols[i : i + 8]), f"eighth{i // 8}")
            for i in range(0, len(symbols), 8)
        ]
        m.d.comb += [
            self.q.value.eq(register(m, select(entry[-2].lane[3:], eighths), "symbol")),
            self.q.valid.eq(delay(m, reading & self.free, len(entry) - 1, "valid", reset=True)),
            self.q.row_end.eq(entry[-1].row_end),
            self.q.end.eq(entry[-1].end),
        ]
        return m
