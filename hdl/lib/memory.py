"""RAM and ROM, in the forms that synthesis tools map to memory blocks.

A memory block is slow from clock to output, so every read is registered once more before any
logic sees it, and takes two cycles.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from random import Random
from typing import Any

from amaranth import Cat, ClockSignal, Instance, Module, Mux, Shape, Signal, Value
from amaranth.hdl import Assert
from amaranth.hdl._ast import Assign
from amaranth.lib import data, stream
from amaranth.lib.memory import Memory as Storage

from ...model.sizing.memory import BLOCK_BITS, Memory
from .checks import Target, wants_checks
from .pipeline import below, register
from .ports import AnyShape, Block, Operand, Platform, port_in, port_out


@dataclass
class VerilogPlatform(Target):
    """Elaborate with this, and each `Ram` is an instance of a plain Verilog module.

    Amaranth gives every memory initial contents, bit by bit. For a large A store that takes
    minutes and gigabytes, and it would hide a read of a word that was never written.
    """

    prefix: str
    #: From this many bits on a memory goes into a RAM block.
    block_bits: int = BLOCK_BITS
    rams: list[Memory] = field(default_factory=list)
    roms: list[Memory] = field(default_factory=list)
    #: From `copies`: a module's name, the component still to be elaborated for it, and how many.
    shared: list[tuple[str, Block, int]] = field(default_factory=list)

    def module_name(self, in_block: bool) -> str:
        """The RAM module's name. It has a dot, so that it cannot be another core's name."""
        return f"{self.prefix}.block_ram" if in_block else f"{self.prefix}.ram"


def _in_block(memory: Memory, platform: Platform) -> bool:
    return memory.in_block(
        platform.block_bits if isinstance(platform, VerilogPlatform) else BLOCK_BITS
    )


class Ram(Block):
    """One write port and one read port. `read_data` follows `read_address` by two cycles.

    It is zero if `read_keep` was low with the address. The read port stands still while
    `read_enable` is low. A word is unknown until it is written, and on the cycle of a write to it.
    In a simulation both are noise, so that a stage which uses either fails its tests.
    """

    def __init__(self, memory: Memory, shape: AnyShape | None = None) -> None:
        """The RAM that the model lists, with words of this shape or else of plain bits."""
        self.memory = replace(memory, depth=max(2, memory.depth))
        shape, depth = _fitting(memory, shape), memory.depth
        self.write_enable = port_in(1)
        self.write_address = port_in(below(depth))
        self.write_data = port_in(shape)
        self.read_enable = port_in(1, init=1)
        self.read_keep = port_in(1, init=1)
        self.read_address = port_in(below(depth))
        self.read_data = port_out(shape)
        super().__init__()

    def write(self, enable: Operand, address: Operand, value: Operand) -> list[Assign]:
        """The assignments that drive the write port."""
        return [
            self.write_enable.eq(enable),
            self.write_address.eq(address),
            self.write_data.eq(value),
        ]

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        with m.If(self.write_enable):
            inside = self.write_address < self.memory.depth
            m.d.sync += Assert(
                inside, f"a write went past the end of a RAM of the {self.memory.name}"
            )
        banks, start, outputs = self.memory.banks, 0, []
        for number, bank in enumerate(banks):
            bits, suffix = below(bank.depth).width, str(number) if len(banks) > 1 else ""
            reads, writes = (
                address[bits:] == start >> bits if suffix else 1
                for address in (self.read_address, self.write_address)
            )
            word = self._bank(m, platform, f"storage{suffix}", bank, self.write_enable & writes)
            drop = Signal(name=f"drop{suffix}", reset_less=True)
            held = Signal(bank.width, name=f"held{suffix}", reset_less=True)
            with m.If(self.read_enable):
                m.d.sync += [drop.eq(~(self.read_keep & reads)), held.eq(word)]
                if _in_block(bank, platform):
                    # `held` can be the block's own register only if nothing clears it.
                    held = Mux(register(m, drop, f"dropped{suffix}"), 0, held)
                else:
                    with m.If(drop):
                        m.d.sync += held.eq(0)
            outputs.append(held)
            start += bank.depth
        m.d.comb += self.read_data.eq(reduce(or_, outputs))
        return m

    def _bank(
        self, m: Module, platform: Platform, name: str, bank: Memory, writing: Value
    ) -> Signal:
        """Add one bank's storage. Returns the word that it reads, a cycle after the address."""
        word = Signal(bank.width, name=f"{name}_word", reset_less=True)
        bits, in_block = below(bank.depth).width, _in_block(bank, platform)
        if isinstance(platform, VerilogPlatform):
            platform.rams.append(bank)
            m.submodules[name] = Instance(
                platform.module_name(in_block),
                p_WIDTH=bank.width,
                p_DEPTH=bank.depth,
                p_ADDRESS=bits,
                i_clk=ClockSignal(),
                i_write_enable=writing,
                i_write_address=self.write_address[:bits],
                i_write_data=Value.cast(self.write_data),
                i_read_enable=self.read_enable,
                i_read_address=self.read_address[:bits],
                o_read_data=word,
            )
            return word
        checks, rng = wants_checks(platform), Random(bank.bits)
        init = [rng.getrandbits(bank.width) for _ in range(bank.depth if checks else 0)]
        attrs: Any = {"no_rw_check": 1} | ({"ram_style": "block"} if in_block else {})
        storage = Storage(shape=bank.width, depth=bank.depth, init=init, attrs=attrs)
        m.submodules[name] = storage
        # Only for a read port that it makes synchronous itself does Yosys heed `no_rw_check`.
        write, read = storage.write_port(), storage.read_port(domain="comb")
        m.d.comb += [
            write.en.eq(writing),
            write.addr.eq(self.write_address),
            write.data.eq(self.write_data),
            read.addr.eq(self.read_address),
        ]
        with m.If(self.read_enable):
            m.d.sync += word.eq(read.data)
            if checks:
                with m.If((write.en & (write.addr == read.addr)) | (read.addr >= bank.depth)):
                    m.d.sync += word.eq(_noise(m, bank.width))
        return word


