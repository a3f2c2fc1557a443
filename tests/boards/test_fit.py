"""Which memories get one of a board's RAM blocks."""

import pytest

from rslist.boards.catalogue import BOARDS
from rslist.boards.flow.fit import SCARCE_BITS, SMALL_BITS, block_bits, fitted, ram_blocks
from rslist.model import InputError, Parameters, standard_code
from rslist.model.sizing.memory import BLOCK_BITS


def test_small_memories_get_blocks_only_where_there_are_many_to_spare():
    params = Parameters(standard_code("jt65"), radius=33)
    assert block_bits(params, BOARDS["ulx3s-85f"]) == SMALL_BITS
    assert block_bits(params, BOARDS["ulx3s-25f"]) == BLOCK_BITS
    assert block_bits(params.replace(cores=2), BOARDS["ulx3s-85f"]) == BLOCK_BITS


@pytest.mark.parametrize("lanes", [None, 4])
def test_small_memories_go_into_luts_before_a_design_is_refused(lanes):
    params = Parameters(standard_code("hqc", 46, 16), radius=17, cores=2, lanes=lanes)
    board, params = BOARDS["ulx3s-12f"], fitted(params, "ulx3s-12f", print)
    assert block_bits(params, board) == SCARCE_BITS
    assert ram_blocks(params, board.family, SCARCE_BITS) <= board.ram_blocks


def test_a_default_of_more_lanes_than_can_be_asked_for_is_narrowed_too():
    with pytest.raises(InputError, match="RAM blocks, and icebreaker has 30"):
        fitted(Parameters(standard_code("ccsds"), symbols=64), "icebreaker", print)
