"""The diagonal engine's polynomials in RAM: the T store, the A store, and the syndrome window.

Each word in flight has its own part of each. A and the window move on by one lane in every round,
as they are read. In the first round of a band they read as zero.
"""

from collections.abc import Callable, Mapping

from amaranth import Cat, Module, Mux, Value

from ....model.sizing.latency import READ, vector_latency
from ...lib.arithmetic import split
from ...lib.memory import Ram
from ...lib.pipeline import delay, register
from ...lib.ports import Operand, Platform, Record, port_in, port_out
from ...lib.registers import held
from .formats import Aged, Formats, Part


class _Store(Part):
    """A RAM of chunks, addressed by a sweep's context and then its `_fields`."""

    _fields: tuple[str, ...] = ("chunk",)

    def _latency(self, ram: Ram) -> int:
        """The cycles of a read. Those beyond READ are for the way to a wide RAM's far blocks."""
        config = self._config
        return READ if ram.memory.in_luts else vector_latency(config.field, config.lanes)

    def _read(
        self, m: Module, ram: Ram, at: Aged, age: int, kept: Callable[[Aged, int], Value]
    ) -> list[Value]:
        """The lanes of the sweep's chunk, by this age. They are zero unless it is `kept`."""
        f, word, latency = self._formats, ram.read_data, self._latency(ram)
        m.d.comb += ram.read_address.eq(f.address(at.sweep[age - latency], *self._fields))
        if latency == READ:
            m.d.comb += ram.read_keep.eq(kept(at, age - READ))
        else:  # the first register is then tied to nothing, and can be placed beside its block
            dropped = register(m, ~kept(at, age - 2), "dropped")
            word = register(m, Mux(dropped, 0, word), "arrived")
        return split(word, f.symbol)

    def _write(self, m: Module, ram: Ram, enable: Value, sweep: Record, chunk: Value) -> None:
        """Write the sweep's chunk. A wide RAM's blocks lie far off, so that takes a cycle more."""
        address, late = self._formats.address(sweep, *self._fields), self._latency(ram) - READ
        m.d.comb += ram.write(
            delay(m, enable, late, "writing", reset=True),
            delay(m, address, late, "target"),
            delay(m, chunk, late, "leaving"),
        )

    def _shifted(
        self, m: Module, lanes: list[Value], at: Aged, age: int, entering: Mapping[int, Operand]
    ) -> Value:
        """A pass's chunk one lane further on. The block of y^t takes in `entering[t]`."""
        lanes = [held(m, lanes[-1], at.sweep[age].begins_pass, "carry"), *lanes[:-1]]
        for t, value in entering.items():
            chunk, lane = self._config.layout.first(t)
            lanes[lane] = Mux(at.in_chunk(chunk, age), value, lanes[lane])
        return Cat(lanes)


def _is_kept(at: Aged, age: int) -> Value:
    """Whether A and the window are what the last round left. Q and its syndromes outlast band 0."""
    return ~at.sweep[age].begins_phase | at.phase[age].is_choose | at.phase[age].is_finish


class TStore(_Store):
    """The T's. `old` is the sweep's chunk at age `operands`, and `new` replaces it at `updated`."""

    def __init__(self, f: Formats) -> None:
        self._fields, _ = f.config.t_addresses
        self.old = port_out(f.vector)
        self.new = port_in(f.vector)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, ages = self._config, self._formats, self._config.ages
        at, arrived = Aged(m, f, self.sweeps, ages.updated), ages.operands - 1
        m.submodules.polynomials = ram = Ram(config.t_store, f.vector)
        sweep, valid = at.sweep[ages.updated], at.valid[ages.updated]
        self._write(m, ram, valid & sweep.has_t, sweep, self.new)
        lanes = self._read(m, ram, at, arrived, lambda at, age: ~at.phase[age].is_start)
        sweep, phase = at.sweep[arrived - 1], at.phase[arrived - 1]
        for t in range(f.t_count):  # each starts as its power of y
            chunk, lane = config.layout.first(t + 1)
            seeds = phase.is_start & sweep.one_hot[t] & (sweep.chunk == chunk)
            lanes[lane] |= register(m, seeds, f"seed{t}")
        m.d.comb += self.old.eq(register(m, Cat(lanes), "old"))
        return m


class AStore(_Store):
    """A. A chunk of it waits in a register while each T meets it, then goes back to the RAM.

    `operand` is that register, for the sweep of age `operands`. If `stores` was high a cycle
    before, `t` then takes its place. `shifted_out` has what the round pushed out of each block.
    """

    def __init__(self, f: Formats) -> None:
        self.stores = port_in(1)
        self.t = port_in(f.vector)
        self.operand = port_out(f.vector)
        self.shifted_out = port_out(f.t_count * f.symbol)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, age = self._config, self._formats, self._config.ages.operands
        at, arrived = Aged(m, f, self.sweeps, age), age - 1
        m.submodules.chunks = ram = Ram(config.a_store, f.vector)
        lanes = self._read(m, ram, at, arrived, _is_kept)
        shifted = self._shifted(m, lanes, at, arrived, dict.fromkeys(config.layout.starts, 0))

        first, stores = at.sweep[arrived].begins_pass, register(m, self.stores, "storing")
        m.d.comb += self.operand.eq(held(m, Mux(first, shifted, self.t), first | stores, "waiting"))
        sweep, latest = at.sweep[age], Mux(stores, self.t, self.operand)
        self._write(m, ram, at.valid[age] & sweep.ends_pass, sweep, latest)
        for t, output in enumerate(split(self.shifted_out, f.symbol), 1):
            chunk, lane = config.layout.last(t)
            leaves = first & at.in_chunk(chunk, arrived)
            m.d.comb += output.eq(held(m, lanes[lane], leaves, f"out_y{t}"))
        return m


class Window(_Store):
    """The `syndromes` that the sweep's chunk meets on the round's diagonal, at age `updated`.

    A round brings one new syndrome for each block. Those of the chunk are on `entering` a cycle
    earlier, one from each RAM of the syndrome store.
    """

    def __init__(self, f: Formats) -> None:
        self.entering = port_in(f.symbol * f.config.layout.ram_count)
        self.syndromes = port_out(f.vector)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, age = self._config, self._formats, self._config.ages.updated
        at, symbols = Aged(m, f, self.sweeps, age), split(self.entering, f.symbol)
        entering = {t: symbols[i] for t, i in config.layout.syndrome_rams.items()}
        m.submodules.chunks = ram = Ram(config.window, f.vector)
        shifted = self._shifted(m, self._read(m, ram, at, age - 1, _is_kept), at, age - 1, entering)
        m.d.comb += self.syndromes.eq(held(m, shifted, at.sweep[age - 1].begins_pass, "window"))
        moves_on = at.valid[age] & at.sweep[age].ends_pass & ~at.phase[age].is_choose
        self._write(m, ram, moves_on, at.sweep[age], self.syndromes)
        return m
