"""A stable sort, by counting the items that come before each one."""

from typing import Generic, TypeVar

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import data, stream

from ...model.sizing.latency import READ
from ...model.sizing.memory import Memory
from ...model.sizing.soft.dealing import PickerConfig, SorterConfig
from ..lib.memory import Ram
from ..lib.pipeline import below, delay, delays, register, select, wrapped
from ..lib.ports import AnyShape, Block, Platform, port_in, port_out

_Config = TypeVar("_Config", SorterConfig, PickerConfig)


class SorterPorts(Block, Generic[_Config]):
    """Takes all its items, and gives each one's place by rising `key`, once there is `room`.

    An item's place is the number of items before it; of equal keys the earlier comes first. An
    item may be given twice, and then the second time counts. `done` is high with the last that is
    given. `i.ready` stays high from the first item to the last.
    """

    def __init__(self, config: _Config, memory: Memory, key_bits: int, item: AnyShape) -> None:
        self._config: _Config = config
        self._memory = memory
        index = below(config.items)
        placed = data.StructLayout({"index": index, "place": index, "item": item})
        self.i = port_in(stream.Signature(data.StructLayout({"key": key_bits, "item": item})))
        self.room = port_in(1)
        self.o = port_out(stream.Signature(placed, always_ready=True))
        self.done = port_out(1)
        super().__init__()


class Sorter(SorterPorts[SorterConfig]):
    """The items are read from a RAM round and round.

    A lane takes the key of one as it passes, and counts those that belong before it until it comes
    again. So the places leave in the order of `index`, a few of the first perhaps twice. It all
    takes `SorterConfig.cycles`.
    """

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, items, lanes = self._config, self._config.items, self._config.lanes
        m.submodules.items = ram = Ram(self._memory, self.i.payload.shape())
        index = Signal(below(items))
        compared = Signal(below(items))
        lane = Signal(below(lanes))
        passes_done = Signal(below(config.passes))
        ending = Signal()

        with m.FSM() as fsm:
            with m.State("load"):
                m.d.comb += self.i.ready.eq(1)
                with m.If(self.i.valid):
                    m.d.sync += index.eq(wrapped(index, items))
                    with m.If(index == items - 1):
                        m.next = "wait for room"
            with m.State("wait for room"), m.If(self.room):
                m.next = "count"
            with m.State("count"):
                m.d.sync += index.eq(wrapped(index, items))
                m.d.sync += compared.eq(wrapped(compared, items))
                with m.If(compared == items - 1):
                    m.next = "give"
            with m.State("give"):
                m.d.sync += [index.eq(wrapped(index, items)), lane.eq(wrapped(lane, lanes))]
                with m.If(lane == lanes - 1):
                    m.d.sync += passes_done.eq(wrapped(passes_done, config.passes))
                    m.next = "count"
                    with m.If(passes_done == config.passes - 1):
                        m.d.comb += ending.eq(1)
                        m.next = "drain"
            with m.State("drain"):
                m.d.sync += index.eq(0)
                with m.If(self.done):
                    m.next = "load"
        m.d.comb += ram.write(self.i.valid & self.i.ready, index, self.i.payload)
        m.d.comb += ram.read_address.eq(index)

        starts = delays(m, fsm.ongoing("count") & (compared == 0), READ + lanes, "start")[READ:]
        wraps = delay(m, index == 0, READ, "wraps")
        counts = [
            self._lane(m, f"lane{e}", ram.read_data.key, wraps, *starts[e : e + 2])
            for e in range(lanes)
        ]
        place = register(m, select(delay(m, lane, READ + 1, "giving"), counts), "place")
        m.d.comb += [
            self.o.valid.eq(delay(m, fsm.ongoing("give"), config.latency, "given", reset=True)),
            self.o.payload.index.eq(delay(m, index, config.latency, "index")),
            self.o.payload.place.eq(place),
            self.o.payload.item.eq(delay(m, ram.read_data.item, config.latency - READ, "item")),
            self.done.eq(delay(m, ending, config.latency, "ending", reset=True)),
        ]
        return m

    def _lane(self, m: Module, name: str, key: Value, wraps: Value, *starts: Value) -> Signal:
        """Count the keys before the one at `take`. That is done a cycle after it comes again.

        `wraps` marks item 0. From there on the items are earlier than the lane's own, and win ties.
        """
        take, taken = starts
        own = Signal(len(key), name=f"{name}_key", reset_less=True)
        lapped = Signal(name=f"{name}_lapped", reset_less=True)
        count = Signal(below(self._config.items), name=f"{name}_count", reset_less=True)
        earlier = lapped | wraps
        before = register(m, Cat(~earlier, key) < Cat(1, own), f"{name}_before")
        m.d.sync += [lapped.eq(earlier), count.eq(count + before)]
        with m.If(take):
            m.d.sync += [own.eq(key), lapped.eq(0)]
        with m.If(taken):
            m.d.sync += count.eq(0)
        return count
