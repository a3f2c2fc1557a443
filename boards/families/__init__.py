"""All that differs between families of FPGAs. To add one, add a subclass of `Family`."""

from .ecp5 import Ecp5
from .family import Family
from .ice40 import Ice40

ECP5, ICE40 = Ecp5(), Ice40()

__all__ = ["ECP5", "ICE40", "Family"]
