"""Going along a word's positions: the cycles that each takes, and the powers of its locator."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.latency import READ
from ..lib.arithmetic import split
from ..lib.memory import Rom, lookup
from ..lib.pipeline import below, delay, select, wire, wrapped
from ..lib.ports import Block, Platform, port_in, port_out

_Case = TypeVar("_Case", bound=Hashable)


def step_layout(matrix: CheckMatrix) -> data.StructLayout:
    """One cycle at a position. `begins` marks the first cycle there, and `ends` the last."""
    place = {"chunk": below(matrix.chunks), "position": below(matrix.packets.longest)}
    return data.StructLayout({"active": 1, "begins": 1, "ends": 1, **place})


def paced(m: Module, matrix: CheckMatrix, at: Value, active: Value) -> Any:
    """The steps that stay `at` each position for `matrix.chunks`. `active` must last that long."""
    step, count = Signal(step_layout(matrix)), 0
    if matrix.chunks > 1:
        count = Signal(below(matrix.chunks), name="stay")
        with m.If(active):
            m.d.sync += count.eq(wrapped(count, matrix.chunks))
    m.d.comb += [
        step.active.eq(active),
        step.begins.eq(active & (count == 0)),
        step.ends.eq(active & (count == matrix.chunks - 1)),
        step.chunk.eq(count),
        step.position.eq(at),
    ]
    return step


def by_position(
    m: Module,
    name: str,
    cases: Sequence[_Case],
    position: Value,
    build: Callable[[_Case], Value],
    late: int = 0,
) -> Value:
    """`build(cases[position])`, for the position of `late` cycles ago.

    Each different case is built once. Only a gap among the locators makes more than one.
    """
    distinct = list(dict.fromkeys(cases))
    if len(distinct) == 1:
        return build(distinct[0])
    index = lookup(m, name, below(len(distinct)), list(map(distinct.index, cases)), position)
    return select(delay(m, index, late, name), [wire(m, build(case), name) for case in distinct])


def position_rom(matrix: CheckMatrix, name: str, elements: Sequence[int]) -> Rom:
    """A ROM with an element for each symbol of a word, a position in each entry."""
    lanes, bits = matrix.symbols, matrix.field.bits
    groups = (elements[j : j + lanes] for j in range(0, len(elements), lanes))
    entries = [sum(value << lane * bits for lane, value in enumerate(group)) for group in groups]
    return Rom(matrix.position_rom(name), entries)


class PowerTable(Block):
    """weights[j] * points[j]^i at position j: `matrix.lanes` values of i in each cycle, from i = 0.

    They follow the step by `POWERS_LATENCY`. Adding logarithms takes a cycle in any field, where
    multiplying may take four.
    """

    def __init__(self, matrix: CheckMatrix, points: Sequence[int], weights: Sequence[int]) -> None:
        self._matrix, self._points, self._weights = matrix, points, weights
        self.step = port_in(step_layout(matrix))
        self.powers = port_out(matrix.lanes * matrix.field.bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        field, lanes = self._matrix.field, self._matrix.lanes
        period, width = field.order - 1, field.bits
        generator = next(g for g in range(1, field.order) if field.element_order(g) == period)
        powers = [field.pow(generator, e) for e in range(period)]
        # The table of powers has 0 at `period`, which stands for the logarithm of 0.
        log = {0: period} | {power: e for e, power in enumerate(powers)}

        def entry(point: int, weight: int) -> int:
            """The logarithms of each lane's first value, and of the factor to its next."""
            values = [field.mul(weight, field.pow(point, i)) for i in range(lanes)]
            values.append(field.pow(point, lanes))
            return sum(log[value] << i * width for i, value in enumerate(values))

        entries = list(map(entry, self._points, self._weights))
        by_position, *by_lane = self._matrix.power_roms
        m.submodules.logarithms = logarithms = Rom(by_position, entries)
        m.d.comb += logarithms.address.eq(self.step.position)
        *starts, stride = split(logarithms.data, width)
        begins = delay(m, self.step.begins, READ, "begins")
        outputs = []
        for lane, start in enumerate(starts):
            m.submodules[f"powers{lane}"] = table = Rom(by_lane[lane], [*powers, 0])
            exponent = Signal(width, name=f"exponent{lane}", reset_less=True)
            total = wire(m, exponent + stride, f"total{lane}")
            following = Mux(total >= period, total - period, total)
            if 0 in self._points:
                following = Mux(stride == period, period, following)
            m.d.sync += exponent.eq(Mux(begins, start, following))
            m.d.comb += table.address.eq(exponent)
            outputs.append(table.data)
        m.d.comb += self.powers.eq(Cat(outputs))
        return m
