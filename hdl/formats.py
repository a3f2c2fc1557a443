"""What a core takes and gives, whatever is inside it."""

from collections.abc import Mapping

from amaranth import Value
from amaranth.lib import data

from ..model.codes.code import Code
from ..model.ports.format import STATUS_BITS, STATUS_FIELDS, PortFormat, port_bits
from ..model.sizing.frames import Packets
from .frames.symbols import keep_bits, place_layout
from .lib.ports import Record


def status_layout(fields: Mapping[str, tuple[int, int]]) -> data.FlexibleLayout:
    """The status beat with these fields of a port format. Its other bits are zero."""
    return data.FlexibleLayout(
        STATUS_BITS, {name: data.Field(bits, low) for name, (low, bits) in fields.items()}
    )


#: The fields that every status has, which lie side by side from bit 0 up.
STATUS = data.StructLayout({name: bits for name, (_, bits) in STATUS_FIELDS.items()})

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


def received_layout(
    code: Code, mark: str = PortFormat.mark, mark_bits: int = PortFormat.mark_bits
) -> data.StructLayout:
    """A beat of a received packet."""
    return data.StructLayout({"data": port_bits(code), mark: mark_bits, "last": 1})


def input_layout(ports: PortFormat) -> data.StructLayout:
    """The same in any port format: with its symbols side by side, and perhaps a `keep`."""
    bus = ports.bus
    user = {name: bus.lanes * bits for name, bits in ports.user_fields.items()}
    fields = {"data": bus.lanes * bus.lane_bits, **user, "last": 1}
    return data.StructLayout(fields | ({"keep": bus.lanes} if bus.has_keep else {}))


def result_layout(code: Code, symbol_bits: int, status_bits: int = 0) -> data.StructLayout:
    """A beat of a codeword, whose `info` is its distance, or a status beat."""
    info = max(STATUS.size, status_bits, code.n.bit_length())
    return data.StructLayout({"data": symbol_bits, "last": 1, "is_status": 1, "info": info})


def gapless_layout(
    packets: Packets, symbol_bits: int, measure_bits: int, status_bits: int, *, ending: bool
) -> data.StructLayout:
    """A result beat that can be a codeword's and a status at once, so that a status takes no cycle.

    `info` is only the status. With `ending`, each beat tells the place of its packet's last.
    """
    symbols = {"data": packets.symbols * symbol_bits, "keep": keep_bits(packets), "last": 1}
    codeword = {"is_data": 1, "measure": measure_bits}
    end = {"end": place_layout(packets) if ending else 0}
    status = {"is_status": 1, "info": max(STATUS.size, status_bits)}
    return data.StructLayout(symbols | codeword | end | status)


def is_gapless(result: Record) -> bool:
    """Whether a result beat has the `gapless_layout`, and not the `result_layout`."""
    return any(name == "is_data" for name, _ in result.shape())


def has_data(result: Record) -> Value:
    """Whether a result beat of either layout has symbols of a codeword."""
    return result.is_data if is_gapless(result) else ~result.is_status
