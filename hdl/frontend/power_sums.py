"""The first half of the syndrome unit: the power sums P[u][i] of a received word."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...model.sizing.frontend import PowerSumsConfig
from ...model.sizing.latency import READ, multiply_latency
from ..lib.arithmetic import add, linear_map, multiply_add, times_constant
from ..lib.memory import Ram, Rom
from ..lib.pipeline import Banks, below, delay, delays, register, wrapped
from ..links import carry, points_link


def sums_link(config: PowerSumsConfig, descriptor: data.StructLayout) -> wiring.Signature:
    """While `valid`, `value` is P[`power`][`index`] two cycles later, until `release`."""
    return wiring.Signature(
        {
            "valid": Out(1),
            "release": In(1),
            "power": In(below(config.powers)),
            "index": In(below(config.blocks * config.lanes)),
            "value": Out(config.code.field.bits),
            "descriptor": Out(descriptor),
        }
    )


class PowerSums(wiring.Component):
    """P[u][i] = sum of w_j y_j^u alpha_j^i, for `lanes` values of i in each pass.

    A pass streams the n terms of its first i through the lanes, then shifts the sums out. They
    go to one of two banks, while the other is read. A word takes `PowerSumsConfig.cycles`.
    """

    points: Any
    sums: Any
    busy: Signal

    def __init__(self, config: PowerSumsConfig, descriptor: data.StructLayout) -> None:
        self._config, self._field = config, config.code.field
        self._hop = multiply_latency(self._field)
        reverse = config.ratio is not None and config.ratio[1]
        #: The positions of the word, in the order in which a pass takes them.
        self._order = range(config.code.n)[:: -1 if reverse else 1]
        super().__init__(
            {
                "points": In(points_link(self._field.bits, descriptor)),
                "sums": Out(sums_link(config, descriptor)),
                "busy": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        config, sums, n = self._config, self.sums, self._config.code.n
        lanes, blocks, settle = config.lanes, config.blocks, config.settle
        position = Signal(below(n))
        power = Signal.like(sums.power, name="power")
        block = Signal(below(blocks))
        index = Signal.like(sums.index, name="index")
        tick = Signal(below(max(settle, lanes)))

        banks = Banks(m, release=sums.release)
        point = self.points.payload
        taken = self.points.valid & self.points.ready & point.end & point.good
        descriptor = carry(m, point.descriptor, enters=taken, leaves=sums.release, words=3)
        m.d.comb += [sums.valid.eq(banks.any_full), sums.descriptor.eq(descriptor)]
        with m.FSM() as fsm:
            with m.State("load"):
                m.d.comb += self.points.ready.eq(1)
                with m.If(self.points.valid & point.end & point.good):
                    m.next = "loaded"
            with m.State("loaded"):
                # The last point takes a few cycles to reach its RAM.
                with m.If(tick != config.store_latency - 1):
                    m.d.sync += tick.eq(tick + 1)
                with m.Elif(banks.any_free):
                    m.d.sync += tick.eq(0)
                    m.next = "feed"
            with m.State("feed"):
                m.d.sync += position.eq(wrapped(position, n))
                with m.If(position == n - 1):
                    m.next = "settle"
            with m.State("settle"):
                m.d.sync += tick.eq(wrapped(tick, settle))
                with m.If(tick == settle - 1):
                    m.next = "unload"
            with m.State("unload"):
                m.d.sync += [tick.eq(wrapped(tick, lanes)), index.eq(index + 1)]
                with m.If(tick == lanes - 1):
                    m.d.sync += block.eq(wrapped(block, blocks))
                    m.next = "feed"
                    with m.If(block == blocks - 1):
                        m.d.sync += [index.eq(0), power.eq(wrapped(power, config.powers))]
                        with m.If(power == config.powers - 1):
                            m.d.comb += banks.commit.eq(1)
                            m.next = "load"
        m.d.comb += self.busy.eq(~fsm.ongoing("load") & ~fsm.ongoing("loaded"))

        term, live = self._terms(m, fsm.ongoing("feed"), position, power == 0, block == 0)
        unload = fsm.ongoing("unload")
        if config.ratio:
            output = self._constant_lanes(m, term, live, unload)
        else:
            output = self._general_lanes(m, term, live, unload, position)

        depth = config.powers * 2 ** (1 + len(index))
        m.submodules.sums = ram = Ram("syndrome unit", self._field.bits, depth)
        m.d.comb += [
            *ram.write(unload, Cat(banks.writing, index, power), output),
            ram.read_address.eq(Cat(banks.reading, sums.index, sums.power)),
            sums.value.eq(ram.read_data),
        ]
        return m

    def _load(self, m: Module, ram: Ram) -> None:
        """Write each position's y_j and w_j, which is zero for an erasure."""
        code, bits, order = self._config.code, self._field.bits, self._order
        weights, stored = self._config.weights, self._config.store_latency - 1
        entries = [
            {"scale": self._field.inv(code.multipliers[j]), "weight": weights[j]} for j in order
        ]
        shape = data.StructLayout({"scale": bits, "weight": bits})
        m.submodules.scales = scales = Rom("syndrome unit", shape, entries)

        point, taken = self.points.payload, self.points.valid & self.points.ready
        place = Signal(below(code.n), init=order[0])
        with m.If(taken):
            m.d.sync += place.eq(Mux(point.end, order[0], place + order.step))
        m.d.comb += scales.address.eq(place)
        symbol = register(m, Mux(point.erased, 0, point.symbol), "symbol")
        if code.basis:
            symbol = linear_map(symbol, code.from_symbol, bits)
        y = multiply_add(m, self._field, register(m, symbol, "value"), scales.data.scale, 0, "y")
        weight = Mux(delay(m, point.erased, READ, "erased"), 0, scales.data.weight)
        m.d.comb += ram.write(
            delay(m, taken & ~point.end, stored, "loading", reset=True),
            delay(m, place, stored, "place"),
            Cat(y, delay(m, weight, self._hop, "weight")),
        )

    def _terms(
        self, m: Module, feed: Any, position: Signal, first_power: Any, first_block: Any
    ) -> tuple[Signal, Signal]:
        """The stream of w_j y_j^u alpha_j^i for a pass's first i, and when it is live."""
        config, field, n = self._config, self._field, self._config.code.n
        pair = data.StructLayout({"y": field.bits, "weight": field.bits})
        m.submodules.points = points = Ram("syndrome unit", pair, n)
        self._load(m, points)
        # `base` is the term for i = 0, which the next power starts from.
        pair = data.StructLayout({"base": field.bits, "term": field.bits})
        m.submodules.terms = terms = Ram("syndrome unit", pair, n)
        strides = [field.pow(config.code.locators[j], config.lanes) for j in self._order]
        m.submodules.strides = stride = Rom("syndrome unit", field.bits, strides)
        m.d.comb += [ram.read_address.eq(position) for ram in (points, terms)]
        m.d.comb += stride.address.eq(position)

        first_power = register(m, first_power, "first_power")
        first_block = register(m, first_block, "first_block")
        a = Signal(field.bits, reset_less=True)
        b = Signal(field.bits, reset_less=True)
        with m.If(~first_block):
            m.d.sync += [a.eq(terms.read_data.term), b.eq(stride.data)]
        with m.Elif(~first_power):
            m.d.sync += [a.eq(terms.read_data.base), b.eq(points.read_data.y)]
        with m.Else():
            m.d.sync += [a.eq(points.read_data.weight), b.eq(1)]
        term = multiply_add(m, field, a, b, 0, "term")
        live = delay(m, feed, READ + 1 + self._hop, "live", reset=True)
        base = Mux(first_block, term, delay(m, terms.read_data.base, 1 + self._hop, "base"))
        written = delay(m, position, READ + 1 + self._hop, "position")
        m.d.comb += terms.write(live, written, Cat(base, term))
        return term, live

    def _constant_lanes(self, m: Module, term: Signal, live: Signal, unload: Any) -> Signal:
        """Lane e runs Horner's rule with beta^e. Unloading leaves the lanes at zero."""
        config, field = self._config, self._field
        assert config.ratio is not None
        totals = [Signal(field.bits, name=f"total{e}") for e in range(config.lanes)]
        with m.If(unload):
            m.d.sync += Cat(totals).eq(Cat(totals[1:]))
        with m.Elif(live):
            for e, total in enumerate(totals):
                ratio = field.pow(config.ratio[0], e)
                m.d.sync += total.eq(times_constant(field, total, ratio) ^ term)
        return totals[0]

    def _general_lanes(
        self, m: Module, term: Signal, live: Signal, unload: Any, position: Signal
    ) -> Signal:
        """The term goes from lane to lane, and is multiplied by alpha_j on each hop."""
        config, field, hop = self._config, self._field, self._hop
        totals = [Signal(field.bits, name=f"total{e}") for e in range(config.lanes)]
        lives = delays(m, live, hop * (len(totals) - 1), "live_lane", reset=True)[::hop]
        terms = [term]
        if len(totals) > 1:
            m.submodules.locators = rom = Rom("syndrome unit", field.bits, config.code.locators)
            m.d.comb += rom.address.eq(delay(m, position, 1 + hop, "locator_position"))
            for e, alpha in enumerate(delays(m, rom.data, hop * (len(totals) - 2), "alpha")[::hop]):
                terms.append(multiply_add(m, field, terms[-1], alpha, 0, f"term{e + 1}"))
        for total, lane_term, lane_live, following in zip(totals, terms, lives, [*totals[1:], 0]):
            with m.If(unload):
                m.d.sync += total.eq(following)
            with m.Elif(lane_live):
                m.d.sync += total.eq(add(field, total, lane_term))
        return totals[0]
