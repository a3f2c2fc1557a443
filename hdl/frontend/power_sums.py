"""The first half of the syndrome unit: the power sums P[u][i] of a received word."""

from math import ceil
from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...model.decoding.syndromes import default_weights
from ...model.sizing.architecture import Architecture
from ..formats import Formats
from ..lib.arithmetic import add, linear_map, multiply_add, times_constant
from ..lib.memory import Ram, Rom
from ..lib.pipeline import Banks, below, delay, delays, register, wrapped


def sums_port(arch: Architecture) -> wiring.Signature:
    """While `valid`, `value` is P[`power`][`index`] two cycles later, until `release`."""
    blocks = ceil(arch.sum_length / arch.sum_lanes)
    return wiring.Signature(
        {
            "valid": Out(1),
            "release": In(1),
            "power": In(below(arch.degree + 1)),
            "index": In(below(blocks * arch.sum_lanes)),
            "value": Out(arch.field.bits),
        }
    )


class PowerSums(wiring.Component):
    """P[u][i] = sum of w_j y_j^u alpha_j^i, for `sum_lanes` values of i in each pass.

    A pass streams the n terms of its first i through the lanes, then shifts the sums out. They
    go to one of two banks, while the other is read. A word takes `Architecture.sum_cycles`.
    """

    points: Any
    sums: Any
    busy: Signal

    def __init__(self, arch: Architecture) -> None:
        self._arch = arch
        self._formats = f = Formats(arch)
        reverse = arch.sum_ratio is not None and arch.sum_ratio[1]
        #: The positions of the word, in the order in which a pass takes them.
        self._order = range(arch.code.n)[:: -1 if reverse else 1]
        super().__init__(
            {"points": In(stream.Signature(f.point)), "sums": Out(sums_port(arch)), "busy": Out(1)}
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        arch, sums, n, lanes = self._arch, self.sums, self._arch.code.n, self._arch.sum_lanes
        blocks = ceil(arch.sum_length / lanes)
        position = Signal(below(n))
        power = Signal.like(sums.power, name="power")
        block = Signal(below(blocks))
        index = Signal.like(sums.index, name="index")
        settle = arch.sum_settle(lanes)
        tick = Signal(below(max(settle, lanes)))

        banks = Banks(m, release=sums.release)
        m.d.comb += sums.valid.eq(banks.any_full)
        with m.FSM() as fsm:
            with m.State("load"):
                point = self.points.payload
                m.d.comb += self.points.ready.eq(1)
                with m.If(self.points.valid & point.end & point.good):
                    m.next = "loaded"
            with m.State("loaded"):
                # The last point takes a few cycles to reach its RAM.
                with m.If(tick != arch.multiply + 2):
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
                        m.d.sync += [index.eq(0), power.eq(wrapped(power, arch.degree + 1))]
                        with m.If(power == arch.degree):
                            m.d.comb += banks.commit.eq(1)
                            m.next = "load"
        m.d.comb += self.busy.eq(~fsm.ongoing("load") & ~fsm.ongoing("loaded"))

        term, live = self._terms(m, fsm.ongoing("feed"), position, power == 0, block == 0)
        unload = fsm.ongoing("unload")
        if arch.sum_ratio:
            output = self._constant_lanes(m, term, live, unload)
        else:
            output = self._general_lanes(m, term, live, unload, position)

        depth = (arch.degree + 1) * 2 ** (1 + len(index))
        m.submodules.sums = ram = Ram("syndrome unit", arch.field.bits, depth)
        m.d.comb += [
            *ram.write(unload, Cat(banks.writing, index, power), output),
            ram.read_address.eq(Cat(banks.reading, sums.index, sums.power)),
            sums.value.eq(ram.read_data),
        ]
        return m

    def _load(self, m: Module, ram: Ram) -> None:
        """Write each position's y_j and w_j, which is zero for an erasure."""
        arch, code, bits, order = self._arch, self._arch.code, self._arch.field.bits, self._order
        weights = default_weights(code)
        entries = [
            {"scale": arch.field.inv(code.multipliers[j]), "weight": weights[j]} for j in order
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
        y = multiply_add(m, arch.field, register(m, symbol, "value"), scales.data.scale, 0, "y")
        weight = Mux(delay(m, point.erased, 2, "erased"), 0, scales.data.weight)
        m.d.comb += ram.write(
            delay(m, taken & ~point.end, 2 + arch.multiply, "loading", reset=True),
            delay(m, place, 2 + arch.multiply, "place"),
            Cat(y, delay(m, weight, arch.multiply, "weight")),
        )

    def _terms(
        self, m: Module, feed: Any, position: Signal, first_power: Any, first_block: Any
    ) -> tuple[Signal, Signal]:
        """The stream of w_j y_j^u alpha_j^i for a pass's first i, and when it is live."""
        arch, field, n = self._arch, self._arch.field, self._arch.code.n
        pair = data.StructLayout({"y": field.bits, "weight": field.bits})
        m.submodules.points = points = Ram("syndrome unit", pair, n)
        self._load(m, points)
        # `base` is the term for i = 0, which the next power starts from.
        pair = data.StructLayout({"base": field.bits, "term": field.bits})
        m.submodules.terms = terms = Ram("syndrome unit", pair, n)
        strides = [field.pow(arch.code.locators[j], arch.sum_lanes) for j in self._order]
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
        live = delay(m, feed, 3 + arch.multiply, "live", reset=True)
        base = Mux(first_block, term, delay(m, terms.read_data.base, 1 + arch.multiply, "base"))
        written = delay(m, position, 3 + arch.multiply, "position")
        m.d.comb += terms.write(live, written, Cat(base, term))
        return term, live

    def _constant_lanes(self, m: Module, term: Signal, live: Signal, unload: Any) -> Signal:
        """Lane e runs Horner's rule with beta^e. Unloading leaves the lanes at zero."""
        arch, field = self._arch, self._arch.field
        assert arch.sum_ratio is not None
        totals = [Signal(field.bits, name=f"total{e}") for e in range(arch.sum_lanes)]
        with m.If(unload):
            m.d.sync += Cat(totals).eq(Cat(totals[1:]))
        with m.Elif(live):
            for e, total in enumerate(totals):
                ratio = field.pow(arch.sum_ratio[0], e)
                m.d.sync += total.eq(times_constant(field, total, ratio) ^ term)
        return totals[0]

    def _general_lanes(
        self, m: Module, term: Signal, live: Signal, unload: Any, position: Signal
    ) -> Signal:
        """The term goes from lane to lane, and is multiplied by alpha_j on each hop."""
        arch, field, hop = self._arch, self._arch.field, self._arch.multiply
        totals = [Signal(field.bits, name=f"total{e}") for e in range(arch.sum_lanes)]
        lives = delays(m, live, hop * (len(totals) - 1), "live_lane", reset=True)[::hop]
        terms = [term]
        if len(totals) > 1:
            m.submodules.locators = rom = Rom("syndrome unit", field.bits, arch.code.locators)
            m.d.comb += rom.address.eq(delay(m, position, 1 + hop, "locator_position"))
            for e, alpha in enumerate(delays(m, rom.data, hop * (len(totals) - 2), "alpha")[::hop]):
                terms.append(multiply_add(m, field, terms[-1], alpha, 0, f"term{e + 1}"))
        for total, lane_term, lane_live, following in zip(totals, terms, lives, [*totals[1:], 0]):
            with m.If(unload):
                m.d.sync += total.eq(following)
            with m.Elif(lane_live):
                m.d.sync += total.eq(add(field, total, lane_term))
        return totals[0]
