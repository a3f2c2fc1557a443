"""The decoder behind three AXI4-Stream ports."""

from typing import Any

from amaranth import Module, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..model.decoding.parameters import Parameters
from .core import Core
from .stream_decoder import StreamDecoder


class Decoder(wiring.Component):
    """A `StreamDecoder` with the ports of the generated Verilog.

    `s_axis_*` takes received words, `m_axis_*` sends codewords, and `m_axis_stat_*` one status
    for each word.

    Args:
        params: The code, the radius and the width of the hardware.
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
        self._inner = StreamDecoder(params)
        super().__init__(
            {name: flow(len(signal)) for name, (flow, signal) in self._wires().items()}
        )

    def _wires(self) -> dict[str, tuple[wiring.Flow, Value]]:
        """Each port's direction, and what it is inside."""
        inner = self._inner
        received, codeword = inner.received.payload, inner.codewords.payload
        streams = {
            "s_axis": (In, inner.received, received.data, received.erased, received.last),
            "m_axis": (Out, inner.codewords, codeword.data, codeword.distance, codeword.last),
            "m_axis_stat": (Out, inner.status, inner.status.payload.as_value()),
        }
        wires: dict[str, tuple[wiring.Flow, Value]] = {}
        for prefix, (flow, link, *fields) in streams.items():
            for name, field in zip(("tdata", "tuser", "tlast"), fields):
                wires[f"{prefix}_{name}"] = flow, field
            wires[f"{prefix}_tvalid"] = flow, link.valid
            wires[f"{prefix}_tready"] = flow.flip(), link.ready
        return wires

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.streams = self._inner
        for name, (flow, inner) in self._wires().items():
            outer = getattr(self, name)
            m.d.comb += outer.eq(inner) if flow == Out else inner.eq(outer)
        return m


def first_core(decoder: Decoder) -> Core:
    """For simulations that watch the inside."""
    return decoder._inner._first_core
