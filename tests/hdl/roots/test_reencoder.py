"""The re-encoder, in the cycles that it states."""

import pytest

from benches import sender, simulate, vectors
from rslist.hdl.roots.reencoder import Reencoder
from rslist.model import Code, Field, standard_code
from rslist.model.sizing.checker import FETCH, ReencoderConfig

RISING = Code.generalized(Field(16), 5, [Field(16).pow(2, e) for e in range(9)])
#: A code and lanes, and then whether these are constant, go backwards, and need the multipliers.
CASES = [
    (Code.generalized(Field(7), 3, range(7)), 1, (False, False, False)),
    (Code.generalized(Field(37), 3, range(7), range(1, 8)), 3, (False, False, True)),
    (Code.generalized(Field(8), 5, range(8)), 2, (False, False, False)),
    (RISING, 2, (True, False, False)),
    (standard_code("jt65"), 12, (True, False, False)),
    (standard_code("jt65"), 5, (True, False, False)),
    (standard_code("qr", 26, 9), 4, (True, True, True)),
    (Code.cyclic(Field(64), 63, 40), 18, (True, True, False)),
    (Code.cyclic(Field(4), 3, 1), 1, (True, True, False)),
]


@pytest.mark.parametrize("code, lanes, form", CASES, ids=str)
def test_reencoder(code, lanes, form):
    config, polynomials = ReencoderConfig(code, lanes), vectors(code.field, code.k, 2, 5)
    assert (config.ratio is not None, config.backwards, config.scales) == form
    block = Reencoder(config)

    async def bench(ctx):
        for f in polynomials:
            await ctx.tick().until(block.loaded)
            ctx.set(block.start, 1)
            positions, codeword, done = [], {}, False
            while not done:
                watched = block.position, block.valid, block.symbol, block.done
                *_, position, valid, symbol, done = await ctx.tick().sample(*watched)
                ctx.set(block.start, 0)
                if valid:
                    codeword[positions[-FETCH]] = symbol
                positions.append(position)
            assert codeword == dict(enumerate(code.evaluate(f)))
            assert len(positions) - 1 == config.cycles

    simulate(block, bench, sender(block.coefficients, [c for f in polynomials for c in f[::-1]]))
