"""The FIA's update with no division, which both solvers use."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...model.algebra.field import Field
from ..lib.arithmetic import add, multiply_add, split, times_constant, xor_all


class Update(wiring.Component):
    """result = discrepancy * stored - scale * current, in every lane. `scale` is not 0.

    The two factors are taken at `decide`, and hold from the next cycle on; if `direct`, they are
    used as they are. `result` follows the vectors by `update_latency`, and is not registered.
    """

    decide: Signal
    scale: Signal
    discrepancy: Signal
    current: Signal
    stored: Signal
    result: Signal

    def __init__(self, field: Field, lanes: int, *, direct: bool = False) -> None:
        self._field, self._direct = field, direct
        vector = field.bits * lanes
        factors = {"decide": In(1), "scale": In(field.bits), "discrepancy": In(field.bits)}
        vectors = {"current": In(vector), "stored": In(vector), "result": Out(vector)}
        super().__init__(factors | vectors)

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        field = self._field
        lanes = enumerate(zip(split(self.current, field.bits), split(self.stored, field.bits)))
        if field.characteristic == 2:
            # With the factors' multiples by x^i made once, a lane only selects and XORs them.
            multiples = [
                self._held(m, times_constant(field, factor, 1 << i), f"{factor.name}_x{i}")
                for factor in (self.scale, self.discrepancy)
                for i in range(field.bits)
            ]
            results = [
                xor_all([Mux(bit, multiple, 0) for bit, multiple in zip([*a, *b], multiples)])
                for _, (a, b) in lanes
            ]
        else:
            scale = self._held(m, field.order - self.scale, "negated_scale")
            discrepancy = self._held(m, self.discrepancy, "factor")
            results = [
                add(
                    field,
                    multiply_add(m, field, scale, a, 0, f"current{i}"),
                    multiply_add(m, field, discrepancy, b, 0, f"stored{i}"),
                )
                for i, (a, b) in lanes
            ]
        m.d.comb += self.result.eq(Cat(results))
        return m

    def _held(self, m: Module, value: Any, name: str) -> Signal:
        held = Signal(self._field.bits, name=name, reset_less=True)
        if self._direct:
            m.d.comb += held.eq(value)
        else:
            with m.If(self.decide):
                m.d.sync += held.eq(value)
        return held
