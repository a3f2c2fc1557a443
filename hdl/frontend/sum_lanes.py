"""The lanes that add a word's terms up into power sums."""

from functools import reduce
from operator import or_
from typing import Any

from amaranth import Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...model.sizing.frontend import PowerSumsConfig
from ..lib.arithmetic import add, multiply_add, times_constant
from ..lib.pipeline import delay, delays, register


class SumLanes(wiring.Component):
    """Lane e sums `term` * `locator`^e over a run of cycles in which `live` is high.

    Each lane works a hop later than the one before, so the sums come out one after another, as
    `valid` and `value`, while the next run is already going in. Where the locators are the powers
    of one element, lane e runs Horner's rule with a constant, and `locator` is not used.
    """

    live: Signal
    term: Signal
    locator: Signal
    valid: Signal
    value: Signal

    def __init__(self, config: PowerSumsConfig) -> None:
        self._config = config
        bits = config.code.field.bits
        inputs = {"live": In(1), "term": In(bits), "locator": In(bits)}
        super().__init__(inputs | {"valid": Out(1), "value": Out(bits)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        config, field, hop = self._config, self._config.code.field, self._config.hop
        skew = hop * (config.lanes - 1)
        lives = delays(m, self.live, skew, "live", reset=True)
        ended = register(m, self.live, "was_live", reset=True) & ~self.live
        ends = delays(m, ended, skew, "ended", reset=True)[::hop]

        term, locator, finished = self.term, self.locator, []
        for e, (live, end) in enumerate(zip(lives[::hop], ends)):
            if e and config.ratio:
                term = register(m, term, f"term{e}")
            elif e:
                term = multiply_add(m, field, term, locator, 0, f"term{e}")
                locator = delay(m, locator, hop, f"locator{e}")
            total = Signal(field.bits, name=f"total{e}", reset_less=True)
            kept = total
            if config.ratio:
                kept = times_constant(field, total, field.pow(config.ratio[0], e))
            m.d.sync += total.eq(Mux(live, add(field, kept, term), 0))
            finished.append((end, Mux(end, total, 0)))

        for stage, width in enumerate((8, len(finished))):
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
