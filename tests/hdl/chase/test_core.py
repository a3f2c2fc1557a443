"""The compiled Chase decoder, against exhaustive search and the model."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from chase_support import exhaustive, outcome, random_word
from rslist.boards import BoardEngine, VirtualBoard
from rslist.hdl import Decoder
from rslist.hdl.export.verilog import memories
from rslist.model import (
    Code,
    Field,
    InputError,
    Parameters,
    RslistError,
    SoftWord,
    decode,
    standard_code,
)
from rslist.model.channels import transmit
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from support import (
    check_packets,
    check_resets,
    check_under_pauses,
    compiled,
    mixed_packets,
    needs_compiler,
    words_for,
)

pytestmark = needs_compiler

DESIGNS = {
    # A wide search with a spare lane, short words, and more flips than parity symbols.
    "lengths": Parameters(
        Code.cyclic(Field(8), 7, 3), chase=5, variable_length=True, best=True, lanes=3
    ),
    # Tables of powers, a prime field, a zero locator, and fewer symbols than test positions.
    "tables": Parameters(
        Code.generalized(Field(7), 1, [3, 0, 4, 1, 2], [1, 2, 3, 4, 2]), chase=3, radius=1
    ),
}
each_design = pytest.mark.parametrize("params", DESIGNS.values(), ids=DESIGNS)
DVB = standard_code("dvb")


def pace(replies):
    """The cycles that the last few packets took, each."""
    return {after.ended - before.ended for before, after in pairwise(replies[-6:])}


@each_design
def test_against_exhaustive_search(params):
    rng = Random(0)
    words = [*words_for(params, 120), *(random_word(params.code, rng) for _ in range(200))]
    with open_engine(params) as engine:
        found = list(map(outcome, engine.decode(words)))
    assert found == [exhaustive(params, word) for word in words]
    assert len({each and each[0] for each in found}) > 6


@each_design
def test_gaps_stalls_and_bad_packets(params):
    check_under_pauses(params, 72)


def test_a_second_choice_outside_the_field_is_reported_and_the_first_sent_back():
    params = DESIGNS["lengths"]
    words = [SoftWord([1] + [0] * 6, [r] + [5] * 6, [8] + [0] * 6) for r in (1, 9, 0)]
    with compiled(params) as ports:
        replies = check_packets(ports, params, list(map(params.kind.ports.beats, words)))
    assert [reply.status for reply in replies] == [1 << 9, 1 << 9, 1]
    assert replies[0].packets == [(0, [1] + [0] * 6)]


@each_design
def test_a_stall_backs_up_through_every_stage(params):
    with compiled(params) as ports:
        ports.stall(20_000)
        replies = check_packets(ports, params, mixed_packets(params, 90, 1))
    assert replies[-1].began > 20_000, "the input was never held up"


@each_design
def test_a_reset_on_any_cycle(params):
    first, _, second, *_, after = map(params.kind.ports.beats, words_for(params, 6, 3))
    check_resets(params, first + second, after)


def check_paces(params):
    """Gives the cycles of a word that trial 0 decodes, and of one that none does."""
    design, rng, beats = design_of(params), Random(0), params.kind.ports.beats
    noise = (random_word(params.code, rng, erased=0) for _ in range(10_000))
    hopeless = next(word for word in noise if not decode(params, word).matches)
    with compiled(params) as ports:
        quick = pace(check_packets(ports, params, [beats([0] * params.code.n)] * 24))
        slow = pace(
            [reply for _ in range(24) for reply in ports.send(beats(hopeless))] + ports.drain()
        )
    assert (quick, slow) == ({design.quick_cycles}, {design.core_cycles})
    return design.quick_cycles, design.core_cycles


@each_design
def test_the_pace_is_the_models(params):
    quick, slow = check_paces(params)
    assert quick < slow


@each_design
def test_the_data_sheet_tells_what_erasures_cost(params):
    code, design = params.code, design_of(params)
    erased = params.kind.ports.beats([None] * (code.n - code.k) + [0] * code.k)
    with compiled(params) as ports:
        (cycles,) = pace(check_packets(ports, params, [erased] * 24))
    told = "cost no time" if cycles == design.quick_cycles else f"at least {cycles} cycles"
    assert design.figures["Erasures"].endswith(told)


@each_design
def test_the_model_lists_every_ram_and_rom(params):
    assert Counter(design_of(params).memories) == Counter(memories(Decoder(params)))


def test_a_code_with_every_element_for_a_locator_has_no_core():
    params = Parameters(Code.generalized(Field(7), 2, range(7)), chase=2)
    with pytest.raises(InputError, match="no locator: puncture one position"):
        open_engine(params)


@pytest.mark.slow
@pytest.mark.parametrize("tests, slowest", [(4, 204), (8, 4097)])
def test_dvb_from_a_channel_at_the_ports_pace(tests, slowest):
    params = Parameters(DVB, chase=tests)
    received = transmit(DVB, [DVB.encode(range(188))] * 60, "bpsk", 5.2, seed=1, second=True)
    with open_engine(params) as engine:
        results = list(engine.decode(*received))
    assert results == [decode(params, *word) for word in zip(*received)]
    assert {None, 0} < {result.trial for result in results}
    assert check_paces(params) == (204, slowest)
    erased = params.kind.ports.beats([None] * 16 + [0] * 188)
    with compiled(params) as ports:
        assert pace(check_packets(ports, params, [erased] * 24)) == {204}


@pytest.mark.slow
@pytest.mark.parametrize(
    "params",
    [
        Parameters(standard_code("ccsds-dual", 40, 8), chase=2, lanes=7, message_only=True),
        Parameters(Code.cyclic(Field(16), 15, 9).punctured([3, 12]), chase=12, radius=0),
        Parameters(standard_code("pdf417", 10, 4), chase=1, cores=2),
    ],
    ids=str,
)
def test_other_codes(params):
    with compiled(params) as ports:
        check_packets(ports, params, mixed_packets(params, 30, 0))


@pytest.mark.slow
def test_on_a_virtual_board():
    params = DESIGNS["lengths"]
    words = words_for(params, 24)
    with VirtualBoard(params) as board:
        with BoardEngine(params, board.port) as engine:
            assert list(engine.decode(words)) == [decode(params, word) for word in words]
        with pytest.raises(RslistError, match="--chase 5"):
            BoardEngine(params.replace(chase=4), board.port)
