"""The root finder's way of dividing a polynomial by x."""

from typing import Any

from amaranth import Cat, Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...model.sizing.roots import RootFinderConfig
from ..lib.arithmetic import split
from ..lib.pipeline import below, register


class RowWriter(wiring.Component):
    """Takes a polynomial in rows, one for each power of x, and divides it by all the x it holds.

    That is: leading zero rows are dropped, and the rest go out, a cycle later, numbered from 0.
    `done` is high two cycles after the last row, with the number of `rows` kept, the first of
    them, Q(0, y), in `head`, and its `degree`.
    """

    valid: Signal
    last: Signal
    row: Signal
    write: Signal
    write_row: Signal
    rows: Signal
    done: Signal
    head: Signal
    degree: Signal

    def __init__(self, config: RootFinderConfig) -> None:
        self._bits = config.field.bits
        width = self._bits * (config.degree + 1)
        inputs = {"valid": In(1), "last": In(1), "row": In(width)}
        outputs = {"write": 1, "write_row": width, "rows": below(config.rows + 1), "done": 1}
        outputs |= {"head": width, "degree": below(config.degree + 1)}
        super().__init__(inputs | {name: Out(shape) for name, shape in outputs.items()})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        valid = register(m, self.valid, "arrived", reset=True)
        nonzero = register(m, Cat(c != 0 for c in split(self.row, self._bits)), "nonzero")
        started = Signal()
        m.d.comb += [
            self.write_row.eq(register(m, self.row, "held")),
            self.write.eq(valid & (started | nonzero.any())),
        ]
        m.d.sync += self.done.eq(valid & register(m, self.last, "was_last"))
        with m.If(valid & ~started):
            m.d.sync += self.head.eq(self.write_row)
            for t in range(len(nonzero)):
                with m.If(nonzero[t]):
                    m.d.sync += self.degree.eq(t)
        with m.If(self.write):
            m.d.sync += [started.eq(1), self.rows.eq(self.rows + 1)]
        with m.If(self.done):
            m.d.sync += [started.eq(0), self.rows.eq(0)]
        return m
