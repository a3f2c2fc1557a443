"""The values of a solution's polynomials at each position, by a progression or from tables."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.sizing.classical.check_matrix import POWERS_LATENCY, CheckMatrix
from ...model.sizing.classical.progression import Progression
from ...model.sizing.latency import multiply_latency
from ..fia.mac import DiscrepancyMac
from ..lib.arithmetic import multiply_add, split, times_constant
from ..lib.memory import lookup
from ..lib.networks import constant_sums
from ..lib.pipeline import delay, register
from ..lib.ports import Block, Platform, port_in, port_out
from .steps import PowerTable, by_position, step_layout


class Evaluation(Block):
    """At x = 1/alpha_j: the `locator_value`, the `derivative` x Lambda', the evaluator's `value`.

    The polynomials are taken at `load`, and the steps then go from the word's last position back,
    with no pause. The values, one for each symbol there, follow a step's end by
    `matrix.evaluation_latency`. Without `evaluates` there is only the locator's. With a progression
    this is Chien's search, and value / derivative includes the other factors of Forney's formula,
    but for each lane's `matrix.lane_scales`.
    """

    def __init__(self, matrix: CheckMatrix, *, evaluates: bool) -> None:
        self._matrix, self._evaluates, bits = matrix, evaluates, matrix.field.bits
        self.load = port_in(1)
        self.locator = port_in((matrix.degree + 1) * bits)
        self.evaluator = port_in(matrix.degree * bits)
        self.step = port_in(step_layout(matrix))
        self.locator_value = port_out(matrix.symbols * bits)
        self.derivative = port_out(matrix.symbols * bits)
        self.value = port_out(matrix.symbols * bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        if self._matrix.progression:
            self._chien(m, self._matrix.progression)
        else:
            self._from_tables(m)
        return m

    def _chien(self, m: Module, by: Progression) -> None:
        """Term i of a polynomial is multiplied by its own base at each step."""
        matrix, field, latency = self._matrix, self._matrix.field, self._matrix.evaluation_latency
        at, nominal = self.step.position, range(-(matrix.symbols // 2), matrix.symbols)

        def terms(polynomial: Signal, bases: Sequence[int]) -> list[Value]:
            """A register for each coefficient, with its term at the position's anchor."""
            cells = Signal.like(polynomial, name=f"{polynomial.name}_terms", reset_less=True)

            def stepped(stride: int) -> Value:
                pairs = zip(split(cells, field.bits), bases)
                return Cat(times_constant(field, c, field.pow(base, stride)) for c, base in pairs)

            following = by_position(m, f"{polynomial.name}_stride", by.strides, at, stepped)
            m.d.sync += cells.eq(Mux(self.load, polynomial, following))
            return split(cells, field.bits)

        def total(cells: list[Value], bases: Sequence[int], middle: int, name: str) -> Value:
            """The terms' sum in each lane, times the `middle` base to the lane's usual offset."""

            def network(offsets: tuple[int, ...]) -> Value:
                rows = [
                    [
                        field.mul(field.pow(base, -offset), field.pow(middle, usual))
                        for base in bases
                    ]
                    for offset, usual in zip(offsets, nominal)
                ]
                return constant_sums(m, field, Cat(cells), rows, latency, name)

            return by_position(m, f"{name}_offsets", by.offsets, at, network, latency)

        bases, value_bases = matrix.term_bases(evaluates=self._evaluates)
        cells, middle = terms(self.locator, bases), bases[matrix.degree // 2]
        even = total(cells[::2], bases[::2], middle, "even")
        odd = total(cells[1::2], bases[1::2], middle, "odd")
        m.d.comb += [self.locator_value.eq(even ^ odd), self.derivative.eq(odd)]
        if self._evaluates:
            cells, middle = terms(self.evaluator, value_bases), value_bases[matrix.degree // 2]
            m.d.comb += self.value.eq(total(cells, value_bases, middle, "value"))

    def _from_tables(self, m: Module) -> None:
        matrix, field = self._matrix, self._matrix.field
        points = [field.inv(alpha or 1) for alpha in matrix.code.locators]
        m.submodules.table = table = PowerTable(matrix, points, [1] * len(points))
        m.d.comb += table.step.eq(self.step)
        begins, width = delay(m, self.step.begins, POWERS_LATENCY, "begins"), len(table.powers)

        def chunks(polynomial: Signal) -> Value:
            """The polynomial's chunks, round and round: one for each of the table's cycles."""
            ring = Signal(matrix.chunks * width, name=f"{polynomial.name}_ring", reset_less=True)
            m.d.sync += ring.eq(Mux(self.load, polynomial, ring.rotate_right(width)))
            return ring[:width]

        def evaluate(output: Signal, chunk: Value, late: int = 0) -> None:
            """Drive `output` with the sum of chunks times powers. The chunks may come `late`."""
            m.submodules[f"{output.name}_mac"] = mac = DiscrepancyMac(field, matrix.lanes)
            m.d.comb += [
                mac.coefficients.eq(delay(m, chunk, POWERS_LATENCY - late, f"{output.name}_chunk")),
                mac.syndromes.eq(table.powers),
                mac.first.eq(begins),
                output.eq(mac.discrepancy),
            ]

        locator = chunks(self.locator)
        evaluate(self.locator_value, locator)
        if self._evaluates:
            evaluate(self.value, chunks(self.evaluator))
            evaluate(self.derivative, self._times_degrees(m, locator), multiply_latency(field) + 1)

    def _times_degrees(self, m: Module, chunk: Value) -> Value:
        """Each coefficient times its degree, a cycle and a multiplication later."""
        matrix, field = self._matrix, self._matrix.field
        products = []
        for lane, coefficient in enumerate(split(register(m, chunk, "chunk"), field.bits)):
            table = [field.from_int(c * matrix.lanes + lane) for c in range(matrix.chunks)]
            degree = lookup(m, f"degree{lane}", field.bits, table, self.step.chunk)
            degree = register(m, degree, f"factor{lane}")
            products.append(multiply_add(m, field, coefficient, degree, 0, f"derived{lane}"))
        return Cat(products)
