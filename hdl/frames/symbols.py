"""Received symbols, and their places in a packet."""

from amaranth import Cat, Const, Module, Mux, Value
from amaranth.lib import data, stream

from ...model.algebra.field import Field
from ...model.sizing.frames import Packets, count_latency
from ..lib.arithmetic import split
from ..lib.pipeline import below, delay, register
from ..lib.ports import Record


def symbol_layout(bits: int, lanes: int = 1) -> data.StructLayout:
    """A position's symbols as they were received, the first lowest."""
    return data.StructLayout({"data": lanes * bits, "erased": lanes})


def symbols_link(bits: int, packets: Packets) -> stream.Signature:
    """Beats, each with its place: which `word` of the packet, and which `position` in that.

    `last` ends a packet, or each word where the words come one after another. With it, `dropped`
    says that the packet had a wrong length, and is to be forgotten. The solver takes a `marked`
    symbol for an erasure, whether or not it came `erased`. Spare lanes are all 0.
    """
    lanes = packets.symbols
    place = {"word": below(packets.depth), "position": below(packets.longest)}
    flags = {"marked": lanes, "last": 1, "dropped": 1, "keep": keep_bits(packets)}
    symbols = {"symbol": symbol_layout(bits, lanes)}
    return stream.Signature(data.StructLayout(symbols | place | flags))


def keep_bits(packets: Packets) -> int:
    """The width of a `keep`, with a bit for each lane in use. Words of one length need none."""
    return packets.symbols * packets.has_keep


def place_layout(packets: Packets) -> data.StructLayout:
    """A position in a word, and the `keep` there."""
    return data.StructLayout({"position": below(packets.longest), "keep": keep_bits(packets)})


def last_lanes(packets: Packets, keep: Value) -> Value:
    """A bit for each lane in use at a word's last position, given the `keep` there."""
    return keep if packets.has_keep else Const(2**packets.last_lanes - 1, packets.symbols)


def masked(vector: Value, mask: Value) -> Value:
    """The vector's symbols where the mask has a 1, and 0 in the other lanes."""
    symbols = split(vector, len(vector) // len(mask))
    return Cat(Mux(bit, symbol, 0) for bit, symbol in zip(mask, symbols))


def field_bits(symbols: Record, bits: int, *, erasures: bool) -> list[Value]:
    """Each symbol's lowest `bits`; 0 for an erasure, whose data may be anything."""
    vector = masked(symbols.data, ~symbols.erased) if erasures else symbols.data
    return [symbol[:bits] for symbol in split(vector, len(vector) // len(symbols.erased))]


def outside_field(symbols: Record, field: Field) -> Value:
    """Whether a symbol that is not erased lies outside the field. Only a lone one has room to."""
    if 2 ** len(symbols.data) == field.order or len(symbols.erased) > 1:
        return Const(0)
    return ~symbols.erased & (symbols.data >= field.order)


def counted(m: Module, flags: Value, name: str) -> Value:
    """How many of a beat's lanes have their flag set, `count_latency` cycles later."""
    if len(flags) == 1:
        return flags
    counts = [register(m, _ones(four), f"{name}_of_four") for four in split(flags, 4)]
    while len(counts) > 1:
        counts = [*counts[2:], counts[0] + counts[1]]
    return delay(m, counts[0][: len(flags).bit_length()], count_latency(len(flags)) - 1, name)


def _ones(flags: Value) -> Value:
    """The number of ones in a few bits. As a table it is a LUT for each bit, and no adder."""
    values = range(2 ** len(flags))
    tables = (sum((v.bit_count() >> bit) % 2 << v for v in values) for bit in range(3))
    return Cat(Const(table, len(values)).bit_select(flags, 1) for table in tables)
