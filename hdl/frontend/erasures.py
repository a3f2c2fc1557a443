"""The weights of a word with erasures: the partial fractions of its own 1/G0."""

from typing import NamedTuple

from amaranth import Cat, Module, Mux, Signal, Value

from ...model.sizing.frontend.points import PointsConfig
from ...model.sizing.latency import READ, multiply_latency
from ..lib.arithmetic import multiply_add, subtract
from ..lib.memory import Ram, Rom
from ..lib.pipeline import below, delay, register, wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held


class _Beat(NamedTuple):
    """What goes from lane to lane, a cycle ahead of its weight."""

    pole: Value
    #: It is an erasure's, and no lane has taken it yet.
    is_factor: Value
    #: It is the last of its position, or of the pass.
    ends_position: Value
    ends_pass: Value


class ErasureWeights(Block):
    """Multiplies 1/G0 by the factors that the erased positions have in G0.

    With X for x^stride, erasure i has the factor X - p_i once for each family; p_i is its pole. At
    another pole that factor is (X - p_j) + (p_j - p_i). So it turns each weight of position j into
    p_j - p_i times itself, plus the weight of the next higher family.

    After `clear`, each position `arrives`, and is listed among the kept or the erased. After
    `start` come the passes. In each, every lane takes one factor, and then the kept positions go
    through the lanes, each with its highest family first. Cycles 0 and 1 read the position, 2 and
    3 its pole and weight, and each lane subtracts a cycle before it multiplies.

    Every pass gives each kept `weight`, with `write`, and its address and family as `written`.
    `done` is high with the last weight of the last pass.
    """

    def __init__(self, config: PointsConfig) -> None:
        self._config, n = config, config.code.n
        self.clear = port_in(1)
        self.arrives = port_in(1)
        self.address = port_in(below(n))
        self.erased = port_in(1)
        self.start = port_in(1)
        self.write = port_out(1)
        self.written = port_out(below(config.named_memories["partial"].depth))
        self.weight = port_out(config.code.field.bits)
        self.done = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, n, families = self._config, self._config.code.n, self._config.weights.families
        # The list fills from both ends. Once it is full, the erased follow the kept: `rising`
        # is at the first erased, and goes on through them, and `falling` is at the last kept.
        m.submodules.positions = positions = Ram(config.named_memories["positions"])
        rising, falling = Signal(below(n + 1)), Signal(below(n), reset_less=True)
        m.d.comb += positions.write(self.arrives, Mux(self.erased, falling, rising), self.address)
        with m.If(self.arrives & self.erased):
            m.d.sync += falling.eq(falling - 1)
        with m.Elif(self.arrives):
            m.d.sync += rising.eq(rising + 1)
        with m.If(self.clear):
            m.d.sync += [rising.eq(0), falling.eq(n - 1)]

        family = Signal(below(families), init=families - 1)
        turn, kept = Signal(below(config.turns)), Signal.like(falling, name="kept")
        first_pass, is_factor, ends_pass = Signal(), Signal(), Signal()
        ends_position, all_taken = family == 0, rising == n
        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.sync += first_pass.eq(1)
                with m.If(self.start):
                    m.next = "factors"
            with m.State("factors"):
                m.d.comb += is_factor.eq(~all_taken & (turn < config.erasures_per_pass))
                m.d.sync += kept.eq(falling)
                with m.If(ends_position):
                    m.d.sync += [
                        turn.eq(wrapped(turn, config.turns)),
                        rising.eq(rising + is_factor),
                    ]
                    with m.If(turn == config.turns - 1):
                        m.next = "weights"
            with m.State("weights"), m.If(ends_position):
                m.d.sync += kept.eq(kept - 1)
                with m.If(kept == 0):
                    m.d.comb += ends_pass.eq(1)
                    m.d.sync += first_pass.eq(0)
                    m.next = "factors"
                    with m.If(all_taken):
                        m.next = "idle"
        weighing, latency = fsm.ongoing("weights"), config.weight_latency
        with m.If(~fsm.ongoing("idle")):
            m.d.sync += family.eq(Mux(ends_position, families - 1, family - 1))

        address = Cat(positions.read_data, delay(m, family, READ, "family"))[: len(self.written)]
        poles = [config.weights.poles[j] for j in config.order]
        m.submodules.poles = pole = Rom(config.named_memories["poles"], poles)
        m.submodules.partial = partial = Ram(config.named_memories["partial"])
        first_pass = delay(m, first_pass, 2 * READ, "first_pass")
        weight = Mux(first_pass, fixed_weights(m, config, address), partial.read_data)
        flags = zip(_Beat._fields[1:], (is_factor, ends_position, ends_pass))
        beat = _Beat(pole.data, *(delay(m, f, 2 * READ, name, reset=True) for name, f in flags))
        weight = register(m, weight, "weight")
        for e in range(config.lanes):
            beat, weight = self._lane(m, f"lane{e}", beat, weight)
        m.d.comb += [
            positions.read_address.eq(Mux(weighing, kept, rising)),
            pole.address.eq(positions.read_data),
            partial.read_address.eq(address),
            *partial.write(self.write, self.written, weight),
            self.write.eq(delay(m, weighing, latency, "write", reset=True)),
            self.written.eq(delay(m, address, latency - READ, "written")),
            self.weight.eq(weight),
            self.done.eq(delay(m, ends_pass & all_taken, latency, "done", reset=True)),
        ]
        return m

    def _lane(self, m: Module, name: str, beat: _Beat, weight: Value) -> tuple[_Beat, Value]:
        """A lane takes the first factor of a pass that reaches it. With none, its factor is 1."""
        field, has_factor = self._config.code.field, Signal(name=f"{name}_has_factor")
        m.d.sync += has_factor.eq((has_factor | beat.is_factor) & ~beat.ends_pass)
        erased = held(m, beat.pole, ~has_factor, f"{name}_erased")
        factor = register(
            m, Mux(has_factor, subtract(field, beat.pole, erased), 1), f"{name}_factor"
        )
        higher = 0
        if self._config.weights.families > 1:
            hands_on = register(m, has_factor & ~beat.ends_position, f"{name}_hands_on")
            higher = register(m, Mux(hands_on, weight, 0), f"{name}_higher")
        late, beat = multiply_latency(field), beat._replace(is_factor=beat.is_factor & has_factor)
        fields = zip(beat._fields, beat)
        later = (delay(m, x, late, f"{name}_{what}", reset=what != "pole") for what, x in fields)
        return _Beat(*later), multiply_add(m, field, weight, factor, higher, f"{name}_weight")


def fixed_weights(m: Module, config: PointsConfig, address: Value) -> Value:
    """The weight in a word with no erasures, two cycles later. The address's top is its family."""
    memory, families = config.named_memories["fixed"], config.weights.values
    padding = [0] * (memory.depth // len(families) - config.code.n)
    table = [w for family in families for w in (*(family[j] for j in config.order), *padding)]
    m.submodules.fixed = rom = Rom(memory, table)
    m.d.comb += rom.address.eq(address)
    return rom.data
