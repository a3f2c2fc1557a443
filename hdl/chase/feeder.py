"""The feeder, which lays a word out as its first basis."""

from typing import Any

from amaranth import Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import data, stream

from ...model.decoding.chase_rounds import FIRST_GAP, Role
from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.chase.rounds import BasisConfig
from ...model.sizing.latency import READ
from ..lib.memory import Rom, layout_for, lookup
from ..lib.pipeline import below, delay, register, select
from ..lib.ports import Block, Platform, port_in, port_out
from .links import entries_link, word_link


class Feeder(Block):
    """After `start`, gives the entries of `first_basis`, and takes the `word` with the last.

    First comes the *lead*: an entry for each erasure, and as many void ones as make the shared
    rounds a whole number of the ring's laps. The other entries have the same order in every word,
    and follow a program.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design = design
        self.start = port_in(1)
        self.word = port_in(word_link(design))
        self.erasures = port_in(stream.Signature(design.matrix.field.bits))
        self.o = port_out(entries_link(design.ring.basis))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        ring, basis, word = self._design.ring, self._design.ring.basis, self.word.payload
        counts = range(basis.redundancy + 1)
        leads = [ring.rounds(erasures) - basis.tests - basis.redundancy for erasures in counts]
        program, running = _program(basis), Signal()
        lead = Signal(below(leads[-1] + 1), reset_less=True)
        erasures = Signal.like(word.ticket.erasures, reset_less=True)
        counter = Signal(below(len(program)), reset_less=True)

        # Age 0: count through the lead, and then through the program.
        leading, erasing = lead != 0, running & (erasures != 0)
        ends = running & (counter == len(program) - 1)
        m.d.comb += self.erasures.ready.eq(erasing)
        m.d.sync += [
            running.eq(self.start | (running & ~ends)),
            lead.eq(lead - leading),
            erasures.eq(erasures - erasing),
            counter.eq(counter + ~leading),
            Assert(~erasing | self.erasures.valid, "an erasure came too late"),
        ]
        with m.If(~running):
            m.d.sync += lead.eq(lookup(m, "leads", lead.shape(), leads, word.ticket.erasures))
            m.d.sync += [erasures.eq(word.ticket.erasures), counter.eq(0)]
        step = register(m, lookup(m, "program", layout_for(program), program, counter), "step")
        with m.If(leading):
            m.d.sync += [step.eq(0), step.role.eq(Role.FACTOR), step.u.eq(erasing)]
        erased = register(m, self.erasures.payload, "erased")

        # Age 1: fetch the syndrome or the test position, and look the position's point up.
        test: Any = word.tests.shape().elem_shape(
            select(step.index, [t.as_value() for t in word.tests])
        )
        layout = data.StructLayout(dict.fromkeys(("point", "scale"), basis.field.bits))
        table = [{"point": point, "scale": scale} for point, scale in self._design.position_table]
        m.submodules.points = points = Rom(self._design.points, table, layout)
        m.d.comb += points.address.eq(Mux(step.of_test, test.position, erased))
        m.d.comb += self.word.ready.eq(register(m, ends, "taken", reset=True))
        syndrome = Mux(step.role == Role.SYNDROME, select(step.index, list(word.syndromes)), 0)
        u = delay(m, step.u | syndrome | Mux(step.is_second, test.change, 0), READ, "u")
        is_void = delay(m, step.of_test & ~test.used, READ, "is_void")

        step, entry = delay(m, step, READ, "late"), self.o.payload
        has_point = (step.role == Role.FACTOR) | (step.role == Role.CHOICE)
        m.d.sync += [
            entry.values.u.eq(Mux(is_void, 0, u)),
            entry.values.w.eq(
                Mux((step.role == Role.CHOICE) & ~is_void, points.data.scale, step.w)
            ),
            entry.values.point.eq(
                Mux(has_point & ~is_void & (step.of_test | step.u), points.data.point, 0)
            ),
            *(entry[name].eq(step[name]) for name in ("role", "shifts", "last")),
        ]
        m.d.comb += [
            self.o.valid.eq(delay(m, running, READ + 2, "valid", reset=True)),
            entry.first.eq(delay(m, self.start, READ + 3, "first")),
            entry.gap.eq(FIRST_GAP),
        ]
        return m


def _program(basis: BasisConfig) -> list[dict[str, int]]:
    """For each entry after the lead: its constants, and the `index` of its part of the word."""
    tests, coefficients = range(basis.tests), range(basis.degree + 1)
    steps = [{"role": Role.FACTOR, "of_test": 1, "index": i, "u": 1} for i in tests]
    for i in range(basis.redundancy):
        steps.append({"role": Role.SYNDROME, "index": i, "w": i == 0, "shifts": i > 0})
    for i in tests:
        steps += [{"role": Role.CHOICE, "of_test": 1, "index": i, "is_second": s} for s in (0, 1)]
    steps += [{"role": Role.LOCATOR, "u": i == 0, "shifts": i > 0} for i in coefficients]
    steps[-1]["last"] = 1
    names = "role", "u", "w", "shifts", "last", "of_test", "is_second", "index"
    return [{name: int(step.get(name, 0)) for name in names} for step in steps]
