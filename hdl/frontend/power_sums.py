"""The syndrome unit's second step: the power sums P[u][i] of a received word."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.sizing.frontend.power_sums import PowerSumsConfig
from ...model.sizing.latency import READ
from ..lib.arithmetic import multiply_add
from ..lib.memory import Ram, Rom
from ..lib.pipeline import Banks, below, delay, delays, register
from ..lib.ports import Block, Link, Platform, port_in, port_out
from .points import WeightedLink
from .sum_lanes import SumLanes


class SumsLink(Link):
    """While `valid`, a word's power sums can be read, until a cycle of `release` frees them.

    Each family's sum for u = `power`, at its own one of the `indices`, is among the `values` two
    cycles later.
    """

    def __init__(self, config: PowerSumsConfig) -> None:
        families, index = config.weights.families, below(config.passes_per_run * config.lanes)
        self.valid = port_out(1)
        self.release = port_in(1)
        self.power = port_in(below(config.powers))
        self.indices = port_in(families * index.width)
        self.values = port_out(families * config.code.field.bits)


class PowerSums(Block):
    """P[u][i] = the sum over j of w_j y_j^u alpha_j^i, for `lanes` values of i in each pass.

    A pass sends the n terms of its first i through the lanes, and keeps them. Each term is one
    product away from a kept one: by alpha_j^lanes for the next pass, and by y_j for the next u.
    Cycles 0 and 1 of a position read the memories, and cycle 2 picks the two factors. After
    `lane_latency` more, their product enters the lanes and is written back.

    The sums go to one of two banks while the other is read. A word takes `PowerSumsConfig.cycles`.
    """

    def __init__(self, config: PowerSumsConfig) -> None:
        self._config, code = config, config.code
        self.word = port_in(WeightedLink(code.n, code.field.bits, config.weights.families))
        self.sums = port_out(SumsLink(config))
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, word, n = self._config, self.word, self._config.code.n
        position, feed, begins = Signal(below(config.period)), Signal(), Signal()
        ends_pass = register(m, position == config.period - 2, "ends_pass", reset=True)
        limits = config.passes_per_run, config.powers, config.weights.families
        (number, power, family), is_last = _counters(m, "pass", limits, ends_pass)
        last_pass = register(m, is_last, "last_pass")
        # A word claims its bank as it begins, which may be before the last one's sums are all in.
        claimed = Signal(2)
        m.d.sync += claimed.eq(claimed + begins - self.sums.release)

        with m.FSM() as fsm:
            with m.State("idle"), m.If(word.valid & ~claimed[1]):
                m.d.comb += begins.eq(1)
                m.d.sync += feed.eq(1)
                m.next = "pass"
            with m.State("pass"):
                m.d.sync += position.eq(position + 1)
                with m.If(position == n - 1):
                    m.d.sync += feed.eq(0)
                with m.If(ends_pass):
                    m.d.sync += [position.eq(0), feed.eq(~last_pass)]
                    with m.If(last_pass):
                        m.d.comb += word.release.eq(1)
                        m.next = "idle"
        m.d.comb += [self.busy.eq(fsm.ongoing("pass")), word.address.eq(position)]
        m.d.comb += word.family.eq(family)

        m.submodules.lanes = lanes = SumLanes(config)
        self._terms(m, lanes, feed, number == 0, power == 0)
        self._store(m, lanes)
        return m

    def _terms(
        self, m: Module, lanes: SumLanes, feed: Value, first_pass: Value, first_power: Value
    ) -> None:
        """Give the lanes w_j y_j^u alpha_j^i, for a pass's first i."""
        config, code, word, j = self._config, self._config.code, self.word, self.word.address
        field, latency = code.field, config.term_latency
        # `base` is the term for i = 0, which the next u starts from.
        pair = data.StructLayout({"base": field.bits, "term": field.bits})
        m.submodules.terms = terms = Ram(config.named_memories["terms"], pair)
        strides = [field.pow(code.locators[j], config.lanes) for j in config.order]
        stride = self._rom(m, "strides", strides, j) if config.passes_per_run > 1 else 0

        first_pass = delay(m, first_pass, READ, "first_pass")
        first_power, kept = delay(m, first_power, READ, "first_power"), terms.read_data
        start = Mux(first_power, word.weight, kept.base)
        a = register(m, Mux(first_pass, start, kept.term), "a")
        b = register(m, Mux(first_pass, Mux(first_power, 1, word.y), stride), "b")
        term = multiply_add(m, field, a, b, 0, "term")
        arrived = delay(m, feed, latency, "arrived", reset=True)
        first_pass, base = (delay(m, x, latency - READ, "kept") for x in (first_pass, kept.base))
        positions = delays(m, j, latency, "position")
        m.d.comb += [
            terms.read_address.eq(j),
            *terms.write(arrived, positions[-1], Cat(Mux(first_pass, term, base), term)),
            lanes.feed.eq(arrived),
            lanes.term.eq(term),
        ]
        if "locators" in config.named_memories:
            locator = self._rom(m, "locators", code.locators, positions[-1 - READ])
            m.d.comb += lanes.locator.eq(locator)

    def _store(self, m: Module, lanes: SumLanes) -> None:
        """Write the sums, which come in the order of their addresses, into each family's RAM."""
        config, sums, families = self._config, self.sums, self._config.weights.families
        limits = config.passes_per_run * config.lanes, config.powers, families
        (index, power, family), is_last = _counters(m, "written", limits, lanes.valid)
        banks = Banks(m, release=sums.release)
        m.d.comb += [banks.commit.eq(lanes.valid & is_last), sums.valid.eq(banks.any_full)]
        for f in range(families):
            m.submodules[f"sums{f}"] = ram = Ram(config.named_memories[f"sums{f}"])
            source = Cat(banks.reading, sums.indices.word_select(f, len(index)), sums.power)
            m.d.comb += [
                *ram.write(
                    lanes.valid & (family == f), Cat(banks.writing, index, power), lanes.value
                ),
                ram.read_address.eq(source),
                sums.values.word_select(f, len(lanes.value)).eq(ram.read_data),
            ]

    def _rom(self, m: Module, name: str, table: Sequence[int], address: Value) -> Value:
        """table[address], two cycles later."""
        m.submodules[name] = rom = Rom(self._config.named_memories[name], table)
        m.d.comb += rom.address.eq(address)
        return rom.data


def _counters(
    m: Module, name: str, limits: Sequence[int], advance: Value
) -> tuple[list[Signal], Value]:
    """The counters of nested loops, the innermost first, and whether all are at their last."""
    counters, at_ends = [], []
    for depth, limit in enumerate(limits):
        counters.append(counter := Signal(below(limit), name=f"{name}{depth}"))
        at_end = Signal(name=f"{name}{depth}_at_end", init=limit == 1)
        if limit > 1:
            with m.If(advance & Cat(at_ends).all()):
                m.d.sync += [
                    counter.eq(Mux(at_end, 0, counter + 1)),
                    at_end.eq(counter == limit - 2),
                ]
        at_ends.append(at_end)
    return counters, Cat(at_ends).all()
