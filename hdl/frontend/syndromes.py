"""The syndrome unit: from a received word to the tables of the syndrome store."""

from itertools import pairwise
from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...model.sizing.frontend import PowerSumsConfig, TableWriterConfig
from ...model.sizing.latency import READ, multiply_latency
from ..lib.arithmetic import add, multiply_add
from ..lib.memory import lookup
from ..lib.pipeline import below, delay, register, select, wrapped
from ..links import points_link, tables_link
from .power_sums import PowerSums, sums_link


class TableWriter(wiring.Component):
    """S[b,t][i] = binom(t,b) binom(i,a) P[t-b][i-a], a syndrome a cycle, table after table.

    A word takes `TableWriterConfig.cycles`.
    """

    sums: Any
    store: Any
    busy: Signal

    def __init__(self, config: TableWriterConfig, sums: wiring.Signature) -> None:
        self._config = config
        descriptor: Any = sums.members["descriptor"].shape
        store = tables_link(config.field.bits, config.tables, descriptor)
        super().__init__({"sums": In(sums), "store": Out(store), "busy": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        config, field, sums, store = self._config, self._config.field, self.sums, self.store
        number = Signal(below(len(config.tables)))
        entry = self._table(m, number)
        table: Any = Signal(entry.shape(), reset_less=True)
        # Pascal's rule turns binom(t,b) binom(i,a) into the same for i+1, for every a at once.
        binomials = [
            Signal(len(entry.coefficient), name=f"binomial{a}", reset_less=True)
            for a in range(1 + max(table.derivative for table in config.tables))
        ]
        index = Signal.like(sums.index, name="index", reset_less=True)
        start, period = config.repeat
        written = config.write_latency
        tick = Signal(below(written + 1))

        with m.FSM() as fsm:
            with m.State("idle"):
                with m.If(sums.valid & store.ready):
                    m.next = "next table"
            with m.State("next table"):
                m.d.sync += [
                    table.eq(entry),
                    number.eq(wrapped(number, len(config.tables))),
                    index.eq(0),
                    Cat(binomials).eq(entry.coefficient),
                ]
                m.next = "write"
            with m.State("write"):
                m.d.sync += table.left.eq(table.left - 1)
                for lower, higher in pairwise(binomials):
                    m.d.sync += higher.eq(add(field, higher, lower))
                with m.If(table.wait != 0):
                    m.d.sync += table.wait.eq(table.wait - 1)
                with m.Else():
                    m.d.sync += index.eq(Mux(index == start + period - 1, start, index + 1))
                with m.If(table.lead != 0):
                    m.d.sync += table.lead.eq(table.lead - 1)
                with m.Else():
                    m.d.sync += table.address.eq(table.address + 1)
                with m.If(table.left == 0):
                    m.next = "next table"
                    with m.If(number == 0):
                        m.next = "flush"
            with m.State("flush"):
                m.d.sync += tick.eq(wrapped(tick, written + 1))
                with m.If(tick == written):
                    m.d.comb += [store.commit.eq(1), sums.release.eq(1)]
                    m.next = "idle"

        m.d.comb += [sums.power.eq(table.power), sums.index.eq(index)]
        binomial = delay(m, select(table.derivative, binomials), READ, "binomial")
        if field.characteristic == 2 or len(binomials) == 1:
            syndrome = delay(
                m, Mux(binomial[0], sums.value, 0), multiply_latency(field), "syndrome"
            )
        else:
            syndrome = multiply_add(m, field, binomial, sums.value, 0, "syndrome")
        window = Signal(len(store.window), reset_less=True)
        m.d.sync += window.eq(Cat(window[field.bits :], syndrome))
        enable = register(
            m, Mux(fsm.ongoing("write") & (table.lead == 0), table.group, 0), "enable"
        )
        m.d.comb += [
            store.window.eq(window),
            store.descriptor.eq(sums.descriptor),
            store.enable.eq(delay(m, enable, written - 1, "enable")),
            store.address.eq(delay(m, table.address, written, "address")),
            self.busy.eq(~fsm.ongoing("idle")),
        ]
        return m

    def _table(self, m: Module, number: Signal) -> Any:
        config = self._config
        entries = [
            {
                "group": 1 << table.group,
                "address": table.addresses.start,
                "lead": table.lead,
                "left": table.length - 1,
                "power": table.power,
                "derivative": table.derivative,
                "wait": table.derivative,
                "coefficient": table.coefficient,
            }
            for table in config.tables
        ]
        fields = {name: below(1 + max(entry[name] for entry in entries)) for name in entries[0]}
        fields["address"] = self.store.address.shape()
        fields["coefficient"] = below(config.field.characteristic)
        return lookup(m, "entry", data.StructLayout(fields), entries, number)


class SyndromeUnit(wiring.Component):
    """Power sums, then tables. The two halves work on different words."""

    points: Any
    store: Any
    busy: Signal

    def __init__(
        self, sums: PowerSumsConfig, writer: TableWriterConfig, descriptor: data.StructLayout
    ) -> None:
        self._sums = PowerSums(sums, descriptor)
        self._writer = TableWriter(writer, sums_link(sums, descriptor))
        super().__init__(
            {
                "points": In(points_link(writer.field.bits, descriptor)),
                "store": Out(tables_link(writer.field.bits, writer.tables, descriptor)),
                "busy": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.power_sums = sums = self._sums
        m.submodules.table_writer = writer = self._writer
        wiring.connect(m, wiring.flipped(self.points), sums.points)
        wiring.connect(m, sums.sums, writer.sums)
        wiring.connect(m, writer.store, wiring.flipped(self.store))
        m.d.comb += self.busy.eq(sums.busy | writer.busy)
        return m
