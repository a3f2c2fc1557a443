"""The golden model: pure Python, with no Amaranth and no I/O.

The names below are the public interface. The modules behind them may change.
"""

from .catalogue import standard_code
from .code import Code
from .decoder import Match, Result, decode
from .errors import InputError, RslistError, ToolError
from .field import Field
from .parameters import Parameters

__all__ = [
    "Code",
    "Field",
    "InputError",
    "Match",
    "Parameters",
    "Result",
    "RslistError",
    "ToolError",
    "decode",
    "standard_code",
]
