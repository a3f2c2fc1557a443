"""The sorter, the ranker and the dealer, each alone."""

from itertools import islice
from random import Random

import pytest

from benches import receive, sender, simulate
from rslist.hdl.formats import received_layout
from rslist.hdl.soft.dealer import Dealer
from rslist.hdl.soft.picker import Picker
from rslist.hdl.soft.ranker import Ranker
from rslist.hdl.soft.sorter import Sorter
from rslist.model import Code, Field, SoftWord
from rslist.model.decoding.trials import dealings
from rslist.model.sizing.memory import Memory
from rslist.model.sizing.soft.dealing import DealerConfig, PickerConfig, RankerConfig, SorterConfig
from soft_support import banks_of, fill_banks

CODE = Code.generalized(Field(11), 2, range(7), range(1, 8))


def check_sort(sorter, config, places):
    """It finds so many of the first `places` of a stable sort, and gives the others the last."""
    items, rng, ends = config.items, Random(config.items), []
    batches = [[rng.randrange(4) for _ in range(items)] for _ in range(9)] + [[3] * items]

    async def bench(ctx):
        ctx.set(sorter.room, 1)
        watched = sorter.o.valid, sorter.o.payload, sorter.done
        for keys in batches:
            found, done = {}, False
            while not done:
                _, _, valid, o, done = await ctx.tick().sample(*watched)
                if valid:
                    assert found.get(o.index, items - 1) in (o.place, items - 1)
                    assert o.index == o.item - 1
                    found[o.index] = o.place
            order = enumerate(sorted(range(items), key=keys.__getitem__))
            assert found == {i: place if place < places else items - 1 for place, i in order}
            ends.append(bench.now())

    beats = [{"key": key, "item": i + 1} for keys in batches for i, key in enumerate(keys)]
    simulate(sorter, bench, sender(sorter.i, beats))
    assert ends[2] - ends[1] == config.cycles


@pytest.mark.parametrize("items, lanes", [(2, 1), (2, 2), (7, 3), (8, 4), (5, 5)])
def test_the_sort_is_stable_and_takes_the_stated_cycles(items, lanes):
    config = SorterConfig(items, lanes)
    check_sort(Sorter(config, Memory("items", 6, items), 2, 4), config, items)


@pytest.mark.parametrize("items, lanes", [(2, 1), (2, 2), (7, 3), (8, 8)])
def test_the_picker_finds_the_first_places(items, lanes):
    config = PickerConfig(items, lanes)
    check_sort(Picker(config, Memory("items", 4, items), 2, 4), config, lanes)


def test_the_ranker_judges_packets_and_ranks_what_it_keeps():
    config = RankerConfig(CODE, lanes=3, kept_bits=8)
    ranker = Ranker(config, received_layout(CODE, "reliability", 8))
    good = [(1, 5), (200, 0), (3, 255), (4, 5), (5, 1), (6, 0), (7, 128)]
    packets = [good, good, good[:3], good[:1], good * 2, [*good[:6], (11, 1)]]
    packets += [[(0, 0)] * 5 + good[2:4], [(0, 0)] * 6 + good[:1]]
    beats = [
        {"data": data, "reliability": reliability, "last": i == len(packet) - 1}
        for packet in packets
        for i, (data, reliability) in enumerate(packet)
    ]

    async def bench(ctx):
        link = ranker.ranking
        banks = await banks_of(ctx, bench, link, len(packets), ["symbols"], link.verdict.as_value())
        assert [bank["with"] for bank in banks] == [0, 0, 1, 1, 1, 2, 0, 4]
        assert banks[1]["cycle"] - banks[0]["cycle"] == config.cycles
        for packet, bank in zip(packets, banks):
            kept = (packet + [(0, 0)] * 7)[:7]
            order = sorted(range(7), key=lambda j: -kept[j][1])
            found = [(s.position, s.data, s.erased) for s in bank["symbols"]]
            assert found == [(j, kept[j][0], kept[j][1] == 0) for j in order]

    simulate(ranker, bench, sender(ranker.received, beats))


