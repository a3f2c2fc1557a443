"""The re-encoder: from a candidate polynomial to its codeword."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream

from ...model.codes.progression import multiplier_ratio
from ...model.sizing.checker import FETCH, ReencoderConfig
from ...model.sizing.latency import BINARY_FAN_IN, READ
from ..lib.arithmetic import multiply_add, split, times_constant, to_symbol, xor_all
from ..lib.memory import Ram, Rom
from ..lib.pipeline import below, delay, delays, register, wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held


class Reencoder(Block):
    """The codeword v'_j f(alpha_j) of a polynomial f, in passes that take a position a cycle.

    It takes f's k `coefficients`, the highest first, in a batch of `lanes` for each pass. A pass
    multiplies each position's value so far by alpha_j^lanes, and adds the batch's polynomial at
    alpha_j. Meanwhile the next batch comes in, which may be the next polynomial's first.

    Once a first batch is `loaded`, `start` begins. The last pass sends a `symbol` on each cycle of
    `valid`. Its `position` comes `FETCH` cycles ahead, so that the word can be read beside it.
    `done` is high after the last symbol: `ReencoderConfig.cycles` from `start`.
    """

    def __init__(self, config: ReencoderConfig) -> None:
        self._config = config
        bits = config.code.field.bits
        self.coefficients = port_in(stream.Signature(bits))
        self.loaded = port_out(1)
        self.start = port_in(1)
        self.position = port_out(below(config.code.n))
        self.valid = port_out(1)
        self.symbol = port_out(bits)
        self.done = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, code, field = self._config, self._config.code, self._config.code.field
        first, final = (code.n - 1, 0) if config.backwards else (0, code.n - 1)
        position = Signal(below(code.n), reset_less=True)
        pass_number = Signal(below(config.passes))
        last_pass = pass_number == config.passes - 1 if config.passes > 1 else Const(1)
        last_pass = register(m, last_pass, "last_pass")
        feeding, between, drained = Signal(), Signal(), Signal()

        begin = self.start | (between & self.loaded)
        goes_on, step = feeding & (position != final), -1 if config.backwards else 1
        m.d.sync += [feeding.eq(begin | goes_on), position.eq(Mux(goes_on, position + step, first))]
        with m.If(begin):
            m.d.sync += between.eq(0)
        with m.If(drained):
            m.d.sync += [
                pass_number.eq(wrapped(pass_number, config.passes)),
                between.eq(~last_pass),
            ]
        # The lanes take a batch on the first cycle of its pass, so that `begin` has a small fanout.
        begun = register(m, begin, "begun", reset=True)
        batch = self._collect(m, begun)

        summed, late = config.pass_latency, config.symbol_latency
        fed = delays(m, feeding, late + 1, "fed", reset=True)
        positions = delays(m, position, late, "position")
        so_far = Signal(field.bits, reset_less=True) if config.passes > 1 else None
        if config.ratio is None:
            value = self._horner(m, batch, begun, so_far, position)
        else:
            value = self._chien(m, batch, begun, so_far, config.ratio)
        if so_far is not None:
            m.submodules.partial = partial = Ram(config.named_memories["partial"])
            first_pass = register(m, pass_number == 0, "first_pass")
            m.d.sync += so_far.eq(Mux(first_pass, 0, partial.read_data))
            m.d.comb += partial.read_address.eq(position)
            m.d.comb += partial.write(fed[summed], positions[summed], value)
        if config.scales:
            scale = self._table(m, "multipliers", code.multipliers, positions[summed - FETCH])
            value = multiply_add(m, field, value, scale, 0, "scaled")
        m.d.comb += [
            self.position.eq(positions[late - FETCH]),
            self.symbol.eq(register(m, to_symbol(code, value), "symbol")),
            self.valid.eq(last_pass & fed[late]),
            drained.eq(fed[-1] & ~fed[-2]),
            self.done.eq(drained & last_pass),
        ]
        return m

    def _collect(self, m: Module, taken: Value) -> list[Value]:
        """The next batch, with its lowest coefficient first. It is emptied once it is `taken`."""
        config, coefficients = self._config, self.coefficients
        bits, k = len(coefficients.payload), config.code.k
        batch = Signal(config.lanes * bits)
        count = Signal(below(k))
        m.d.comb += coefficients.ready.eq(~self.loaded)
        with m.If(coefficients.valid & coefficients.ready):
            # The first batch is the short one, and has zeros above.
            ends_batch = Cat(count == end for end in range(k - 1, -1, -config.lanes)).any()
            m.d.sync += [batch.eq(Cat(coefficients.payload, batch)), self.loaded.eq(ends_batch)]
            m.d.sync += count.eq(wrapped(count, k))
        with m.If(taken):
            m.d.sync += [batch.eq(0), self.loaded.eq(0)]
        return split(batch, bits)

    def _table(self, m: Module, name: str, table: Sequence[int], position: Value) -> Signal:
        """table[position], `FETCH` cycles later."""
        m.submodules[name] = rom = Rom(self._config.named_memories[name], table)
        m.d.comb += rom.address.eq(position)
        return delay(m, rom.data, FETCH - READ, f"{name}_entry")

    def _horner(
        self, m: Module, batch: list[Value], begun: Value, so_far: Value | None, position: Value
    ) -> Value:
        """For any locators: each lane in turn multiplies by alpha_j, and adds its coefficient."""
        config, code, late = self._config, self._config.code, self._config.lane_latency
        locator = self._table(m, "locators", code.locators, position)
        value = Const(0, code.field.bits) if so_far is None else so_far
        for i, alpha in enumerate(delays(m, locator, (config.lanes - 1) * late, "alpha")[::late]):
            coefficient = held(m, batch[-1 - i], begun, f"coefficient{i}")
            value = multiply_add(m, code.field, value, alpha, coefficient, f"lane{i}")
        return value

    def _chien(
        self, m: Module, batch: list[Value], begun: Value, so_far: Value | None, ratio: int
    ) -> Value:
        """For locators in progression: from one position to the next, term i gains ratio^i."""
        config, field = self._config, self._config.code.field

        def term(first: Value | int, factor: int, name: str) -> Signal:
            value = Signal(field.bits, name=name, reset_less=True)
            m.d.sync += value.eq(Mux(begun, first, times_constant(field, value, factor)))
            return value

        scale, fan_in = multiplier_ratio(config.code) or 1, BINARY_FAN_IN[1]
        terms = [
            term(coefficient, field.mul(scale, field.pow(ratio, i)), f"term{i}")
            for i, coefficient in enumerate(batch)
        ]
        for stage in range(config.sum_stages):
            groups = (terms[i : i + fan_in] for i in range(0, len(terms), fan_in))
            terms = [register(m, xor_all(g), f"sum{stage}_{i}") for i, g in enumerate(groups)]
        age = config.pass_latency - (so_far is not None)
        value = delay(m, terms[0], age - 1 - config.sum_stages, "sum")
        if so_far is None:
            return value
        power = delay(m, term(1, field.pow(ratio, config.lanes), "power"), age - 1, "power")
        return multiply_add(
            m, field, delay(m, so_far, age - FETCH, "so_far"), power, value, "value"
        )
