"""The decoder as its users see it: cores behind three AXI4-Stream ports."""

from typing import Any

from amaranth import Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..model.decoding.parameters import Parameters
from ..model.sizing.architecture import architecture
from .core import Core
from .formats import port_bits
from .lib.checks import for_users
from .lib.pipeline import StreamRegister, below, wrapped


class Decoder(wiring.Component):
    """The list decoder that `params` describes, in the `sync` domain.

    Its ports are those of the generated Verilog: `s_axis_*` takes received words, `m_axis_*`
    sends codewords, and `m_axis_stat_*` one status for each word. No output depends on an input
    within a cycle.
    """

    s_axis_tdata: Signal
    s_axis_tuser: Signal
    s_axis_tlast: Signal
    s_axis_tvalid: Signal
    s_axis_tready: Signal
    m_axis_tdata: Signal
    m_axis_tuser: Signal
    m_axis_tlast: Signal
    m_axis_tvalid: Signal
    m_axis_tready: Signal
    m_axis_stat_tdata: Signal
    m_axis_stat_tvalid: Signal
    m_axis_stat_tready: Signal

    def __init__(self, params: Parameters) -> None:
        self.params = params
        arch = architecture(params)
        self._cores = [Core(arch) for _ in range(params.cores)]
        width = port_bits(params.code)
        super().__init__(
            {
                "s_axis_tdata": In(width),
                "s_axis_tuser": In(1),
                "s_axis_tlast": In(1),
                "s_axis_tvalid": In(1),
                "s_axis_tready": Out(1),
                "m_axis_tdata": Out(width),
                "m_axis_tuser": Out(16),
                "m_axis_tlast": Out(1),
                "m_axis_tvalid": Out(1),
                "m_axis_tready": In(1),
                "m_axis_stat_tdata": Out(32),
                "m_axis_stat_tvalid": Out(1),
                "m_axis_stat_tready": In(1),
            }
        )

    def elaborate(self, platform: Any) -> Any:
        m = Module()
        for i, core in enumerate(self._cores):
            m.submodules[f"core{i}"] = core
        if len(self._cores) == 1:
            received, results = self._cores[0].received, self._cores[0].results
        else:
            received, results = self._deal(m), self._gather(m)

        awake = Signal()  # take no beat during a reset, which would lose it
        m.d.sync += awake.eq(1)
        result = results.payload
        m.d.comb += [
            received.payload.data.eq(self.s_axis_tdata),
            received.payload.erased.eq(self.s_axis_tuser),
            received.payload.last.eq(self.s_axis_tlast),
            received.valid.eq(self.s_axis_tvalid & awake),
            self.s_axis_tready.eq(received.ready & awake),
            self.m_axis_tdata.eq(result.data),
            self.m_axis_tuser.eq(result.info),
            self.m_axis_tlast.eq(result.last),
            self.m_axis_tvalid.eq(results.valid & ~result.is_status),
            self.m_axis_stat_tdata.eq(result.info),
            self.m_axis_stat_tvalid.eq(results.valid & result.is_status),
            results.ready.eq(
                (self.m_axis_tvalid & self.m_axis_tready)
                | (self.m_axis_stat_tvalid & self.m_axis_stat_tready)
            ),
        ]
        return for_users(m, platform)

    def _deal(self, m: Module) -> Any:
        """Packets go to the cores in turn. A register on each way lets the cores lie far apart."""
        beat = self._cores[0].received.payload.shape()
        m.submodules.input = shared = StreamRegister(beat)
        turn = Signal(below(len(self._cores)), name="dealing")
        with m.If(shared.o.valid & shared.o.ready & shared.o.payload.last):
            m.d.sync += turn.eq(wrapped(turn, len(self._cores)))
        for i, core in enumerate(self._cores):
            m.submodules[f"to_core{i}"] = link = StreamRegister(
                self._cores[0].received.payload.shape()
            )
            wiring.connect(m, link.o, core.received)
            m.d.comb += link.i.payload.eq(shared.o.payload)
            with m.If(turn == i):
                m.d.comb += [link.i.valid.eq(shared.o.valid), shared.o.ready.eq(link.i.ready)]
        return shared.i

    def _gather(self, m: Module) -> Any:
        """Results come from the cores in the same turn, which a status beat passes on."""
        beat = self._cores[0].results.payload.shape()
        m.submodules.output = shared = StreamRegister(beat)
        turn = Signal(below(len(self._cores)), name="gathering")
        with m.If(shared.i.valid & shared.i.ready & shared.i.payload.is_status):
            m.d.sync += turn.eq(wrapped(turn, len(self._cores)))
        for i, core in enumerate(self._cores):
            m.submodules[f"from_core{i}"] = link = StreamRegister(
                self._cores[0].results.payload.shape()
            )
            wiring.connect(m, core.results, link.i)
            with m.If(turn == i):
                wiring.connect(m, link.o, shared.i)
        return shared.o


def first_core(decoder: Decoder) -> Core:
    """For simulations that watch the inside."""
    return decoder._cores[0]
