"""The checker of trials alone: scores, which trial answers, and what is dropped."""

from random import Random

import pytest

from benches import receive, sender, simulate
from rslist.hdl.soft.checker import TrialChecker
from rslist.hdl.soft.links import dealing_link, ticket_link
from rslist.model import Code, Field
from rslist.model.sizing.checker import CheckerConfig, ReencoderConfig
from rslist.model.sizing.soft.dealing import DealerConfig

CODE = Code.generalized(Field(7), 2, range(6))
#: The codewords of 0 and x. The multiplicities add up to 8, and the threshold is 6.
ZERO, RAMP, BOTH = [0] * 6, [0, 1, 2, 3, 4, 5], [[0, 1], [0, 0]]
WORD = [0, 1, 2, 0, 0, None]
WANTED, LAST, TIE = {"wanted": 1}, {"last": 1}, 1 << 11
#: (ticket, multiplicities, candidates)
TRIALS = [
    (WANTED, [0, 2, 1, 2, 1, 2], BOTH),
    (WANTED | {"trial": 1}, [4, 2, 1, 1, 0, 0], []),
    (WANTED | {"trial": 2}, [4, 2, 1, 1, 0, 0], BOTH),  # scores 7 and 5
    ({"trial": 3}, [4, 0, 0, 2, 2, 0], BOTH),  # too late
    (WANTED, [4, 1, 1, 1, 1, 0], BOTH),  # both score 6
    (WANTED | {"verdict": {"wrong_length": 1}}, [4, 2, 1, 1, 0, 0], BOTH),
    (WANTED, [3, 1, 1, 0, 0, 3], BOTH),  # the erasure agrees with neither
    (WANTED | LAST | {"trial": 3}, [0, 2, 1, 2, 1, 2], BOTH),
    (WANTED | LAST, [4, 0, 0, 2, 2, 0], BOTH),
]


@pytest.mark.parametrize("best", [False, True])
def test_the_first_trial_with_a_list_answers(best):
    config = CheckerConfig(ReencoderConfig(CODE, 1), radii=(2,), best=best, max_distance=8)
    dealing = DealerConfig(CODE, (1, 0, 1, 2), 4, kept_bits=3, slots=2, lanes=1)
    checker = TrialChecker(config, ticket_link(dealing), dealing_link(dealing))
    rng, beats, replies = Random(0), [], []
    for _, _, candidates in TRIALS:
        beats += [{"value": c} for f in candidates for c in f[::-1]] + [{"end": 1}]

    async def dealer(ctx):
        link, asked, oldest = checker.dealing, 0, 0
        watched = link.enable, link.position, checker.tickets.ready
        async for _, _, enable, position, taken in ctx.tick().sample(*watched):
            if enable:
                m, symbol, asked = TRIALS[oldest % len(TRIALS)][1][asked], WORD[asked], position
                kept = {"data": symbol or 0, "erased": symbol is None, "multiplicity": m}
                ctx.set(link.symbol, kept)
            oldest += taken

    async def bench(ctx):
        packets, symbols = [], []
        while len(replies) < 5:
            beat = await receive(ctx, checker.results, rng)
            if beat.is_status:
                replies.append((packets, beat.info))
                packets = []
            elif beat.last:
                packets, symbols = [*packets, (beat.info, [*symbols, beat.data])], []
            else:
                symbols.append(beat.data)
        await ctx.tick().repeat(9)
        assert not ctx.get(checker.tickets.valid | checker.candidates.valid)

    tickets = sender(checker.tickets, [ticket for ticket, _, _ in TRIALS], rng)
    simulate(checker, bench, dealer, tickets, sender(checker.candidates, beats, rng))
    assert replies == [
        ([(7, RAMP)], 1 | 2 << 16),
        ([(6, RAMP), (6, ZERO)][best:], 2 | TIE),
        ([], 1 << 8),
        ([(0, [0, 1, 2, 0, 0, 0])] * best, 0),
        ([(8, ZERO)], 1),
    ]
