"""The FIA's update with no division, which both solvers use."""

from collections.abc import Callable

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.algebra.field import Field
from ..lib.arithmetic import add, multiply_add, split, times_constant, xor_all
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held


class Update(Block):
    """result = discrepancy * stored - scale * current, in every lane. `scale` is not 0.

    The two factors are taken at `decide`, and hold from the next cycle on. With `continues`, the
    scale stays instead, or with `swap` becomes the discrepancy that held until then. `result`
    follows the vectors by `update_latency`, and is not registered.
    """

    def __init__(self, field: Field, lanes: int) -> None:
        self._field = field
        self.decide = port_in(1)
        self.continues = port_in(1)
        self.swap = port_in(1)
        self.scale = port_in(field.bits)
        self.discrepancy = port_in(field.bits)
        self.current = port_in(lanes * field.bits)
        self.stored = port_in(lanes * field.bits)
        self.result = port_out(lanes * field.bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        field = self._field
        lanes = enumerate(zip(split(self.current, field.bits), split(self.stored, field.bits)))
        if field.characteristic == 2:
            # With the factors' multiples by x^i made once, a lane only selects and XORs them.
            pairs = [
                self._held(m, lambda factor, i=i: times_constant(field, factor, 1 << i), f"x{i}")
                for i in range(field.bits)
            ]
            multiples = [pair[which] for which in (0, 1) for pair in pairs]
            results = [
                xor_all([Mux(bit, multiple, 0) for bit, multiple in zip([*a, *b], multiples)])
                for _, (a, b) in lanes
            ]
        else:
            scale, discrepancy = self._held(m, lambda factor: factor, "factor")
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

    def _held(self, m: Module, form: Callable[[Value], Value], name: str) -> tuple[Signal, Signal]:
        """Registers for a `form` of minus the scale, and of the discrepancy."""
        field = self._field

        def negated(value: Value) -> Value:
            return value if field.characteristic == 2 else (field.order - value)[: field.bits]

        discrepancy = held(m, form(self.discrepancy), self.decide, f"discrepancy_{name}")
        following = Mux(self.continues, negated(discrepancy), form(negated(self.scale)))
        changes = self.decide & (~self.continues | self.swap)
        return held(m, following, changes, f"scale_{name}"), discrepancy
