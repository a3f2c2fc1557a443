"""The cluster, around cores that only take their time."""

from itertools import count

from amaranth import Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from benches import receive, sender, simulate
from rslist.hdl.cluster import Cluster
from rslist.hdl.formats import received_layout, result_layout
from support import TINY


class SlowCore(wiring.Component):
    """Works for as many cycles as a packet's last beat says. Its status is that and its number."""

    received: In(stream.Signature(received_layout(TINY.code)))
    results: Out(stream.Signature(result_layout(TINY.code, 8)))
    free: Out(1)

    def __init__(self, number):
        self.number = number
        super().__init__()

    def elaborate(self, platform):
        m = Module()
        busy, left, beat, result = Signal(), Signal(8), self.received.payload, self.results.payload
        m.d.comb += [self.received.ready.eq(~busy), self.results.valid.eq(busy & (left == 0))]
        m.d.comb += [result.is_status.eq(1), result.data.eq(self.number)]
        m.d.sync += [left.eq(left - (left != 0)), self.free.eq(~busy & ~self.received.valid)]
        with m.If(self.received.valid & beat.last & ~busy):
            m.d.sync += [busy.eq(1), left.eq(beat.data), result.info.eq(beat.data)]
        with m.If(self.results.valid & self.results.ready):
            m.d.sync += busy.eq(0)
        return m


def test_a_busy_core_is_passed_over_and_results_keep_their_order():
    numbers, times, results = count(1), [250, 1, 2, 3, 4, 5], []
    cluster = Cluster(SlowCore(0), lambda: SlowCore(next(numbers)), 3)

    async def bench(ctx):
        for _ in times:
            results.append(await receive(ctx, cluster.results))

    beats = [{"data": time, "last": place == 7} for time in times for place in range(8)]
    simulate(cluster, bench, sender(cluster.received, beats))
    assert [result.info for result in results] == times
    slow, *others = (result.data for result in results)
    assert slow not in others[:4] and len(set(others[:4])) == 2
