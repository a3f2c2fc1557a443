"""A board's top level: its clock, its reset and its pins."""

from math import ceil
from typing import Any

from amaranth import ClockDomain, ClockSignal, Elaboratable, Instance, Module, Signal
from amaranth.build import Attrs, Pins, Resource
from amaranth.lib import io
from amaranth.lib.cdc import FFSynchronizer

from ..catalogue import Board
from .rates import Clock

DESIGN = "serial_decoder"
#: How long the reset lasts. An iCE40's RAM is not ready for some microseconds after start-up.
RESET_SECONDS = 20e-6


class BoardTop(Elaboratable):
    """Around the Verilog module DESIGN, which is a `SerialDecoder` as `convert` writes it."""

    def __init__(self, board: Board, clock: Clock) -> None:
        self._board, self._clock = board, clock

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.domains.sync = ClockDomain(reset_less=True)
        pin = platform.request(platform.default_clk, dir="-")
        board, pll = self._board, self._clock.pll
        if pll:
            clock, locked = board.family.add_pll(m, pll, pin, on_pad=board.pll_pad)
        else:
            m.submodules.clock_pin = buffer = io.Buffer(io.Direction.Input, pin)
            clock, locked = buffer.i, Signal(init=1)
        m.d.comb += ClockSignal().eq(clock)

        stable = Signal()
        reset = Signal(init=1)
        timer = Signal(ceil(RESET_SECONDS * self._clock.hz).bit_length() + 1)
        m.submodules.lock = FFSynchronizer(locked, stable)
        with m.If(~stable):
            m.d.sync += timer.eq(0)
        with m.Elif(~timer[-1]):
            m.d.sync += timer.eq(timer + 1)
        m.d.sync += reset.eq(~timer[-1])

        for number, name in enumerate(board.pulled_up):
            pull_up = Attrs(**board.family.pull_up)
            platform.add_resources([Resource("pulled_up", number, Pins(name, dir="i"), pull_up)])
            port = platform.request("pulled_up", number, dir="-")
            m.submodules[f"pulled_up_{number}"] = io.Buffer(io.Direction.Input, port)

        uart = platform.request("uart", dir="-")
        m.submodules.rx = rx = io.Buffer(io.Direction.Input, uart.rx)
        m.submodules.tx = tx = io.Buffer(io.Direction.Output, uart.tx)
        m.submodules.design = Instance(DESIGN, i_clk=clock, i_rst=reset, i_rx=rx.i, o_tx=tx.o)
        return m
