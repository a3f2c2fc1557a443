"""The Taylor shift, at the latency that it states."""

from math import comb

import pytest

from benches import pack, respond, vectors
from rslist.hdl.roots.taylor import TaylorShift
from rslist.model import Field


@pytest.mark.parametrize("order", [16, 17, 929])
@pytest.mark.parametrize("folded", [False, True])
def test_taylor_shift(order, folded):
    field = Field(order)
    block, rows = TaylorShift(field, 4, folded=folded), vectors(field, 6, 8, 1)
    interval, stimulus = block.latency if folded else 1, []
    for shift, *p in rows:
        stimulus += [[(block.load, 1), (block.shift, shift), (block.polynomial, pack(field, p))]]
        stimulus += [[(block.load, 0), (block.shift, 1)]] * (interval - 1)
    seen = respond(block, stimulus, block.shifted)[block.latency :: interval]
    for (shift, *p), result in zip(rows, seen):
        weights = [
            [field.mul(field.from_int(comb(t, b)), field.pow(shift, t - b)) for t in range(b, 5)]
            for b in range(5)
        ]
        assert result == pack(field, [field.dot(p[b:], weights[b]) for b in range(5)])
