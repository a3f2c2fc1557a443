"""A stage, which makes one round on a basis as its entries pass."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring

from ...model.decoding.chase_rounds import Role
from ...model.sizing.chase.rounds import BasisConfig
from ...model.sizing.latency import sum_latency
from ..fia.mac import inner_product
from ..lib.arithmetic import multiply_add, negated, subtract
from ..lib.pipeline import delay, register, wire
from ..lib.ports import Block, Platform, Stream, port_in, port_out
from ..lib.registers import held
from .links import entries_link


class Stage(Block):
    """`after_round`, on an entry in each cycle, after `config.stage_latency`.

    `model.decoding.chase_rounds` explains the round. The new u is head.w * u - head.u * w. The new
    w is the pivot times (point - head.point), plus the pivot's entry before if this one `shifts`.
    Only with `takes_factors` may a head be a FACTOR.

    It takes the `first` entry of a basis from `head`, and from the next cycle on the others from
    `rest`. So a head may come beside the last entry of the basis before.
    """

    def __init__(self, config: BasisConfig, *, takes_factors: bool) -> None:
        self._config, self._takes_factors = config, takes_factors
        self.head = port_in(entries_link(config))
        self.rest = port_in(entries_link(config))
        self.o = port_out(entries_link(config))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        field, latency = self._config.field, self._config.stage_latency
        head, entry, out = self.head.payload, self.rest.payload, self.o.payload
        begins = self.head.valid & head.first

        def kept(value: Value, name: str) -> Signal:
            return held(m, value, begins, name)

        # The head settles the round. A void one, with both values 0, must change nothing: it keeps
        # u by a factor of 1, and spares w. The pivot is u if `is_u`, and ~gap is -gap - 1.
        void = wire(m, Cat(head.values.u, head.values.w) == 0, "void")
        is_u = wire(m, (head.values.u != 0) & ((head.values.w == 0) | (head.gap < 0)), "is_u")
        gap = kept(Mux(is_u, ~head.gap, head.gap - ~void)[: len(head.gap)], "gap")
        factors = kept(Cat(head.values.w | void, negated(field, head.values.u)), "factors")
        is_factor = kept(head.role == Role.FACTOR, "is_factor") if self._takes_factors else 0
        point, void, is_u = kept(head.values.point, "point"), kept(void, "idle"), kept(is_u, "on_u")

        # Each later entry. A spared one keeps the pivot's value, as 1 * pivot + 0. So do the
        # choices at a FACTOR's own point, which never shift.
        values, before = entry.values, register(m, entry.values, "before")
        other = inner_product(m, field, Cat(values.u, values.w), factors)
        spared = wire(m, void | (is_factor & (entry.role == Role.LOCATOR)), "spared")
        is_own = is_factor & (values.point == point)
        factor = register(
            m, Mux(spared | is_own, 1, subtract(field, values.point, point)), "factor"
        )
        pivot = register(m, Mux(is_u, values.u, values.w), "pivot")
        lower = register(m, Mux(entry.shifts & ~spared, Mux(is_u, before.u, before.w), 0), "lower")

        m.d.comb += [
            self.o.valid.eq(delay(m, self.rest.valid & ~entry.first, latency, "valid", reset=True)),
            out.eq(delay(m, entry, latency, "entry")),
            out.first.eq(delay(m, begins, latency + 1, "first")),
            out.gap.eq(delay(m, gap, latency, "new_gap")),
            out.values.u.eq(delay(m, other, latency - sum_latency(field, 2), "other")),
            out.values.w.eq(multiply_add(m, field, factor, pivot, lower, "multiplied")),
        ]
        return m


def in_series(m: Module, stages: list[Stage], head: Stream, rest: Stream) -> Stream:
    """Add the stages, with the first behind these two streams. Gives what the last one makes."""
    for number, stage in enumerate(stages):
        m.submodules[f"stage{number}"] = stage
        wiring.connect(m, head, stage.head)
        wiring.connect(m, rest, stage.rest)
        head = rest = stage.o
    return rest
