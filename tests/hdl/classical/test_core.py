"""The compiled key-equation decoder, against exhaustive search, libfec and the model."""

from contextlib import closing
from itertools import islice, pairwise, product
from random import Random

import pytest

from libfec import libfec_codeword, libfec_decode, needs_libfec
from rslist.model import Code, Field, Parameters, decode_frame, join_frame, standard_code
from rslist.model.codes.sample_words import corrupt, corrupt_columns, random_codeword
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from rslist.sim.native import AmaranthPorts
from rslist.sim.ports import Traffic
from support import (
    check_packets,
    check_resets,
    check_under_pauses,
    compiled,
    exhaustive,
    mixed_packets,
    needs_compiler,
    outcome,
    packet,
    random_parameters,
)

pytestmark = needs_compiler


def punctured(code, places):
    kept = [j for j in range(code.n) if j not in places]
    parts = ([values[j] for j in kept] for values in (code.locators, code.multipliers))
    return Code.generalized(code.field, code.k, *parts)


DESIGNS = {
    # Horner's rule and Chien's search, a folded solver, and a radius short of half the distance.
    "lengths": Parameters(
        Code.cyclic(Field(32), 29, 23, first_root=5), radius=2, variable_length=True, best=True
    ),
    # Tables of powers, a prime field, and every element a locator.
    "tables": Parameters(Code.generalized(Field(5), 1, [3, 0, 4, 1, 2], [1, 2, 3, 4, 2]), radius=2),
    # Gaps in the progression, irregular weights, and a round in each cycle.
    "gaps": Parameters(punctured(Code.cyclic(Field(8), 7, 1), [2]), radius=2, cores=2),
    "frames": Parameters(
        Code.cyclic(Field(16), 15, 9, order="low-first"),
        interleave=3,
        variable_length=True,
        best=True,
    ),
}
PRIME_FRAMES = Parameters(Code.generalized(Field(7), 2, range(7)), interleave=2, radius=2)
each_design = pytest.mark.parametrize(
    "params",
    [*DESIGNS.values(), pytest.param(PRIME_FRAMES, marks=pytest.mark.slow)],
    ids=[*DESIGNS, "prime frames"],
)
DVB = Parameters(standard_code("dvb"))


def paces(replies):
    """The cycles between the first beats of packets in a row."""
    return [after.began - before.began for before, after in pairwise(replies)]


def check_timing(ports, params, packets):
    """The model's figures are exact, for words at the full radius and for hopeless ones alike."""
    design = design_of(params)
    beats, zeros = design.packets.beats, packet([0] * design.packets.beats)
    (lone,) = ports.send(zeros) + ports.drain()
    assert lone.ended - lone.began == design.latency + beats
    whole = [each for each in packets if len(each) == beats]
    cores, pace = params.cores, params.depth * design.cycles_per_word
    replies = check_packets(ports, params, [*[zeros] * 5 * cores, *whole, zeros])[4 * cores - 1 :]
    assert replies[cores].ended - replies[0].ended == pytest.approx(cores * pace)
    assert replies[-1].ended - replies[0].ended <= (len(replies) - 2 + cores) * pace + 1e-6
    return replies[cores + 1 :]


def test_every_word_of_a_tiny_code():
    params = DESIGNS["tables"]
    words = list(product([*range(5), None], repeat=5))
    with open_engine(params) as engine:
        for word, result in zip(words, engine.decode(words), strict=True):
            assert outcome(result) == exhaustive(params, word), word


def test_a_punctured_code_takes_the_fast_way_and_agrees_with_exhaustive_search():
    params = DESIGNS["gaps"]
    assert design_of(params).packet_cycles == 6
    words = list(islice(params.kind.assorted_packets(), 600))
    with open_engine(params) as engine:
        for word, result in zip(words, engine.decode(words), strict=True):
            assert outcome(result) == exhaustive(params, word), word


@each_design
def test_gaps_stalls_and_bad_packets(params):
    check_under_pauses(params, 72)


@each_design
def test_a_stall_backs_up_through_every_stage(params):
    redundancy, whole = params.code.n - params.code.k, params.depth * params.code.n
    erased = packet([None] * redundancy * params.depth + [1] * (whole - redundancy * params.depth))
    with compiled(params) as ports:
        for turn, packets in enumerate([mixed_packets(params, 60, 1), [erased] * 60], 1):
            ports.stall(20_000)
            replies = check_packets(ports, params, packets)
            assert replies[-1].began > 20_000 * turn, "the input was never held up"


@each_design
def test_a_reset_on_any_cycle(params):
    first, _, second, *_, after = map(packet, islice(params.kind.assorted_packets(3), 5))
    check_resets(params, first + second, after)


@each_design
def test_the_timing_is_the_models(params):
    with compiled(params) as ports:
        check_timing(ports, params, list(map(packet, islice(params.kind.assorted_packets(), 48))))


def test_the_syndromes_keep_up_where_the_solver_is_slower_than_the_port():
    params = Parameters(Code.cyclic(Field(7), 2, 1), radius=0)
    with closing(AmaranthPorts(params)) as ports:
        replies = check_packets(ports, params, [packet([0, 0])] * 36)
    assert replies[-1].ended - replies[-13].ended == 12 * design_of(params).cycles_per_word


