"""Files whose packets have sync markers: reading them with --marker, refusing them without."""

import re
from collections.abc import Callable, Iterable, Iterator

from ...model.algebra.field import symbol_bytes
from ...model.codes.captures import CCSDS_MARKER, Packet, find_packets
from ...model.codes.soft_word import SoftWord
from ...model.errors import InputError
from ..console import notice
from .runs import End, Located, Row, Run, Wanted, raw_symbols, spell

MARKER_ADVICE = f"if each packet follows a marker, use --marker {CCSDS_MARKER.hex().upper()}"
#: The marker, and its inverse, which a receiver that locked half a turn off writes.
_CCSDS = re.compile(b"%s|%s" % (CCSDS_MARKER, bytes(byte ^ 0xFF for byte in CCSDS_MARKER)))
#: A marker recurs if another follows within so many bytes: four of CCSDS's longest packets, at
#: depth 8, so that a few damaged markers in between do not hide it.
_RECURS_WITHIN = 4 * (4 + 8 * 255)


def packet_runs(rows: Iterable[Row], wanted: Wanted) -> Iterator[Run]:
    """The packets that follow `wanted.marker`, in rows of bytes that end anywhere."""
    read = 0

    def capture() -> Iterator[int | None]:
        nonlocal read
        for row in rows:
            if isinstance(row.symbols, SoftWord):
                raise Located(row.where, "it has reliabilities, which do not go with --marker")
            for byte in row.symbols:
                read += 1
                yield byte

    for packet in found_packets(capture(), wanted, bits=lambda: 8 * read):
        tokens = ["?" if byte is None else byte for byte in packet.symbols]
        if symbol_bytes(wanted.field) > 1:
            tokens = raw_symbols(bytes(byte or 0 for byte in packet.symbols), wanted.field)
        yield Run(f"the packet at byte {packet.bit_offset // 8}", tokens, End.ROW)


def found_packets(
    capture: Iterable[int | None], wanted: Wanted, bits: Callable[[], int]
) -> Iterator[Packet]:
    """The packets in a flow of bytes, and at its end a notice of what was skipped.

    `bits` tells how many have been read. The last byte may have fewer than 8.
    """
    marker, width = wanted.marker or b"", symbol_bytes(wanted.field)
    sizes = [width * length for length in wanted.row_lengths]
    unit, unit_bits = ("bit", 1) if wanted.soft_input else ("byte", 8)
    used = packets = end = 0
    first_gap: int | None = None
    lengths = range(sizes[0], sizes[-1] + 1, width * wanted.depth)
    try:
        for packet in find_packets(capture, marker, lengths):
            packet_bits = 8 * (len(marker) + len(packet.symbols))
            if packet.bit_offset + packet_bits > bits():
                break
            start, size = packet.bit_offset // unit_bits, packet_bits // unit_bits
            first_gap = end if first_gap is None and start > end else first_gap
            packets, used, end = packets + 1, used + size, start + size
            yield packet
    finally:
        read = bits() // unit_bits
        if packets and read > used:
            notice(
                f"skipped {read - used} {unit}s that are in no whole packet, the first at {unit} "
                f"{end if first_gap is None else first_gap}; found {packets:,} "
                f"packet{'s' * (packets > 1)}"
            )
    if read and not packets:
        raise InputError(
            f"no marker {marker.hex().upper()} in its {read:,} {unit}s is followed by a whole "
            f"{wanted.row} of {spell(sizes)} bytes: check --marker, --n and --interleave"
        )


def holds_marker(row: Row) -> bool:
    return bool(_CCSDS.search(bytes(s if s and s < 256 else 0 for s in row.symbols)))


def refusing_markers(rows: Iterable[Row], at_hand: int, *, is_fixed: bool) -> Iterator[Row]:
    """The same rows, unless CCSDS's marker recurs in them.

    It may recur at one place within rows of a fixed length, where it is a part of their messages.
    Rows wait while a marker may yet recur, and so do those within the first `at_hand` symbols,
    since a capture may begin with noise.
    """
    waiting: list[Row] = []
    seen, tail = 0, b""
    #: The last marker that may yet recur: its place in the file, and its row's `where`.
    last: tuple[int, str] | None = None
    #: Whether it came at the same place within its row as the one before.
    in_step = False
    try:
        for row in rows:
            length, data = len(row.symbols), tail + bytes(s or 0 for s in row.symbols)
            for found in _CCSDS.finditer(data):
                place = seen - len(tail) + found.start()
                is_within_row = is_fixed and place % length > 0
                in_step = is_within_row and last is not None and (place - last[0]) % length == 0
                if last and not in_step:
                    raise _Recurring(last[1], place - last[0])
                last = place, row.where
            seen, tail = seen + length, data[1 - len(CCSDS_MARKER) :]
            if last and seen - last[0] > _RECURS_WITHIN + length:
                last = None
            waiting.append(row)
            if seen + length > at_hand and (in_step or not last):
                yield from waiting
                waiting.clear()
    except _Recurring:
        raise
    except InputError as error:
        if last and not in_step:
            raise InputError(f"{error}; {last[1]} holds CCSDS's marker: {MARKER_ADVICE}") from None
        yield from waiting
        raise
    yield from waiting


class _Recurring(Located):
    def __init__(self, where: str, distance: int) -> None:
        super().__init__(
            where,
            f"CCSDS's sync marker is here and again {distance} bytes on, and would shift the "
            f"words: {MARKER_ADVICE}, or if those bytes are data, --marker none",
        )