def _fitting(memory: Memory, shape: AnyShape | None) -> AnyShape:
    assert shape is None or Shape.cast(shape).width == memory.width, f"{memory} is not for {shape}"
    return memory.width if shape is None else shape


def _noise(m: Module, width: int) -> Value:
    """Pseudo-random bits, new at each use: the top of a linear congruential generator."""
    state = Signal(width + 32, name="noise", init=Random(0).getrandbits(width + 32))
    m.d.sync += state.eq(state * (Random(1).getrandbits(width + 29) << 3 | 5) + 1)
    return state[32:]


class Rom(Block):
    """A table from the model. `data` follows `address` by two cycles in which `enable` is high."""

    def __init__(self, memory: Memory, table: Sequence[Any], shape: AnyShape | None = None) -> None:
        """The ROM that the model lists, with entries of this shape or else of plain bits."""
        assert len(table) == memory.depth, f"{memory} is not for {len(table)} entries"
        shape = _fitting(memory, shape)
        self.memory, self._words = memory, _packed(shape, table)
        self.enable = port_in(1, init=1)
        self.address = port_in(below(len(table)))
        self.data = port_out(shape)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        if isinstance(platform, VerilogPlatform):
            platform.roms.append(self.memory)
        in_block = _in_block(self.memory, platform)
        attrs: Any = {"rom_style": "block"} if in_block else {}
        m.submodules.table = table = Storage(
            shape=self.memory.width, depth=len(self._words), init=self._words, attrs=attrs
        )
        with m.If(self.enable):
            if in_block:
                read, address = table.read_port(), self.address
            else:  # the logic of a table takes a whole cycle
                read, address = table.read_port(domain="comb"), register(m, self.address, "asked")
            held = register(m, read.data, "held")
        if in_block:
            m.d.comb += read.en.eq(self.enable)
        m.d.comb += [read.addr.eq(address), self.data.eq(held)]
        return m


class LongQueue(Block):
    """A FIFO in a `Ram`, for a writer that knows there is room: it never refuses.

    `has_room` says that under half of it is in use. An entry can leave three cycles after it came.
    """

    def __init__(self, memory: Memory, payload: AnyShape) -> None:
        assert memory.depth.bit_count() == 1, "the addresses wrap at a power of two"
        self._ram = Ram(memory, payload)
        self.i = port_in(stream.Signature(payload, always_ready=True))
        self.o = port_out(stream.Signature(payload))
        self.has_room = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.entries = ram = self._ram
        written = Signal.like(ram.write_address)
        valid = Signal(2)
        level = (written - ram.read_address)[: len(written)]
        m.d.sync += [written.eq(written + self.i.valid), self.has_room.eq(~level[-1])]
        with m.If(self.i.valid):
            m.d.sync += Assert(~level.all(), f"the queue of the {ram.memory.name} overflowed")
        m.d.comb += [
            *ram.write(self.i.valid, written, self.i.payload),
            ram.read_enable.eq(~self.o.valid | self.o.ready),
            self.o.valid.eq(valid[1]),
            self.o.payload.eq(ram.read_data),
        ]
        with m.If(ram.read_enable):
            waiting = written != ram.read_address
            m.d.sync += valid.eq(Cat(waiting, valid[0]))
            m.d.sync += ram.read_address.eq(ram.read_address + waiting)
        return m


def lookup(m: Module, name: str, shape: AnyShape, table: Sequence[Any], index: Operand) -> Any:
    """table[index] within the cycle, as logic; zero past the end. For short tables."""
    words = _packed(shape, table)
    m.submodules[f"{name}_table"] = rom = Storage(
        shape=Shape.cast(shape).width, depth=len(words), init=words, attrs={"rom_style": "logic"}
    )
    read = rom.read_port(domain="comb")
    entry = Signal(shape, name=name)
    m.d.comb += [read.addr.eq(index), entry.eq(read.data)]
    return entry


def layout_for(entries: Sequence[Mapping[str, int]], **shapes: AnyShape) -> data.StructLayout:
    """The layout of a table. Its fields are as wide as the entries need, or as in `shapes`."""
    fields = {name: below(1 + max(entry[name] for entry in entries)) for name in entries[0]}
    return data.StructLayout(fields | shapes)


def _packed(shape: AnyShape, table: Sequence[Any]) -> list[int]:
    """The entries as integers, and zeros for the rest of the address range."""
    if isinstance(shape, data.StructLayout):
        offsets = {name: member.offset for name, member in shape}
        table = [sum(int(v) << offsets[name] for name, v in entry.items()) for entry in table]
    return [*table, *[0] * (2 ** below(len(table)).width - len(table))]
