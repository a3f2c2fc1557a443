"""The golden model: pure Python, with no Amaranth and no I/O.

The names below are the public interface. The modules behind them may change.
"""

from .catalogue import standard_code
from .classical import decode_classical, decode_interleaved
from .code import Code
from .decoder import Match, Result, decode, interpolate
from .errors import InputError, RslistError, ToolError
from .fia import Action, Step, Trace, first_dependence
from .field import Field
from .parameters import Parameters

__all__ = [
    "Action",
    "Code",
    "Field",
    "InputError",
    "Match",
    "Parameters",
    "Result",
    "RslistError",
    "Step",
    "ToolError",
    "Trace",
    "decode",
    "decode_classical",
    "decode_interleaved",
    "first_dependence",
    "interpolate",
    "standard_code",
]
