"""The ranker, which finds a word's least sure symbols as it comes in."""

from typing import Any

from amaranth import Cat, Module, Signal
from amaranth.lib import data, stream

from ...model.ports.chase import ChaseFormat
from ..lib.pipeline import register
from ..lib.ports import Block, Platform, port_in, port_out


class Ranker(Block):
    """Keeps `count` test positions in a row of registers, with the least sure first.

    A new symbol goes in before all that are not less sure, and those move up. So of equals the
    later is less sure. A symbol that is not `used` only ends its word, if it is the `last`.
    `tests` is right two cycles after that one.
    """

    def __init__(self, test: data.StructLayout, count: int) -> None:
        self._ranked = data.StructLayout({"test": test, "reliability": ChaseFormat.mark_bits})
        symbol = data.StructLayout({"ranked": self._ranked, "last": 1})
        self.symbols = port_in(stream.Signature(symbol, always_ready=True))
        self.tests = port_out(data.ArrayLayout(test, count))
        self._count = count
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        valid = register(m, self.symbols.valid, "valid", reset=True)
        symbol = register(m, self.symbols.payload, "symbol")
        new, ended = symbol.ranked, Signal(init=1)
        m.d.sync += ended.eq(valid & symbol.last)
        places: list[Any] = [
            Signal(self._ranked, name=f"place{i}", reset_less=True) for i in range(self._count)
        ]
        # Once a word has ended, its places count as free.
        used = [place.test.used & ~ended for place in places]
        yields = [~u | (new.reliability <= place.reliability) for u, place in zip(used, places)]
        for i, place in enumerate(places):
            m.d.sync += place.test.used.eq(used[i])
            with m.If(valid & new.test.used & yields[i]):
                m.d.sync += place.eq(new)
                if i:
                    with m.If(yields[i - 1]):
                        m.d.sync += [place.eq(places[i - 1]), place.test.used.eq(used[i - 1])]
        m.d.comb += self.tests.eq(Cat(place.test for place in places))
        return m