def deal(config, words, verdicts, on_ticket, count, gap=1):
    """Each trial's points and cycle; `on_ticket` sees its ticket before that is taken."""
    dealer, banks = Dealer(config), []
    ranked = [
        {
            "symbols": [
                {"position": j, "data": w[j] or 0, "erased": w[j] is None} for j in w.ranking()
            ]
        }
        | {"verdict": verdict}
        for w, verdict in zip(words, verdicts)
    ]

    async def points(ctx):
        banks.extend(await banks_of(ctx, bench, dealer.dealt, count, ["points"]))
        ctx.set(dealer.dealt.ready, 0)

    async def bench(ctx):
        for _ in range(count):
            (ticket,) = await ctx.tick().sample(dealer.tickets.payload).until(dealer.tickets.valid)
            await on_ticket(ctx, dealer, ticket)
            await receive(ctx, dealer.tickets)

    async def ranker(ctx):
        for word in ranked:
            await fill_banks(dealer.ranking, [word])(ctx)
            await ctx.tick().repeat(gap)

    simulate(dealer, bench, points, ranker)
    return banks


async def answer(ctx, dealer):
    ctx.set(dealer.answered, 1)
    await ctx.tick()
    ctx.set(dealer.answered, 0)


@pytest.mark.parametrize("lanes", [7, None])
def test_the_dealer_deals_as_the_model_does(lanes, monkeypatch):
    for module in "decoding.trials", "sizing.soft.dealing":
        monkeypatch.setattr(f"rslist.model.{module}.WIDE_TRIAL", 9)
    profile, trials = (1, 0, 4), 18
    config = DealerConfig(CODE, profile, trials, kept_bits=4, slots=3, lanes=lanes)
    words = [SoftWord(range(3, 10), r) for r in ([4, 9, 1, 4, 8, 2, 7], [0, 2, 0, 1, 0, 9, 3])]
    expected = [(w, each) for w in words for each in islice(dealings(CODE, profile, w), trials)]
    seen = []

    async def on_ticket(ctx, dealer, ticket):
        word, dealt = expected[len(seen)]
        seen.append((ticket.trial, ticket.wanted, ticket.last))
        ctx.set(dealer.dealing.enable, 1)
        for j in range(7):
            ctx.set(dealer.dealing.position, j)
            await ctx.tick().repeat(2)
            kept = ctx.get(dealer.dealing.symbol)
            assert (kept.data, kept.erased) == (word[j] or 0, word[j] is None)
            assert kept.multiplicity == dealt[j]
        if ticket.last:
            await answer(ctx, dealer)

    banks = deal(config, words, [{}, {}], on_ticket, len(expected), gap=99)
    assert seen == [(t, True, t == trials - 1) for t in range(trials)] * 2
    assert len({tuple(dealt) for _, dealt in expected}) > 12
    assert banks[1]["cycle"] - banks[0]["cycle"] == config.cycles
    for (word, dealt), bank in zip(expected, banks, strict=True):
        assert [dealt[point.alpha] for point in bank["points"]] == [3, 1, 1, 1, 1]
        assert len({point.alpha for point in bank["points"]}) == 5
        assert all(point.y == CODE.points(word)[point.alpha] for point in bank["points"])


def schedule_of(successes, count):
    """So many tickets as "word.trial", in brackets if not wanted. Word 0 is refused."""
    config = DealerConfig(CODE, (5,), trials=4096, kept_bits=4, slots=3, lanes=7)
    words = [SoftWord([15] * 7, [1] * 7)]
    words += [SoftWord([w] * 7, [1] * 7) for w in range(1, 1 + len(successes))]
    seen = []

    async def on_ticket(ctx, dealer, ticket):
        ctx.set(dealer.dealing.enable, 1)
        await ctx.tick().repeat(3 * config.cycles)  # as if through the stages between
        word = ctx.get(dealer.dealing.symbol.data) % 15
        assert ticket.verdict.outside_field == (word == 0)
        seen.append(f"{word}.{ticket.trial}" if ticket.wanted else f"({word}.{ticket.trial})")
        if ticket.wanted and ticket.trial == [0, *successes][word]:
            await answer(ctx, dealer)

    banks = deal(config, words, [{"outside_field": 1}] + [{}] * len(successes), on_ticket, count)
    assert not any(point.y for point in banks[0]["points"])
    return " ".join(seen)


def test_the_dealer_gives_one_trial_to_each_word_while_trial_0_answers():
    """The last word has none behind it, and so goes on until it is answered."""
    assert schedule_of([0] * 6, 9) == "0.0 1.0 2.0 3.0 4.0 5.0 6.0 (6.1) (6.2)"


def test_the_dealer_goes_back_to_a_word_that_fails_and_stays_with_the_next():
    assert schedule_of([2, 0, 0, 0], 18) == (
        "0.0 1.0 (2.0) (3.0) (4.0) 1.0 1.1 1.2 (1.3) (1.4) (1.5) "
        "2.0 (2.1) (2.2) (2.3) 3.0 4.0 (4.1)"
    )
