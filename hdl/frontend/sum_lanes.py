"""The lanes that add a word's terms up into power sums."""

from functools import reduce
from operator import or_

from amaranth import Module, Mux, Signal

from ...model.sizing.frontend.power_sums import GATHER_FAN_IN, PowerSumsConfig
from ..lib.arithmetic import add, multiply_add, times_constant
from ..lib.pipeline import delay, delays, register
from ..lib.ports import Block, Platform, port_in, port_out


class SumLanes(Block):
    """Lane e sums `term` * `locator`^e over a pass: consecutive cycles in which `feed` is high.

    Each lane multiplies the term of the one before by the locator, and so works `lane_latency`
    cycles later. The sums come out in turn, as `valid` and `value`, while the next pass goes in. If
    the locators have a `ratio`, lane e runs Horner's rule with ratio^e, and `locator` is not used.
    """

    def __init__(self, config: PowerSumsConfig) -> None:
        self._config = config
        bits = config.code.field.bits
        self.feed = port_in(1)
        self.term = port_in(bits)
        self.locator = port_in(bits)
        self.valid = port_out(1)
        self.value = port_out(bits)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, field, late = self._config, self._config.code.field, self._config.lane_latency
        skew = late * (config.lanes - 1)
        feeds = delays(m, self.feed, skew, "feed", reset=True)
        ended = register(m, self.feed, "was_fed", reset=True) & ~self.feed
        ends = delays(m, ended, skew, "ended", reset=True)[::late]

        term, locator, finished = self.term, self.locator, []
        for e, (feed, end) in enumerate(zip(feeds[::late], ends)):
            if e and config.ratio is not None:
                term = register(m, term, f"term{e}")
            elif e:
                term = multiply_add(m, field, term, locator, 0, f"term{e}")
                locator = delay(m, locator, late, f"locator{e}")
            total = Signal(field.bits, name=f"total{e}", reset_less=True)
            kept = total
            if config.ratio is not None:
                kept = times_constant(field, total, field.pow(config.ratio, e))
            m.d.sync += total.eq(Mux(feed, add(field, kept, term), 0))
            finished.append((end, Mux(end, total, 0)))

        # One lane at most finishes on a cycle, so an OR selects its sum.
        for stage, width in enumerate(GATHER_FAN_IN):
            groups = (zip(*finished[i : i + width]) for i in range(0, len(finished), width))
            finished = [
                (
                    register(m, reduce(or_, ends), f"any{stage}_{i}", reset=True),
                    register(m, reduce(or_, values), f"sum{stage}_{i}"),
                )
                for i, (ends, values) in enumerate(groups)
            ]
        m.d.comb += [self.valid.eq(finished[0][0]), self.value.eq(finished[0][1])]
        return m
