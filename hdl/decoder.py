"""The decoder behind three AXI4-Stream ports."""

from amaranth import Cat

from ..model.decoding.parameters import Parameters
from .axis import AxisWrapper, input_to, output_of
from .shell import CoreShell
from .stream_decoder import StreamDecoder


class Decoder(AxisWrapper):
    """A `StreamDecoder` with the flat AXI4-Stream ports of the generated Verilog.

    It is a `wiring.Component` in the `sync` domain. Each port is a `Signal`, and each stream has
    a `tvalid` and a `tready` beside the ports below. Both output streams must be read.

    Args:
        params: The code, the kind of decoder and the width of the hardware.

    Attributes:
        params: As given.
        s_axis_tdata: In. A received symbol; with `symbols`, so many, the first in the lowest bits.
        s_axis_tkeep: In. A bit for each lane in use. Only `symbols` with `variable_length` has it.
        s_axis_tuser: In. 1 for each erasure; for a soft decoder, the symbol's reliability in 8
            bits, and above them its second choice if that is used. With `no_erasures` there is no
            such port.
        s_axis_tlast: In. High on a packet's last beat.
        m_axis_tdata: Out. A codeword's symbols, or with `message_only` its message's.
        m_axis_tkeep: Out. As `s_axis_tkeep`.
        m_axis_tuser: Out. The codeword's distance from the word; for a soft decoder, its score.
        m_axis_tlast: Out. High on a codeword's last beat.
        m_axis_stat_tdata: Out. One status for each received packet, after its codewords: the 32
            bits of `StreamDecoder.status`.
    """

    def __init__(self, params: Parameters) -> None:
        self.params = params
        self._streams = inner = StreamDecoder(params)
        received, codewords, ports = inner.received, inner.codewords, params.kind.ports
        self.s_axis_tdata = input_to(received.payload.data)
        if ports.bus.has_keep:
            self.s_axis_tkeep = input_to(received.payload.keep)
        if ports.user_bits:
            self.s_axis_tuser = input_to(Cat(received.payload[name] for name in ports.user_fields))
        self.s_axis_tlast = input_to(received.payload.last)
        self.s_axis_tvalid = input_to(received.valid)
        self.s_axis_tready = output_of(received.ready)
        self.m_axis_tdata = output_of(codewords.payload.data)
        if ports.bus.has_keep:
            self.m_axis_tkeep = output_of(codewords.payload.keep)
        self.m_axis_tuser = output_of(codewords.payload[ports.measure])
        self.m_axis_tlast = output_of(codewords.payload.last)
        self.m_axis_tvalid = output_of(codewords.valid)
        self.m_axis_tready = input_to(codewords.ready)
        self.m_axis_stat_tdata = output_of(inner.status.payload.as_value())
        self.m_axis_stat_tvalid = output_of(inner.status.valid)
        self.m_axis_stat_tready = input_to(inner.status.ready)
        super().__init__(inner)


def first_core(decoder: Decoder) -> CoreShell:
    """The decoder's first core, for simulations that watch its inside."""
    return decoder._streams._first_core
