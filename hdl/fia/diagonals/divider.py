"""The divider, which makes Q0 from the discrepancies that Q has without it."""

from amaranth import Cat, Module, Mux, Signal, Value

from ....model.sizing.diagonals.divider import DividerConfig
from ....model.sizing.latency import READ, multiply_latency
from ...lib.arithmetic import multiply_add, negated
from ...lib.memory import Ram
from ...lib.pipeline import below, delay, register
from ...lib.ports import Block, Platform, port_in, port_out
from ...lib.registers import held


class Divider(Block):
    """The first terms of the power series d / u, where u begins with 1.

    This is long division. The lowest term that is left of d is a term of the quotient, and takes
    its multiple of u off the others. A pass sends what is left through the lanes, lowest first.
    Each lane keeps one term of the quotient, and takes that one's multiple off all that follow.

    After `start` it asks for `dividend` and `divisor` by their indices, two cycles ahead. The
    divisor's index counts strides. `done` is high in the last of `DividerConfig.cycles`. From then
    on, `quotient` is the term at `index`, two cycles later.
    """

    def __init__(self, config: DividerConfig) -> None:
        self._config = config
        bits = config.field.bits
        self.start = port_in(1)
        self.done = port_out(1)
        self.dividend_index = port_out(below(config.rows))
        self.dividend = port_in(bits)
        self.divisor_index = port_out(below(config.length))
        self.divisor = port_in(bits)
        self.index = port_in(below(config.rows))
        self.quotient = port_out(bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, field, latency = self._config, self._config.field, self._config.latency
        strand = Signal(below(config.strands))
        # A pass takes the terms of a strand from `lowest` up. `term` is the one that it asks for.
        lowest, term = (Signal(below(config.length), name=name) for name in ("lowest", "term"))
        begins, first_pass, drained = Signal(), Signal(), Signal()
        last_pass = register(m, lowest == (config.passes - 1) * config.lanes, "last_pass")

        m.d.sync += [term.eq(term + 1), self.divisor_index.eq(self.divisor_index + 1)]
        m.d.sync += begins.eq(1)
        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.sync += [term.eq(0), self.divisor_index.eq(0), first_pass.eq(1)]
                with m.If(self.start):
                    m.next = "feed"
            with m.State("feed"):
                m.d.sync += begins.eq(0)
                with m.If(term == config.length - 1):
                    m.next = "drain"
            with m.State("drain"):
                following = Mux(last_pass, 0, lowest + config.lanes)
                m.d.sync += [term.eq(following), self.divisor_index.eq(0)]
                with m.If(drained):
                    m.d.sync += [lowest.eq(following), first_pass.eq(last_pass)]
                    m.next = "feed"
                with m.If(drained & last_pass):
                    m.d.sync += strand.eq((strand + 1) & config.strands - 1)
                    with m.If(strand == config.strands - 1):
                        m.d.comb += self.done.eq(1)
                        m.next = "idle"

        feeding = fsm.ongoing("feed")
        m.submodules.remainder = ram = Ram(config.memory)
        m.d.comb += self.dividend_index.eq(Cat(strand[: config.strands.bit_length() - 1], term))
        left = Mux(delay(m, first_pass, READ, "first_pass"), self.dividend, ram.read_data)
        # The divisor's own first term is left out, so that the quotient's terms pass unchanged.
        later = delay(m, feeding & ~begins, READ, "later")
        left = self._lanes(
            m,
            register(m, left, "left"),
            register(m, Mux(later, negated(field, self.divisor), 0), "divisor"),
            delay(m, feeding & begins, READ + 1, "begins"),
        )
        fed = delay(m, feeding, latency - 1, "fed", reset=True)
        writing = register(m, fed, "writing", reset=True)
        m.d.comb += [
            drained.eq(writing & ~fed),
            *ram.write(writing, delay(m, self.dividend_index, latency, "written"), left),
            ram.read_address.eq(Mux(feeding, self.dividend_index, self.index)),
            self.quotient.eq(ram.read_data),
        ]
        return m

    def _lanes(self, m: Module, left: Value, divisor: Value, is_quotient: Value) -> Value:
        """What is left after a pass. Each lane keeps the term after the one that the last kept."""
        field, late = self._config.field, multiply_latency(self._config.field)
        for e in range(self._config.lanes):
            kept = held(m, left, is_quotient, f"quotient{e}")
            left = multiply_add(m, field, kept, divisor, left, f"left{e}")
            divisor = delay(m, divisor, late + 1, f"divisor{e}")
            is_quotient = delay(m, is_quotient, late + 1, f"is_quotient{e}")
        return left
