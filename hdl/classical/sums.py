"""The registers that add up a word's syndromes, by a progression or from tables."""

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.sizing.classical.check_matrix import POWERS_LATENCY, CheckMatrix
from ...model.sizing.classical.progression import Progression
from ...model.sizing.latency import READ, multiply_latency
from ..lib.arithmetic import add, multiply_add, split, times_constant
from ..lib.networks import constant_sums
from ..lib.pipeline import delay, register, wire
from ..lib.ports import Block, Platform, port_in, port_out
from .steps import PowerTable, by_position, position_rom, step_layout


class Sums(Block):
    """Adds each position's `values` into the syndromes. `last` marks a word's last position.

    `sums` has a word's syndromes `matrix.sums_latency` cycles after its last step ends. With a
    progression, they are as if every locator had been divided by that of the last position's
    anchor, so they are right for a word of any length. `locator` is that of a position's anchor,
    `matrix.listing_latency` cycles after its step ends.
    """

    def __init__(self, matrix: CheckMatrix) -> None:
        self._matrix, bits = matrix, matrix.field.bits
        self.step = port_in(step_layout(matrix))
        self.last = port_in(1)
        self.values = port_in(matrix.symbols * bits)
        self.sums = port_out(matrix.redundancy * bits)
        self.locator = port_out(bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        matrix, first = self._matrix, Signal(init=1)
        with m.If(self.step.ends):
            m.d.sync += first.eq(self.last)
        if matrix.progression:
            self._horner(m, matrix.progression)
            if matrix.erasures:
                self._step_locator(m, matrix.progression, first)
        else:
            late = matrix.sums_latency - 1
            active = delay(m, self.step.active, late, "active")
            self._from_tables(m, active, delay(m, first, late, "first"))
        return m

    def _horner(self, m: Module, by: Progression) -> None:
        """Horner's rule: each step divides sum i by gain * ratio^i, and a beat is several steps.

        The registers are cleared as a word's syndromes leave, which takes no logic.
        """
        matrix, field, late = self._matrix, self._matrix.field, self._matrix.sums_latency
        bases = [field.mul(by.gain or 1, field.pow(by.ratio, i)) for i in range(matrix.redundancy)]
        values = self._weighted(m, by, late - matrix.products_latency)
        sums = Signal.like(self.sums, name="earlier", reset_less=True)

        def shares(offsets: tuple[int, ...]) -> Value:
            if matrix.symbols == 1:
                return values.replicate(len(bases))
            rows = [[field.pow(base, offset) for offset in offsets] for base in bases]
            return constant_sums(m, field, values, rows, matrix.products_latency, "shares")

        def stepped(stride: int) -> Value:
            pairs = zip(split(sums, field.bits), bases)
            return Cat(times_constant(field, s, field.pow(base, -stride)) for s, base in pairs)

        at = self.step.position
        earlier = by_position(m, "stride", by.strides, at, stepped, late)
        m.d.comb += self.sums.eq(earlier ^ by_position(m, "offsets", by.offsets, at, shares, late))
        clear = Signal(init=1)
        m.d.sync += clear.eq(delay(m, self.step.ends & self.last, late - 1, "ends", reset=True))
        with m.If(delay(m, self.step.ends, late, "active", reset=True)):
            m.d.sync += sums.eq(self.sums)
        with m.If(clear):
            m.d.sync += sums.eq(0)

    def _weighted(self, m: Module, by: Progression, cycles: int) -> Value:
        """The values so many cycles later, times their weights if the gain does not cover those."""
        matrix, field = self._matrix, self._matrix.field
        if by.gain is not None:
            return delay(m, self.values, cycles, "values")
        cycles -= multiply_latency(field)
        m.submodules.weights = weights = position_rom(matrix, "weights", matrix.weights)
        m.d.comb += weights.address.eq(delay(m, self.step.position, cycles - READ, "position"))
        values = delay(m, self.values, cycles, "values")
        pairs = zip(split(values, field.bits), split(weights.data, field.bits))
        return wire(
            m, Cat(multiply_add(m, field, v, w, 0, "product") for v, w in pairs), "weighted"
        )

    def _step_locator(self, m: Module, by: Progression, first: Value) -> None:
        """The anchors' locators, scaled so that a whole word's last is 1."""
        field, locator = self._matrix.field, Signal.like(self.locator, reset_less=True)

        def stepped(stride: int) -> Value:
            return times_constant(field, locator, field.pow(by.ratio, stride))

        following = by_position(m, "locator_stride", by.strides, self.step.position, stepped)
        start = field.pow(by.ratio, by.anchors[0] - by.anchors[-1])
        with m.If(self.step.ends):
            m.d.sync += locator.eq(Mux(first, start, following))
        m.d.comb += self.locator.eq(delay(m, locator, self._matrix.listing_latency - 1, "anchor"))

    def _from_tables(self, m: Module, active: Value, first: Value) -> None:
        """The sums go round a ring, and each cycle adds value * powers to one chunk of them."""
        matrix, field = self._matrix, self._matrix.field
        m.submodules.table = table = PowerTable(matrix, matrix.code.locators, matrix.weights)
        value = register(m, delay(m, self.values, POWERS_LATENCY - 1, "value"), "factor")
        terms = [
            multiply_add(m, field, value, power, 0, f"term{lane}")
            for lane, power in enumerate(split(table.powers, field.bits))
        ]
        ring = Signal(matrix.chunks * len(table.powers), reset_less=True)
        earlier = split(Mux(first, 0, ring[: len(table.powers)]), field.bits)
        with m.If(active):
            totals = (add(field, a, b) for a, b in zip(earlier, terms))
            m.d.sync += ring.eq(Cat(ring[len(table.powers) :], *totals))
        m.d.comb += [table.step.eq(self.step), self.sums.eq(ring)]
        if matrix.erasures:
            m.submodules.locators = rom = position_rom(matrix, "locators", matrix.code.locators)
            m.d.comb += [rom.address.eq(self.step.position), self.locator.eq(rom.data)]
