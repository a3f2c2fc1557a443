"""The syndrome unit: from a received word to the tables of the syndrome store."""

from amaranth import Module
from amaranth.lib import data, wiring

from ...model.sizing.frontend.syndromes import SyndromeUnitConfig
from ..lib.ports import Block, Platform, port_in, port_out
from ..links import TablesLink, descriptor_queue, points_link
from .points import Points
from .power_sums import PowerSums
from .tables import TableWriter


class SyndromeUnit(Block):
    """Weighted points, then power sums, then tables. The three steps work on different words."""

    def __init__(self, config: SyndromeUnitConfig, descriptor: data.StructLayout) -> None:
        self._config, self._descriptor, bits = config, descriptor, config.sums.code.field.bits
        self.points = port_in(points_link(bits, descriptor))
        self.store = port_out(TablesLink(bits, config.writer.tables, descriptor))
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config = self._config
        m.submodules.points = points = Points(config.points, self._descriptor)
        m.submodules.power_sums = sums = PowerSums(config.sums)
        m.submodules.tables = writer = TableWriter(config.writer, config.sums, self._descriptor)
        wiring.connect(m, wiring.flipped(self.points), points.points)
        wiring.connect(m, points.word, sums.word)
        wiring.connect(m, sums.sums, writer.sums)
        wiring.connect(m, writer.store, wiring.flipped(self.store))
        # A word in each bank of the points, and in each of the sums.
        enters, leaves = points.accepted, self.store.commit
        queue = descriptor_queue(m, points.descriptor, enters=enters, leaves=leaves, words=4)
        m.d.comb += [writer.descriptor.eq(queue.o.payload), self.busy.eq(sums.busy | writer.busy)]
        return m
