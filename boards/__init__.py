"""Bitstreams for real boards, and the serial link to them.

The names below are the public interface. The modules behind them may change.
"""

from .bitstream import Build, build
from .host import BoardEngine
from .programmer import program
from .virtual import VirtualBoard

__all__ = ["BoardEngine", "Build", "VirtualBoard", "build", "program"]
