"""What the stages of the list decoder say to each other.

Every link carries a word's descriptor along with its data. The intake makes it, and a stage reads
only the fields that it needs, so a new field touches no stage in between.
"""

from collections.abc import Sequence
from typing import Any

from amaranth import Module
from amaranth.hdl import Assert
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..model.codes.code import Code
from ..model.sizing.frontend import IntakeConfig, Table
from .lib.pipeline import Queue, below

#: What the intake found wrong with a packet. With any of these it skips the decoder.
VERDICT = data.StructLayout({"wrong_length": 1, "outside_field": 1, "too_many_erasures": 1})


def descriptor_layout(code: Code) -> data.StructLayout:
    """What is known of a word, beside its symbols."""
    return data.StructLayout({"erasures": below(code.n - code.k + 1)})


def carry(m: Module, descriptor: Any, *, enters: Any, leaves: Any, words: int) -> Any:
    """The descriptor of the oldest word inside a stage that holds up to so many."""
    m.submodules.descriptors = queue = Queue(descriptor.shape(), words)
    m.d.comb += [queue.i.valid.eq(enters), queue.i.payload.eq(descriptor), queue.o.ready.eq(leaves)]
    m.d.sync += [
        Assert(~enters | queue.i.ready, "a stage holds more words than it has room for"),
        Assert(~leaves | queue.o.valid, "a word left a stage that it had not entered"),
    ]
    return queue.o.payload


def points_link(bits: int, descriptor: data.StructLayout) -> stream.Signature:
    """A word's symbols. Then, with `end`, whether they are a `good` word, and its descriptor."""
    fields = {"symbol": bits, "erased": 1, "end": 1, "good": 1, "descriptor": descriptor}
    return stream.Signature(data.StructLayout(fields))


def word_link(config: IntakeConfig) -> wiring.Signature:
    """The oldest kept word: `symbol` follows `position` by two cycles in which `enable` is high."""
    kept = data.StructLayout({"data": config.kept_bits, "erased": 1})
    position = below(config.code.n)
    return wiring.Signature({"enable": In(1), "position": In(position), "symbol": Out(kept)})


def tables_link(
    bits: int, tables: Sequence[Table], descriptor: data.StructLayout
) -> wiring.Signature:
    """The write side of the syndrome store.

    `window` holds the latest syndromes, the newest on top; each group takes as many as it has
    lanes. While `ready`, a bank is free; `commit` hands it to the FIA.
    """
    return wiring.Signature(
        {
            "ready": In(1),
            "enable": Out(1 + max(table.group for table in tables)),
            "address": Out(below(max(table.addresses.stop for table in tables))),
            "window": Out(bits * (1 + max(table.lead for table in tables))),
            "commit": Out(1),
            "descriptor": Out(descriptor),
        }
    )


def q_link(bits: int, degree: int, descriptor: data.StructLayout) -> wiring.Signature:
    """Q, a `row` for each power of x from the lowest: its coefficients of y^0 to y^degree.

    `ready` promises room for all of them. It is looked at once before the first, and stays
    high until that has come. They then come with gaps, and cannot be held up.
    """
    return wiring.Signature(
        {
            "ready": In(1),
            "valid": Out(1),
            "row": Out(bits * (degree + 1)),
            "last": Out(1),
            "descriptor": Out(descriptor),
        }
    )


def candidates_link(bits: int, descriptor: data.StructLayout) -> stream.Signature:
    """Each candidate's coefficients, the highest first. `end` closes those of a word."""
    return stream.Signature(data.StructLayout({"value": bits, "end": 1, "descriptor": descriptor}))
