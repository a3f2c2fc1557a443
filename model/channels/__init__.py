"""Simulated channels, error rates on them, and soft input: the part of the model that needs numpy.

The names below are the public interface. The modules behind them may change.
"""

from .curves import Curve, Point, error_curves
from .modulation import eb_n0, transmit
from .soft_input import words_from_llrs, words_from_scores

__all__ = [
    "Curve",
    "Point",
    "eb_n0",
    "error_curves",
    "transmit",
    "words_from_llrs",
    "words_from_scores",
]
