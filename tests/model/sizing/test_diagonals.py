"""The diagonal engine's layout and schedule, before any hardware."""

from itertools import pairwise, product
from random import Random

from rslist.model import Action
from rslist.model.decoding.decoder import scan_diagonals
from rslist.model.sizing.diagonals.timing import Job, schedule
from rslist.model.sizing.list.core import diagonal_engine
from rslist.model.sizing.list.traces import column_trace, diagonal_trace
from support import SMALL, random_parameters, words_for


def engines(seed, count):
    rng = Random(seed)
    for _ in range(count):
        lanes = rng.choice([1, 2, 3, 7, 40])
        params = random_parameters(rng, [4, 5, 8, 13, 16, 37], codewords=10**9, lanes=lanes)
        yield params, diagonal_engine(params)


def test_the_rounds_take_the_scans_own_steps_within_the_bound():
    for turn, (params, config) in enumerate(engines(1, 100)):
        words = words_for(params, 12, turn)[turn % 2 :: 2]
        words = [word for word in words if params.radius_with(word.count(None)) is not None]
        jobs = [(0, word.count(None), scan_diagonals(params, word).moves) for word in words]
        previous = 0
        for (*_, moves), timed in zip(jobs, config.schedule(jobs)):
            taken = [move for _, move in timed]
            skipped = set(moves) - set(taken)
            assert taken == [move for move in moves if move not in skipped]
            assert all(move.action == Action.PASS for move in skipped)
            assert len(skipped) <= config.quiet_rows
            if timed:
                assert timed[-1][0] - max(previous, timed[0][0]) < config.worst_scan_cycles
                previous = timed[-1][0]


def test_a_trace_has_cycles_only_for_a_word_that_reaches_the_engine():
    code, word = SMALL.code, words_for(SMALL, 1)[0]
    for trace, erasures in product((column_trace, diagonal_trace), range(code.n + 1)):
        steps = trace(SMALL, [None] * erasures + word[erasures:]).steps
        is_timed = any(step.cycle is not None for step in steps)
        assert steps and is_timed == (erasures <= code.n - code.k)


def test_every_coefficient_has_one_place_inside_its_bands_sweeps():
    for params, config in engines(2, 100):
        layout, system = config.layout, config.system
        spans = sorted((layout.first(t), layout.last(t)) for t in system.powers(0))
        assert all(a[1] < b[0] for a, b in pairwise(spans))
        assert layout.lanes <= params.lanes
        for band in range(params.multiplicity):
            assert all(layout.last(t)[0] < layout.chunks(band) for t in system.powers(band))
        reads = {(layout.first(t)[0], ram) for t, ram in layout.syndrome_rams.items()}
        assert len(reads) == len(spans)


def test_words_fill_each_others_gaps_and_wait_for_their_own_context():
    jobs = [Job(0, [(3, 0)] * count) for count in (3, 1, 1, 1)]
    # A first sweep is 5 cycles after a word begins; its next round 8 after its last sweep. A word
    # ends 3 cycles after that sweep, and the next of its context begins a cycle later.
    assert schedule(jobs, contexts=2, loop=8) == [[5, 15, 25], [8], [36], [39]]
