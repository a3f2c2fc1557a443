"""A component's streams as the flat AXI4-Stream ports of the generated Verilog."""

from typing import Any

from amaranth import Module, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import Out

#: A port's direction, and what it is inside.
Wires = dict[str, tuple[wiring.Flow, Value]]


def axis(prefix: str, flow: wiring.Flow, link: Any, **fields: Value) -> Wires:
    """The ports of one stream: these parts of its payload, and its handshake."""
    wires = {name: (flow, field) for name, field in fields.items()}
    wires |= {"tvalid": (flow, link.valid), "tready": (flow.flip(), link.ready)}
    return {f"{prefix}_{name}": wire for name, wire in wires.items()}


class AxisWrapper(wiring.Component):
    """Has `inner` inside it, and a port for each of the `wires`."""

    def __init__(self, inner: Any, wires: Wires) -> None:
        self._inner, self._wires = inner, wires
        super().__init__({name: flow(len(signal)) for name, (flow, signal) in wires.items()})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.streams = self._inner
        for name, (flow, inner) in self._wires.items():
            outer = getattr(self, name)
            m.d.comb += outer.eq(inner) if flow == Out else inner.eq(outer)
        return m
