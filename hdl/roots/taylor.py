"""The root finder's arithmetic: p(y) to p(y + shift)."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.algebra.field import Field
from ...model.sizing.latency import multiply_latency
from ...model.sizing.roots import taylor_latency
from ..lib.arithmetic import MultiplierArray, linear_map, multiply_add, split
from ..lib.pipeline import delay, delays, register, wire
from ..lib.ports import Block, Platform, port_in, port_out


class TaylorShift(Block):
    """`shifted` is p(y + `shift`) for the `polynomial` p, each with its constant term lowest.

    In GF(p) this is Horner's rule on polynomials, a round for each coefficient. Each round has its
    own multipliers, and a new p can `load` on every cycle; or, when `folded`, all rounds share one
    set, and loads are at least `latency` cycles apart. GF(2^m) needs a round only for each bit of
    the degree, and is never folded. There `shift` comes a cycle before p (`shift_lead`).
    """

    def __init__(self, field: Field, degree: int, *, folded: bool) -> None:
        self._field, binary = field, field.characteristic == 2
        assert not (binary and folded), "GF(2^m) has too few rounds to fold"
        self._rounds = self._butterflies if binary else self._loop if folded else self._chain
        self.latency, self.shift_lead = taylor_latency(field, degree), int(binary)
        self.load = port_in(1)
        self.polynomial = port_in(field.bits * (degree + 1))
        self.shift = port_in(field.bits)
        self.shifted = port_out(field.bits * (degree + 1))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        row = split(self.polynomial, self._field.bits)
        m.d.comb += self.shifted.eq(Cat(self._rounds(m, row)))
        return m

    def _butterflies(self, m: Module, row: list[Value]) -> list[Value]:
        """(y + shift)^t is the product of y^w + shift^w, over the powers of two w that make up t.

        So the round for w adds shift^w times coefficient t+w to coefficient t, where t lacks w.
        """
        field, power = self._field, self.shift
        for w in (1 << bit for bit in range(self.latency)):
            places = [t for t in range(len(row) - w) if not t & w]
            m.submodules[f"round{w}"] = array = MultiplierArray(field, len(places))
            m.d.comb += [
                array.factor.eq(power),
                array.operand.eq(Cat(row[t + w] for t in places)),
                array.addend.eq(Cat(row[t] for t in places)),
            ]
            sums = dict(zip(places, split(array.result, field.bits)))
            row = [
                sums[t] if t in sums else register(m, c, f"round{w}_y{t}")
                for t, c in enumerate(row)
            ]
            square = linear_map(power, lambda a: field.mul(a, a), field.bits)
            power = register(m, square, f"shift_to_{2 * w}")
        return row

    def _chain(self, m: Module, row: list[Value]) -> list[Value]:
        """Each round adds `shift` times coefficient t+1 to coefficient t, for t from `low` up."""
        field, late, shift = self._field, multiply_latency(self._field), self.shift
        for low in reversed(range(len(row) - 1)):
            row = [
                multiply_add(m, field, row[t + 1], shift, row[t], f"round{low}_y{t}")
                if low <= t < len(row) - 1
                else delay(m, row[t], late, f"round{low}_y{t}")
                for t in range(len(row))
            ]
            shift = delay(m, shift, late, f"round{low}_shift")
        return row

    def _loop(self, m: Module, loaded: list[Value]) -> Sequence[Value]:
        """Coefficient t joins in at round degree-1-t. Until then its multiplier is given 0."""
        field, late, degree = self._field, multiply_latency(self._field), len(loaded) - 1
        results = [Signal(field.bits, name=f"result_y{t}") for t in range(degree + 1)]
        row = [
            wire(m, Mux(self.load, new, result), f"y{t}")
            for t, (new, result) in enumerate(zip(loaded, results))
        ]
        held = Signal(field.bits, reset_less=True)
        shift = wire(m, Mux(self.load, self.shift, held), "current_shift")
        m.d.sync += held.eq(shift)
        # The cycle before each round but the first.
        rounds = delays(m, self.load, self.latency - late - 1, "age", reset=True)[late - 1 :: late]
        for t in range(degree):
            joined = Cat(rounds[degree - 2 - t :]).any()
            factor = shift if t == degree - 1 else register(m, Mux(joined, shift, 0), f"shift{t}")
            m.d.comb += results[t].eq(multiply_add(m, field, row[t + 1], factor, row[t], f"sum{t}"))
        m.d.comb += results[-1].eq(delay(m, row[-1], late, "top"))
        return results
