"""The divider's quotient, times its divisor, is its dividend."""

from random import Random

import pytest

from benches import simulate
from rslist.hdl.fia.diagonals.divider import Divider
from rslist.model import Field
from rslist.model.algebra import poly
from rslist.model.sizing.diagonals.divider import DividerConfig
from rslist.model.sizing.latency import READ


@pytest.mark.parametrize(
    "order, rows, stride, lanes",
    [(8, 9, 1, 1), (8, 11, 2, 4), (16, 8, 4, 2), (4, 2, 4, 1), (7, 7, 1, 3), (37, 5, 1, 5)],
)
def test_the_quotient_and_its_cycles(order, rows, stride, lanes):
    field, rng = Field(order), Random(rows)
    config = DividerConfig(field, rows, stride, lanes)
    divider = Divider(config)

    async def divide(ctx, dividend, divisor):
        """Answer its reads as RAMs would, with noise past their ends."""
        asked, done = [(0, 0)] * READ, False
        ctx.set(divider.start, 1)
        await ctx.tick()
        ctx.set(divider.start, 0)
        while not done:
            for port, table, i in zip(
                (divider.dividend, divider.divisor), (dividend, divisor), asked[-READ]
            ):
                ctx.set(port, table[i] if i < len(table) else rng.randrange(order))
            indices = divider.dividend_index, divider.divisor_index
            _, _, done, *wanted = await ctx.tick().sample(divider.done, *indices)
            asked.append(wanted)
        assert len(asked) - READ == config.cycles

    async def bench(ctx):
        for _ in range(3):
            dividend = [rng.randrange(order) for _ in range(rows)]
            divisor = [1, *(rng.randrange(order) for _ in range(config.length - 1))]
            await divide(ctx, dividend, divisor)
            quotient = []
            for i in range(rows):
                ctx.set(divider.index, i)
                await ctx.tick().repeat(READ)
                quotient.append(ctx.get(divider.quotient))
            spread = [c for term in divisor for c in (term, *[0] * (stride - 1))]
            assert [*poly.multiply(field, quotient, spread), *[0] * rows][:rows] == dividend

    simulate(divider, bench)
