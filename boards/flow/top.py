"""A board's top level: its clock, its reset and its UART pins."""

from math import ceil
from typing import Any

from amaranth import ClockDomain, ClockSignal, Elaboratable, Instance, Module, Signal
from amaranth.lib import io
from amaranth.lib.cdc import FFSynchronizer

from ..families import Family

DESIGN = "serial_decoder"
#: How long the reset lasts. An iCE40's RAM is not ready for some microseconds after start-up.
RESET_SECONDS = 20e-6


class BoardTop(Elaboratable):
    """Around the Verilog module DESIGN, which is a `SerialDecoder` as `convert` writes it."""

    def __init__(self, family: Family, clock_hz: int, use_pll: bool) -> None:
        self._family, self._clock_hz, self._use_pll = family, clock_hz, use_pll

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.domains.sync = ClockDomain(reset_less=True)
        pin = platform.request(platform.default_clk, dir="-")
        clock = Signal()
        locked = Signal(init=1)
        if self._use_pll:
            self._family.pll_instance(m, pin, clock, locked)
        else:
            m.submodules.clock_pin = buffer = io.Buffer(io.Direction.Input, pin)
            m.d.comb += clock.eq(buffer.i)
        m.d.comb += ClockSignal().eq(clock)

        stable = Signal()
        reset = Signal(init=1)
        timer = Signal(ceil(RESET_SECONDS * self._clock_hz).bit_length() + 1)
        m.submodules.lock = FFSynchronizer(locked, stable)
        with m.If(~stable):
            m.d.sync += timer.eq(0)
        with m.Elif(~timer[-1]):
            m.d.sync += timer.eq(timer + 1)
        m.d.sync += reset.eq(~timer[-1])

        uart = platform.request("uart", dir="-")
        m.submodules.rx = rx = io.Buffer(io.Direction.Input, uart.rx)
        m.submodules.tx = tx = io.Buffer(io.Direction.Output, uart.tx)
        m.submodules.design = Instance(DESIGN, i_clk=clock, i_rst=reset, i_rx=rx.i, o_tx=tx.o)
        return m
