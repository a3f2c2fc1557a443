"""What the tests of the key-equation decoder, the band and the word stores share."""

from random import Random

from benches import pack, simulate, vectors
from rslist.model import Code
from rslist.model.sizing.classical.check_matrix import check_matrix
from rslist.model.sizing.frames import Packets

REDUNDANCY = 6


def matrix_for(field, most_errors=None):
    """A solver reads only the field and the sizes from it."""
    code = Code.generalized(field, 1, range(REDUNDANCY + 1))
    return check_matrix(code, Packets(1, range(code.n, code.n + 1)), most_errors=most_errors)


def problems(field, depth):
    """Syndromes and erased locators. Zeros among them make the length leap."""
    rng = Random(depth)
    for seed, erasures in enumerate([0, 0, 1, 0, 3, REDUNDANCY, 0, 2]):
        sequences = vectors(field, REDUNDANCY, depth, seed)
        if seed == 3:
            sequences = [[0] * 4 + sequence[4:] for sequence in sequences]
        yield sequences, rng.sample(range(field.order), erasures)


def solve(block, field, cases):
    """For each case: (cycle, discrepancy) of each decision, the solution, and its cycle.

    Cycles count from the one in which the last syndromes are taken, or in which the work on them
    begins if that is earlier.
    """
    found = []

    async def bench(ctx):
        ctx.set(block.solution.ready, 1)
        ctx.set(block.erasures.valid, 1)
        for sequences, erased in cases:
            descriptor = {"erasures": len(erased), "anchor": 1}
            offered = [{"sums": pack(field, each), "descriptor": descriptor} for each in sequences]
            cycle, steps, waiting = 0, [], [*erased, 0]
            while not ctx.get(block.solution.valid):
                ctx.set(block.syndromes.valid, bool(offered))
                if offered:
                    ctx.set(block.syndromes.payload, offered[0])
                ctx.set(block.erasures.payload, waiting[0])
                if ctx.get(block.deciding):
                    steps.append((cycle, ctx.get(block.discrepancy)))
                waiting = waiting[ctx.get(block.erasures.ready) :]
                offered = offered[ctx.get(block.syndromes.ready) :]
                cycle += bool(steps or not offered)
                await ctx.tick()
            assert waiting == [0]
            found.append((steps, ctx.get(block.solution.payload), cycle))
            await ctx.tick()

    simulate(block, bench)
    return found


def beats(symbols, **more):
    last = len(symbols) - 1
    return [
        {"symbol": {"data": s or 0, "erased": s is None}, "last": i == last}
        | {name: value(i, s) for name, value in more.items()}
        for i, s in enumerate(symbols)
    ]
