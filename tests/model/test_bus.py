"""The layout of a wide beat, by hand. The hardware's tests take theirs from `Bus`."""

from rslist.model import Code, Field, Parameters, standard_code
from rslist.model.ports.bus import Bus, Transfer


def test_symbols_lie_at_the_fields_width_with_the_first_lowest():
    ports = Parameters(Code.cyclic(Field(1024), 4, 2), symbols=3).kind.ports
    assert ports.bus.data_bits == 32
    assert list(ports.bus.transfers(ports.beats([0x3FE, None, 0x201, 7]))) == [
        Transfer(0b1000000001_0000000000_1111111110, user=0b010, last=False, keep=0b111),
        Transfer(7, user=0, last=True, keep=0b001),
    ]


def test_ethernets_widths():
    buses = (Bus.of(Parameters(standard_code("kp4"), symbols=p)) for p in (1, 16, 33))
    assert [(bus.data_bits, bus.beats(544)) for bus in buses] == [(16, 544), (160, 34), (336, 17)]
