"""Running the hardware in a simulator.

The names below are the public interface. The modules behind them may change.
"""

from .engines import Engine, open_engine

__all__ = ["Engine", "open_engine"]
