"""The first places of a stable sort, by insertion into a row of registers."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import data

from ...model.sizing.latency import READ
from ...model.sizing.soft.dealing import PickerConfig
from ..lib.memory import Ram
from ..lib.pipeline import below, delay, register, wrapped
from ..lib.ports import Platform
from .sorter import SorterPorts


class Picker(SorterPorts[PickerConfig]):
    """Stands in for a `Sorter` where only the first few places matter, one for each of its lanes.

    An item goes into the row before all that have a higher key, and those move up. It is given at
    once too, with the last place, so there must be `room` from the first item on. Then the row is
    shifted out, and its items are given again with their true places. It all takes
    `PickerConfig.cycles`.
    """

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        items, lanes, given = self._config.items, self._config.lanes, self.i.payload
        m.submodules.items = ram = Ram(self._memory, given.shape()["item"].shape)
        index = Signal(below(items))
        takes = self.i.valid & self.i.ready
        m.d.comb += ram.write(takes, index, given.item)
        m.d.sync += Assert(~takes | self.room, "an item came with no room for it")
        valid = register(m, takes, "valid", reset=True)
        entry = data.StructLayout({"key": len(given.key), "index": len(index)})
        new: Any = Signal(entry, reset_less=True)
        m.d.sync += new.eq(Cat(given.key, index))

        place = Signal(below(items), reset_less=True)
        shifting = Signal()
        ending = shifting & (place == 0)
        with m.FSM():
            with m.State("load"):
                m.d.comb += self.i.ready.eq(1)
                m.d.sync += place.eq(items - 1)
                with m.If(self.i.valid):
                    m.d.sync += index.eq(wrapped(index, items))
                    with m.If(index == items - 1):
                        m.next = "insert the last"
            with m.State("insert the last"):
                m.d.sync += [place.eq(lanes - 1), shifting.eq(1)]
                m.next = "shift"
            with m.State("shift"):
                m.d.sync += place.eq(place - 1)
                with m.If(ending):
                    m.d.sync += shifting.eq(0)
                    m.next = "drain"
            with m.State("drain"), m.If(self.done):
                m.next = "load"

        row: list[Any] = [Signal(entry, name=f"place{e}", reset_less=True) for e in range(lanes)]
        used = Signal(lanes)
        with m.If(valid):
            m.d.sync += used.eq(Cat(1, used))
        with m.If(shifting):
            m.d.sync += used.eq(0)
        # A free place yields to anything. With all of them free, the whole row moves up.
        yields = [
            Cat(new.key, 0) < Cat(held.key, ~used[e] | shifting) for e, held in enumerate(row)
        ]
        for e, held in enumerate(row):
            with m.If((valid | shifting) & yields[e]):
                m.d.sync += held.eq(Mux(yields[e - 1], row[e - 1], new) if e else new)

        m.d.comb += [
            ram.read_address.eq(Mux(shifting, row[-1].index, new.index)),
            self.o.valid.eq(delay(m, valid | shifting, READ, "given", reset=True)),
            self.o.payload.index.eq(delay(m, ram.read_address, READ, "index")),
            self.o.payload.place.eq(delay(m, place, READ, "place")),
            self.o.payload.item.eq(ram.read_data),
            self.done.eq(delay(m, ending, READ, "ending", reset=True)),
        ]
        return m
