"""What a core takes and gives, whatever is inside it."""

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


def port_bits(code: Code) -> int:
    """W: the width of a symbol, in whole bytes."""
    return 8 * symbol_bytes(code.field)


def received_layout(code: Code) -> data.StructLayout:
    """A beat of a received packet."""
    return data.StructLayout({"data": port_bits(code), "erased": 1, "last": 1})


def codeword_layout(code: Code) -> data.StructLayout:
    """A beat of a codeword, at the port."""
    return data.StructLayout({"data": port_bits(code), "distance": 16, "last": 1})


def result_layout(code: Code, symbol_bits: int) -> data.StructLayout:
    """A beat of a codeword, whose `info` is its distance, or a status beat."""
    info = max(STATUS.size, code.n.bit_length())
    return data.StructLayout({"data": symbol_bits, "last": 1, "is_status": 1, "info": info})
