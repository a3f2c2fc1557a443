"""Arithmetic in GF(2^m) and GF(p). Every constant comes from the model's `Field`."""

from collections.abc import Callable, Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value

from ...model.algebra.field import Field
from ...model.codes.code import Code
from ...model.sizing.latency import multiply_latency
from ...model.sizing.memory import inverses
from .memory import Rom
from .pipeline import register, select, wire
from .ports import Block, Platform, port_in, port_out


def xor_all(terms: Sequence[Value]) -> Value:
    """The XOR of the terms, as a balanced tree."""
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return xor_all(terms[:half]) ^ xor_all(terms[half:])


def in_pairs(m: Module, terms: Sequence[Value], name: str) -> list[Value]:
    """Terms that are each an AND, XORed two at a time. Any odd one out stays as it is.

    A bit of a pair just fills a LUT4, and no mapping is smaller. Synthesis does not find that by
    itself, so the pairs are wires with the attribute `keep`.
    """
    pairs: list[Value] = []
    for i, (a, b) in enumerate(zip(terms[::2], terms[1::2])):
        pairs.append(pair := Signal(len(a), name=f"{name}_pair{i}", attrs={"keep": 1}))
        m.d.comb += pair.eq(a ^ b)
    return [*pairs, *terms[2 * len(pairs) :]]


def linear_map(value: Value, function: Callable[[int], int], width: int) -> Value:
    """A function that is linear over GF(2), from what it does to each single bit."""
    images = (Const(function(1 << i), width) for i in range(len(value)))
    return xor_all([Mux(value[i], image, 0) for i, image in enumerate(images)])


def times_constant(field: Field, value: Value, constant: int) -> Value:
    """value * constant in GF(2^m)."""
    return linear_map(value, lambda bit: field.mul(bit, constant), field.bits)


def from_symbol(code: Code, symbol: Value) -> Value:
    """The field element that a symbol stands for."""
    return linear_map(symbol, code.from_symbol, code.field.bits) if code.basis else symbol


def to_symbol(code: Code, value: Value) -> Value:
    """A field element as it is written in a word."""
    return linear_map(value, code.to_symbol, code.field.bits) if code.basis else value


def carryless_product(a: Value, b: Value) -> Value:
    """The product of two polynomials over GF(2), not yet reduced."""
    return xor_all([Mux(b[i], a, 0).shift_left(i) for i in range(len(b))])


def reduce_binary(field: Field, product: Value) -> Value:
    """A carryless product as an element of GF(2^m)."""
    bits = field.bits
    if bits == 1:
        return product
    high = linear_map(product[bits:], lambda bit: field.pow(2, bits + bit.bit_length() - 1), bits)
    return product[:bits] ^ high


def add(field: Field, a: Value, b: Value | int) -> Value:
    """a + b, within the cycle."""
    if field.characteristic == 2:
        return a ^ b
    return _subtract_if_over(field, a + b)


def subtract(field: Field, a: Value, b: Value) -> Value:
    """a - b, within the cycle."""
    if field.characteristic == 2:
        return a ^ b
    less = a - b
    return Mux(less[-1], less + field.order, less)[: field.bits]


def negated(field: Field, value: Value) -> Value:
    """-value, within the cycle."""
    return subtract(field, Const(0, field.bits), value)


def total(m: Module, field: Field, terms: Sequence[Value], name: str) -> Value:
    """The sum of the terms, two at a time, after (len(terms) - 1).bit_length() cycles."""
    for stage in range((len(terms) - 1).bit_length()):
        sums = [add(field, a, b) for a, b in zip(terms[::2], terms[1::2])]
        sums += terms[2 * len(sums) :]
        terms = [register(m, term, f"{name}{stage}_{i}") for i, term in enumerate(sums)]
    return terms[0]


def multiply_add(m: Module, field: Field, a: Value, b: Value, c: Value | int, name: str) -> Signal:
    """a * b + c, after `multiply_latency(field)` cycles. `c` is a signal or 0."""
    if field.characteristic == 2:
        product = wire(m, carryless_product(a, b), f"{name}_product")
        return register(m, (reduce_binary(field, product) ^ c)[: field.bits], name)

    method = _small_prime if multiply_latency(field) == 2 else _large_prime
    return method(m, field, a, b, c if isinstance(c, int) else register(m, c, f"{name}_c"), name)


