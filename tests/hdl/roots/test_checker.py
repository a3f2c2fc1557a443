"""The checker alone: which candidates it sends, with what status, in how many cycles."""

from random import Random

import pytest

from benches import receive, sender, simulate
from rslist.hdl.links import WordLink, descriptor_layout
from rslist.hdl.roots.checker import Checker
from rslist.model import Code, Field
from rslist.model.codes.code import distance
from rslist.model.sizing.checker import CheckerConfig, ReencoderConfig
from rslist.model.sizing.memory import kept_bits

CODE = Code.generalized(Field(7), 2, range(6))
#: The codewords of 0, x and 1 + 2x.
ZERO, RAMP, STEEP = [0] * 6, [0, 1, 2, 3, 4, 5], [1, 3, 5, 0, 2, 4]
CANDIDATES = [[0, 1], [1, 2], [0, 0]]
TIE = 1 << 11


def run(jobs, best, rng=None, code=CODE, lanes=1):
    """For each (word, verdict, candidates): the (distance, codeword) sent, status and cycle."""
    config = CheckerConfig(ReencoderConfig(code, lanes), radii=(3, 2, 1, 0, 0), best=best)
    word_link = WordLink(code.n, kept_bits(code.field, best))
    checker = Checker(config, word_link, descriptor_layout(code))
    beats, replies = [], []
    for word, verdict, candidates in jobs:
        descriptor = {"descriptor": {"erasures": word.count(None)}}
        beats += [{"value": c} | descriptor for f in candidates for c in f[::-1]]
        beats += [{"end": 1} | descriptor] * (not verdict)

    async def intake(ctx):
        link, asked, oldest = checker.word, 0, 0
        watched = link.enable, link.position, checker.verdicts.ready
        async for _, _, enable, position, taken in ctx.tick().sample(*watched):
            if enable:
                symbol, asked = jobs[oldest % len(jobs)][0][asked], position
                ctx.set(link.symbol, {"data": symbol or 0, "erased": symbol is None})
            oldest += taken

    async def bench(ctx):
        packets, symbols = [], []
        while len(replies) < len(jobs):
            beat = await receive(ctx, checker.results, rng)
            if beat.is_status:
                replies.append((packets, beat.info, bench.now()))
                packets = []
            elif beat.last:
                packets, symbols = [*packets, (beat.info, [*symbols, beat.data])], []
            else:
                symbols.append(beat.data)

    verdicts = sender(checker.verdicts, [verdict for _, verdict, _ in jobs], rng)
    simulate(checker, bench, intake, verdicts, sender(checker.candidates, beats, rng))
    return config, replies


@pytest.mark.parametrize("best", [False, True])
def test_what_is_within_the_radius_is_sent(best):
    far, outside = [6] * 6, [1, 1, 1, 1, 1, 7]
    jobs = [
        ([0, 1, 2, 3, 0, 0], {}, CANDIDATES),
        ([1, 1, 2, 0, 0, 5], {}, CANDIDATES[::-1]),
        ([0, 1, 2, 0, 0, 6], {}, CANDIDATES),
        ([None, 3, 5, 0, 0, 0], {}, CANDIDATES),
        (far, {}, CANDIDATES),
        (far, {}, []),
        (far, {"wrong_length": 1}, []),
        (outside, {"outside_field": 1}, []),
    ]
    _, replies = run(jobs, best, Random(1))
    assert [status for _, status, _ in replies] == [2, 1, 2 | TIE, 2 | TIE, 0, 0, 1 << 8, 1 << 9]
    lists = [[(2, RAMP), (3, ZERO)], [(3, RAMP)], [(3, RAMP), (3, ZERO)], [(2, STEEP), (2, ZERO)]]
    rest = [[]] * 4
    if best:
        lists, rest = [[min(each)] for each in lists], [[(0, far)], [(0, far)], [], [(0, outside)]]
    assert [packets for packets, _, _ in replies] == lists + rest


@pytest.mark.parametrize("order", ["high-first", "low-first"])
def test_a_tie_goes_to_the_first_in_sorted_order(order):
    """The two orders make the re-encoder go through the word in opposite directions."""
    code = Code.cyclic(Field(8), 6, 2, order=order)
    pairs = [([1, 2], [a, b]) for a in (3, 4, 6) for b in (0, 5, 7)]
    codewords = [[code.evaluate(f) for f in pair] for pair in pairs]
    words = [a[:3] + b[3:] for a, b in codewords]
    _, replies = run([(w, {}, pair) for w, pair in zip(words, pairs)], True, code=code, lanes=2)
    for word, both, (packets, _, _) in zip(words, codewords, replies):
        assert packets == [min((distance(word, c), c) for c in both)]


def test_a_word_takes_the_cycles_that_are_stated():
    config, replies = run([([0, 1, 2, 3, 0, 0], {}, CANDIDATES)] * 2, best=False)
    assert replies[1][2] - replies[0][2] == config.cycles(3, sent=2)
