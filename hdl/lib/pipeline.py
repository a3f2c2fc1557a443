"""Small pieces that every pipelined stage uses."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any, TypeVar, overload

from amaranth import Module, Mux, Shape, Signal, Value, unsigned
from amaranth.hdl import Assert
from amaranth.lib import data, fifo, stream

from ...model.sizing.memory import bits_below
from .ports import AnyShape, Block, Operand, Platform, Record, port_in, port_out

#: What registers delay: plain bits, or a record, which keeps its fields.
_Held = TypeVar("_Held", bound=Value | data.View)


def below(limit: int) -> Shape:
    """The shape of a number below `limit`."""
    return unsigned(bits_below(limit))


@overload
def register(m: Module, value: data.View, name: str, *, reset: bool = False) -> Record: ...
@overload
def register(m: Module, value: Value | int, name: str, *, reset: bool = False) -> Signal: ...
def register(m: Module, value: Operand, name: str, *, reset: bool = False) -> Any:
    """`value` a cycle later. Only control signals need `reset`."""
    shape = value.shape() if isinstance(value, data.View) else len(Value.cast(value))
    held = Signal(shape, name=name, reset_less=not reset)
    m.d.sync += held.eq(value)
    return held


def delays(m: Module, value: _Held, cycles: int, name: str, *, reset: bool = False) -> list[_Held]:
    """`value` after 0, 1, ... `cycles` cycles."""
    taps: list[Any] = [value]
    for cycle in range(cycles):
        taps.append(register(m, taps[-1], f"{name}_{cycle + 1}", reset=reset))
    return taps


def delay(m: Module, value: _Held, cycles: int, name: str, *, reset: bool = False) -> _Held:
    """`value` so many cycles later."""
    return delays(m, value, cycles, name, reset=reset)[-1]


def wire(m: Module, value: Operand, name: str) -> Signal:
    """`value` under a name, so that it is built once however often it is used."""
    named = Signal(len(Value.cast(value)), name=name)
    m.d.comb += named.eq(value)
    return named


def select(index: Value, choices: Sequence[Value]) -> Value:
    """choices[index], as a tree of two-way multiplexers. Past the end it is any of them."""
    for bit in range((len(choices) - 1).bit_length()):
        pairs = (choices[i : i + 2] for i in range(0, len(choices), 2))
        choices = [Mux(index[bit], pair[1], pair[0]) if pair[1:] else pair[0] for pair in pairs]
    return choices[0]


def wrapped(counter: Signal, limit: int) -> Value:
    """counter + 1, or 0 where that would be `limit`."""
    return Mux(counter == limit - 1, 0, counter + 1)


def times(value: Value, constant: int) -> Value:
    """value * constant, for a constant above 0. It only adds, so it takes no multiplier block."""
    places = [i for i in range(constant.bit_length()) if constant >> i & 1]
    return reduce(add, map(value.shift_left, places))


class Banks:
    """The bookkeeping of a double buffer, whose writer fills one bank while the other is read.

    The writer fills bank `writing` while `any_free`, and hands it over with a cycle of `commit`.
    The reader uses bank `reading` while `any_full`, and gives it back with a cycle of `release`.
    """

    def __init__(self, m: Module, *, release: Signal) -> None:
        self.commit = Signal(name="commit")
        self.writing = Signal(name="writing_bank")
        self.reading = Signal(name="reading_bank")
        full = Signal(2, name="full_banks")
        m.d.sync += [
            full.eq(full + self.commit - release),
            self.writing.eq(self.writing ^ self.commit),
            self.reading.eq(self.reading ^ release),
            Assert(~(self.commit & full[1]), "a bank was filled while none was free"),
            Assert(~release | (full != 0), "a bank was freed while none was full"),
        ]
        self.any_free, self.any_full = ~full[1], full != 0


class StreamRegister(Block):
    """A skid buffer: it passes a beat a cycle from `i` to `o`, and every output is a flip-flop."""

    def __init__(self, payload: AnyShape) -> None:
        self.i = port_in(stream.Signature(payload))
        self.o = port_out(stream.Signature(payload))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        i, o = self.i, self.o
        # `skid` catches the beat that is already on its way when the output stalls.
        skid = Signal(len(Value.cast(i.payload)), reset_less=True)
        held = Signal(len(skid), reset_less=True)
        empty = Signal(init=1)
        m.d.comb += [i.ready.eq(empty), o.payload.eq(held)]
        with m.If(empty):
            m.d.sync += skid.eq(i.payload)
        with m.If(~o.valid | o.ready):
            m.d.sync += [o.valid.eq(i.valid | ~empty), empty.eq(1)]
            m.d.sync += held.eq(Mux(empty, i.payload, skid))
        with m.Elif(i.valid):
            m.d.sync += empty.eq(0)
        return m


class Queue(Block):
    """A short FIFO from `i` to `o`, in flip-flops or LUTs."""

    def __init__(self, payload: AnyShape, depth: int = 2) -> None:
        self._depth = depth
        self.i = port_in(stream.Signature(payload))
        self.o = port_out(stream.Signature(payload))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        width = len(Value.cast(self.i.payload))
        m.submodules.fifo = queue = fifo.SyncFIFO(width=width, depth=max(2, self._depth))
        m.d.comb += [
            queue.w_data.eq(self.i.payload),
            queue.w_en.eq(self.i.valid),
            self.i.ready.eq(queue.w_rdy),
            self.o.payload.eq(queue.r_data),
            self.o.valid.eq(queue.r_rdy),
            queue.r_en.eq(self.o.ready),
        ]
        return m


def bounded_queue(
    m: Module, name: str, value: Value | data.View, *, enters: Value, leaves: Value, most: int
) -> Queue:
    """A `Queue` that its user keeps from overflowing or running dry. It holds `most` values."""
    m.submodules[name] = queue = Queue(value.shape(), most)
    m.d.comb += [queue.i.valid.eq(enters), queue.i.payload.eq(value), queue.o.ready.eq(leaves)]
    m.d.sync += [
        Assert(~enters | queue.i.ready, f"the queue of {name} overflowed"),
        Assert(~leaves | queue.o.valid, f"the queue of {name} ran dry"),
    ]
    return queue
