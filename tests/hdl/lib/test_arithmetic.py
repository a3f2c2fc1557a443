"""The multiplier array, at the latency that it states."""

import pytest

from benches import pack, respond, vectors
from rslist.hdl.lib.arithmetic import MultiplierArray
from rslist.model import Field
from rslist.model.sizing.latency import multiply_latency

FIELDS = [Field(q) for q in (2, 3, 4, 17, 31, 37, 64, 257, 929, 4093, 4096)] + [Field(256, 0x11B)]


@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_multiplier_array(field):
    array = MultiplierArray(field, 3)
    factors, operands, addends = (
        vectors(field, 80, 1, 1)[0],
        *(vectors(field, 3, 80, s) for s in (2, 3)),
    )
    early = factors[array.factor_lead :]
    stimulus = [
        [(array.factor, f), (array.operand, pack(field, a)), (array.addend, pack(field, c))]
        for f, a, c in zip(early, operands, addends)
    ]
    results = respond(array, stimulus, array.result)[multiply_latency(field) :]
    for i in range(1, 79):
        expected = [field.add(field.mul(factors[i], a), c) for a, c in zip(operands[i], addends[i])]
        assert results[i] == pack(field, expected)
