"""Fitting a design to the RAM blocks of its board."""

from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ...model.sizing.columns.config import triangle_symbols
from ...model.sizing.design import design_of
from ...model.sizing.memory import BLOCK_BITS
from ...tools.run import Progress
from ..catalogue import BOARDS, Board
from ..families import Family
from ..link.serial_decoder import board_memories

#: The advice for a design that is too large.
SMALLER = "use fewer --lanes or --cores, a smaller --radius or --profile, or a larger board"
#: A memory of this size takes 30 to 60 of an ECP5's LUT4s. It gets a block instead, as long as
#: that share of the blocks is enough for all. The share is a choice, which leaves the placer room.
SMALL_BITS, SPARE_SHARE = 256, 0.5


def ram_blocks(params: Parameters, family: Family) -> int:
    """The RAM blocks that a board's design takes."""
    return family.blocks(board_memories(params, family.link_bytes))


def block_bits(params: Parameters, board: Board) -> int:
    """From how many bits on a memory goes into one of this board's RAM blocks."""
    memories = board_memories(params, board.family.link_bytes)
    can_spare = board.family.blocks(memories, SMALL_BITS) <= SPARE_SHARE * board.ram_blocks
    return SMALL_BITS if can_spare else BLOCK_BITS


def fitted(params: Parameters, name: str, progress: Progress) -> Parameters:
    """Refuse a design whose memory cannot fit. Without a given width, narrow it until it does."""
    board, widest = BOARDS[name], design_of(params).lanes
    triangle = triangle_symbols(params.rows) * params.code.field.bits * params.cores
    if params.scan == "columns" and triangle > board.ram_bits:
        raise InputError(
            f"the A store alone needs {triangle // 1024:,} kbit, and {name} has "
            f"{board.ram_bits // 1024:,} kbit of RAM blocks: "
            f"use --scan diagonals, a smaller --radius, fewer --cores, or a larger board"
        )
    needed = ram_blocks(params, board.family)
    if needed <= board.ram_blocks:
        return params
    advice, lanes = SMALLER, widest
    while lanes := lanes * 3 // 4:
        narrower = params.replace(lanes=lanes)
        if ram_blocks(narrower, board.family) <= board.ram_blocks:
            if params.lanes is None:
                progress(f"using {lanes} lanes, not {widest}, to fit the RAM of {name}")
                return narrower
            advice = f"--lanes {lanes} fits"
            break
    raise InputError(
        f"the design needs {needed} RAM blocks, and {name} has {board.ram_blocks}: {advice}"
    )
