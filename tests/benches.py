"""Driving a block of the hardware alone, in Amaranth's simulator."""

from itertools import zip_longest
from random import Random

from amaranth.sim import Simulator


def simulate(block, bench):
    simulator = Simulator(block)
    simulator.add_clock(1e-8)
    simulator.add_testbench(bench)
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
