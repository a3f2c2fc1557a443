"""The search for the locator's roots."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data

from ...model.sizing.classical.check_matrix import CheckMatrix
from ..frames.symbols import counted, last_lanes
from ..lib.arithmetic import split
from ..lib.pipeline import delay, register, select
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held
from .evaluation import Evaluation
from .links import solution_link, visit_layout
from .steps import paced


class Search(Block):
    """Takes a solution when there is `room` for the outcome, and makes a `visit` to each position.

    It goes from the last position to the first, except that a zero locator's comes at the end.
    The next word follows with no gap. A word is solved if its locator is plausible, and has as
    many roots as its length. Without `evaluates`, a visit has no derivative and no value.
    """

    def __init__(self, matrix: CheckMatrix, *, evaluates: bool) -> None:
        self._matrix, self._evaluates = matrix, evaluates
        self.solution = port_in(solution_link(matrix))
        self.room = port_in(1)
        self.visit = port_out(visit_layout(matrix))
        self.running = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        matrix, given, zero = self._matrix, self.solution.payload, self._matrix.zero_position
        packets, latency = matrix.packets, matrix.evaluation_latency
        m.submodules.evaluation = evaluation = Evaluation(matrix, evaluates=self._evaluates)
        remaining = Signal.like(given.end.position, reset_less=True)
        closing = Signal(init=1)  # at the last visit, or idle
        # Position 0 takes the turn of the zero locator, which is visited last in its stead.
        position = Mux(closing, zero, Mux(remaining == zero, 0, remaining)) if zero else remaining
        step = paced(m, matrix, position, self.running)
        free = closing & (step.ends | ~self.running) if matrix.chunks > 1 else closing
        taken = self.solution.valid & self.room
        m.d.comb += [
            self.solution.ready.eq(free & self.room),
            evaluation.load.eq(free),
            evaluation.locator.eq(given.locator),
            evaluation.evaluator.eq(given.evaluator),
            evaluation.step.eq(step),
        ]

        names = "length", "plausible", "first_syndrome", "faults"
        layout = data.StructLayout({name: given.shape()[name].shape for name in names})
        facts: Any = layout(held(m, Cat(given[name] for name in names), free, "facts"))
        end = given.end.position if packets.varies else packets.longest - 1
        with m.If(free):
            m.d.sync += [self.running.eq(taken), closing.eq(~taken | (end == 0)), remaining.eq(end)]
        with m.Elif(step.ends):
            m.d.sync += [remaining.eq(remaining - 1), closing.eq(remaining == 1)]

        last = delay(m, closing, latency, "last")
        roots = Cat(value == 0 for value in split(evaluation.locator_value, matrix.field.bits))
        if zero is not None:  # it is in error if Lambda's degree is less than its length
            zeros = Cat(value == 0 for value in split(given.locator, matrix.field.bits))
            short = select(facts.length, list(held(m, zeros, free, "zeros")))
            roots = Mux(last, delay(m, short, latency, "short"), roots)
        # A spare lane has a locator too, perhaps even that of a real symbol. It must not count.
        used = Mux(free, last_lanes(packets, given.end.keep), 2**matrix.symbols - 1)
        if matrix.symbols > 1:
            roots &= delay(m, used, latency + 1, "used")
        place = Cat(step.position, register(m, used, "keep") if packets.has_keep else Cat())
        m.d.comb += [
            self.visit.valid.eq(delay(m, step.ends, latency + 1, "valid", reset=True)),
            self.visit.place.eq(delay(m, place, latency + 1, "place")),
            self.visit.last.eq(register(m, last, "ends")),
            self.visit.root.eq(register(m, roots, "roots")),
            self.visit.derivative.eq(register(m, evaluation.derivative, "derivative")),
            self.visit.value.eq(register(m, evaluation.value, "value")),
        ]
        self._report(m, delay(m, facts, latency + 1, "known"))
        return m

    def _report(self, m: Module, facts: Record) -> None:
        """Count the roots. A plausible Lambda is not zero, so they cannot outnumber its length."""
        visit, late = self.visit, self._matrix.count_latency
        m.d.comb += [visit.first_syndrome.eq(facts.first_syndrome), visit.faults.eq(facts.faults)]
        usable = delay(m, facts.plausible & ~facts.faults.as_value().any(), late, "usable")
        found = Signal.like(facts.length)
        total = (found + counted(m, visit.root, "count"))[: len(found)]
        final = delay(m, visit.last, late, "final")
        with m.If(delay(m, visit.valid, late, "counts", reset=True)):
            m.d.sync += found.eq(Mux(final, 0, total))
        m.d.comb += visit.solved.eq(usable & (total == delay(m, facts.length, late, "length")))
