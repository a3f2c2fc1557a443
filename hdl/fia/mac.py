"""The discrepancy MAC, which multiplies and accumulates."""

from amaranth import Module, Mux, Signal, Value

from ...model.algebra.field import Field
from ...model.sizing.latency import BINARY_FAN_IN, sum_latency, sum_stages
from ..lib.arithmetic import (
    add,
    in_pairs,
    multiply_add,
    reduce_binary,
    split,
    total,
    xor_all,
)
from ..lib.pipeline import delay, register, wire
from ..lib.ports import Block, Platform, port_in, port_out


class DiscrepancyMac(Block):
    """The inner product of T and a row of syndromes, a chunk a cycle: Delta.

    `first` marks a sweep's first chunk, and the rest follow with no gap. `discrepancy` holds
    the sum up to the chunk of `latency` cycles ago.
    """

    def __init__(self, field: Field, lanes: int) -> None:
        self._field = field
        self.latency = sum_latency(field, lanes) + 1
        self.coefficients = port_in(field.bits * lanes)
        self.syndromes = port_in(field.bits * lanes)
        self.first = port_in(1)
        self.discrepancy = port_out(field.bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        field = self._field
        chunk = inner_product(m, field, self.coefficients, self.syndromes)
        first = delay(m, self.first, self.latency - 1, "first")
        so_far = Mux(first, chunk, add(field, self.discrepancy, chunk))
        m.d.comb += self.discrepancy.eq(register(m, so_far[: field.bits], "total"))
        return m


def inner_product(m: Module, field: Field, a: Value, b: Value) -> Value:
    """The inner product of two vectors, after `sum_latency` cycles."""
    pairs = list(zip(split(a, field.bits), split(b, field.bits)))
    return (_binary if field.characteristic == 2 else _prime)(m, field, pairs)


def _binary(m: Module, field: Field, pairs: list[tuple[Value, Value]]) -> Signal:
    """Reduction is linear, so the lanes' products are summed first and reduced once."""
    first, later = BINARY_FAN_IN
    terms = [
        register(m, _carryless_sum(m, pairs[i : i + first], f"lanes{i}"), f"products{i // first}")
        for i in range(0, len(pairs), first)
    ]
    for stage in range(sum_stages(field, len(pairs))):
        terms = [
            register(m, xor_all(terms[i : i + later]), f"sum{stage}_{i // later}")
            for i in range(0, len(terms), later)
        ]
    return wire(m, reduce_binary(field, wire(m, xor_all(terms), "unreduced")), "chunk")


def _carryless_sum(m: Module, pairs: list[tuple[Value, Value]], name: str) -> Value:
    """The sum of the products as polynomials over GF(2), with a row for each bit of a syndrome."""
    rows = []
    for i in range(len(pairs[0][0])):
        terms = in_pairs(m, [Mux(s[i], t, 0) for t, s in pairs], f"{name}_x{i}")
        rows += [term.shift_left(i) for term in terms]
    return xor_all(rows)


def _prime(m: Module, field: Field, pairs: list[tuple[Value, Value]]) -> Value:
    terms = [multiply_add(m, field, t, s, 0, f"lane{i}") for i, (t, s) in enumerate(pairs)]
    return total(m, field, terms, "sum")
