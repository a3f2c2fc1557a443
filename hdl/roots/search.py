"""The search for the roots of Q(0, y), where that is not linear."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...model.sizing.roots import RootFinderConfig
from ..lib.arithmetic import split, times_constant, xor_all
from ..lib.one_hot import lowest_bit, position_of
from ..lib.pipeline import Queue, delay, register


class ElementSearch(wiring.Component):
    """Tries the whole field on a polynomial p, through the root finder's Taylor shift.

    After `start`, each `beat` is a `load` of the next `element`, and `shifted` brings
    p(y + element) back. In GF(2^m) that gives p at a few neighbours too, for the price of some
    constant multipliers. Each root comes out once, and `done` follows the last.
    """

    start: Signal
    beat: Signal
    load: Signal
    element: Signal
    shifted: Signal
    roots: Any
    done: Signal

    def __init__(self, config: RootFinderConfig) -> None:
        self._config = config
        bits = config.field.bits
        super().__init__(
            {
                "start": In(1),
                "beat": In(1),
                "load": Out(1),
                "element": Out(bits),
                "shifted": In(bits * (config.degree + 1)),
                "roots": Out(stream.Signature(bits, always_ready=True)),
                "done": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        config, field, width = self._config, self._config.field, self._config.neighbours
        low, last = width.bit_length() - 1, config.tries - 1
        asked, answered = (Signal(field.bits - low, name=name) for name in ("asked", "answered"))
        trying = Signal()
        m.d.comb += [self.load.eq(trying & self.beat), self.element.eq(asked << low)]
        with m.If(self.start):
            m.d.sync += [trying.eq(1), asked.eq(0), answered.eq(0)]
        with m.If(self.load):
            m.d.sync += [trying.eq(asked != last), asked.eq(asked + 1)]

        constant, *higher = split(self.shifted, field.bits)
        values = [constant]
        for step in range(1, width):
            terms = (times_constant(field, c, field.pow(step, t)) for t, c in enumerate(higher, 1))
            values.append(xor_all([constant, *terms]))
        values = [register(m, value, f"value{step}") for step, value in enumerate(values)]
        hits = register(m, Cat(value == 0 for value in values), "hits")
        live = delay(m, self.load, config.try_latency, "live", reset=True)

        # Several neighbours can be roots, and the stack takes one a cycle.
        entry = data.StructLayout({"hits": width, "place": len(answered)})
        m.submodules.found = found = Queue(entry, config.degree)
        exhausted = Signal()
        taken = Signal(width)
        left = found.o.payload.hits & ~taken
        first = lowest_bit(m, left, "first")
        m.d.comb += [
            found.i.valid.eq(live & hits.any()),
            found.i.payload.eq(Cat(hits, answered)),
            found.o.ready.eq(left == first),
            self.done.eq(exhausted & ~found.o.valid),
        ]
        m.d.sync += [
            Assert(~found.i.valid | found.i.ready, "Q(0, y) has more roots than its degree"),
            taken.eq(Mux(found.o.valid & ~found.o.ready, taken | first, 0)),
            self.roots.valid.eq(found.o.valid),
            self.roots.payload.eq(Cat(position_of(first)[:low], found.o.payload.place)),
        ]
        with m.If(live):
            m.d.sync += [answered.eq(answered + 1), exhausted.eq(answered == last)]
        with m.If(self.done):
            m.d.sync += exhausted.eq(0)
        return m