@pytest.mark.parametrize("name", ["lengths", "frames"])
def test_a_wrong_length_costs_the_next_packet_nothing(name):
    params = DESIGNS[name]
    good = packet([0] * params.depth * params.code.n)
    wrong = [packet([1] * size) for size in (1, 2, len(good) + 1)]
    with compiled(params) as ports:
        packets = [good, *wrong[:2], good, good, wrong[2], good]
        replies = check_packets(ports, params, packets)
    assert paces(replies) == [len(each) for each in packets[:-1]]
    assert [reply.status for reply in replies] == [1, 256, 256, 1, 1, 256, 1]
    wasted = sum(map(len, wrong))
    assert replies[-1].ended - replies[0].ended <= 3 * design_of(params).packet_cycles + wasted


def test_a_frames_status_names_its_failed_words_which_leave_as_they_came():
    params = DESIGNS["frames"]
    words = [[0] * 14 + [7], [200] + [0] * 14, [None] * 7 + [5] * 8]
    with compiled(params) as ports:
        (reply,) = ports.send(packet(join_frame(words))) + ports.drain()
    assert reply.status == 0b110 << 16 | 1 << 9 | 1 << 10
    assert reply.packets == [(1, join_frame([[0] * 15, words[1], [0] * 7 + [5] * 8]))]


def test_an_engine_gives_a_result_for_each_word_of_a_frame():
    params = DESIGNS["frames"].replace(best=False)
    frames = list(islice(params.kind.assorted_packets(5), 72))
    blocks = [[frame[i::3] for i in range(3)] for frame in frames]
    expected = [result for block in blocks for result in decode_frame(params, block)]
    assert {result.count for result in expected} == {0, 1}
    for name in "rtl", "model":
        with open_engine(params, name) as engine:
            assert list(engine.decode(word for block in blocks for word in block)) == expected


def test_dvb_takes_a_symbol_in_every_cycle():
    assert design_of(DVB).cycles_per_word == 204
    with compiled(DVB) as ports:
        replies = check_timing(
            ports, DVB, list(map(packet, islice(DVB.kind.assorted_packets(), 24)))
        )
        assert set(paces(replies)) == {204}
        check_packets(ports, DVB, mixed_packets(DVB, 24, 1))


@needs_libfec
@pytest.mark.parametrize("name", ["ccsds-dual", pytest.param("ccsds", marks=pytest.mark.slow)])
def test_ccsds_shortened_and_erased_against_libfec(name):
    params, rng, words = Parameters(standard_code(name), variable_length=True), Random(1), []
    assert design_of(params).cycles_per_word == 255
    for n, erasures, excess in product([255, 254, 100, 33], [0, 1, 14, 32], [0, 0, 1]):
        word = libfec_codeword(name, n, rng)
        for turn, place in enumerate(
            rng.sample(range(n), erasures + (32 - erasures) // 2 + excess)
        ):
            word[place] = None if turn < erasures else word[place] ^ rng.randint(1, 255)
        words.append(word)
    with open_engine(params) as engine:
        results = list(engine.decode(words))
    for word, result in zip(words, results, strict=True):
        theirs = libfec_decode(name, word)
        # With an odd number of erasures, libfec may go one error past the radius.
        within = theirs and sum(r not in (None, c) for r, c in zip(word, theirs)) <= result.radius
        assert [match.codeword for match in result.matches] == ([theirs] if within else [])
    assert 32 <= sum(result.count for result in results) < 48


def test_ccsds_at_depth_five():
    """26 bad columns, 10 scattered errors in each word, and 27 bad columns, all at full speed."""
    params, rng = Parameters(standard_code("ccsds"), interleave=5, best=True), Random(2)
    sent = [random_codeword(params.code, rng) for _ in range(5)]
    frames = [corrupt_columns(params.code, sent, errors, rng) for errors in (26, 27)]
    frames.insert(1, [corrupt(params.code, codeword, 10, rng) for codeword in sent])
    with compiled(params) as ports:
        replies = check_timing(ports, params, [packet(join_frame(words)) for words in frames])
    assert design_of(params).packet_cycles == 5 * 255
    assert [(reply.status, reply.packets) for reply in replies[:3]] == [
        (1, [(130, join_frame(sent))]),
        (1, [(50, join_frame(sent))]),
        (0b11111 << 16, [(0, join_frame(frames[2]))]),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_random_configurations(seed):
    rng = Random(seed)
    code = random_parameters(rng, [2, 4, 7, 8, 13, 16, 37, 64, 929, 4096], codewords=10**30).code
    depth = rng.choice([None, None, 1, 2, 5, 16 if code.n < 9 else 3])
    most = Parameters(code, interleave=depth or 1).radius
    params = Parameters(
        code,
        radius=rng.choice([most, most, rng.randint(0, most)]),
        interleave=depth,
        variable_length=code.roots is not None and rng.random() < 0.5,
        lanes=rng.choice([None, None, 1, 3, 64]),
        best=rng.random() < 0.5,
    )
    with compiled(params, seed) as ports:
        check_timing(ports, params, list(map(packet, islice(params.kind.assorted_packets(), 36))))
        ports.set_traffic(Traffic(30, 50, 50, seed))
        check_packets(ports, params, mixed_packets(params, 72, seed))
