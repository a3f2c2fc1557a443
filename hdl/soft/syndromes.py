"""A trial's syndromes, from its terms to the tables of the syndrome store."""

from itertools import accumulate
from math import comb
from typing import Any, NamedTuple

from amaranth import Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import data

from ...model.decoding.profile import heights
from ...model.sizing.latency import READ
from ...model.sizing.soft.front import TrialSyndromesConfig
from ..lib.arithmetic import add, multiply_add
from ..lib.memory import Ram, Rom, layout_for, lookup
from ..lib.pipeline import Banks, below, delay, register, select, wire, wrapped
from ..lib.ports import AnyShape, Block, Platform, Record, port_in, port_out
from ..links import TablesLink
from .links import DESCRIPTOR, TermsLink, banked_ram

#: Two multiplexers in a row pick out a lane's sum, and the first takes this many bits of the lane's
#: number. There are at most 64 lanes, so each of the two has at most 8 inputs.
_GROUP_BITS = 3


class _Summand(NamedTuple):
    """What goes from lane to lane. With neither `last` nor `more` there is no term."""

    #: Whether it is the last of its point, or more follow.
    last: Value
    more: Value
    #: It is the last of the pass.
    end: Value
    alpha: Value
    value: Value


class TrialSyndromes(Block):
    """S[b,t][i] = binom(t,b) times the sum of c[j][a+b] binom(i,a) alpha_j^(i-a) y_j^(t-b).

    By Pascal's rule, i moves on by one if each term becomes alpha times itself plus the term
    before it in its point. The sum of the points' last terms is then the syndrome. Each lane
    takes one such sum and moves the terms on, so a pass gives as many syndromes as there are
    lanes. A trial takes `TrialSyndromesConfig.cycles`.

    A pass takes its terms from one of three RAMs. One that `resumes` a table finds them in `moved`,
    where the pass before left them. The `fresh` pass, with y^0, reads the `fractions`. Any other
    reads `raised`, which has them times a power of y; one that `raises` multiplies by y once more.
    """

    def __init__(self, config: TrialSyndromesConfig) -> None:
        self._config, self._memories = config, config.named_memories
        self.terms = port_in(TermsLink(config.field, config.profile))
        self.store = port_out(TablesLink(config.field.bits, config.tables, DESCRIPTOR))
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, rows = self._config, heights(self._config.profile)
        banks = Banks(m, release=self.store.commit)
        m.d.comb += [self.terms.ready.eq(banks.any_free), banks.commit.eq(self.terms.commit)]
        starts = list(accumulate(rows, initial=0))
        entries = [
            {
                "pause": each.pause - 1,
                "row": starts[each.table.band],
                "left": rows[each.table.band] - 1,
                "resumes": each.indices.start > 0,
                "raises": each.raises,
                "fresh": each.raises and each.table.power == 0,
                "final": each is config.passes[-1],
            }
            for each in config.passes
        ]
        program = _Program(m, "pass", entries, row=below(len(config.rows)))
        now = program.now

        with m.FSM() as fsm:
            with m.State("idle"), m.If(banks.any_full & self.store.ready):
                m.d.sync += program.advance
                m.next = "pause"
            with m.State("pause"):
                m.d.sync += now.pause.eq(now.pause - 1)
                with m.If(now.pause == 0):
                    m.next = "feed"
            with m.State("feed"):
                m.d.sync += [now.row.eq(now.row + 1), now.left.eq(now.left - 1)]
                with m.If((now.left == 0) & now.final):
                    m.next = "drain"
                with m.Elif(now.left == 0):
                    m.d.sync += program.advance
                    m.next = "pause"
            with m.State("drain"), m.If(self.store.commit):
                m.next = "idle"
        m.d.comb += self.busy.eq(~fsm.ongoing("idle"))

        m.submodules.moved = moved = Ram(self._memories["moved"])
        term = head = self._start(m, banks, moved, now, fsm.ongoing("feed"))
        sums = []
        for e in range(config.lanes):
            term, total = self._lane(m, f"lane{e}", term)
            sums.append(total)
        back = Signal.like(moved.write_address, name="back")
        m.d.sync += back.eq(Mux(term.end, 0, back + (term.last | term.more)))
        m.d.comb += moved.write(term.last | term.more, back, term.value)
        self._write(m, sums, head.end)
        return m

    def _start(self, m: Module, banks: Banks, moved: Ram, now: Record, feeding: Value) -> _Summand:
        """The terms at the first lane: where the last pass left them, or else at i = 0."""
        config, field, given = self._config, self._config.field, self.terms
        number = given.points.payload.address.shape()
        shape = data.StructLayout({"number": number, "last": 1})
        entries = [{"number": term.number, "last": term.last} for term in config.rows]
        m.submodules.rows = rows = Rom(self._memories["rows"], entries, shape)
        m.d.comb += rows.address.eq(now.row)
        at = banks.writing, rows.data.number, banks.reading
        points = banked_ram(m, self._memories["points"], given.points, *at)
        fractions = banked_ram(m, self._memories["fractions"], given.fractions, *at)
        m.submodules.points, m.submodules.fractions = points, fractions
        m.submodules.raised = raised = Ram(self._memories["raised"])
        live = delay(m, feeding, READ, "live", reset=True)
        end = delay(m, feeding & (now.left == 0), READ, "end", reset=True)
        resumes, raises, fresh = (
            delay(m, now[flag], READ, flag) for flag in ("resumes", "raises", "fresh")
        )
        m.d.sync += moved.read_address.eq(Mux(live, moved.read_address + 1, 0))
        m.d.comb += [
            moved.read_keep.eq(resumes),
            fractions.read_keep.eq(fresh),
            raised.read_keep.eq(~resumes & ~fresh),
            raised.read_address.eq(rows.data.number),
        ]
        a = register(m, moved.read_data | fractions.read_data | raised.read_data, "unscaled")
        scales = delay(m, raises & ~fresh, READ, "scales")
        b = register(m, Mux(scales, points.read_data.y, 1), "scale")
        value, late = multiply_add(m, field, a, b, 0, "scaled"), config.start_latency
        keeps = delay(m, live & raises, late, "keeps", reset=True)
        m.d.comb += raised.write(keeps, delay(m, rows.data.number, late, "kept"), value)
        return _Summand(
            delay(m, live & rows.data.last, late, "last", reset=True),
            delay(m, live & ~rows.data.last, late, "more", reset=True),
            delay(m, end, late, "ends", reset=True),
            delay(m, points.read_data.alpha, late - READ, "alpha"),
            value,
        )

    def _lane(self, m: Module, name: str, term: _Summand) -> tuple[_Summand, Signal]:
        """The terms moved on, and their sum, which is complete only in the cycle after `end`."""
        field, late = self._config.field, self._config.lane_latency
        total = Signal(field.bits, name=f"{name}_sum")
        ended = register(m, term.end, f"{name}_ended", reset=True)
        with m.If(ended):
            m.d.sync += total.eq(0)
        with m.Elif(term.last):
            m.d.sync += total.eq(add(field, total, term.value))
        before = 0
        if len(self._config.profile) > 1:
            before = register(m, Mux(term.more, term.value, 0), f"{name}_before")
        moved = _Summand(
            delay(m, term.last, late, f"{name}_last", reset=True),
            delay(m, term.more, late, f"{name}_more", reset=True),
            delay(m, ended, late - 1, f"{name}_end", reset=True),
            delay(m, term.alpha, late, f"{name}_alpha"),
            multiply_add(m, field, term.value, term.alpha, before, f"{name}_term"),
        )
        return moved, total

    def _write(self, m: Module, sums: list[Signal], end: Value) -> None:
        """As a pass's `end` goes down the lanes, pick each one's sum for the store."""
        config, field, store = self._config, self._config.field, self.store
        # The zeros before the divisor's first syndrome are written too. Their addresses wrap round
        # within the word's own bank, whose size is a power of two, and the divisor follows them.
        entries = [
            {
                "enable": 1 << each.table.ram,
                "address": (each.table.addresses.start + each.indices.start - each.table.first)
                % 2 ** len(store.address),
                "left": len(each.indices) - 1,
                "binomial": field.from_int(comb(each.table.power, each.table.band)),
                "final": each is config.passes[-1],
            }
            for each in config.passes
        ]
        shapes = {"address": store.address.shape(), "binomial": field.bits}
        program = _Program(m, "table", entries, **shapes)
        now = program.now
        lane = Signal(below(config.lanes), reset_less=True)
        phase = Signal(below(config.lane_latency), reset_less=True)
        active = Signal()
        picking = wire(m, active & (phase == 0), "picking")
        m.d.sync += phase.eq(wrapped(phase, config.lane_latency))
        with m.If(picking):
            m.d.sync += [lane.eq(lane + 1), now.address.eq(now.address + 1)]
            m.d.sync += [now.left.eq(now.left - 1), active.eq(now.left != 0)]
        with m.If(end):
            m.d.sync += program.advance
            m.d.sync += [lane.eq(0), phase.eq(0), active.eq(1)]
            m.d.sync += Assert(~active | (now.left == 0), "two passes' syndromes met")

        size, late = 2**_GROUP_BITS, config.write_latency
        groups = [
            register(m, select(lane, sums[e : e + size]), f"group{e // size}")
            for e in range(0, len(sums), size)
        ]
        syndrome = register(m, select(register(m, lane, "picked")[_GROUP_BITS:], groups), "sum")
        if field.characteristic != 2:
            binomial = delay(m, now.binomial, 2, "binomial")
            syndrome = multiply_add(m, field, syndrome, binomial, 0, "syndrome")
        written = picking & now.final & (now.left == 0)
        m.d.comb += [
            store.enable.eq(delay(m, Mux(picking, now.enable, 0), late, "enable", reset=True)),
            store.address.eq(delay(m, now.address, late, "address")),
            store.window.eq(syndrome),
            store.commit.eq(delay(m, written, late + 1, "written", reset=True)),
        ]


class _Program:
    """A register, `now`, that takes each of the `entries` in turn. The caller may count in it."""

    def __init__(
        self, m: Module, name: str, entries: list[dict[str, int]], **shapes: AnyShape
    ) -> None:
        layout = layout_for(entries, **shapes)
        number = Signal(below(len(entries)), name=f"{name}_number")
        following = lookup(m, f"next_{name}", layout, entries, number)
        self.now: Any = Signal(layout, name=name, reset_less=True)
        #: The assignments that make it take the next.
        self.advance = [self.now.eq(following), number.eq(wrapped(number, len(entries)))]