def _small_prime(
    m: Module, field: Field, a: Value, b: Value, late_c: Value | int, name: str
) -> Signal:
    """Multiply by logarithms, whose tables up to five bits are smaller than a binary multiplier.

    Cycle 1 adds the logarithms. Cycle 2 looks the power up and adds c, which comes a cycle late.
    """
    p = field.order
    powers = [field.pow(field.base, e) for e in range(2 * p - 3)]
    logarithms = [0, *(powers.index(x) for x in range(1, p))]
    log_a, log_b = (wire(m, _table(x, logarithms), f"{name}_log") for x in (a, b))
    exponent = register(m, log_a + log_b, f"{name}_exponent")
    zero = register(m, (a == 0) | (b == 0), f"{name}_zero")
    product = wire(m, Mux(zero, 0, _table(exponent, powers)), f"{name}_product")
    return register(m, product if isinstance(late_c, int) else add(field, product, late_c), name)


def _large_prime(
    m: Module, field: Field, a: Value, b: Value, late_c: Value | int, name: str
) -> Signal:
    """Multiply as integers, and reduce by tables of residues that four bits index, as in a LUT4.

    Cycle 1 multiplies. Cycle 2 adds c, the low bits and the residues of the high bits. Cycle 3
    does the same to that sum, which leaves less than 2p. Cycle 4 subtracts p if it can.
    """
    p, bits = field.order, field.bits

    product = register(m, (a * b)[: ((p - 1) ** 2).bit_length()], f"{name}_product")
    residues = [residue(field, product[i : i + 4], 1 << i) for i in range(bits, len(product), 4)]
    terms = [product[:bits] + late_c, *residues]
    largest = 2**bits - 1 + (1 + len(residues)) * (p - 1)
    summed = Value.cast(sum(terms[:2]) + sum(terms[2:]))
    summed = register(m, summed[: largest.bit_length()], f"{name}_total")
    folded = summed[: bits - 1] + residue(field, summed[bits - 1 :], 1 << bits - 1)
    return register(m, _subtract_if_over(field, register(m, folded, f"{name}_folded")), name)


def residue(field: Field, digit: Value, constant: int) -> Value:
    """digit * constant in GF(p), from a table. The digit has only a few bits."""
    table = Cat(Const(d * constant % field.order, 16) for d in range(2 ** len(digit)))
    return Const.cast(table).bit_select(Cat(Const(0, 4), digit), field.bits)


def _table(index: Value, values: list[int]) -> Value:
    return select(index, [Const(value, max(values).bit_length()) for value in values])


def _subtract_if_over(field: Field, value: Value) -> Value:
    """A value below 2p, mod p."""
    less = value - field.order
    return Mux(less[-1], value[: field.bits], less[: field.bits])


def negated_inverses(field: Field) -> Rom:
    """A ROM with -1/a at address a, and 0 at 0."""
    table = [a and field.neg(field.inv(a)) for a in range(field.order)]
    return Rom(inverses(field), table)


def split(vector: Value, bits: int) -> list[Value]:
    """The symbols of a vector, the lowest first."""
    return [vector[i : i + bits] for i in range(0, len(vector), bits)]


class MultiplierArray(Block):
    """result = addend + factor * operand, in every lane.

    The latency is `multiply_latency(field)`. In GF(2^m) `factor` comes a cycle ahead of the
    vectors (`factor_lead`): its multiples by x^i are made once and registered for all lanes,
    which leaves a lane nothing but to select and XOR them.
    """

    def __init__(self, field: Field, lanes: int) -> None:
        self._field = field
        self.factor_lead = int(field.characteristic == 2)
        vector = field.bits * lanes
        self.factor = port_in(field.bits)
        self.operand = port_in(vector)
        self.addend = port_in(vector)
        self.result = port_out(vector)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        field, bits = self._field, self._field.bits
        lanes = enumerate(zip(split(self.operand, bits), split(self.addend, bits)))
        if field.characteristic == 2:
            multiples = [
                register(m, times_constant(field, self.factor, 1 << i), f"factor_x{i}")
                for i in range(bits)
            ]
            sums = []
            for e, (operand, addend) in lanes:
                terms = [Mux(operand[i], multiples[i], 0) for i in range(bits)]
                sums.append(xor_all([*in_pairs(m, terms, f"lane{e}"), addend]))
            m.d.comb += self.result.eq(register(m, Cat(sums), "sums"))
        else:
            results = [multiply_add(m, field, self.factor, a, c, f"lane{i}") for i, (a, c) in lanes]
            m.d.comb += self.result.eq(Cat(results))
        return m
