"""The decoder as a component with Amaranth's own streams."""

from functools import partial
from importlib import import_module

from amaranth import Elaboratable, Fragment, Module, Signal
from amaranth.lib import data, stream

from ..model.decoding.parameters import Parameters
from ..model.ports.format import MEASURE_BITS
from ..model.sizing.design import design_of
from .cluster import Cluster
from .formats import input_layout, is_gapless, status_layout
from .lib.checks import for_users
from .lib.ports import Block, Platform, Stream, port_in, port_out


class StreamDecoder(Block):
    """The decoder that `params` describes, with Amaranth's streams for ports.

    It is a `wiring.Component` in the `sync` domain. No output depends on an input within a cycle.
    Both output streams must be read.

    Args:
        params: The code, the kind of decoder and the width of the hardware.

    Attributes:
        params: As given.
        received: In. A word is a packet of beats with `data`, `erased` and `last`. A soft decoder
            has `reliability` in place of `erased`, and `second` if it uses second choices. With
            `no_erasures` there is none of these. With `symbols`, `data` holds so many side by side
            and `erased` has a bit for each; with `variable_length` too, so does `keep`, here and in
            `codewords`.
        codewords: Out. Each is a packet of beats with `data`, `distance` and `last`. A soft decoder
            has `score` in place of `distance`.
        status: Out. One beat for each received packet, after its codewords, with `count`,
            `wrong_length`, `outside_field`, `too_many_erasures` and `tie`. With `interleave`, a
            packet is a frame, and `failed` has a bit for each of its words that did not decode.
            A soft decoder adds `trial`, the number of the trial that found the list.
    """

    def __init__(self, params: Parameters) -> None:
        self.params = params
        design, ports = design_of(params), params.kind.ports
        module = import_module(f".{params.kind.name}.core", __package__)
        self._new_core = partial(module.Core, design)
        self._first_core = self._new_core()
        received = dict(input_layout(ports).members) | {"data": ports.bus.data_bits}
        codeword = {
            ports.measure if name == ports.mark else name: bits for name, bits in received.items()
        }
        codeword[ports.measure] = MEASURE_BITS
        codeword.pop("second", None)
        if params.no_erasures:
            del received[ports.mark]
        self.received = port_in(stream.Signature(data.StructLayout(received)))
        self.codewords = port_out(stream.Signature(data.StructLayout(codeword)))
        self.status = port_out(stream.Signature(status_layout(ports.status_fields)))
        super().__init__()

    def elaborate(self, platform: Platform) -> Elaboratable | Fragment:
        m = Module()
        if self.params.cores == 1:
            m.submodules.core0 = inner = self._first_core
        else:
            inner = Cluster(self._first_core, self._new_core, self.params.cores)
            m.submodules.cluster = inner

        awake = Signal()  # take no beat during a reset, which would lose it
        m.d.sync += awake.eq(1)
        received, codewords, result = self.received, self.codewords.payload, inner.results.payload
        taken, measure = inner.received.payload, self.params.kind.ports.measure
        m.d.comb += [
            *(taken[name].eq(received.payload[name]) for name, _ in received.payload.shape()),
            inner.received.valid.eq(received.valid & awake),
            received.ready.eq(inner.received.ready & awake),
            *(codewords[name].eq(result[name]) for name, _ in codewords.shape() if name != measure),
            codewords[measure].eq(result.measure if is_gapless(result) else result.info),
        ]
        (self._split_gapless if is_gapless(result) else self._split)(m, inner.results)
        return for_users(m, platform)

    def _split(self, m: Module, results: Stream) -> None:
        """Each result beat is for one of the two streams."""
        codewords, status, result = self.codewords, self.status, results.payload
        m.d.comb += [
            codewords.valid.eq(results.valid & ~result.is_status),
            status.payload.eq(result.info),
            status.valid.eq(results.valid & result.is_status),
            results.ready.eq((codewords.valid & codewords.ready) | (status.valid & status.ready)),
        ]

    def _split_gapless(self, m: Module, results: Stream) -> None:
        """A status is offered once its packet has been taken, beside the next packet's first beat.

        That beat may be taken first, but no other follows it until the status has been.
        """
        codewords, status, result = self.codewords, self.status, results.payload
        ahead = Signal()  # the beat's symbols have been taken, and a status still waits
        info = Signal.like(result.info, reset_less=True)
        free = ~status.valid | status.ready
        m.d.comb += [
            codewords.valid.eq(results.valid & result.is_data & ~ahead),
            results.ready.eq(free & (~codewords.valid | codewords.ready)),
            status.payload.eq(info),
        ]
        m.d.sync += ahead.eq(~free & (ahead | (codewords.valid & codewords.ready)))
        with m.If(free):
            closes = results.valid & results.ready & result.is_status
            m.d.sync += [status.valid.eq(closes), info.eq(result.info)]
