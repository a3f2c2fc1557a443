"""The intake alone: verdicts, descriptors, and the words that it keeps."""

from random import Random

from benches import receive, sender, simulate
from rslist.hdl.frontend.intake import Intake
from rslist.hdl.links import descriptor_layout
from rslist.model import Code, Field
from rslist.model.sizing.frontend.intake import IntakeConfig

CONFIG = IntakeConfig(Code.cyclic(Field(7), 5, 3), slots=4, kept_bits=8)
#: Each packet, and what is wrong with it.
PACKETS = [
    ([1, 2, 3, 4, 6], set()),
    ([1], {"wrong_length"}),
    ([None, 2, 3, 4, None], set()),
    ([1] * 13, {"wrong_length"}),
    ([1, 2, 3, 4, 7], {"outside_field"}),
    ([None, 200, None, None, 0], {"outside_field", "too_many_erasures"}),
    ([0, None, 0, 0, 0], set()),
]


def beats(words):
    return [
        {"data": 255 if s is None else s, "erased": s is None, "last": place == len(word)}
        for word in words
        for place, s in enumerate(word, 1)
    ]


def test_each_packet_is_judged_passed_on_and_kept_until_its_verdict_is_taken():
    intake, rng, passed = Intake(CONFIG, descriptor_layout(CONFIG.code)), Random(1), []

    async def syndrome_unit(ctx):
        symbols = []
        while len(passed) < sum(not faults for _, faults in PACKETS):
            point = await receive(ctx, intake.points, rng)
            if point.end and point.good:
                passed.append((symbols, point.descriptor.erasures))
            symbols = [] if point.end else [*symbols, None if point.erased else point.symbol]

    async def bench(ctx):
        await ctx.tick().repeat(200)  # the slots fill up
        ctx.set(intake.word.enable, 1)
        for word, faults in PACKETS:
            await ctx.tick().until(intake.verdicts.valid)
            for place, symbol in enumerate(word[:5]):
                ctx.set(intake.word.position, place)
                await ctx.tick().repeat(2)
                kept = ctx.get(intake.word.symbol)
                assert (None if kept.erased else kept.data) == symbol
            verdict = await receive(ctx, intake.verdicts)
            assert {name for name, _ in verdict.shape() if verdict[name]} == faults

    source = sender(intake.received, beats(word for word, _ in PACKETS), rng)
    simulate(intake, bench, source, syndrome_unit)
    assert passed == [(word, word.count(None)) for word, faults in PACKETS if not faults]


def test_a_word_takes_the_cycles_that_are_stated():
    intake, times = Intake(CONFIG, descriptor_layout(CONFIG.code)), []

    async def bench(ctx):
        ctx.set(intake.points.ready, 1)
        for _ in range(3):
            await receive(ctx, intake.verdicts)
            times.append(bench.now())

    simulate(intake, bench, sender(intake.received, beats([[0] * 5] * 3)))
    assert times[2] - times[1] == CONFIG.cycles
