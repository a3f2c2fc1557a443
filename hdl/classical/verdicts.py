"""The queue of verdicts, which keeps the packets' order and never holds the input up."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import data, stream

from ...model.sizing.classical.verdicts import VERDICT_MARGIN, VerdictsConfig
from ..frames.stores import read_in_order
from ..lib.memory import Ram
from ..lib.ports import Block, Platform, port_in, port_out
from ..links import VERDICT

#: The verdict of a packet that has a wrong length, and no other fault.
RUNT = VERDICT.const({"wrong_length": 1}).as_value()


class Verdicts(Block):
    """A FIFO from `i` to `o`. A packet may end while there is `room`.

    An entry stands for some runts and then one verdict. Runts are counted until another verdict
    comes, the count is full, or the RAM has run dry.
    """

    def __init__(self, config: VerdictsConfig) -> None:
        self._config = config
        self.i = port_in(stream.Signature(VERDICT, always_ready=True))
        self.o = port_out(stream.Signature(VERDICT))
        self.room = port_out(1, init=1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, given = self._config, self.i.payload.as_value()
        layout = data.StructLayout({"verdict": VERDICT.size, "runts": config.run_bits})
        m.submodules.entries = ram = Ram(config.memory, layout)
        written = Signal.like(ram.write_address)
        level = (written - ram.read_address)[: len(written)]
        runts = Signal(config.run_bits)  # that are counted, and not yet in an entry
        dry = written == ram.read_address
        writes = Mux(self.i.valid, (given != RUNT) | runts.all() | dry, dry & (runts != 0))
        # If no packet ends now, the last of the runts is the entry's own verdict.
        entry = Cat(Mux(self.i.valid, given, RUNT), runts - ~self.i.valid)
        m.d.comb += ram.write(writes, written, entry)
        m.d.sync += [
            self.room.eq(level < config.memory.depth - VERDICT_MARGIN),
            Assert(~writes | ~level.all(), "the queue of verdicts overflowed"),
        ]
        with m.If(writes):
            m.d.sync += [written.eq(written + 1), runts.eq(0)]
        with m.Elif(self.i.valid):
            m.d.sync += runts.eq(runts + 1)

        entries, sent = read_in_order(m, ram, written), Signal.like(runts, name="runts_sent")
        own = sent == entries.payload.runts
        m.d.comb += [
            self.o.valid.eq(entries.valid),
            self.o.payload.eq(Mux(own, entries.payload.verdict, RUNT)),
            entries.ready.eq(self.o.ready & own),
        ]
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += sent.eq(Mux(own, 0, sent + 1))
        return m
