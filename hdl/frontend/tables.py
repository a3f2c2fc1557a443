"""The syndrome unit's last step: from power sums to the tables of the syndrome store."""

from itertools import pairwise
from math import comb
from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.decoding.syndromes import power_sum_period
from ...model.sizing.frontend.power_sums import PowerSumsConfig
from ...model.sizing.frontend.tables import TableWriterConfig
from ...model.sizing.latency import READ, multiply_latency
from ..lib.arithmetic import add, multiply_add, split, total
from ..lib.memory import layout_for, lookup
from ..lib.pipeline import below, delay, register, select, times
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held
from ..links import TablesLink
from .power_sums import SumsLink


class TableWriter(Block):
    """Turns power sums into syndromes, by the formula in `Weights`, and writes each `Table`.

    It makes a syndrome on every cycle. Cycles 0 and 1 read a power sum of each family. These are
    multiplied by their binomials and added up, and on the last cycle the syndrome is shifted into
    the window. A word takes `TableWriterConfig.cycles`, and `descriptor` is that word's.

    A table with a stride needs nothing new. By Lucas's theorem, entry i of it has binom(i,f) for
    family f, and so only its power sums' indices go in strides.
    """

    def __init__(
        self, config: TableWriterConfig, sums: PowerSumsConfig, descriptor: data.StructLayout
    ) -> None:
        self._config, self._field = config, sums.code.field
        self.sums = port_in(SumsLink(sums))
        self.descriptor = port_in(descriptor)
        self.store = port_out(TablesLink(self._field.bits, config.tables, descriptor))
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, field, sums, store = self._config, self._field, self.sums, self.store
        s, families = config.weights.multiplicity, config.weights.families
        number = Signal(below(len(config.tables)))
        entry = self._table(m, number)
        table: Any = Signal(entry.shape(), reset_less=True)
        # For each a: binom(t,b) binom(i,a), and the index of the power sum for i-a.
        binomials = split(table.binomials, below(field.characteristic).width)
        width = len(sums.indices) // families
        indices = [Signal(width, name=f"index{a}", reset_less=True) for a in range(s)]
        ends_word = Signal()

        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.sync += number.eq(0)
                with m.If(sums.valid & store.ready):
                    m.next = "next table"
            with m.State("next table"):
                m.d.sync += [table.eq(entry), number.eq(number + 1), Cat(indices).eq(0)]
                m.next = "write"
            with m.State("write"):
                m.d.sync += table.left.eq(table.left - 1)
                for lower, higher in pairwise(binomials):  # Pascal's rule
                    m.d.sync += higher.eq(add(field, higher, lower))
                m.d.sync += [older.eq(newer) for newer, older in pairwise(indices)]
                m.d.sync += indices[0].eq(self._next_index(indices[0], table.is_band_0))
                with m.If(table.lead != 0):
                    m.d.sync += table.lead.eq(table.lead - 1)
                with m.Else():
                    m.d.sync += table.address.eq(table.address + 1)
                with m.If(table.left == 0):
                    m.d.comb += ends_word.eq(table.is_last)
                    m.next = "next table"
                    with m.If(table.is_last):
                        m.next = "flush"
            with m.State("flush"), m.If(store.commit):
                m.next = "idle"
        writing, latency = fsm.ongoing("write"), config.write_latency
        descriptor = register(m, self.descriptor, "descriptor")
        if config.tables[-1].is_divisor:
            counters = Cat(*binomials[:families], *indices[:families])
            begun = held(m, counters, writing & (table.left == self._mark(m, descriptor)), "begun")
            with m.If(fsm.ongoing("next table") & entry.is_last):
                m.d.sync += counters.eq(begun)

        # Only band 0 has the lower families, and each of those always has the same a.
        factors = [Mux(table.is_band_0, binomial, 0) for binomial in binomials[: families - 1]]
        factors.append(select(table.derivative, binomials))
        terms = [
            self._product(m, f, delay(m, factor, READ, f"binomial{f}"), value)
            for f, (factor, value) in enumerate(zip(factors, split(sums.values, field.bits)))
        ]
        window = Signal(len(store.window), reset_less=True)
        m.d.sync += window.eq(Cat(window[field.bits :], total(m, field, terms, "syndrome")))
        enable = Mux(writing & (table.lead == 0), table.ram, 0)
        m.d.comb += [
            sums.power.eq(table.power),
            sums.indices.eq(Cat(*indices[: families - 1], select(table.derivative, indices))),
            sums.release.eq(store.commit),
            store.window.eq(window),
            store.descriptor.eq(descriptor),
            store.enable.eq(delay(m, enable, latency, "enable", reset=True)),
            store.address.eq(delay(m, table.address, latency, "address")),
            store.commit.eq(delay(m, ends_word, latency + 1, "written", reset=True)),
            self.busy.eq(~fsm.ongoing("idle")),
        ]
        return m

    def _next_index(self, index: Value, is_band_0: Value) -> Value:
        """The index of the next syndrome's power sum. Those repeat, so it goes round."""
        start, period = power_sum_period(self._config.weights.code)

        def after(step: int) -> Value:
            return Mux(index >= start + period - step, index + (step - period), index + step)

        single = Mux(index == start + period - 1, start, index + 1)
        stride = self._config.weights.stride
        return Mux(is_band_0, after((stride - 1) % period + 1), single) if stride > 1 else single

    def _mark(self, m: Module, descriptor: Record) -> Value:
        """What is `left` of the table before the divisor, when it is at the divisor's first index.

        The divisor goes on from the counters of that moment: band 0's tables all count alike.
        """
        *_, before, divisor = self._config.tables
        left = before.length - 1 - before.indices.index(divisor.first)
        return register(m, left + times(descriptor.erasures, self._config.weights.families), "mark")

    def _product(self, m: Module, family: int, binomial: Value, value: Value) -> Value:
        """A power sum times its binomial, which needs no multiplier where that is 0 or 1."""
        field, name = self._field, f"term{family}"
        if field.characteristic == 2 or self._config.weights.derivatives[family] == 0:
            return delay(m, Mux(binomial[0], value, 0), multiply_latency(field), name)
        return multiply_add(m, field, binomial, value, 0, name)

    def _table(self, m: Module, number: Signal) -> Record:
        """What the counters start from, for the table of this number."""
        config, field, s = self._config, self._field, self._config.weights.multiplicity
        entries = [
            {
                "ram": 1 << table.ram,
                "address": table.addresses.start,
                "lead": table.lead,
                "left": table.length - 1,
                "power": table.power - table.band,
                "derivative": (s - 1 - table.band) // table.stride,
                "binomials": field.from_int(comb(table.power, table.band)),
                "is_band_0": table.band == 0,
                "is_last": table is config.tables[-1],
            }
            for table in config.tables
        ]
        binomials = s * below(field.characteristic).width
        layout = layout_for(entries, address=self.store.address.shape(), binomials=binomials)
        return lookup(m, "entry", layout, entries, number)
