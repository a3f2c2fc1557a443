"""The golden model: pure Python, with no Amaranth and no I/O.

The names below are the public interface. The modules behind them may change.
"""

from .algebra.field import Field
from .codes.captures import CCSDS_MARKER, Packet, find_packets, randomize
from .codes.catalogue import standard_code
from .codes.code import Code
from .codes.soft_word import SoftWord
from .decoding.classical import decode_classical, decode_interleaved
from .decoding.decoder import decode, interpolate
from .decoding.fia import Action, Step, Trace, first_dependence
from .decoding.frames import decode_frame, join_frame, split_frame
from .decoding.parameters import Parameters
from .decoding.results import (
    ChaseResult,
    ConfirmedMatch,
    ConfirmedResult,
    Match,
    Result,
    ScoredMatch,
    SoftResult,
)
from .errors import InputError, RslistError, ToolError

__all__ = [
    "CCSDS_MARKER",
    "Action",
    "ChaseResult",
    "Code",
    "ConfirmedMatch",
    "ConfirmedResult",
    "Field",
    "InputError",
    "Match",
    "Packet",
    "Parameters",
    "Result",
    "RslistError",
    "ScoredMatch",
    "SoftResult",
    "SoftWord",
    "Step",
    "ToolError",
    "Trace",
    "decode",
    "decode_classical",
    "decode_frame",
    "decode_interleaved",
    "find_packets",
    "first_dependence",
    "interpolate",
    "join_frame",
    "randomize",
    "split_frame",
    "standard_code",
]
