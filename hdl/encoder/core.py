"""The encoder: with Amaranth's own streams, and behind two AXI4-Stream ports."""

from math import ceil

from amaranth import Cat, Const, Elaboratable, Fragment, Module, Mux, Signal, Value
from amaranth.lib import data, stream, wiring

from ...model.codes.code import Code
from ...model.decoding.parameters import Parameters
from ...model.sizing.encoder import encoder_config
from ...model.sizing.frames import REPLAY_LATENCY, Packets, StoreConfig
from ..axis import AxisWrapper, input_to, output_of
from ..frames.framer import Framer
from ..frames.stores import Replay, reordered
from ..frames.symbols import masked
from ..lib.arithmetic import add, from_symbol, split, to_symbol
from ..lib.checks import for_users
from ..lib.pipeline import StreamRegister
from ..lib.ports import Block, Operand, Platform, Stream, port_in, port_out
from .coders import Divider, Evaluator, beat_layout
from .puncturer import Puncturer
from .wide import Indenter, WideDivider, lanes_layout

#: The packets that a reversing store holds. One is written while one is read, and a third covers
#: the cycles between. With 2, `test_a_beat_leaves_in_every_cycle` finds gaps; 4 has a margin.
_REVERSED_PACKETS = 4


class StreamEncoder(Block):
    """A Reed-Solomon encoder with Amaranth streams. It makes a beat in every cycle.

    Each packet in is a message, and the packet out is the codeword that `Code.encode` gives for
    it. No output depends on an input within a cycle. A packet of the wrong length never gives one
    of a right length, and does not disturb the next.

    Args:
        source: The code. Or a decoder's parameters, whose `interleave`, `variable_length` and
            `symbols` then hold here too.

    Attributes:
        messages: In. A stream of packets of k symbols, or of 1 to k with `variable_length`. A
            beat's `data` is a symbol, in whole bytes, and `last` marks a packet's final beat.
            With `interleave` I, a packet holds I messages: symbol j of message i is beat jI+i.
            With `symbols`, `data` holds so many side by side, the first lowest; with
            `variable_length` too, the last beat's `keep` has a bit for each that is in use.
        codewords: Out. A stream of the same form, with n-k more symbols in each word.

    Raises:
        InputError: The code or the interleaving is beyond the hardware's limits.
    """

    def __init__(self, source: Code | Parameters) -> None:
        self._config = encoder_config(source)
        bus = self._config.bus
        fields = dict(beat_layout(bus.data_bits).members)
        link = stream.Signature(
            data.StructLayout(fields | ({"keep": bus.lanes} if bus.has_keep else {}))
        )
        self.messages = port_in(link)
        self.codewords = port_out(link)
        super().__init__()

    def elaborate(self, platform: Platform) -> Elaboratable | Fragment:
        m = Module()
        awake = Signal()  # take no beat during a reset, which would lose it
        m.d.sync += awake.eq(1)
        (self._wide if self._config.bus.lanes > 1 else self._narrow)(m, awake)
        return for_users(m, platform)

    def _narrow(self, m: Module, awake: Value) -> None:
        config, code, field = self._config, self._config.code, self._config.code.field
        coder = (Evaluator if code.roots is None else Divider)(code, config.messages.depth)
        m.submodules.input = before = StreamRegister(beat_layout(field.bits))
        m.submodules.coder = coder
        m.submodules.output = after = StreamRegister(beat_layout(field.bits))
        symbol = add(field, self.messages.payload.data[: field.bits], 0)  # reduced, in GF(p)
        _connect(m, self.messages, before.i, from_symbol(code, symbol), awake)
        message, codeword = before.o, after.o
        if config.reverses_message:
            message = _reversed(m, "messages", message, config.messages)
        wiring.connect(m, message, coder.i)
        coded = coder.o
        if config.punctured:
            m.submodules.puncturer = cut = Puncturer(field.bits, config.cycles, config.punctured)
            wiring.connect(m, coded, cut.i)
            coded = cut.o
        _connect(m, coded, after.i, to_symbol(code, coded.payload.data))
        if config.reverses_codeword:
            codeword = _reversed(m, "codewords", codeword, config.codewords)
        _connect(m, codeword, self.codewords, codeword.payload.data)
        if config.bus.has_keep:
            m.d.comb += self.codewords.payload.keep.eq(1)

    def _wide(self, m: Module, awake: Value) -> None:
        """The same stages. A low-first code's are reversed beat by beat, and lane by lane."""
        config, code, bits = self._config, self._config.code, self._config.code.field.bits
        given, lanes = self.messages.payload, config.bus.lanes
        m.submodules.input = before = StreamRegister(lanes_layout(lanes, bits))
        m.submodules.coder = coder = WideDivider(config)
        m.submodules.output = after = StreamRegister(lanes_layout(lanes, bits))
        # A message ends with the highest lane that is kept, and has at least one there.
        final = Const(2**config.messages.last_lanes - 1, lanes)
        if config.bus.has_keep:
            final = Cat(1, *(given.keep[lane:].any() for lane in range(1, lanes)))
        keep = Mux(given.last, final, -1)[:lanes]
        symbols = Cat(from_symbol(code, s) for s in split(given.data[: lanes * bits], bits))
        _connect(m, self.messages, before.i, Cat(masked(symbols, keep), keep), awake)
        message, codeword = before.o, after.o
        if config.indent:
            m.submodules.indenter = indenter = Indenter(config)
            wiring.connect(m, message, indenter.i)
            message = indenter.o
        if config.reverses_message:
            message = _reversed(m, "messages", message, config.indented)
        wiring.connect(m, message, coder.i)
        symbols = Cat(to_symbol(code, s) for s in split(coder.o.payload.data, bits))
        _connect(m, coder.o, after.i, Cat(symbols, coder.o.payload.keep))
        if config.reverses_codeword:
            codeword = _reversed(m, "codewords", codeword, config.codewords)
        _connect(m, codeword, self.codewords, codeword.payload.data)
        if config.bus.has_keep:
            m.d.comb += self.codewords.payload.keep.eq(codeword.payload.keep)


