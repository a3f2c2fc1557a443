"""A UART: 8 data bits, no parity, one stop bit, `divisor` clock cycles a bit."""

from typing import Any

from amaranth import Cat, Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import In, Out

from ...hdl.lib.pipeline import high


class Receiver(wiring.Component):
    """Samples each bit in its middle. A byte with no stop bit is dropped."""

    pin: Signal
    bytes: Any

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        output = stream.Signature(8, always_ready=True)
        super().__init__({"pin": high(In), "bytes": Out(output)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        line = Signal(init=1)
        m.submodules.synchronizer = FFSynchronizer(self.pin, line, init=1)
        timer = Signal(range(self._divisor))
        bit = Signal(range(10))
        m.d.sync += [timer.eq(timer - 1), self.bytes.valid.eq(0)]
        with m.FSM():
            with m.State("idle"):
                m.d.sync += [timer.eq(self._divisor // 2 - 1), bit.eq(0)]
                with m.If(~line):
                    m.next = "receive"
            with m.State("receive"), m.If(timer == 0):
                m.d.sync += [timer.eq(self._divisor - 1), bit.eq(bit + 1)]
                with m.If(bit == 9):
                    m.d.sync += self.bytes.valid.eq(line)
                    m.next = "idle"
                with m.Elif((bit == 0) & line):  # a glitch, not a start bit
                    m.next = "idle"
                with m.Else():
                    m.d.sync += self.bytes.payload.eq(Cat(self.bytes.payload[1:], line))
        return m


class Transmitter(wiring.Component):
    bytes: Any
    pin: Signal

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        super().__init__({"bytes": In(stream.Signature(8)), "pin": high(Out)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        timer = Signal(range(self._divisor))
        left = Signal(range(10))
        shift = Signal(8)
        busy = Signal()
        m.d.comb += self.bytes.ready.eq(~busy)
        m.d.sync += timer.eq(timer - 1)
        with m.If(~busy):
            m.d.sync += [timer.eq(self._divisor - 1), left.eq(9), shift.eq(self.bytes.payload)]
            m.d.sync += [busy.eq(self.bytes.valid), self.pin.eq(~self.bytes.valid)]
        with m.Elif(timer == 0):
            m.d.sync += [timer.eq(self._divisor - 1), left.eq(left - 1), busy.eq(left != 0)]
            m.d.sync += Cat(self.pin, shift).eq(Cat(shift, 1))
        return m
