"""The Taylor shift, at the latency that it states."""

from math import comb

import pytest

from benches import pack, respond, vectors
from rslist.hdl.roots.taylor import TaylorShift
from rslist.model import Field


@pytest.mark.parametrize(
    "order, degree, folded",
    [(16, degree, False) for degree in (1, 2, 3, 4, 11)]
    + [(order, 4, folded) for order in (17, 929) for folded in (False, True)],
)
def test_taylor_shift(order, degree, folded):
    field, terms = Field(order), degree + 1
    block, rows = TaylorShift(field, degree, folded=folded), vectors(field, terms + 1, 8, 1)
    interval, lead = block.latency if folded else 1, block.shift_lead
    stimulus = [[(block.load, 0), (block.shift, 1)] for _ in range(len(rows) * interval + lead)]
    for i, (shift, *p) in enumerate(rows):
        stimulus[i * interval] += [(block.shift, shift)]
        stimulus[i * interval + lead] += [(block.load, 1), (block.polynomial, pack(field, p))]
    seen = respond(block, stimulus, block.shifted)[lead + block.latency :: interval]
    for (shift, *p), result in zip(rows, seen):
        weights = [
            [
                field.mul(field.from_int(comb(t, b)), field.pow(shift, t - b))
                for t in range(b, terms)
            ]
            for b in range(terms)
        ]
        assert result == pack(field, [field.dot(p[b:], weights[b]) for b in range(terms)])
