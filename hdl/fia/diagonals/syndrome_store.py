"""The diagonal engine's syndrome store."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ....model.sizing.latency import READ
from ....model.sizing.memory import Memory
from ...lib.memory import Ram, lookup
from ...lib.pipeline import below, delay, register, wrapped
from ...lib.ports import Link, Platform, Record, port_in, port_out
from .formats import Aged, Formats, Part


class DivisorLink(Link):
    """Reads block 0 of band 0, from its first nonzero syndrome on. `value` is two cycles late."""

    def __init__(self, f: Formats) -> None:
        self.bank = port_in(f.bank)
        self.index = port_in(below(f.config.divider.length))
        self.value = port_out(f.symbol)


class SyndromeStore(Part):
    """The tables of each word, in a bank of its own, from when they are written until Q leaves.

    At age `updated` - 1, `entering` has the round's syndrome for each block that begins in the
    sweep's chunk. It is zero where the block's table has none, and for a block with no table.
    `room` says that a bank is free.
    """

    def __init__(self, f: Formats) -> None:
        self.write = port_in(f.syndromes)
        self.room = port_in(1)
        self.entering = port_out(f.symbol * f.config.layout.ram_count)
        self.divisor = port_out(DivisorLink(f))
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, write, divisor = self._config, self._formats, self.write, self.divisor
        filling = Signal(f.bank)
        m.d.comb += write.ready.eq(self.room)
        with m.If(write.commit):
            m.d.sync += filling.eq(wrapped(filling, config.banks))
        enable = register(m, write.enable, "enable", reset=True)
        value = register(m, write.window, "value")

        m.submodules.divisor = ram = Ram(config.divisor_store)
        target = register(m, Cat(write.address[: len(divisor.index)], filling), "target")
        m.d.comb += ram.write(enable[-1], target, value)
        m.d.comb += ram.read_address.eq(Cat(divisor.index, divisor.bank))
        m.d.comb += divisor.value.eq(ram.read_data)

        # Age 0 looks up the table of the band and chunk. Age 1 adds the round to its offset.
        at, wait = Aged(m, f, self.sweeps, 1), config.ages.updated - 2 - READ
        low = config.stride.bit_length() - 1
        sweep, phase = at.sweep[0], at.phase[0]
        index = register(m, Mux(phase.is_band_0, sweep.round >> low, sweep.round), "index")
        for i, memory in enumerate(config.syndrome_store):
            entry = self._table(m, i, memory, Cat(sweep.chunk, phase.band))
            base = self._base(m, f"read{i}", memory, sweep.bank)
            entry, base = register(m, entry, f"entry{i}"), register(m, base, f"base{i}")
            source = (entry.offset + base + index)[: len(base)]
            number = at.sweep[1].round
            on_stride = ~at.phase[1].is_band_0 | ((number ^ entry.first) & config.stride - 1 == 0)
            present = entry.present & ~at.phase[1].is_start & (number >= entry.first) & on_stride

            m.submodules[f"ram{i}"] = ram = Ram(memory, f.symbol)
            base = register(m, self._base(m, f"written{i}", memory, filling), f"filled{i}")
            target = write.address + base
            m.d.comb += [
                *ram.write(enable[i], register(m, target[: len(base)], f"target{i}"), value),
                ram.read_address.eq(delay(m, source, wait, f"source{i}")),
                ram.read_keep.eq(delay(m, present, wait, f"present{i}")),
                self.entering.word_select(i, f.symbol).eq(ram.read_data),
            ]
        return m

    def _base(self, m: Module, name: str, memory: Memory, bank: Value) -> Value:
        """The address at which a bank begins in this RAM."""
        starts = range(0, memory.depth, memory.depth // self._config.banks)
        return lookup(m, f"{name}_base", below(memory.depth), starts, bank)

    def _table(self, m: Module, ram: int, memory: Memory, place: Value) -> Record:
        """The table in this RAM for a `place`, which is a chunk and a band.

        `first` is the round of its first syndrome, and `offset` the address for round 0.
        """
        config, f, address = self._config, self._formats, below(memory.depth)
        entries = [{}] * (len(config.system.heights) << f.chunk.width)
        for table in (table for table in config.tables if table.ram == ram):
            first = table.power * config.system.y_degree + table.first
            offset = (table.addresses.start - first // table.stride) % 2**address.width
            index = table.band << f.chunk.width | config.layout.first(table.power)[0]
            entries[index] = {"present": 1, "first": first, "offset": offset}
        shape = data.StructLayout({"present": 1, "first": f.round, "offset": address})
        return lookup(m, f"table{ram}", shape, entries, place)
