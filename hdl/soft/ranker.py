"""The soft core's intake: frames and checks packets, and ranks their symbols."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream

from ...model.sizing.soft.dealing import RankerConfig
from ..lib.pipeline import below, wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from .links import RankingLink, symbol_fields
from .sorter import Sorter


class Ranker(Block):
    """Sorts a packet's first n symbols by falling reliability. Erasures fill up a short one.

    A word takes `RankerConfig.cycles`. `free` says that one could come in now, with no wait.
    """

    def __init__(self, config: RankerConfig, beat: data.StructLayout) -> None:
        self._config = config
        self.received = port_in(stream.Signature(beat))
        self.ranking = port_out(RankingLink(config))
        self.free = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, code, ranking = self._config, self._config.code, self.ranking
        beat, verdict = self.received.payload, ranking.verdict
        item = data.StructLayout(symbol_fields(config))
        sorter = Sorter(config.sorter, config.memory, len(beat.reliability), item)
        m.submodules.sorter = sorter
        position = Signal(below(code.n))
        erasures, second = ranking.tally.erasures, beat.second if config.has_seconds else beat.data
        full = ~sorter.i.ready
        erased = beat.reliability == 0

        with m.FSM() as fsm:
            with m.State("receive"):
                m.d.comb += [self.received.ready.eq(1), sorter.i.valid.eq(self.received.valid)]
                with m.If(self.received.valid):
                    with m.If(~full):
                        m.d.sync += position.eq(wrapped(position, code.n))
                    for choice in [beat.data, second][: 1 + config.has_seconds]:
                        with m.If(~erased & (choice >= code.field.order)):
                            m.d.sync += verdict.outside_field.eq(1)
                    with m.If(~erased & (second != beat.data)):
                        m.d.sync += ranking.tally.has_seconds.eq(1)
                    with m.If(erased):
                        m.d.sync += erasures.eq(erasures + 1)
                        with m.If(erasures == code.n - code.k):
                            m.d.sync += verdict.too_many_erasures.eq(1)
                    with m.If(beat.last):
                        m.d.sync += verdict.wrong_length.eq(position != code.n - 1)
                        m.next = "sort"
            with m.State("sort"):
                m.d.comb += [sorter.i.valid.eq(1), sorter.room.eq(ranking.ready)]
                with m.If(sorter.done):
                    m.d.sync += [position.eq(0), ranking.tally.eq(0), verdict.eq(0)]
                    m.next = "receive"

        receiving, placed = fsm.ongoing("receive"), sorter.o.payload
        symbol = beat.data[: config.kept_bits], erased, second[: config.second_bits]
        given = Cat(~beat.reliability, *symbol)
        padding = sorter.i.payload.shape().const({"key": -1, "item": {"erased": 1}})
        m.d.comb += [
            sorter.i.payload.eq(Mux(receiving, given, padding)),
            ranking.symbols.valid.eq(sorter.o.valid),
            ranking.symbols.payload.address.eq(placed.place),
            ranking.symbols.payload.data.eq(Cat(placed.index, placed.item)),
            ranking.commit.eq(sorter.done),
            ranking.coming.eq(~receiving | full | (position != 0)),
            self.free.eq(~ranking.coming & ranking.ready),
        ]
        return m
