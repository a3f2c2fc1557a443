"""The hardware, as Amaranth components.

The names below are the public interface. The modules behind them may change.
"""

from .decoder import Decoder
from .export.verilog import verilog
from .stream_decoder import StreamDecoder

__all__ = ["Decoder", "StreamDecoder", "verilog"]
