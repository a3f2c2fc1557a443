"""Simulated channels, and error rates on them. This is the part of the model that needs numpy.

The names below are the public interface. The modules behind them may change.
"""

from .curves import Curve, Point, error_curves
from .modulation import transmit

__all__ = ["Curve", "Point", "error_curves", "transmit"]
