"""What a core takes and gives, whatever is inside it."""

from typing import Any

from amaranth.lib import data

from ..model.algebra.field import symbol_bytes
from ..model.codes.code import Code

#: The status beat, from bit 0 up.
STATUS = data.StructLayout(
    {"count": 8, "wrong_length": 1, "outside_field": 1, "too_many_erasures": 1, "tie": 1}
)
#: The same at the port, whose other bits are zero.
STATUS_PORT = data.FlexibleLayout(32, dict(iter(STATUS)))
#: A soft core's, with the trial that found the list.
SOFT_STATUS = data.FlexibleLayout(32, dict([*STATUS, ("trial", data.Field(16, 16))]))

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


#: An interleaved core's status, with a bit for each word that did not decode.
FRAME_STATUS = data.FlexibleLayout(32, dict([*STATUS, ("failed", data.Field(16, 16))]))


def show_activity(activity: Any, syndromes: Any, fia: Any, roots: Any, checker: Any) -> list[Any]:
    """The assignments that drive it from a list decoder's stages."""
    return [
        activity.syndromes.eq(syndromes.busy),
        activity.fia.eq(fia.running),
        activity.sweeping.eq(fia.sweeping),
        activity.fia_starved.eq(fia.starved),
        activity.fia_blocked.eq(fia.blocked),
        activity.roots.eq(roots.busy),
        activity.check.eq(checker.busy),
    ]


def port_bits(code: Code) -> int:
    """W: the width of a symbol, in whole bytes."""
    return 8 * symbol_bytes(code.field)


def received_layout(code: Code) -> data.StructLayout:
    """A beat of a received packet."""
    return data.StructLayout({"data": port_bits(code), "erased": 1, "last": 1})


def soft_received_layout(code: Code) -> data.StructLayout:
    """The same for a soft core. A reliability of 0 marks an erasure."""
    return data.StructLayout({"data": port_bits(code), "reliability": 8, "last": 1})


def codeword_layout(code: Code, measure: str = "distance") -> data.StructLayout:
    """A beat of a codeword, at the port. A soft core's `measure` is the score."""
    return data.StructLayout({"data": port_bits(code), measure: 16, "last": 1})


def result_layout(code: Code, symbol_bits: int, status_bits: int = 0) -> data.StructLayout:
    """A beat of a codeword, whose `info` is its distance, or a status beat."""
    info = max(STATUS.size, status_bits, code.n.bit_length())
    return data.StructLayout({"data": symbol_bits, "last": 1, "is_status": 1, "info": info})
