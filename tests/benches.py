"""Driving a block of the hardware alone, in Amaranth's simulator."""

from itertools import zip_longest
from random import Random

from amaranth.sim import Simulator


def simulate(block, bench, *background, limit=50_000):
    """Run `bench` to its end, beside other testbenches. Its `now()` gives the cycle."""
    cycle = 0

    async def count(ctx):
        nonlocal cycle
        async for _ in ctx.tick():
            cycle += 1
            assert cycle < limit, "the block hangs"

    bench.now = lambda: cycle
    simulator = Simulator(block)
    simulator.add_clock(1e-8)
    simulator.add_process(count)
    simulator.add_testbench(bench)
    for other in background:
        simulator.add_testbench(other, background=True)
    simulator.run()


def respond(block, stimulus, output):
    """Set each cycle's (signal, value) pairs in turn. Gives `output` on each, and 60 more."""
    seen = []

    async def bench(ctx):
        for assignments in [*stimulus, *[[]] * 60]:
            for signal, value in assignments:
                ctx.set(signal, value)
            seen.append(ctx.get(output))
            await ctx.tick()

    simulate(block, bench)
    return seen


def pack(field, symbols):
    return sum(symbol << i * field.bits for i, symbol in enumerate(symbols))


def vectors(field, length, count, seed):
    rng, top = Random(seed), field.order - 1
    return [
        [rng.choice([0, top, *[rng.randint(0, top)] * 4]) for _ in range(length)]
        for _ in range(count)
    ]


def q_rows(field, q, count):
    """A polynomial in x for each power of y, as this many packed rows, one for each power of x."""
    rows = [pack(field, row) for row in zip_longest(*q, fillvalue=0)] + [0] * count
    assert not any(rows[count:])
    return rows[:count]


def sender(link, beats, rng=None):
    """A testbench that offers these payloads in turn, with gaps if there is an `rng`."""

    async def bench(ctx):
        for beat in beats:
            while rng and rng.random() < 0.3:
                await ctx.tick()
            ctx.set(link.valid, 1)
            ctx.set(link.payload, beat)
            await ctx.tick().until(link.ready)
            ctx.set(link.valid, 0)

    return bench


async def receive(ctx, link, rng=None):
    """The next payload of a stream, after a stall if there is an `rng`."""
    while rng and rng.random() < 0.3:
        await ctx.tick()
    ctx.set(link.ready, 1)
    (payload,) = await ctx.tick().sample(link.payload).until(link.valid)
    ctx.set(link.ready, 0)
    return payload
