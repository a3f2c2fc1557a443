"""What every core has around its stages."""

from abc import abstractmethod

from amaranth import Module
from amaranth.lib import data, stream, wiring

from ..model.sizing.design import Design
from ..model.sizing.frames import Packets
from .formats import ACTIVITY, input_layout
from .frames.stripper import Stripper
from .lib.pipeline import StreamRegister
from .lib.ports import Block, Platform, Stream, port_in, port_out


class CoreShell(Block):
    """A core's ports, with a register on each stream. A kind's `Core` adds the stages.

    Attributes:
        received: In. Packets, in the port format of the decoder's kind.
        results: Out. Each packet's codewords and then its status, on one stream and so in order.
        free: Out. High while a new packet would be taken in at once.
        activity: Out. What the stages are doing, for measurements.
    """

    def __init__(self, design: Design, result: data.StructLayout) -> None:
        self._params, self._result = design.params, result
        self.received = port_in(stream.Signature(input_layout(design.params.kind.ports)))
        self.results = port_out(stream.Signature(result))
        self.free = port_out(1)
        self.activity = port_out(ACTIVITY)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.input = before = StreamRegister(self.received.payload.shape())
        m.submodules.output = after = StreamRegister(self.results.payload.shape())
        wiring.connect(m, wiring.flipped(self.received), before.i)
        wiring.connect(m, after.o, wiring.flipped(self.results))
        params, results = self._params, after.i
        if params.message_only:
            stripper = Stripper(params.code, Packets.of(params), self._result)
            m.submodules.stripper = stripper
            wiring.connect(m, stripper.o, results)
            results = stripper.i
        self.add_stages(m, before.o, results)
        return m

    @abstractmethod
    def add_stages(self, m: Module, received: Stream, results: Stream) -> None:
        """Put the stages between these two streams, and drive `free` and `activity`."""
