"""The boards. To add one, add an entry to BOARDS."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ..model.errors import InputError
from .families import ECP5, ICE40, Family


@dataclass(frozen=True)
class Board:
    #: The class in amaranth-boards. It needs a default clock and a `uart` resource.
    platform: str
    family: Family
    ram_blocks: int
    #: The default clock. Any but the oscillator's own comes from a PLL.
    clock_mhz: float
    #: The command that loads a bitstream, whose path is added to it.
    programmer: tuple[str, ...]

    def new_platform(self) -> Any:
        module, name = self.platform.split(".")
        return getattr(import_module(f"amaranth_boards.{module}"), name)()


_ULX3S = ("openFPGALoader", "--board", "ulx3s")

BOARDS = {
    "ulx3s-12f": Board("ulx3s.ULX3S_12F_Platform", ECP5, 32, 100, _ULX3S),
    "ulx3s-25f": Board("ulx3s.ULX3S_25F_Platform", ECP5, 56, 100, _ULX3S),
    "ulx3s-45f": Board("ulx3s.ULX3S_45F_Platform", ECP5, 108, 100, _ULX3S),
    "ulx3s-85f": Board("ulx3s.ULX3S_85F_Platform", ECP5, 208, 100, _ULX3S),
    "icebreaker": Board("icebreaker.ICEBreakerPlatform", ICE40, 30, 12, ("iceprog",)),
}


def find_board(name: str) -> Board:
    if name not in BOARDS:
        raise InputError(f"unknown board {name!r}: the boards are {', '.join(BOARDS)}")
    return BOARDS[name]
