"""A few words that can be read within the cycle."""

from typing import Any

from amaranth import Module, Value
from amaranth.lib import memory


class RegisterFile:
    """What is written in one cycle can be read in the next. It fits LUTs, not a RAM block."""

    def __init__(self, m: Module, name: str, width: int, depth: int) -> None:
        self._m = m
        self._words = memory.Memory(shape=width, depth=max(2, depth), init=[])
        m.submodules[name] = self._words

    def write(self, enable: Any, address: Any, value: Any) -> None:
        port = self._words.write_port()
        self._m.d.comb += [port.en.eq(enable), port.addr.eq(address), port.data.eq(value)]

    def read(self, address: Any) -> Value:
        port = self._words.read_port(domain="comb")
        self._m.d.comb += port.addr.eq(address)
        return Value.cast(port.data)
