"""The syndrome unit's first step: it keeps a word's points y_j, and their weights w_j."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.sizing.frontend.points import PointsConfig
from ...model.sizing.latency import READ
from ..lib.arithmetic import from_symbol, multiply_add
from ..lib.memory import Ram, Rom
from ..lib.pipeline import Banks, below, delay, register
from ..lib.ports import Block, Link, Platform, Record, port_in, port_out
from ..links import points_link
from .erasures import ErasureWeights, fixed_weights


class WeightedLink(Link):
    """While `valid`, a word's points can be read, until a cycle of `release` frees them.

    `y` and `weight` follow `address` by two cycles. The weight is `family`'s, and 0 if erased.
    """

    def __init__(self, n: int, bits: int, families: int) -> None:
        self.valid = port_out(1)
        self.release = port_in(1)
        self.address = port_in(below(n))
        self.family = port_in(below(families))
        self.y = port_out(bits)
        self.weight = port_out(bits)


class Points(Block):
    """Takes a word into one of two banks while the other is read, and drops a bad packet.

    y_j is the symbol over its column's multiplier. Scattered weights are the same for every word;
    fractional ones are made once the word is in. A word takes `PointsConfig.cycles_with`.
    `accepted` is high for a cycle with the `descriptor` of each word that is kept.
    """

    def __init__(self, config: PointsConfig, descriptor: data.StructLayout) -> None:
        self._config, code = config, config.code
        self.points = port_in(points_link(code.field.bits, descriptor))
        self.word = port_out(WeightedLink(code.n, code.field.bits, config.weights.families))
        self.accepted = port_out(1)
        self.descriptor = port_out(descriptor)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, word, order = self._config, self.word, self._config.order
        banks, address = Banks(m, release=word.release), Signal.like(word.address, name="address")
        # All but `ready` works on a beat in the cycle after it came.
        point = register(m, self.points.payload, "point")
        taken = register(m, self.points.valid & self.points.ready, "taken", reset=True)
        is_symbol, is_whole = taken & ~point.end, taken & point.end & point.good
        m.d.comb += [self.accepted.eq(is_whole), self.descriptor.eq(point.descriptor)]
        with m.If(self.points.valid & self.points.payload.end):
            m.d.sync += self.points.ready.eq(0)
        with m.If(is_symbol):
            m.d.sync += address.eq(address + order.step)

        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.sync += address.eq(order[0])
                with m.If(banks.any_free):
                    m.d.sync += self.points.ready.eq(1)
                    m.next = "load"
            with m.State("load"):
                with m.If(is_whole):
                    m.next = "finish"
                with m.Elif(taken & point.end):
                    m.next = "idle"
            with m.State("finish"), m.If(banks.commit):
                m.next = "idle"

        m.submodules.points = points = Ram(config.named_memories["points"])
        self._store(m, points, point, is_symbol, Cat(address, banks.writing))
        if config.weights.fractional:
            m.submodules.erasures = erasures = ErasureWeights(config)
            m.submodules.weights = weights = Ram(config.named_memories["weights"])
            target = Cat(banks.writing, erasures.written)
            m.d.comb += [
                erasures.clear.eq(fsm.ongoing("idle")),
                erasures.arrives.eq(is_symbol),
                erasures.address.eq(address),
                erasures.erased.eq(point.erased),
                erasures.start.eq(is_whole),
                banks.commit.eq(erasures.done),
                *weights.write(erasures.write, target, erasures.weight),
                weights.read_address.eq(Cat(banks.reading, word.address, word.family)),
            ]
            weight = weights.read_data
        else:
            stored = delay(m, is_whole, config.store_latency - 1, "stored", reset=True)
            m.d.comb += banks.commit.eq(stored)
            weight = fixed_weights(m, config, word.address)
        m.d.comb += [
            points.read_address.eq(Cat(word.address, banks.reading)),
            word.valid.eq(banks.any_full),
            word.y.eq(points.read_data[:-1]),
            word.weight.eq(Mux(points.read_data[-1], 0, weight)),
        ]
        return m

    def _store(self, m: Module, ram: Ram, point: Record, arrives: Value, address: Value) -> None:
        """Write a symbol's y_j, and whether it is erased, `store_latency` cycles later."""
        config, code = self._config, self._config.code
        scales = [code.field.inv(code.multipliers[j]) for j in config.order]
        m.submodules.scales = rom = Rom(config.named_memories["scales"], scales)
        symbol = from_symbol(code, register(m, Mux(point.erased, 0, point.symbol), "symbol"))
        y = multiply_add(m, code.field, delay(m, symbol, READ - 1, "value"), rom.data, 0, "y")
        m.d.comb += rom.address.eq(address)
        m.d.comb += ram.write(
            delay(m, arrives, config.store_latency, "loading", reset=True),
            delay(m, address, config.store_latency, "target"),
            Cat(y, delay(m, point.erased, config.store_latency, "erased")),
        )