class Encoder(AxisWrapper):
    """A `StreamEncoder` behind the AXI4-Stream ports of the generated Verilog.

    Args:
        source: The code, or a decoder's parameters, as for `StreamEncoder`.

    Attributes:
        s_axis_tdata: In. A symbol of a message, in whole bytes; with `symbols`, so many.
        s_axis_tkeep: In. A bit for each lane in use. Only `symbols` with `variable_length` has it.
        s_axis_tlast: In. High with a packet's last beat.
        s_axis_tvalid: In. A beat is offered.
        s_axis_tready: Out. The encoder takes it in this cycle.
        m_axis_tdata: Out. The same of a codeword.
        m_axis_tkeep: Out. As `s_axis_tkeep`.
        m_axis_tlast: Out. High with a packet's last beat.
        m_axis_tvalid: Out. A beat is offered.
        m_axis_tready: In. The sink takes it in this cycle.

    Raises:
        InputError: The code or the interleaving is beyond the hardware's limits.
    """

    def __init__(self, source: Code | Parameters) -> None:
        inner = StreamEncoder(source)
        messages, codewords = inner.messages, inner.codewords
        self.s_axis_tdata = input_to(messages.payload.data)
        if has_keep := inner._config.bus.has_keep:
            self.s_axis_tkeep = input_to(messages.payload.keep)
        self.s_axis_tlast = input_to(messages.payload.last)
        self.s_axis_tvalid = input_to(messages.valid)
        self.s_axis_tready = output_of(messages.ready)
        self.m_axis_tdata = output_of(codewords.payload.data)
        if has_keep:
            self.m_axis_tkeep = output_of(codewords.payload.keep)
        self.m_axis_tlast = output_of(codewords.payload.last)
        self.m_axis_tvalid = output_of(codewords.valid)
        self.m_axis_tready = input_to(codewords.ready)
        super().__init__(inner)


def _connect(m: Module, source: Stream, sink: Stream, bits: Value, enable: Operand = 1) -> None:
    """Connect two streams, with these `bits` lowest in the payload."""
    m.d.comb += [
        sink.valid.eq(source.valid & enable),
        sink.payload.eq(0),
        sink.payload.last.eq(source.payload.last),
        Value.cast(sink.payload)[: len(bits)].eq(bits),
        source.ready.eq(sink.ready & enable),
    ]


def _reversed(m: Module, name: str, source: Stream, packets: Packets) -> Stream:
    """The same packets, from their last column to their first. A wrong count of beats is dropped.

    Where a beat has several lanes, those are reversed too.
    """
    beat, lanes = source.payload, packets.symbols
    turned = beat.data
    if lanes > 1:
        turned = Cat(*split(beat.data, len(beat.data) // lanes)[::-1], beat.keep[::-1])
    bits, beats = len(turned), Packets(packets.depth, range(packets.shortest, packets.longest + 1))
    m.submodules[f"{name}_framer"] = framer = Framer(beats, bits)
    _connect(m, source, framer.beats, turned)
    # Wide beats can make a packet shorter than the cycles between writing and reading it.
    rows = max(_REVERSED_PACKETS, (lanes > 1) * (2 + ceil(REPLAY_LATENCY / beats.beats)))
    store = StoreConfig(name, bits + 1, beats.longest, rows * beats.depth)
    replay = Replay(store, bits, beats, backwards=True)
    wiring.connect(m, framer.symbols, replay.i)
    symbols, output = reordered(m, name, replay), source.signature.create()
    _connect(m, symbols, output, symbols.payload.symbol.data)
    return output
