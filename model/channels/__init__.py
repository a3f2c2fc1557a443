"""Simulated channels, and error rates on them. This is the part of the model that needs numpy.

The names below are the public interface. The modules behind them may change.
"""

from .curves import Curve, Point, error_curves
from .modulation import eb_n0, transmit

__all__ = ["Curve", "Point", "eb_n0", "error_curves", "transmit"]
