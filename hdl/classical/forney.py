"""Forney's formula: the error at each root."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.latency import READ, multiply_latency
from ...model.sizing.memory import inverses
from ..frames.symbols import field_bits, masked, symbol_layout
from ..lib.arithmetic import add, multiply_add, split, to_symbol
from ..lib.memory import Rom
from ..lib.pipeline import delay, delays, register
from ..lib.ports import Block, Platform, Record, port_in, port_out
from .links import correction_layout, visit_layout
from .steps import position_rom


class Forney(Block):
    """At a root the error is -value / derivative, times the lane's and the symbol's scales.

    In each lane, the pipeline reads the derivative's negated inverse from a table, multiplies by
    the value and then by each of `matrix.scales`, and adds the result to the symbol. So a
    `correction` follows each `visit` by `matrix.forney_latency` cycles. `received` has the symbols
    of the visit `READ` cycles ago.
    """

    def __init__(self, matrix: CheckMatrix, kept_bits: int) -> None:
        self._matrix = matrix
        self.visit = port_in(visit_layout(matrix))
        self.received = port_in(symbol_layout(kept_bits, matrix.symbols))
        self.correction = port_out(correction_layout(matrix, kept_bits))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        matrix, code, field = self._matrix, self._matrix.code, self._matrix.field
        visits = delays(m, self.visit, matrix.forney_latency, "visit")
        valid = delays(m, self.visit.valid, matrix.forney_latency, "valid", reset=True)
        values = delay(m, masked(self.visit.value, self.visit.root), READ, "values")
        changes = self._times(m, split(values, field.bits), self._inverses(m), "quotient")
        age = READ + multiply_latency(field)
        for number, table in enumerate(matrix.scales):
            if number:
                changes = [self._with_zero(m, changes[0], visits[age], valid[age])]
                age += 1
            m.submodules[f"scales{number}"] = scales = position_rom(matrix, "weights", table)
            m.d.comb += scales.address.eq(visits[age - READ].place.position)
            changes = self._times(m, changes, split(scales.data, field.bits), f"scaled{number}")
            age += multiply_latency(field)
        assert age + 1 == matrix.forney_latency

        out, received = self.correction, delay(m, self.received, age - READ, "received")
        symbols = field_bits(received, field.bits, erasures=matrix.erasures)
        corrected = Cat(
            add(field, s, to_symbol(code, c))[: field.bits] for s, c in zip(symbols, changes)
        )
        # With no erasures, a root's error is not 0: a shorter locator would have been found.
        wrong = visits[age].root
        if matrix.erasures:
            wrong = Cat(change != 0 for change in changes) & ~received.erased
        m.d.comb += [
            out.valid.eq(valid[-1]),
            *(out[name].eq(visits[-1][name]) for name in ("place", "last", "faults")),
            out.solved.eq(visits[-1 - matrix.count_latency].solved),
            out.received.eq(register(m, received.data, "as_received")),
            out.corrected.eq(register(m, corrected, "corrected")),
            out.wrong.eq(register(m, wrong, "wrong")),
        ]
        return m

    def _inverses(self, m: Module) -> list[Value]:
        """For each lane, minus its scale over its derivative, `READ` cycles later."""
        field, results = self._matrix.field, list[Value]()
        derivatives = split(self.visit.derivative, field.bits)
        for lane, scale in enumerate(self._matrix.lane_scales):
            table = [a and field.neg(field.div(scale, a)) for a in range(field.order)]
            m.submodules[f"inverses{lane}"] = rom = Rom(inverses(field), table)
            m.d.comb += rom.address.eq(derivatives[lane])
            results.append(rom.data)
        return results

    def _times(self, m: Module, a: Sequence[Value], b: Sequence[Value], name: str) -> list[Value]:
        return [multiply_add(m, self._matrix.field, x, y, 0, name) for x, y in zip(a, b)]

    def _with_zero(self, m: Module, change: Value, visit: Record, valid: Signal) -> Signal:
        """The last visit is the zero locator's. Its share of S_0 is what the others leave."""
        field = self._matrix.field
        rest = Signal(field.bits, reset_less=True)
        first = Signal(init=1)
        with m.If(valid):
            m.d.sync += rest.eq(add(field, Mux(first, visit.first_syndrome, rest), change))
            m.d.sync += first.eq(visit.last)
        return register(m, Mux(visit.last, rest, change), "share")
