"""A board's top level: its clock, its reset and its UART pins."""

from math import ceil
from typing import Any

from amaranth import ClockDomain, ClockSignal, Elaboratable, Module, Signal
from amaranth.lib import cdc, io

from .families import Family
from .serial_decoder import SerialDecoder

#: How long the reset lasts. An iCE40's RAM is not ready for some microseconds after start-up.
RESET_SECONDS = 20e-6


class BoardTop(Elaboratable):
    def __init__(self, design: SerialDecoder, family: Family, clock_hz: int, use_pll: bool) -> None:
        self._design, self._family = design, family
        self._clock_hz, self._use_pll = clock_hz, use_pll

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.domains.sync = sync = ClockDomain()
        m.domains.startup = ClockDomain(reset_less=True, local=True)
        pin = platform.request(platform.default_clk, dir="-")
        clock = Signal()
        locked = Signal(init=1)
        if self._use_pll:
            self._family.pll_instance(m, pin, clock, locked)
        else:
            m.submodules.clock_pin = buffer = io.Buffer("i", pin)
            m.d.comb += clock.eq(buffer.i)
        m.d.comb += [sync.clk.eq(clock), ClockSignal("startup").eq(clock)]

        stable = Signal()
        reset = Signal(init=1)
        timer = Signal(ceil(RESET_SECONDS * self._clock_hz).bit_length() + 1)
        m.submodules.lock = cdc.FFSynchronizer(locked, stable, o_domain="startup")
        with m.If(~stable):
            m.d.startup += timer.eq(0)
        with m.Elif(~timer[-1]):
            m.d.startup += timer.eq(timer + 1)
        m.d.startup += reset.eq(~timer[-1])
        m.d.comb += sync.rst.eq(reset)

        uart = platform.request("uart", dir="-")
        m.submodules.rx = rx = io.Buffer("i", uart.rx)
        m.submodules.tx = tx = io.Buffer("o", uart.tx)
        m.submodules.design = design = self._design
        m.d.comb += [design.rx.eq(rx.i), tx.o.eq(design.tx)]
        return m
