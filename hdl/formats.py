"""What the stages say to each other."""

from amaranth.lib import data, enum, wiring
from amaranth.lib.wiring import Out

from ..model.algebra.field import symbol_bytes
from ..model.codes.code import Code
from ..model.sizing.architecture import Architecture
from .lib.pipeline import below


class StepAction(enum.Enum, shape=2):
    """What the pointer FSM does in a cycle. All but NONE are the model's `Action`."""

    NONE = 0
    PASS = 1
    UPDATE = 2
    STORE = 3


#: The status beat, from bit 0 up.
STATUS = data.StructLayout(
    {"count": 8, "wrong_length": 1, "outside_field": 1, "too_many_erasures": 1, "tie": 1}
)

#: What a core's stages are doing in a cycle.
ACTIVITY = data.StructLayout(
    {
        "syndromes": 1,
        "fia": 1,
        "sweeping": 1,
        "fia_starved": 1,
        "fia_blocked": 1,
        "roots": 1,
        "check": 1,
    }
)


def port_bits(code: Code) -> int:
    """W: the width of a symbol, in whole bytes."""
    return 8 * symbol_bytes(code.field)


class Formats:
    """The shapes and layouts whose widths depend on the design."""

    def __init__(self, arch: Architecture) -> None:
        code, layout = arch.code, arch.layout
        self.symbol = symbol = code.field.bits
        self.vector = symbol * layout.lanes
        self.power = below(arch.degree + 1)
        self.column = below(len(layout.columns))
        #: A row pointer is the row's index plus one: 0 is before the first, C+1 past the last.
        self.row = below(arch.params.rows + 2)
        self.chunk = below(layout.chunks)
        self.length = below(layout.chunks + 1)
        self.theta = below(len(arch.shape.heights))
        self.kappa = below(arch.shape.heights[0])
        self.position = below(code.n)
        self.distance = below(code.n + 1)

        #: A beat of a received packet.
        self.received = data.StructLayout({"data": port_bits(code), "erased": 1, "last": 1})
        #: A symbol for the syndrome unit, or with `end` whether those before it are a good word.
        self.point = data.StructLayout({"symbol": symbol, "erased": 1, "end": 1, "good": 1})
        #: What the intake found out about a packet. Erasures are counted up to n-k+1.
        self.verdict = data.StructLayout(
            {
                "wrong_length": 1,
                "outside_field": 1,
                "too_many_erasures": 1,
                "erasures": below(code.n - code.k + 2),
            }
        )
        #: A received symbol, kept for the distance check. `best` may echo it, so keeps all bits.
        self.kept = data.StructLayout(
            {"data": port_bits(code) if arch.params.best else symbol, "erased": 1}
        )
        #: A column in flight. `new` says that its T has yet to be multiplied by x.
        self.pointer = data.StructLayout(
            {
                "power": self.power,
                "column": self.column,
                "row": self.row,
                "discrepancy": symbol,
                "new": 1,
            }
        )
        #: A row of the D store: the column whose T is A[row], and -1/D[row].
        self.record = data.StructLayout({"filled": 1, "column": self.column, "inverse": symbol})
        #: One sweep: T = (x T if shift else T) + discrepancy * inverse * A[partner], where
        #: `update`, and then the discrepancy in `row`, which is (theta, kappa).
        self.sweep = data.StructLayout(
            {
                "power": self.power,
                "column": self.column,
                "row": self.row,
                "theta": self.theta,
                "kappa": self.kappa,
                "last_chunk": self.chunk,
                "held_chunks": self.length,
                "shift": 1,
                "update": 1,
                "partner": self.column,
                "discrepancy": symbol,
                "inverse": symbol,
            }
        )
        #: Where the finished Q lies in the T store.
        self.finished = data.StructLayout({"power": self.power, "last_chunk": self.chunk})
        #: A step, for those who watch. `row` is the row's index, as in the model.
        self.step = data.StructLayout(
            {"action": StepAction, "column": self.column, "row": self.row, "discrepancy": symbol}
        )
        #: A candidate's coefficient, the highest first, or with `end` the close of a word's.
        self.coefficient = data.StructLayout({"value": symbol, "end": 1})
        #: A beat of a codeword, whose `info` is its distance, or a status beat.
        self.result = data.StructLayout(
            {
                "data": self.kept["data"].width,
                "last": 1,
                "is_status": 1,
                "info": max(STATUS.size, self.distance.width),
            }
        )

    def q_burst(self) -> wiring.Signature:
        """Q's coefficients in `readout_order`.

        `ready` promises room for all of them. It is looked at once before the first, and stays
        high until that has come. They then come with gaps, and cannot be held up.
        """
        return wiring.Signature(
            {
                "ready": wiring.In(1),
                "valid": Out(1),
                "value": Out(self.symbol),
                "row_end": Out(1),
                "end": Out(1),
            }
        )

    def table_write(self, arch: Architecture) -> wiring.Signature:
        """The write side of the syndrome store.

        `window` holds the latest syndromes, the newest on top; each group takes as many as it
        has lanes. While `ready`, a bank is free; `commit` hands it to the FIA.
        """
        groups = arch.layout.groups
        return wiring.Signature(
            {
                "ready": wiring.In(1),
                "enable": Out(len(groups)),
                "address": Out(below(max(table.addresses.stop for table in arch.tables))),
                "window": Out(self.symbol * max(group.width for group in groups)),
                "commit": Out(1),
            }
        )
