"""The discrepancy MAC, at the latency that it states."""

import pytest

from benches import pack, respond, vectors
from rslist.hdl.fia.mac import DiscrepancyMac
from rslist.model import Field


@pytest.mark.parametrize("order, lanes", [(64, 1), (64, 16), (16, 17), (4, 70), (17, 1), (929, 5)])
def test_discrepancy_mac(order, lanes):
    field = Field(order)
    mac, t, s = (
        DiscrepancyMac(field, lanes),
        vectors(field, lanes, 12, 1),
        vectors(field, lanes, 12, 2),
    )
    firsts = [i in (0, 1, 4, 5, 6) for i in range(12)]
    stimulus = [
        [(mac.coefficients, pack(field, a)), (mac.syndromes, pack(field, b)), (mac.first, first)]
        for a, b, first in zip(t, s, firsts)
    ]
    total = 0
    for a, b, first, seen in zip(
        t, s, firsts, respond(mac, stimulus, mac.discrepancy)[mac.latency :]
    ):
        total = field.add(0 if first else total, field.dot(a, b))
        assert seen == total
