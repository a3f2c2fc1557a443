"""A whole soft core that confirms its codewords, against exhaustive search and the model."""

from collections import Counter

import pytest

from rslist.boards import BoardEngine, VirtualBoard
from rslist.hdl import Decoder
from rslist.hdl.export.verilog import memories
from rslist.model import Code, Field, Parameters, RslistError, SoftWord, decode, standard_code
from rslist.model.channels import transmit
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from soft_support import CONFIRMED, decoyed_words, exhaustive_confirmed, weighed
from support import check_packets, check_under_pauses, compiled, needs_compiler, words_for


@needs_compiler
def test_lists_are_those_of_exhaustive_search():
    words, seen = words_for(CONFIRMED, 160) + decoyed_words(), Counter()
    with open_engine(CONFIRMED) as hardware:
        results = list(hardware.decode(words))
    for word, result in zip(words, results, strict=True):
        found = [(m.score, m.codeword, m.evidence) for m in result.matches]
        assert (result.trial, found) == exhaustive_confirmed(CONFIRMED, word, result.bar)
        seen["later"] += bool(result.trial)
        for match in decode(CONFIRMED.replace(confirm=None), word).matches:
            seen[weighed(CONFIRMED, word, match.codeword) - result.bar] += 1
    assert seen["later"] and seen[0] and seen[-1], seen


@needs_compiler
def test_gaps_stalls_and_bad_packets():
    check_under_pauses(CONFIRMED, 60, [(60, 50, 50)])
    outside = [SoftWord([0] * 12, [r] + [1] * 11, [16] + [0] * 11) for r in (1, 0)]
    with compiled(CONFIRMED) as ports:
        replies = check_packets(ports, CONFIRMED, [*map(CONFIRMED.kind.ports.beats, outside)])
    assert [reply.status for reply in replies] == [1 << 9, 1]


@needs_compiler
@pytest.mark.slow
def test_the_worst_latency_holds_where_every_trial_lists_codewords_and_confirms_none():
    """The simulator fails if a status is later than the data sheet says."""
    params = Parameters(Code.cyclic(Field(16), 15, 2), profile=(15,), trials=200, confirm=1e-9)
    codewords = [params.code.evaluate([1, slope]) for slope in (1, 2)]
    mixed = SoftWord([codewords[j % 2][j] for j in range(15)], [1] * 15)
    assert decode(params.replace(confirm=None), mixed).count == 2
    clean = SoftWord(codewords[0], [1] * 15)
    words = [clean, mixed, mixed, clean, clean, mixed, *[clean] * 12]
    with open_engine(params) as hardware:
        assert [r.count for r in hardware.decode(words)] == [word is clean for word in words]


def test_only_a_core_that_confirms_has_a_port_for_second_choices():
    decoders = Decoder(CONFIRMED), Decoder(CONFIRMED.replace(confirm=None))
    assert [len(decoder.s_axis_tuser) for decoder in decoders] == [16, 8]
    for decoder, confirm in zip(decoders, (CONFIRMED.confirm, None)):
        listed = design_of(CONFIRMED.replace(confirm=confirm)).memories
        assert Counter(listed) == Counter(memories(decoder))


@needs_compiler
@pytest.mark.slow
def test_jt65_deep_past_the_doubling_of_the_noise():
    params = Parameters(standard_code("jt65"), deep=True)
    sent = params.code.encode(range(12))
    words = [*map(SoftWord, *transmit(params.code, [sent] * 4, "fsk", 5.1, 4, second=True))]
    with open_engine(params) as hardware:
        results = list(hardware.decode(words))
    assert results == [decode(params, word) for word in words]
    assert max(result.trial or 0 for result in results) > 4096


@needs_compiler
@pytest.mark.slow
def test_on_a_virtual_board():
    params = Parameters(Code.generalized(Field(7), 2, range(7)), deep=True, confirm=0.025)
    words = words_for(params, 24)
    with VirtualBoard(params) as board:
        with BoardEngine(params, board.port) as engine:
            assert list(engine.decode(words)) == [decode(params, word) for word in words]
        with pytest.raises(RslistError, match=r"--confirm 0\.025"):
            BoardEngine(params.replace(confirm=0.25), board.port)
