"""The serial protocol, version 1. docs/boards.md describes it; a released version never changes."""

import hashlib
import struct
import zlib
from collections.abc import Iterator
from dataclasses import astuple, dataclass

from ...model.algebra.field import symbol_bytes
from ...model.codes.code import Code, Word
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ...model.sizing.architecture import architecture

VERSION = 1
DEFAULT_BAUD = 1_000_000
#: Requests that a board holds. The host never leaves more unanswered.
WINDOW = 4

FLAG, ESCAPE, ESCAPE_MASK = 0x7E, 0x7D, 0x20
HELLO, DECODE, REPLY = 0x01, 0x02, 0x80
STATUS_RECORD, CODEWORD_RECORD = 0, 1

#: Version, type, tag.
HEADER = struct.Struct("<BBH")
CHECKSUM_BYTES = 4
_IDENTITY = struct.Struct("<BIHHHBBHBI8s")
_CODEWORD = struct.Struct("<BH")
_STATUS = struct.Struct("<BHI")


@dataclass(frozen=True)
class Identity:
    """What a bitstream says that it was built for."""

    window: int
    field: int
    n: int
    k: int
    radius: int
    multiplicity: int
    list_size: int
    lanes: int
    cores: int
    clock_hz: int
    fingerprint: bytes

    @classmethod
    def of(cls, params: Parameters, clock_hz: int) -> "Identity":
        code, lanes = params.code, architecture(params).lanes
        reach = params.radius, params.multiplicity, params.list_size
        size = code.field.order, code.n, code.k
        return cls(WINDOW, *size, *reach, lanes, params.cores, clock_hz, fingerprint(code))

    @classmethod
    def unpack(cls, payload: bytes) -> "Identity":
        return cls(*_IDENTITY.unpack_from(payload))

    def pack(self) -> bytes:
        return _IDENTITY.pack(*astuple(self))

    def __str__(self) -> str:
        return (
            f"({self.n},{self.k}) over GF({self.field}), radius {self.radius} "
            f"(s={self.multiplicity}, l={self.list_size})"
        )


def check_carried(params: Parameters) -> None:
    if params.interleave is not None or params.variable_length:
        raise InputError("the serial link carries neither frames nor shortened words")


def fingerprint(code: Code) -> bytes:
    """Eight bytes that differ between codes of the same size with other conventions."""
    field = code.field
    scaled = [field.div(v, code.multipliers[0]) for v in code.multipliers]
    numbers = [field.order, field.poly or 0, code.k, *code.locators, *scaled, *(code.basis or ())]
    return hashlib.sha256(struct.pack(f"<{len(numbers)}I", *numbers)).digest()[:8]


def request_symbol_bytes(code: Code) -> int:
    """A request's symbol has one more bit, the top one, to mark an erasure."""
    return code.field.bits // 8 + 1


def pack_word(code: Code, word: Word) -> bytes:
    size = request_symbol_bytes(code)
    erasure = 1 << (8 * size - 1)
    return b"".join((erasure if s is None else s).to_bytes(size, "little") for s in word)


def unpack_list(code: Code, payload: bytes) -> tuple[list[tuple[int, list[int]]], int, int]:
    """The (distance, codeword) pairs, the status and the cycles. ValueError if it is no list."""
    symbols = struct.Struct(f"<{code.n}{'BH'[symbol_bytes(code.field) - 1]}")
    size = _CODEWORD.size + symbols.size
    body, trailer = payload[: -_STATUS.size], payload[-_STATUS.size :]
    if len(trailer) < _STATUS.size or len(body) % size:
        raise ValueError("the reply has the wrong length")
    packets = [
        (_CODEWORD.unpack_from(body, at)[1], list(symbols.unpack_from(body, at + _CODEWORD.size)))
        for at in range(0, len(body), size)
    ]
    _, status, cycles = _STATUS.unpack(trailer)
    return packets, status, cycles


def longest_reply(params: Parameters) -> int:
    """Bytes on the wire, were every one escaped."""
    codeword = _CODEWORD.size + params.code.n * symbol_bytes(params.code.field)
    payload = max(params.list_size * codeword + _STATUS.size, _IDENTITY.size)
    return 2 * (HEADER.size + payload + CHECKSUM_BYTES + 1)


def frame(kind: int, tag: int, payload: bytes = b"", version: int = VERSION) -> bytes:
    body = HEADER.pack(version, kind, tag) + payload
    body += zlib.crc32(body).to_bytes(CHECKSUM_BYTES, "little")
    for special in ESCAPE, FLAG:
        body = body.replace(bytes([special]), bytes([ESCAPE, special ^ ESCAPE_MASK]))
    return bytes([FLAG, *body, FLAG])


@dataclass(frozen=True)
class Frame:
    version: int
    kind: int
    tag: int
    payload: bytes


class Deframer:
    """Finds the whole frames in a stream of bytes, and drops the damaged ones."""

    def __init__(self) -> None:
        self._partial = b""

    def feed(self, data: bytes) -> Iterator[Frame]:
        *complete, self._partial = (self._partial + data).split(bytes([FLAG]))
        for body in complete:
            for special in FLAG, ESCAPE:
                body = body.replace(bytes([ESCAPE, special ^ ESCAPE_MASK]), bytes([special]))
            content, checksum = body[:-CHECKSUM_BYTES], body[-CHECKSUM_BYTES:]
            if len(content) >= HEADER.size and zlib.crc32(content) == int.from_bytes(
                checksum, "little"
            ):
                version, kind, tag = HEADER.unpack_from(content)
                yield Frame(version, kind, tag, content[HEADER.size :])
