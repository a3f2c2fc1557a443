"""The shared XOR networks, against the field's own arithmetic."""

import pytest
from amaranth import Module, Signal

from benches import pack, respond, vectors
from rslist.hdl.lib.networks import constant_sums
from rslist.model import Field


@pytest.mark.parametrize("order, inputs, stages", [(4, 1, 1), (16, 5, 0), (256, 17, 3), (64, 9, 2)])
def test_each_sum_comes_after_its_stages(order, inputs, stages):
    m, field = Module(), Field(order)
    rows = [*vectors(field, inputs, inputs, 1), [0] * inputs]
    vector, ticking = Signal(inputs * field.bits), Signal()
    m.d.sync += ticking.eq(1)
    sums, tried = (
        constant_sums(m, field, vector, rows, stages, "sums"),
        vectors(field, inputs, 20, 2),
    )
    seen = respond(m, [[(vector, pack(field, symbols))] for symbols in tried], sums)
    wanted = [pack(field, [field.dot(row, symbols) for row in rows]) for symbols in tried]
    assert seen[stages : stages + len(tried)] == wanted
