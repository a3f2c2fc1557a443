"""What the stages of a list core say to each other. The other cores use some of it too.

A word's descriptor is what is known of it beside its symbols. The intake makes it, every link
carries it, and a stage reads only the fields that it needs, so a new field touches no other stage.
"""

from collections.abc import Sequence

from amaranth import Module, Shape, Value
from amaranth.lib import data, stream

from ..model.codes.code import Code
from ..model.sizing.frontend import Table
from .lib.pipeline import Queue, below, bounded_queue
from .lib.ports import Link, Record, port_in, port_out

#: What the intake found wrong with a packet. With any of these it skips the decoder.
VERDICT = data.StructLayout({"wrong_length": 1, "outside_field": 1, "too_many_erasures": 1})


def descriptor_layout(code: Code) -> data.StructLayout:
    return data.StructLayout({"erasures": below(code.n - code.k + 1)})


def descriptor_queue(
    m: Module, descriptor: Record, *, enters: Value, leaves: Value, words: int
) -> Queue:
    """The descriptors of the words inside a stage, which holds `words` at most."""
    return bounded_queue(m, "descriptors", descriptor, enters=enters, leaves=leaves, most=words)


def points_link(bits: int, descriptor: data.StructLayout) -> stream.Signature:
    """A beat for each symbol, then one with `end`, the descriptor, and `good` unless refused."""
    fields = {"symbol": bits, "erased": 1, "end": 1, "good": 1, "descriptor": descriptor}
    return stream.Signature(data.StructLayout(fields))


class WordLink(Link):
    """Reads the oldest word that a stage keeps, as a RAM is read.

    `symbol` follows `position` by two cycles in which `enable` is high.
    """

    def __init__(self, n: int, kept_bits: int, **more_fields: Shape) -> None:
        self.kept_bits = kept_bits
        self.enable = port_in(1)
        self.position = port_in(below(n))
        self.symbol = port_out(data.StructLayout({"data": kept_bits, "erased": 1, **more_fields}))


class TablesLink(Link):
    """The write side of the FIA's syndrome store. While `ready`, one of its banks is free.

    `window` holds the latest syndromes, the newest on top. `enable` has a bit for each of the
    store's RAMs, which writes as many of them as it is wide. `commit` hands the bank to the FIA.
    `descriptor` is the word's own, from two cycles before its `commit` at the latest.
    """

    def __init__(self, bits: int, tables: Sequence[Table], descriptor: data.StructLayout) -> None:
        self.ready = port_in(1)
        self.enable = port_out(1 + max(table.ram for table in tables))
        self.address = port_out(below(max(table.addresses.stop for table in tables)))
        self.window = port_out(bits * (1 + max(table.lead for table in tables)))
        self.commit = port_out(1)
        self.descriptor = port_out(descriptor)


class QLink(Link):
    """Q, a `row` for each power of x from the lowest: its coefficients of y^0 to y^degree.

    `ready` promises room for all the rows. The sender looks at it once, before the first row, and
    it stays high until that has come. The rows may come with gaps, and cannot be held up.
    """

    def __init__(self, bits: int, degree: int, descriptor: data.StructLayout) -> None:
        self.ready = port_in(1)
        self.valid = port_out(1)
        self.row = port_out(bits * (degree + 1))
        self.last = port_out(1)
        self.descriptor = port_out(descriptor)


def candidates_link(bits: int, descriptor: data.StructLayout) -> stream.Signature:
    """Each candidate's coefficients, the highest first. A beat with `end` follows a word's last."""
    return stream.Signature(data.StructLayout({"value": bits, "end": 1, "descriptor": descriptor}))
