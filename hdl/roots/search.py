"""The search for the roots of Q(0, y), where no division gives them."""

from amaranth import Cat, Module, Signal
from amaranth.hdl import Assert
from amaranth.lib import data, stream

from ...model.sizing.roots import RootFinderConfig
from ..lib.arithmetic import split, times_constant, xor_all
from ..lib.one_hot import lowest_bit, position_of
from ..lib.pipeline import Queue, delay, register
from ..lib.ports import Block, Platform, port_in, port_out


class ElementSearch(Block):
    """Finds a polynomial p's roots by trying every element, on the root finder's Taylor shift.

    Once a search is `wanted`, each cycle of `strobe` is a try: `load` asks for p(y + `element`),
    whose coefficients come back on `shifted`. The constant one is p(element). In GF(2^m), constant
    multipliers also give p at the `neighbours`, the elements that differ only in the lowest bits.
    One cycle then registers these values, and the next tests them for zero.

    After the last try, each root comes out once on `roots`, and then a beat with `end`.
    """

    def __init__(self, config: RootFinderConfig) -> None:
        self._config = config
        bits = config.field.bits
        self.wanted = port_in(1)
        self.strobe = port_in(1)
        self.load = port_out(1)
        self.element = port_out(bits)
        self.shifted = port_in(bits * (config.degree + 1))
        self.roots = port_out(stream.Signature(data.StructLayout({"root": bits, "end": 1})))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, field, width = self._config, self._config.field, self._config.neighbours
        low, last, roots = width.bit_length() - 1, config.tries - 1, self.roots
        number = Signal(field.bits - low, reset_less=True)
        searching, trying = Signal(), Signal()
        m.d.comb += [self.load.eq(trying & self.strobe), self.element.eq(number << low)]
        with m.If(self.load):
            m.d.sync += [trying.eq(number != last), number.eq(number + 1)]
        with m.If(~searching):
            m.d.sync += [searching.eq(self.wanted), trying.eq(self.wanted), number.eq(0)]

        constant, *higher = split(self.shifted, field.bits)
        values = [constant]
        for offset in range(1, width):
            terms = (
                times_constant(field, c, field.pow(offset, t)) for t, c in enumerate(higher, 1)
            )
            values.append(xor_all([constant, *terms]))
        values = [register(m, value, f"value{offset}") for offset, value in enumerate(values)]
        hits = register(m, Cat(value == 0 for value in values), "hits")
        answering = delay(m, self.load, config.try_latency, "answering", reset=True)
        answered = delay(m, number, config.try_latency, "answered")

        # Several neighbours can be roots, and they leave one at a time.
        entry = data.StructLayout({"hits": width, "number": len(number)})
        m.submodules.found = found = Queue(entry, config.degree)
        exhausted = Signal()
        pending, pending_number = Signal(width), Signal(len(number), reset_less=True)
        first = lowest_bit(m, pending, "first")
        m.d.comb += [
            found.i.valid.eq(answering & hits.any()),
            found.i.payload.eq(Cat(hits, answered)),
            found.o.ready.eq(pending == 0),
        ]
        m.d.sync += Assert(~found.i.valid | found.i.ready, "a head has more roots than its degree")
        with m.If(answering & (answered == last)):
            m.d.sync += exhausted.eq(1)
        with m.If(~trying & ~roots.valid):
            m.d.sync += [
                roots.valid.eq(pending.any() | (exhausted & ~found.o.valid)),
                roots.payload.root.eq(Cat(position_of(first)[:low], pending_number)),
                roots.payload.end.eq(pending == 0),
                pending.eq(pending & ~first),
            ]
        with m.If(found.o.valid & found.o.ready):
            m.d.sync += Cat(pending, pending_number).eq(found.o.payload)
        with m.If(roots.valid & roots.ready):
            m.d.sync += roots.valid.eq(0)
            with m.If(roots.payload.end):
                m.d.sync += [searching.eq(0), exhausted.eq(0)]
        return m
